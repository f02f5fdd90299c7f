//! What holds for any input.

use std::time::Duration;

use device::{Kind, Role, Value};
use proptest::prelude::*;
use proptest::sample::Index;
use protocols::Symbol;
use scaletwin_station::{Model, Script, Station, Trace};

fn model() -> &'static Model {
    Model::find("pr5211").unwrap()
}

#[derive(Clone, Debug)]
enum Input {
    Change(Index, Index, f64),
    Send(Vec<u8>),
    Wait(u64),
}

fn input() -> impl Strategy<Value = Input> {
    let share = prop_oneof![Just(0.0), Just(1.0), 0.0..1.0, 0.0..0.001];
    prop_oneof![
        6 => (any::<Index>(), any::<Index>(), share).prop_map(|(name, choice, share)| Input::Change(name, choice, share)),
        1 => prop::collection::vec(any::<u8>(), 0..40).prop_map(Input::Send),
        1 => "\n([A-Z]|T[0-9. -]{1,11})\r".prop_map(|text| Input::Send(text.into_bytes())),
        2 => (0_u64..1500).prop_map(Input::Wait),
    ]
}

/// A text from within the range, so that most changes are accepted.
fn text_for(kind: Kind, choice: Index, share: f64) -> String {
    match kind {
        Kind::Fixed { min, max, places, .. } => Value::rounded(min + share * (max - min), places).to_string(),
        Kind::Real { min, max, .. } => Value::rounded(min + share * (max - min), 3).to_string(),
        Kind::Weight { max, .. } => Value::rounded(share * max as f64, 0).to_string(),
        Kind::Capacity { max, .. } => {
            Value::rounded(share * max as f64 / 1000.0, choice.index(4) as u8).to_string()
        }
        Kind::Choice(choices) => choice.get(choices).name.to_owned(),
        Kind::Switch => choice.get(&["on", "off"]).to_string(),
        _ => String::new(),
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 200, failure_persistence: None, ..Default::default() })]

    #[test]
    fn no_input_panics_and_what_is_stored_always_opens(inputs in prop::collection::vec(input(), 1..120)) {
        let mut station = Station::new(model());
        let specs: Vec<_> = station.specs().iter().copied().filter(|spec| spec.role != Role::Reading).collect();
        for input in inputs {
            match input {
                Input::Change(name, choice, share) => {
                    let spec = name.get(&specs);
                    let (text, before) = (text_for(spec.kind, choice, share), station.save_memory());
                    let result = match spec.role {
                        Role::Action | Role::Key => station.act(spec.name, &text),
                        _ => station.set(spec.name, &text),
                    };
                    prop_assert!(result.is_ok() || station.save_memory() == before);
                }
                Input::Send(bytes) => drop(station.send(bytes.into_iter().map(Symbol::Byte))),
                Input::Wait(milliseconds) => station.advance_to(station.now() + Duration::from_millis(milliseconds)),
            }
            prop_assert!(!station.panel().status.is_empty());
        }
        let memory = station.save_memory();
        prop_assert_eq!(Station::from_memory(model(), &memory).unwrap().save_memory(), memory);
    }

    #[test]
    fn a_run_does_not_depend_on_how_its_time_is_sliced(slices in prop::collection::vec(1_u64..400_000_000, 1..30)) {
        let [mut whole, mut sliced] = [(); 2].map(|()| {
            let mut station = Station::new(model());
            let setup = "set noise-level 9\nnoise on\nvibration 30 kg\nset fill-valve open\nset measuring-time 40";
            Script::parse_for(setup, model()).unwrap().run(&mut station).unwrap();
            station
        });
        for slice in slices {
            sliced.advance_to(sliced.now() + Duration::from_nanos(slice));
        }
        whole.advance_to(sliced.now());
        prop_assert_eq!(whole.trace().transcript(), sliced.trace().transcript());
        prop_assert_eq!(whole.get("counts"), sliced.get("counts"));
    }

    #[test]
    fn any_line_is_read_or_refused_with_its_number(line in "(set|do|expect|send|wait|load|expect value|expect refusal)? ?\\PC{0,30}") {
        let result = Script::parse(&format!("instrument pr5211\nprotocol sma\n{line}"));
        prop_assert!(result.is_ok() || result.is_err_and(|error| error.line == 3));
    }
}

#[test]
fn another_seed_gives_other_noise() {
    let counts = |seed: u32| {
        let mut station = Station::new(model());
        Script::parse_for(&format!("set seed {seed}\nnoise on\nwait 1 s"), model())
            .unwrap()
            .run(&mut station)
            .unwrap();
        station.get("counts")
    };
    assert_eq!(counts(5), counts(5));
    assert_ne!(counts(5), counts(6));
}

#[test]
fn the_demo_keeps_cycling_in_bounded_memory() {
    let mut station = Station::demo(model());
    station.advance_to(Duration::from_secs(3600));
    assert_eq!(station.trace().entries().len(), Trace::CAPACITY);
    assert!(station.trace().entries().all(|entry| !entry.decode().is_error));
    let weights: Vec<f32> = station
        .trend()
        .window(Duration::from_secs(60), 600)
        .iter()
        .filter_map(|(_, point)| point.truth)
        .collect();
    assert!(weights.iter().any(|weight| *weight < 20.0) && weights.iter().any(|weight| *weight > 2400.0));
}
