//! What is only there for speed gives the same as the plain way.

use std::time::Duration;

use proptest::prelude::*;
use protocols::{Context, Direction, Protocol, Request, Span, Symbol, hex};
use scaletwin_station::{Capture, Event, Format, Model, Script, Selection, Station};

const DIRECTIONS: [Direction; 2] = [Direction::ToInstrument, Direction::FromInstrument];

/// Every instrument, polled under each of its protocols.
fn stations() -> impl Iterator<Item = Station> {
    Model::all().iter().flat_map(|&model| {
        model.protocols().iter().map(move |protocol| {
            let mut station = Station::new(model);
            station.select_protocol(protocol.name()).unwrap();
            station.set_polling(true);
            station
        })
    })
}

#[test]
fn bytes_in_runs_act_as_bytes_one_by_one() {
    for (mut in_runs, mut one_by_one) in stations().zip(stations()) {
        in_runs.advance_to(Duration::from_secs(2));
        // An expectation looks at the station after each byte.
        let watch = Script::parse_for("expect value noise on within 2 s", one_by_one.model()).unwrap();
        watch.run(&mut one_by_one).unwrap_err();
        assert!(in_runs.trace().recorded() > 0);
        assert_eq!(in_runs.trace().transcript(), one_by_one.trace().transcript());
    }
}

#[test]
fn foreseen_frames_are_those_that_a_splitter_finds() {
    for mut station in stations() {
        station.advance_to(Duration::from_secs(2));
        for direction in DIRECTIONS {
            let frames = station.trace().entries().filter_map(|entry| match &entry.event {
                Event::Frame(own, bytes) if *own == direction => Some(bytes.clone()),
                _ => None,
            });
            let (frames, protocol) = (frames.collect::<Vec<_>>(), station.host_port().protocol);
            assert_eq!(protocol.split(direction, &frames.concat()), frames, "{protocol:?}");
        }
    }
}

#[test]
fn a_packet_is_due_with_its_last_byte_and_an_unrecorded_station_still_answers() {
    let mut station = Station::new(Model::find("pr5211").unwrap());
    station.select_protocol("sma").unwrap();
    station.stop_recording();
    let end = station.send(b"\nW\r".map(Symbol::Byte));
    assert_eq!((station.next_line_event(), station.next_packet_event()), (Some(end / 3), Some(end)));
    station.advance_to(Duration::from_secs(1));
    assert_eq!(station.take_received(), b"\nZ1G           0kg \r");
    assert_eq!((station.trace().recorded(), station.trend().recorded()), (0, 0));
}

#[test]
fn a_capture_in_parts_waits_for_a_reply_that_comes_thousands_of_frames_late() {
    let exchange = |transaction: u16| {
        let id = hex(&transaction.to_be_bytes());
        [format!("TX {id} 00 00 00 06 01 03 00 07 00 01\n"), format!("RX {id} 00 00 00 05 01 03 02 00 2A\n")]
    };
    let mut lines: Vec<String> = (0..8000).flat_map(exchange).collect();
    let late = lines.remove(3001);
    lines.insert(12_000, late);
    let (capture, all) = (Capture::read(lines.concat().as_bytes()).unwrap(), Selection::default());
    let trace = capture.trace(Protocol::ModbusTcp, None, usize::MAX);
    assert_eq!(trace.recorded(), 16_000);
    for format in [Format::Text, Format::Fields] {
        let mut parts = Vec::new();
        let findings =
            capture.export(Protocol::ModbusTcp, None, format, &all, |part| parts.push(part.to_vec()));
        assert!(parts.len() > 2 && parts.concat() == trace.export(format, &all, None).unwrap());
        assert_eq!(findings, Ok(trace.diagnose()));
    }
}

proptest! {
    #[test]
    fn a_brief_decoding_has_the_whole_one_s_summary(
        function in prop_oneof![1_u8..24, any::<u8>()],
        data in prop::collection::vec(0_u8..5, 0..12),
        words in prop::collection::vec(any::<u16>(), 1..9),
    ) {
        let span = Span { file: 0, start: words[0], words: words.len() as u16 };
        let frames = [
            (Protocol::ModbusTcp, [&[0, 1, 0, 0, 0, 2 + data.len() as u8, 1, function], &data[..]].concat()),
            (Protocol::ModbusRtu, Protocol::ModbusRtu.spell(1, &Request::Read(span))),
            (Protocol::ModbusRtu, Protocol::ModbusRtu.spell(1, &Request::Write(span, words))),
        ];
        for (protocol, frame) in frames {
            for direction in DIRECTIONS {
                let whole = protocol.decode(direction, &frame, Context::default());
                let brief = protocol.decode_briefly(direction, &frame, Context::default());
                prop_assert_eq!((brief.summary, brief.is_error), (whole.summary, whole.is_error));
            }
        }
    }
}
