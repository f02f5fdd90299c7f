//! The PhaseController, by its T_OPC.

use std::time::Duration;

use device::Light;
use protocols::Protocol;

use crate::{Bench, clean};

const DOSING: &str = "load 50 kg\nset load-b 2.5\nwait 3 s\nset a-material \"Sand\"\nset a-batch-mode \"B1\"\nset a-setpoint 100\n\
    set a-spm-in 130\nset a-spm-out 141\nset a-command start";

fn waiting_for_its_enable(protocol: &str) -> Bench {
    Bench::on("phase", protocol, DOSING)
}

#[test]
fn it_shows_both_weighing_points_and_only_reads() {
    for (name, protocol) in [("modbus-rtu", Protocol::ModbusRtu), ("3964r", Protocol::R3964)] {
        let mut bench = waiting_for_its_enable(name);
        let panel = bench.run(4);
        assert_eq!(panel.display, ["50.0 kg"]);
        assert_eq!(
            ["State", "Material", "Set point"].map(|label| panel.fact(label).unwrap()),
            ["RUNNING", "Sand", "100"]
        );
        assert_eq!(
            ["phase", "standstill", "zero"].map(|name| panel.light(name)),
            [Light::On, Light::On, Light::Off]
        );
        // MX 141 is bit 13 of word 8, counted from the top.
        assert_eq!(bench.mirror.registers().last().unwrap().words[8], 0x0004);

        bench.mirror.press("wp").unwrap();
        assert_eq!(bench.run(1).display, ["2.50 kg"]);
        assert!(bench.mirror.write_register("a-command", "hold").is_err());
        bench.mirror.set_polling(false);
        bench.run(1);
        assert!(protocol.only_reads(&bench.sent));
    }
}

#[test]
fn an_armed_mirror_holds_and_stops_a_phase() {
    for protocol in ["modbus-rtu", "3964r"] {
        let mut bench = waiting_for_its_enable(protocol);
        bench.run(2);
        bench.mirror.set_armed(true);
        for (command, state) in [("hold", "HELD"), ("stop", "STOPPED"), ("reset", "IDLE")] {
            bench.mirror.write_register("a-command", command).unwrap();
            assert_eq!(bench.run(2).fact("State"), Some(state));
            assert!(bench.mirror.last_write().unwrap().is_ok());
        }
        assert!(bench.mirror.write_register("a-setpoint", "5").is_err());
    }
}

#[test]
fn a_command_does_not_wait_for_a_unit_that_is_away() {
    let mut bench = waiting_for_its_enable("modbus-rtu");
    bench.run(2);
    bench.mirror.set_armed(true);
    bench.change("set address 2");
    bench.mirror.write_register("a-command", "hold").unwrap();
    let panel = bench.run(6);
    assert!(panel.stale && panel.status.starts_with("No reply"), "{panel:?}");
    bench.change("set address 1");
    assert_eq!(bench.run(4).fact("State"), Some("RUNNING"));
    assert!(bench.mirror.last_write().unwrap().is_err());
}

#[test]
fn a_command_outlasts_one_lost_reply() {
    let mut bench = waiting_for_its_enable("modbus-rtu");
    bench.run(2);
    bench.mirror.set_armed(true);
    bench.mirror.write_register("a-command", "hold").unwrap();
    bench.line = |_| Vec::new();
    bench.run_for(Duration::from_millis(500));
    bench.line = clean;
    assert_eq!(bench.run(3).fact("State"), Some("HELD"));
}

#[test]
fn a_reply_is_not_lost_when_the_computer_stalls_in_its_middle() {
    let mut bench = waiting_for_its_enable("modbus-rtu");
    bench.run(2);
    for round in 0..20 {
        bench.run_for(Duration::from_millis(100 + 7 * round));
        // The timers come before the bytes that have waited meanwhile.
        bench.unit.advance_to(bench.unit.now() + Duration::from_millis(300));
        let request = bench.mirror.take_output(bench.unit.now());
        bench.unit.send(clean(request));
    }
    bench.run(2);
    assert!(bench.mirror.trace().entries().all(|entry| entry.decode().summary != "No reply"));
}
