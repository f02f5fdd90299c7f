//! The DISOMAT's driver, over each serial protocol.

use device::Light;
use protocols::Protocol;

use crate::Bench;

const TELEGRAMS: [&str; 6] = ["ddp8672", "ddp8785", "minproz", "3964r", "s5", "ascii-modbus"];

fn carry_out(bench: &mut Bench, name: &str, text: &str) -> Result<String, String> {
    bench.mirror.write_register(name, text).unwrap();
    bench.run(2);
    bench.mirror.last_write().unwrap()
}

#[test]
fn it_shows_the_unit_and_only_reads_until_it_is_armed() {
    for protocol in TELEGRAMS.into_iter().chain(["modbus-rtu"]) {
        let mut bench = Bench::on("disomat", protocol, "load 150.5 kg\ndo enter-tare 20\nwait 3 s");
        let panel = bench.run(4);
        assert!(panel.display[0].contains("130.5") && !panel.stale, "{protocol}: {panel:?}");
        let lights = ["standstill", "net", "event", "locked"].map(|name| panel.light(name));
        assert_eq!(lights, [Light::On, Light::On, Light::Off, Light::Unknown], "{protocol}");
        assert!(
            bench.mirror.press("start").is_err() && bench.mirror.write_register("command", "tare").is_err()
        );
        assert_eq!(Protocol::that_writes(&bench.sent), None, "{protocol}");
        let port = bench.unit.host_port();
        for (meaning, bytes) in bench.unit.model().samples(port) {
            let writes = ["Tare", "Clear", "Reset", "Register"].iter().any(|word| meaning.starts_with(word));
            assert_eq!(port.protocol.only_reads(&bytes), !writes, "{protocol}: {meaning}");
        }
    }
}

#[test]
fn an_armed_mirror_acknowledges_and_doses() {
    for protocol in TELEGRAMS {
        let mut bench =
            Bench::on("disomat", protocol, "set s5-block 50\nload 3100 kg\nwait 2 s\nload 0 kg\nwait 3 s");
        assert!(bench.run(3).display[2].contains("Over range"), "{protocol}");
        bench.mirror.set_armed(true);
        assert!(carry_out(&mut bench, "command", "start").is_err(), "{protocol}");
        for (name, text) in [("command", "acknowledge"), ("set-point", "80"), ("command", "start")] {
            assert!(carry_out(&mut bench, name, text).is_ok(), "{protocol}: {text}");
        }
        assert_eq!(bench.run(1).light("dosing"), Light::On, "{protocol}");
        assert_eq!(bench.run(15).light("dosing"), Light::Off, "{protocol}");
        bench.change("expect value true-weight 80 +- 2\nexpect value event none");
    }
}

#[test]
fn over_modbus_a_command_acts_each_time_in_any_byte_order() {
    let statements = "set variant disobox\nset swapping little\nload 800 kg\nwait 3 s";
    let mut bench = Bench::on("disomat", "modbus-rtu", statements);
    assert_eq!(bench.run(2).fact("Channel 8"), Some("100.0 kg"));
    bench.mirror.set_armed(true);
    for _ in 0..2 {
        assert!(carry_out(&mut bench, "command", "tare").is_ok());
        bench.change("expect value net 0\npress clear-tare");
    }
    assert!(bench.mirror.press("start").unwrap_err().reason.contains("pls-din"));
}
