//! The four register protocols: their printed frames, any chunking, and what real lines do to them.

use std::time::Duration;

use proptest::prelude::*;
use scaletwin_protocols::Protocol::{Df1, ModbusRtu, PcMaster, R3964};
use scaletwin_protocols::{
    Answer, Context, Direction, HostPort, LineSettings, Master, MasterEvent, Protocol, Request, SlaveEvent,
    Span,
};

const ALL: [Protocol; 4] = [ModbusRtu, PcMaster, R3964, Df1];

fn bytes(hex: &str) -> Vec<u8> {
    hex.split_whitespace().map(|pair| u8::from_str_radix(pair, 16).unwrap()).collect()
}

fn port(protocol: Protocol, address: u8) -> HostPort {
    HostPort { protocol, line: LineSettings::new_8n1(9600), address }
}

fn span(file: u16, start: u16, words: u16) -> Span {
    Span { file, start, words }
}

fn summary(protocol: Protocol, direction: Direction, hex: &str) -> String {
    protocol.decode(direction, &bytes(hex), Context::default()).summary
}

/// The results that a master has after these bytes, each of which comes `gap` ms after the last.
fn results(master: &mut dyn Master, hex: &str, gap: u64) -> Vec<Result<Vec<u16>, String>> {
    let (mut now, mut results) = (Duration::ZERO, Vec::new());
    for byte in bytes(hex).into_iter().map(Some).chain([None]) {
        now += Duration::from_millis(if byte.is_some() { gap } else { 200 });
        byte.into_iter().for_each(|byte| master.receive(now, byte));
        let events = std::iter::from_fn(|| master.poll(now));
        results.extend(
            events
                .filter_map(|event| if let MasterEvent::Done(result) = event { Some(result) } else { None }),
        );
    }
    results
}

fn modbus_asking(request: Request) -> Box<dyn Master> {
    let mut master = port(ModbusRtu, 1).master().unwrap();
    master.start(Duration::ZERO, Some(request));
    master
}

#[test]
fn requests_are_spelt_as_the_manual_prints_them() {
    let (flat, float) = (span(0, 0x6C, 2), span(8, 7, 2));
    for (protocol, request, hex) in [
        (ModbusRtu, Request::Read(flat), "01 03 00 6C 00 02 04 16"),
        (ModbusRtu, Request::Write(flat, vec![0, 0x42C8]), "01 10 00 6C 00 02 04 00 00 42 C8 C4 E4"),
        (PcMaster, Request::Key(0x4D), "02 10 01 61 01 4D B0 03"),
        (PcMaster, Request::Write(flat, vec![0x42C8, 0]), "02 10 01 62 01 00 6C 00 02 42 C8 00 00 DC 03"),
        (R3964, Request::Read(flat), "02 00 00 45 44 00 6C 00 02 FF FF 10 03 7C"),
        (
            Df1,
            Request::Read(float),
            "10 01 01 10 02 01 02 0F 00 00 00 68 00 00 01 00 07 00 08 07 01 00 10 03 6D",
        ),
        (
            Df1,
            Request::Write(float, vec![0x8000, 0x4348]),
            "10 01 01 10 02 01 02 0F 00 00 00 67 00 00 01 00 07 00 08 07 99 09 06 94 08 00 80 48 43 10 03 20",
        ),
    ] {
        assert_eq!(protocol.spell(1, &request), bytes(hex));
        assert_eq!(protocol.only_reads(&bytes(hex)), matches!(request, Request::Read(_)), "{hex}");
        assert!(!protocol.only_reads(&bytes(&hex[..hex.len() - 3])), "{hex}");
    }
}

#[test]
fn a_modbus_reply_is_found_behind_junk_and_echo_and_across_gaps() {
    let (request, reply) = ("01 03 00 00 00 02 C4 0B", "01 03 04 00 00 30 39 2E 21");
    for before in ["", "00 20 40", request, "01 03 F0"] {
        for gap in [0, 33] {
            let mut master = modbus_asking(Request::Read(span(0, 0, 2)));
            assert_eq!(
                results(master.as_mut(), &format!("{before} {reply}"), gap),
                [Ok(vec![0, 12345])],
                "{before}"
            );
        }
    }
}

#[test]
fn a_modbus_echo_or_a_late_reply_is_no_result() {
    let mut master = modbus_asking(Request::Write(span(0, 0x6C, 2), vec![0, 0x42C8]));
    assert_eq!(results(master.as_mut(), "01 10 00 6C 00 02 04 00 00 42 C8 C4 E4", 1), []);
    let mut master = modbus_asking(Request::Read(span(0, 9, 1)));
    assert_eq!(results(master.as_mut(), "01 03 04 00 00 30 39 2E 21", 1), []);
    assert_eq!(
        results(master.as_mut(), "01 83 02 C0 F1", 1),
        [Err("Illegal data address (exception 2)".to_owned())]
    );
}

