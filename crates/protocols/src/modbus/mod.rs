//! Modbus. The slave and the master have the functions for holding registers, and the [`Server`] has more.

pub(crate) mod decode;
mod roles;
mod server;
pub(crate) mod tcp;

use std::sync::LazyLock;

use crc::{CRC_16_MODBUS, Crc, Table};

pub use self::server::{Call, Exception, Server};
use crate::decoded::Layout;
use crate::framer::{Codec, Measure, Registers};
use crate::words::{from_be, to_be};
use crate::{Direction, Glance, Part, Request, Span};

pub(crate) static CODEC: Codec = Codec {
    measure,
    decode: |direction, frame, context| decode::rtu(Layout::new(frame), direction, context),
    glance,
    check_from_end: Some(1),
    readdress,
    is_harmless: |frame| matches!(frame, [_, 1 | 2, ..]) && glance(frame).only_asks(),
    registers: Some(Registers { request_in, spell, slave: roles::slave, master: roles::master }),
};

const BROADCAST: u8 = 0;
const READ: u8 = 3;
const READ_INPUTS: u8 = 4;
const WRITE_ONE: u8 = 6;
const WRITE_MANY: u8 = 16;
const EXCEPTION: u8 = 0x80;
/// It takes 16 bytes at a time. Its 8 kB of tables are worked out when they are needed, and not downloaded.
static CRC: LazyLock<Crc<u16, Table<16>>> = LazyLock::new(|| Crc::<u16, Table<16>>::new(&CRC_16_MODBUS));

pub(crate) fn seal(body: &[u8]) -> Vec<u8> {
    [body, &CRC.checksum(body).to_le_bytes()].concat()
}

/// The frame without its CRC, if that is right.
pub(crate) fn body(frame: &[u8]) -> Option<&[u8]> {
    let (body, crc) = frame.split_last_chunk()?;
    (body.len() >= 2 && CRC.checksum(body).to_le_bytes() == *crc).then_some(body)
}

/// Frames of the other direction count too: they come as an echo, or from other units on the line.
fn measure(bytes: &[u8], direction: Direction, ended: bool) -> Measure {
    let Some(&function) = bytes.get(1) else { return Measure::TooShortToTell };
    let counted = |at: usize| bytes.get(at).map(|count| at + usize::from(*count) + 3);
    let (request, reply) = match function {
        1..=4 => (Some(8), counted(2)),
        5 | 6 | 8 => (Some(8), Some(8)),
        7 => (Some(4), Some(5)),
        15 | 16 => (counted(6), Some(8)),
        17 => (Some(4), counted(2)),
        23 => (counted(10), counted(2)),
        0x81..=0xAB => (Some(5), Some(5)),
        // Only the pause after it tells where a frame of any other function ends.
        _ => return Measure::No,
    };
    let lengths = if direction == Direction::ToInstrument { [request, reply] } else { [reply, request] };
    Measure::first_of(bytes, lengths, |frame| body(frame).is_some(), ended)
}

fn glance(frame: &[u8]) -> Glance {
    body(frame).map_or(Glance::NOISE, glance_at_body)
}

fn glance_at_body(body: &[u8]) -> Glance {
    let &[address, function, ref rest @ ..] = body else { return Glance::NOISE };
    let counts = |at: usize| rest.get(at).is_some_and(|count| usize::from(*count) + at + 1 == rest.len());
    let (part, words) = match (function, rest) {
        (3 | 4, [_, _, _, _]) => (Part::Request, Some(span(rest).words.into())),
        (23, _) if counts(8) => (Part::Request, Some(span(rest).words.into())),
        (3 | 4 | 23, _) => (Part::Reply, Some(rest.len() / 2)),
        (1 | 2, [_, _, _, _]) | (7 | 17, []) => (Part::Request, None),
        (1 | 2 | 7 | 17 | EXCEPTION.., _) | (15 | 16, [_, _, _, _]) => (Part::Reply, None),
        (15 | 16, _) => (Part::Request, None),
        _ => (Part::Either, None),
    };
    let writes = part != Part::Reply && !matches!(function, 1..=4 | 7 | 17);
    let part = if address == BROADCAST && writes { Part::Command } else { part };
    Glance { part, address: Some(address), writes, tag: Some((function & !EXCEPTION).into()), words }
}

fn readdress(frame: &[u8], address: u8) -> Option<Vec<u8>> {
    Some(seal(&[&[address], &body(frame)?[1..]].concat()))
}

fn span(fields: &[u8]) -> Span {
    let word = |at: usize| u16::from_be_bytes([fields[at], fields[at + 1]]);
    Span { file: 0, start: word(0), words: word(2) }
}

fn request_in(frame: &[u8]) -> Option<Request> {
    request_in_body(body(frame)?)
}

fn request_in_body(body: &[u8]) -> Option<Request> {
    match &body[1..] {
        [READ | READ_INPUTS, fields @ ..] if fields.len() == 4 => Some(Request::Read(span(fields))),
        [WRITE_ONE, fields @ ..] if fields.len() == 4 => {
            Some(Request::Write(Span { words: 1, ..span(fields) }, from_be(&fields[2..])))
        }
        [WRITE_MANY, a, b, c, d, count, data @ ..] => {
            let span = span(&[*a, *b, *c, *d]);
            let fits = usize::from(*count) == data.len() && data.len() == 2 * usize::from(span.words);
            fits.then(|| Request::Write(span, from_be(data)))
        }
        _ => None,
    }
}

/// A write is always function 16: the echo of function 6 could not be told from its reply.
fn spell(address: u8, request: &Request) -> Vec<u8> {
    let head = |function: u8, span: &Span| {
        let ([a, b], [c, d]) = (span.start.to_be_bytes(), span.words.to_be_bytes());
        [address, function, a, b, c, d]
    };
    match request {
        Request::Read(span) => seal(&head(READ, span)),
        Request::Write(span, words) => {
            seal(&[&head(WRITE_MANY, span)[..], &[2 * words.len() as u8], &to_be(words)].concat())
        }
        Request::Key(_) => Vec::new(),
    }
}

pub(crate) fn exception_text(code: u8) -> String {
    let meaning = match code {
        1 => "Illegal function",
        2 => "Illegal data address",
        3 => "Illegal data value",
        4 => "Device failure",
        6 => "Device busy",
        _ => "Refused",
    };
    format!("{meaning} (exception {code})")
}
