//! A power cut loses only what is volatile. Each instrument's docs page says what that is, and what is assumed.

use device::{Role, Value};
use proptest::prelude::*;
use protocols::Protocol;
use scaletwin_station::Station;

use crate::moves::{end_faults, make_all, moves};
use crate::{at_work, for_all, story, wait};

/// They have a battery, and run on.
const CLOCKS: [&str; 3] = ["clock", "date", "time"];

/// What the passing time, or the cut itself, is bound to change in the memory.
const PASSING: [&str; 5] =
    ["clock", "kept-clock", "kept-clock-tenths", "kept-since-calibration-tenths", "kept-calibrating"];

/// What is kept besides the settings.
fn kept_readings(station: &Station) -> &'static [&'static str] {
    match station.model().name {
        "pr5211" => &["tare-active"],
        "microtech" => &["batch-total", "azt-correction"],
        "phase" => &["a-tare", "b-tare", "spm-bits", "message"],
        "disomat" => &["present-sort", "sort-balances", "running-number", "records"],
        "pd3230" => &[],
        other => panic!("what does {other} keep?"),
    }
}

/// Of a setting or kept reading, as the station is before the cut.
fn is_volatile(station: &Station, name: &str, data_set: &[&str], has_had_a_bus: bool) -> bool {
    let is_on = |name| station.get(name).is_some_and(|value| value.is_on());
    match station.model().name {
        // Only what is stored in the EAROM is kept (4.1.3). The memory's own check covers that.
        "pr5211" => name == "fixtare" || has_had_a_bus || is_on("cal-active"),
        // A command that is not carried out yet must not start a phase after the cut.
        "phase" => name.ends_with("-command"),
        // It is what the fieldbus master sends.
        "disomat" => name == "image-output",
        // RAM is lost, and an InitEEPROM variable goes back to what was written with WriteEnable.
        "pd3230" => {
            !data_set.contains(&name)
                && !["pnet-no", "program-step", "version", "serial-number"].contains(&name)
                || ["high-level", "low-level", "run-enable"].contains(&name)
                || name.starts_with("universal-")
        }
        _ => false,
    }
}

fn kept(station: &Station) -> Vec<(&'static str, Option<Value>)> {
    let settings = station.specs().iter().filter(|spec| spec.role == Role::Setting).map(|spec| spec.name);
    let names = settings.chain(kept_readings(station).iter().copied());
    names
        .map(|name| (name, Some(station.get(name).expect(name)).filter(|value| *value != Value::None)))
        .collect()
}

fn lasting_memory(station: &Station) -> Vec<(String, serde_json::Value)> {
    let memory: serde_json::Value = serde_json::from_str(&station.save_memory()).unwrap();
    let lasts = |(name, _): &(String, _)| !PASSING.contains(&name.as_str());
    memory["settings"].as_object().unwrap().clone().into_iter().filter(lasts).collect()
}

#[test]
fn a_power_cut_at_any_moment_loses_only_what_is_volatile() {
    for_all(40, (moves(60), 0_u64..20_000, 0_u64..3000), |model, protocol, (moves, work, outage)| {
        let mut station = at_work(model, protocol);
        make_all(&moves, &mut station);
        // A flat battery or a worn memory loses more.
        end_faults(&mut station);
        wait(&mut station, work);
        let has_had_a_bus = station.trace().entries().any(|entry| entry.protocol() == Protocol::ProfibusDp);
        let data_set: Vec<&str> = station.draft(&[]).rows.iter().map(|row| row.spec.name).collect();
        let (before, mut uncut) = (station.fork(), station.fork());

        station.set("power-failure", "on").unwrap();
        wait(&mut station, outage);
        station.set("power-failure", "off").unwrap();
        wait(&mut uncut, outage);

        for ((name, now), (_, then)) in kept(&station).into_iter().zip(kept(&before)) {
            let is_the_plant_s = ["load", "load-b"].contains(&name) || name.starts_with("plc-");
            if CLOCKS.contains(&name) {
                prop_assert_eq!(station.get(name), uncut.get(name));
            } else if !is_the_plant_s
                && !is_volatile(&before, name, &data_set, has_had_a_bus)
                && then.is_some()
            {
                prop_assert_eq!(now, then, "{}{}", name, story(&station));
            }
        }
        for (now, then) in lasting_memory(&station).into_iter().zip(lasting_memory(&before)) {
            prop_assert_eq!(now, then);
        }
        Ok(())
    });
}
