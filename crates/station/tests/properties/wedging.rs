//! Nothing panics an instrument, or leaves it deaf to its host or its keys.

use std::time::Duration;

use device::{Role, Timing};
use proptest::prelude::*;
use protocols::{Direction, Protocol};
use scaletwin_station::{Emulator, Event, Model, Station};

use crate::moves::{Move, end_faults, make_all, moves, on_the_line, with_role};
use crate::{at_work, for_all, state, story, wait};

/// Enough for a backlog at the lowest baud rate, and for every procedure's time-outs.
const PATIENCE: Duration = Duration::from_secs(120);

/// Whether its driver gets some well-formed replies. A refusal is one too.
fn answers(station: &mut Station) -> bool {
    // A PROFIBUS master that has heard another stays off the line for good, so a new one takes its place.
    if station.host_port().protocol == Protocol::ProfibusDp {
        Emulator::attach(station, Timing::Faithful);
        station.set_timing(Timing::Faithful, true);
    }
    let (first, end) = (station.trace().recorded(), station.now() + PATIENCE);
    station.set_polling(true);
    while station.now() < end {
        wait(station, 500);
        let new = station.trace().entries().rev().take_while(|entry| entry.number >= first);
        let replies = new.filter(|entry| {
            matches!(&entry.event, Event::Frame(from @ Direction::FromInstrument, bytes)
                if entry.protocol().glance(bytes).part.answers(*from))
        });
        if replies.count() >= 3 {
            return true;
        }
    }
    false
}

/// A boot menu waits for one.
fn answers_after_a_key(station: &Station) -> bool {
    with_role(station, |role| role == Role::Key).iter().any(|key| {
        let mut copy = station.fork();
        copy.act(key.name, "").is_ok() && copy.panel() != station.panel() && answers(&mut copy)
    })
}

/// Whether any key changes anything, if only the code of the last refusal.
fn heeds_keys(station: &Station) -> bool {
    let before = state(station);
    with_role(station, |role| role == Role::Key).iter().any(|key| {
        let mut copy = station.fork();
        let _ = copy.act(key.name, "");
        state(&copy) != before
    })
}

#[test]
fn after_any_bytes_the_host_gets_its_replies_again() {
    for_all(40, prop::collection::vec(on_the_line(), 1..25), |model, protocol, moves| {
        let mut station = at_work(model, protocol);
        wait(&mut station, 700);
        make_all(&moves, &mut station);
        while station.backlog() > 0 {
            wait(&mut station, 100);
        }
        prop_assert!(answers(&mut station), "{}", station.trace().transcript());
        Ok(())
    });
}

/// Settings can switch a port or a keypad off. So the measure is a new unit with the same memory.
#[test]
fn after_any_keys_bytes_and_settings_it_works_as_well_as_after_a_restart() {
    for_all(60, moves(120), |model, protocol, moves| {
        let mut station = at_work(model, protocol);
        for each in &moves {
            let before = matches!(each, Move::Change(..)).then(|| station.fork());
            if each.make(&mut station) {
                prop_assert_eq!(
                    station.save_memory(),
                    before.unwrap().save_memory(),
                    "a refusal has changed it"
                );
            }
            prop_assert!(!station.panel().status.is_empty());
        }
        let story = story(&station);
        end_faults(&mut station);
        let mut restarted = Station::from_memory(model, &station.save_memory()).unwrap();
        let is_alike =
            restarted.host_port() == station.host_port() || restarted.set_port(station.host_port()).is_ok();
        let is_alike = is_alike && restarted.host_port() == station.host_port();
        prop_assert!(
            answers(&mut station) || !is_alike || !answers(&mut restarted) || answers_after_a_key(&station),
            "{}{}\n{}",
            station.panel().status,
            story,
            station.trace().transcript().lines().rev().take(12).collect::<Vec<_>>().join("\n")
        );
        prop_assert!(heeds_keys(&station) || !heeds_keys(&restarted), "{}{}", station.panel().status, story);
        Ok(())
    });
}

#[test]
fn the_pauses_of_split_replies_do_not_add_up() {
    let mut station = Station::new(Model::find("microtech").unwrap());
    station.set("line-pause", "30000").unwrap();
    station.set("line-split", "on").unwrap();
    wait(&mut station, 300_000);
    end_faults(&mut station);
    assert!(answers(&mut station));
}
