//! The telegrams that the PR 5211 manual prints, and what real lines do to them.

use proptest::prelude::*;
use scaletwin_protocols::sma::{Capacity, Command, Malformed, Reply, Status, WeightKind, WeightReply};
use scaletwin_protocols::{Direction, Protocol};

fn weight(status: Status, kind: WeightKind, motion: bool, weight: &str, unit: &str) -> Reply {
    Reply::Weight(WeightReply {
        status,
        range: 1,
        kind,
        motion,
        weight: weight.parse().ok(),
        unit: unit.into(),
    })
}

#[test]
fn the_printed_replies_parse_and_emit() {
    use {Status::*, WeightKind::*};
    for (bytes, reply) in [
        ("\n 1G       5.025lb \r", weight(Normal, Gross, false, "5.025", "lb")),
        ("\n 1N      100000lb \r", weight(Normal, Net, false, "100000", "lb")),
        ("\n 1g      5.0025lb \r", weight(Normal, FineGross, false, "5.0025", "lb")),
        ("\nZ1G       0.000lb \r", weight(CenterOfZero, Gross, false, "0.000", "lb")),
        ("\n 1GM      7.650kg \r", weight(Normal, Gross, true, "7.650", "kg")),
        ("\n 1G  ----------   \r", weight(Normal, Gross, false, "", "")),
        ("\n    \r", Reply::Diagnostics(Default::default())),
        ("\nSN :148388723\r", Reply::line("SN", "148388723")),
        ("\nEND:\r", Reply::line("END", "")),
        ("\n?\r", Reply::Unrecognized),
        ("\n!\r", Reply::CommunicationError),
    ] {
        assert_eq!(reply.emit(), bytes.as_bytes());
        assert_eq!(Reply::parse(bytes.as_bytes()), Ok(reply));
    }
}

#[test]
fn a_list_line_may_have_the_underscore_and_trailing_space_of_the_print() {
    assert_eq!(Reply::parse(b"\nSN_:148388723 \r"), Ok(Reply::line("SN", "148388723")));
    assert_eq!(Capacity::parse("kg_:6000:1:0").unwrap().to_string(), "6000 kg × 1 kg");
    assert_eq!(Capacity::parse("t  :40.00:2:2").unwrap().to_string(), "40.00 t × 0.02 t");
}

#[test]
fn a_preset_tare_fills_ten_characters() {
    let command = Command::PresetTare("11.120".parse().unwrap());
    assert_eq!(command.emit(), b"\nT    11.120\r");
    assert_eq!(Command::parse(b"\nT11.120\r"), Ok(command));
}

#[test]
fn a_rejected_frame_keeps_its_reason() {
    assert_eq!(Reply::parse(b"\n 1G       5.025lb\r"), Err(Malformed::Length(19)));
    assert_eq!(Reply::parse(b"\n 1G       5,025lb \r"), Err(Malformed::Field("weight")));
    assert_eq!(Reply::parse(b"\n 1X       5.025lb \r"), Err(Malformed::Field("gross/net")));
    assert_eq!(Command::parse(b"W\r"), Err(Malformed::NoStart));
    assert_eq!(Command::parse(b"\nw\r"), Err(Malformed::UnknownCommand));
}

#[test]
fn seven_bit_text_read_as_eight_is_named() {
    let decoded = Protocol::Sma.decode(
        Direction::FromInstrument,
        b"\xB1\xB2\x2E\x35\xA0\xEB\xE7\x8D",
        Default::default(),
    );
    assert!(decoded.is_error && decoded.summary.contains("7E1"), "{decoded:?}");
}

#[test]
fn only_whole_reading_commands_count_as_reads() {
    assert!(Protocol::Sma.only_reads(b"\x1b\nW\r\nD\r"));
    for bytes in ["\nZ\r", "\nW\r\nT\r", "\nT5\r", "\nC\r", "\n", "Z\r", "\nW\r\nZ", "\nX\r"] {
        assert!(!Protocol::Sma.only_reads(bytes.as_bytes()), "{bytes:?}");
    }
}

proptest! {
    #[test]
    fn every_byte_lands_in_one_frame_and_one_field(
        pieces in prop::collection::vec(prop_oneof![
            prop::collection::vec(any::<u8>(), 0..90),
            "\n[ -~]{0,20}\r".prop_map(String::into_bytes),
            "\n[ ZOE]1[GNg][ M] [ 0-9.-]{10}kg \r|\n[A-Z]{3}:[a-z0-9:]{0,9}\r|\nT[0-9]{0,3}\r".prop_map(String::into_bytes),
        ], 0..8),
    ) {
        let bytes = pieces.concat();
        let mut splitter = Protocol::Sma.splitter(Direction::FromInstrument);
        let mut frames: Vec<_> = bytes.iter().flat_map(|&byte| splitter.push(byte)).collect();
        frames.extend(splitter.flush());
        prop_assert_eq!(frames.concat(), bytes);
        for frame in frames {
            for direction in [Direction::ToInstrument, Direction::FromInstrument] {
                let fields = Protocol::Sma.decode(direction, &frame, Default::default()).fields;
                prop_assert!(fields.into_iter().flat_map(|field| field.bytes).eq(0..frame.len()));
            }
        }
    }
}
