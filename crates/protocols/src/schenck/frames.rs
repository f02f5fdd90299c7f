//! The frames of the two DDP procedures and of Minproz.

use super::decode::{decode_ddp, decode_line};
use super::telegram::{self, begins};
use crate::framer::{Codec, ETX, Measure, NAK, STX, bcc};
use crate::{Direction, Glance, Part};

pub(super) const ENQ: u8 = 0x05;
pub(super) const ACK: u8 = 0x06;
pub(super) const CR: u8 = 0x0D;

pub(crate) static DDP_8785: Codec = Codec {
    measure: measure_block,
    decode: decode_ddp,
    glance: glance_block,
    check_from_end: Some(1),
    readdress: |frame, address| Some(block(&telegram::readdress(in_block(frame)?, address)?)),
    is_harmless: |frame| glance_block(frame).only_asks(),
    registers: None,
};

pub(crate) static DDP_8672: Codec = Codec {
    measure: |bytes, direction, ended| match bytes[0] {
        ENQ | ACK | NAK => Measure::Frame(1),
        _ => measure_block(bytes, direction, ended),
    },
    glance: |frame| match frame {
        [ENQ] => Glance::of(Part::Bid),
        [ACK | NAK] => Glance::of(Part::Acknowledge),
        _ => glance_block(frame),
    },
    is_harmless: |frame| matches!(frame, [ENQ | ACK | NAK]) || glance_block(frame).only_asks(),
    ..DDP_8785
};

pub(crate) static MINPROZ: Codec = Codec {
    measure: |bytes, _, _| measure_until(bytes, CR),
    decode: decode_line,
    glance: glance_line,
    check_from_end: None,
    readdress: |frame, address| Some(line(&telegram::readdress(frame.strip_suffix(&[CR])?, address)?)),
    is_harmless: |frame| glance_line(frame).only_asks(),
    registers: None,
};

fn measure_until(bytes: &[u8], end: u8) -> Measure {
    match begins(bytes) {
        Some(false) => Measure::No,
        // This runs for each byte that comes, and a search that never stops early is much the faster one.
        Some(true) if bytes.iter().fold(false, |is_found, byte| is_found | (*byte == end)) => {
            Measure::Frame(1 + bytes.iter().take_while(|byte| **byte != end).count())
        }
        _ => Measure::TooShortToTell,
    }
}

/// A block with a wrong BCC counts too, so that it can be refused at once.
fn measure_block(bytes: &[u8], _direction: Direction, _ended: bool) -> Measure {
    match bytes.strip_prefix(&[STX]).map(|rest| measure_until(rest, ETX)) {
        Some(Measure::Frame(length)) if bytes.len() < length + 2 => Measure::TooShortToTell,
        Some(Measure::Frame(length)) => Measure::Frame(length + 2),
        other => other.unwrap_or(Measure::No),
    }
}

pub(super) fn block(payload: &[u8]) -> Vec<u8> {
    [&[STX], payload, &[ETX, bcc(payload) ^ ETX]].concat()
}

pub(super) fn line(payload: &[u8]) -> Vec<u8> {
    [payload, &[CR]].concat()
}

/// The payload, if the BCC is right.
pub(super) fn in_block(frame: &[u8]) -> Option<&[u8]> {
    let [STX, payload @ .., ETX, check] = frame else { return None };
    (bcc(payload) ^ ETX == *check).then_some(payload)
}

fn glance_block(frame: &[u8]) -> Glance {
    in_block(frame).map_or(Glance::NOISE, telegram::glance)
}

fn glance_line(frame: &[u8]) -> Glance {
    frame.strip_suffix(&[CR]).map_or(Glance::NOISE, telegram::glance)
}
