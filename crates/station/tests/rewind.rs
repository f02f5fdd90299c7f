//! The past is what it was, and the future can be another.

use std::time::Duration;

use scaletwin_station::{Model, Script, Station};

fn state(station: &Station) -> impl PartialEq + std::fmt::Debug + use<> {
    let values: Vec<_> = station.specs().iter().map(|spec| (spec.name, station.get(spec.name))).collect();
    (station.now(), station.panel(), values)
}

fn run(station: &mut Station, statements: &str) {
    Script::parse_for(statements, station.model()).unwrap().run(station).unwrap();
}

#[test]
fn every_moment_of_a_demo_comes_back_as_it_was() {
    for model in Model::all() {
        let mut station = Station::demo(model);
        let mut moments = Vec::new();
        for step in 0..14 {
            station.advance_to(station.now() + Duration::from_millis(2345));
            station.set("noise", if step % 3 == 0 { "off" } else { "on" }).unwrap();
            station.advance_to(station.now() + Duration::from_millis(711));
            moments.push((station.now(), state(&station)));
        }
        for (time, then) in moments.iter().step_by(2).chain(moments.iter().rev()) {
            station.look_back(*time);
            assert_eq!(state(&station), *then, "{}", model.name);
        }
        station.return_to_present();
        assert_eq!(state(&station), moments[13].1);
    }
}

#[test]
fn going_on_differently_gives_up_the_old_future_and_its_frames() {
    let start = "noise on\npoll on\nload 100 kg\nwait 12 s\n";
    let [mut rewound, mut straight] = [(); 2].map(|()| Station::new(Model::find("pr5211").unwrap()));
    rewound.keep_history();
    run(&mut rewound, &format!("{start}wait 1 s\npress tare\nload 900 kg\nwait 20 s"));
    rewound.look_back(Duration::from_secs(12));
    run(&mut straight, start);
    for station in [&mut rewound, &mut straight] {
        run(station, "load 300 kg\nwait 9 s\nexpect value tare-active off\nexpect value gross 300 +- 2");
    }
    assert_eq!(state(&rewound), state(&straight));
    assert_eq!(rewound.trace().transcript(), straight.trace().transcript());
    assert_eq!(*rewound.timeline().unwrap().end(), Duration::from_secs(21));
}

#[test]
fn a_whole_shift_can_be_rewound_and_older_times_go() {
    let mut station = Station::new(Model::find("pr5211").unwrap());
    station.keep_history();
    run(&mut station, "set measuring-time 1280\nload 100 kg\nwait 1 h\nload 200 kg\nwait 8 h");
    station.look_back(Duration::from_secs(1800));
    assert_eq!(station.get("gross").unwrap().number(), Some(100.0));
    station.return_to_present();
    run(&mut station, "wait 11 h");
    let timeline = station.timeline().unwrap();
    assert!(
        (16 * 3600..18 * 3600).contains(&(*timeline.end() - *timeline.start()).as_secs()),
        "{timeline:?}"
    );
}