#[test]
fn a_register_is_labelled_by_both_bases() {
    let decoded =
        ModbusRtu.decode(Direction::ToInstrument, &bytes("01 03 00 6D 00 01 15 D7"), Context::default());
    assert_eq!(decoded.fields[2].meaning, "40110, address 109");
}

#[test]
fn a_wrong_check_is_named_with_the_right_one() {
    let to = Direction::ToInstrument;
    assert_eq!(summary(ModbusRtu, to, "01 03 00 6C 00 02 16 04"), "Wrong CRC: it would be 04 16");
    assert_eq!(summary(PcMaster, to, "02 10 01 61 01 4D B1 03"), "Wrong check byte: it would be B0");
    assert_eq!(summary(R3964, to, "01 10 10 02 10 03 00"), "Wrong BCC: it would be 10");
    assert_eq!(summary(Df1, to, "10 01 20 10 02 08 09 06 00 02 04 03 10 03 00"), "Wrong BCC: it would be C0");
}

proptest! {
    /// Data full of DLEs and other control characters, from master to slave and back.
    #[test]
    fn a_request_and_its_answer_get_through(
        protocol in prop::sample::select(&ALL[..]),
        address in prop_oneof![Just(0x10_u8), 1_u8..],
        start in 0_u16..200,
        words in prop::collection::vec(prop_oneof![any::<u16>(), Just(0x1010), Just(0x1003), Just(0x0210)], 1..42),
        writes: bool,
    ) {
        let span = span(if protocol == Df1 { 7 } else { 0 }, start, words.len() as u16);
        let request = if writes { Request::Write(span, words.clone()) } else { Request::Read(span) };
        let (mut master, mut slave) = (port(protocol, address).master().unwrap(), port(protocol, address).slave().unwrap());
        master.start(Duration::ZERO, Some(request.clone()));
        let (mut requests, mut results) = (Vec::new(), Vec::new());
        for now in (0..40).map(|step| Duration::from_millis(10 * step)) {
            while let Some(event) = master.poll(now) {
                match event {
                    MasterEvent::Bytes(bytes) => bytes.into_iter().for_each(|byte| slave.receive(now, byte)),
                    other => results.push(other),
                }
            }
            while let Some(event) = slave.poll(now) {
                match event {
                    SlaveEvent::Bytes(bytes) => bytes.into_iter().for_each(|byte| master.receive(now, byte)),
                    SlaveEvent::Request(request, ticket) => {
                        slave.answer(now, &ticket, if writes { Answer::Written } else { Answer::Words(words.clone()) });
                        requests.push(request);
                    }
                    other => prop_assert!(false, "{other:?}"),
                }
            }
        }
        prop_assert_eq!(requests, [request]);
        prop_assert_eq!(results, [MasterEvent::Done(Ok(if writes { Vec::new() } else { words }))]);
    }

    #[test]
    fn damaged_frames_are_split_and_explained_to_the_last_byte(
        protocol in prop::sample::select(&ALL[..]),
        words in prop::collection::vec(prop_oneof![any::<u16>(), Just(0x1010)], 0..9),
        junk in prop::collection::vec(prop_oneof![any::<u8>(), 0_u8..7, Just(0x10)], 0..40),
        at: prop::sample::Index,
    ) {
        let span = span(7, 16, words.len() as u16);
        let mut line = [protocol.spell(1, &Request::Write(span, words)), protocol.spell(16, &Request::Read(span))].concat().repeat(2);
        let at = at.index(line.len());
        line.splice(at..at, junk);
        let mut slave = port(protocol, 1).slave().unwrap();
        line.iter().for_each(|&byte| slave.receive(Duration::ZERO, byte));
        for seconds in 1..20 {
            while slave.poll(Duration::from_secs(seconds)).is_some() {}
        }
        prop_assert_eq!(slave.deadline(), None);
        for direction in [Direction::ToInstrument, Direction::FromInstrument] {
            let mut splitter = protocol.splitter(direction);
            let mut frames: Vec<_> = line.iter().flat_map(|&byte| splitter.push(byte)).collect();
            frames.extend(splitter.flush());
            prop_assert_eq!(&frames.concat(), &line);
            for frame in frames {
                let fields = protocol.decode(direction, &frame, Context::default()).fields;
                prop_assert!(fields.iter().all(|field| field.name != "Rest"), "{fields:?}");
                prop_assert!(fields.into_iter().flat_map(|field| field.bytes).eq(0..frame.len()));
            }
        }
    }
}
