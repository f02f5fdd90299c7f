//! Saving and loading at any moment changes nothing that follows.

use proptest::prelude::*;
use scaletwin_station::{Recording, Station};

use crate::moves::{make_all, moves};
use crate::{at_work, difference, events_after, for_all, state, wait};

/// As a link does it.
fn reopened(station: &Station) -> Station {
    let json = serde_json::to_string(&Recording::exact(station).unwrap()).unwrap();
    let mut replay = serde_json::from_str::<Recording>(&json).unwrap().replay().unwrap();
    while replay.go_on().is_some() {}
    replay.station
}

#[test]
fn a_link_a_rewind_and_a_data_set_all_go_on_as_the_original() {
    for_all(24, (moves(50), moves(30), 1_u64..400), |model, protocol, (past, future, pause)| {
        let [mut original, mut rewound, mut saved] = [(); 3].map(|()| {
            let mut station = at_work(model, protocol);
            make_all(&past, &mut station);
            wait(&mut station, pause);
            station
        });
        let (moment, linked) = (original.now(), reopened(&original));

        wait(&mut rewound, 1);
        make_all(&past[..past.len().min(10)], &mut rewound);
        rewound.look_back(moment);
        rewound.go_on_from_here();

        // Settings that do not go together yet, as in an open calibration, cannot be saved.
        if let Ok(file) = saved.save_dataset(&[]) {
            let changes = saved.read_dataset(&file).unwrap();
            prop_assert_eq!(&changes, &[]);
            let _ = saved.download(&changes);
        }

        let go_on = |station: &mut Station| {
            let at_once = state(station);
            make_all(&future, station);
            wait(station, 500);
            (at_once, state(station), events_after(station, moment))
        };
        let expected = go_on(&mut original);
        for (way, mut station) in [("link", linked), ("rewind", rewound), ("data set", saved)] {
            let (at_once, later, events) = go_on(&mut station);
            prop_assert_eq!(difference(&at_once, &expected.0), None, "at once, by {}", way);
            prop_assert_eq!(difference(&later, &expected.1), None, "later, by {}", way);
            prop_assert!(events == expected.2, "on the line, by {}", way);
        }
        Ok(())
    });
}

#[test]
fn the_memory_always_opens_whole() {
    for_all(40, moves(100), |model, protocol, moves| {
        let mut station = at_work(model, protocol);
        make_all(&moves, &mut station);
        // Opening is a power-up, which ends a calibration.
        let memory =
            station.save_memory().replace(r#""kept-calibrating": "1""#, r#""kept-calibrating": "0""#);
        let opened = Station::from_memory(model, &station.save_memory()).unwrap().save_memory();
        prop_assert_eq!(opened.lines().zip(memory.lines()).find(|(opened, saved)| opened != saved), None);
        Ok(())
    });
}
