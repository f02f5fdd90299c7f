//! A PR 5211, over SMA.

use device::Light;
use protocols::Symbol;

use crate::{Bench, clean};

fn bench(statements: &str) -> Bench {
    Bench::on("pr5211", "sma", statements)
}

#[test]
fn it_shows_weight_status_and_identity_and_nothing_that_the_wire_lacks() {
    let panel = bench("load 1234 kg\nset board-number 42\nset plc-output3 on").run(4);
    assert_eq!(panel.display, ["1234 kg"]);
    assert!(!panel.stale);
    assert_eq!(["led1", "led2", "led3"].map(|name| panel.light(name)), [Light::On, Light::Off, Light::Off]);
    assert_eq!(["dataex", "out3", "in1", "cal-locked"].map(|name| panel.light(name)), [Light::Unknown; 4]);
    assert_eq!(panel.fact("Board no."), Some("42"));
    assert_eq!(panel.fact("Capacity"), Some("3000 kg × 1 kg"));
    assert_eq!(panel.fact("Diagnostics"), Some("No error"));
}

#[test]
fn nothing_but_reads_leaves_until_it_is_armed() {
    let mut bench = bench("load 20 kg");
    bench.run(4);
    for key in ["zero", "tare", "clear-tare", "test"] {
        assert!(bench.mirror.press(key).is_err());
    }
    for bytes in ["\nZ\r", "\nW\r\nT\r", "\n", "Z\r"] {
        assert!(bench.mirror.send(bytes.as_bytes()).is_err());
    }
    bench.mirror.set_armed(true);
    bench.mirror.press("zero").unwrap();
    bench.mirror.set_armed(false);
    bench.run(30);
    assert!(!bench.sent.iter().any(|byte| b"ZTC".contains(byte)));

    bench.mirror.set_armed(true);
    bench.mirror.press("zero").unwrap();
    assert_eq!(bench.run(1).display, ["0 kg"]);
    bench.change("load 120 kg");
    bench.run(3);
    bench.mirror.press("tare").unwrap();
    assert_eq!(bench.run(1).light("net"), Light::On);
    bench.mirror.press("value").unwrap();
    assert_eq!(bench.run(1).display, ["100 kg"]);

    bench.mirror.disconnect(bench.unit.now());
    assert!(!bench.mirror.is_armed());
}

#[test]
fn a_refused_zero_is_said_and_the_weight_comes_back() {
    let mut bench = bench("load 500 kg");
    bench.run(4);
    bench.mirror.set_armed(true);
    bench.mirror.press("zero").unwrap();
    let panel = bench.run(1);
    assert_eq!(
        (panel.display[0].as_str(), panel.status.as_str()),
        ("500 kg", "The unit refused to set zero")
    );
}

#[test]
fn a_silent_unit_goes_stale_and_is_identified_again() {
    let mut bench = bench("load 700 kg");
    bench.run(4);
    bench.change("fault power-failure on");
    let panel = bench.run(3);
    assert!(panel.stale && panel.status.starts_with("No reply"), "{panel:?}");
    assert_eq!((panel.display[0].as_str(), panel.light("led1")), ("700 kg", Light::Unknown));
    bench.change("set board-number 7\nload 900 kg\nfault power-failure off");
    let panel = bench.run(5);
    assert_eq!(
        (panel.stale, panel.display[0].as_str(), panel.fact("Board no.")),
        (false, "900 kg", Some("7"))
    );
}

#[test]
fn it_takes_over_a_unit_that_is_repeating() {
    let panel = bench("load 5 kg\nsend \"\\nR\\r\"\nwait 1 s").run(4);
    assert_eq!((panel.display[0].as_str(), panel.fact("Model")), ("5 kg", Some("PR 5211")));
}

#[test]
fn echo_junk_and_line_errors_between_frames_do_no_harm() {
    let mut bench = bench("load 321 kg");
    bench.echoes = true;
    bench.line = |bytes| {
        let junk = [Symbol::Byte(0x00), Symbol::Garbled, Symbol::Byte(0x40)];
        let spoil = |byte| {
            if byte == b'\n' { [&junk[..], &[Symbol::Byte(byte)]].concat() } else { vec![Symbol::Byte(byte)] }
        };
        bytes.into_iter().flat_map(spoil).collect()
    };
    let panel = bench.run(4);
    assert_eq!((panel.stale, panel.display[0].as_str()), (false, "321 kg"));
}

#[test]
fn a_frame_with_a_line_error_is_never_read() {
    let mut bench = bench("load 321 kg");
    bench.line = |bytes| {
        let spoil = |byte| {
            if byte == b'3' { vec![Symbol::Garbled, Symbol::Byte(b'7')] } else { vec![Symbol::Byte(byte)] }
        };
        bytes.into_iter().flat_map(spoil).collect()
    };
    let panel = bench.run(10);
    assert_eq!((panel.stale, panel.display[0].as_str()), (true, "-------"));
}

#[test]
fn seven_bits_with_parity_give_no_weight_but_a_hint() {
    let mut bench = bench("");
    bench.line = |bytes| clean(bytes.into_iter().map(|byte| byte | (byte.count_ones() as u8) << 7).collect());
    let panel = bench.run(4);
    assert!(panel.stale && panel.status.contains("7E1"), "{panel:?}");
}

#[test]
fn half_a_frame_is_dropped_with_the_port() {
    let mut bench = bench("");
    let now = bench.unit.now();
    bench.mirror.receive(now, clean(b"\n 1G        99".to_vec()));
    bench.mirror.connect(now, bench.unit.host_port());
    bench.mirror.receive(now, clean(b"99kg \r".to_vec()));
    assert_eq!(bench.mirror.panel(now).display, ["-------"]);
}

#[test]
fn it_keeps_up_with_the_slowest_line() {
    let mut bench = bench("set baud-rate 300\nload 8 kg");
    bench.run(10);
    assert!((0..20).all(|_| !bench.run(1).stale));
}
