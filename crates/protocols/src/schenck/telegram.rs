//! The payload: `address#command#field#field#`.

use super::Command;
use crate::{Glance, Named, Part};

/// The whole reply to a command that the unit does not have.
pub(super) const UNKNOWN: &[u8] = b"99#";
const STATUS_BITS: [&str; 8] = [
    "under range",
    "over range",
    "entered tare",
    "exactly zero",
    "",
    "weight invalid",
    "tared",
    "standstill",
];

/// Text is Latin-1 on the line. Fields keep their padding.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Telegram {
    pub address: u8,
    pub code: String,
    pub fields: Vec<String>,
}

pub(super) fn latin1(bytes: &[u8]) -> String {
    bytes.iter().copied().map(char::from).collect()
}

/// The last `#` may be missing.
pub(super) fn split_fields(data: &[u8]) -> Vec<String> {
    latin1(data).split_terminator('#').map(str::to_owned).collect()
}

/// Whether some bytes begin as a telegram does. `None` if they are too few to tell.
pub(crate) fn begins(bytes: &[u8]) -> Option<bool> {
    let digits = bytes.iter().take_while(|byte| byte.is_ascii_digit()).count();
    if digits > 4 || bytes[..digits.saturating_sub(2)].iter().any(|digit| *digit != b'0') {
        return Some(false);
    }
    if digits == 0 || *bytes.get(digits)? != b'#' {
        return bytes.first().map(|_| false);
    }
    let next = *bytes.get(digits + 1)?;
    Some(next.is_ascii_alphabetic() || bytes.starts_with(UNKNOWN) && next < b' ')
}

/// The low byte of a scale's status, in words.
pub fn status_words(status: u16) -> String {
    let set = (0..).zip(STATUS_BITS).filter(|(bit, word)| status >> bit & 1 == 1 && !word.is_empty());
    let motion = (status & 0x80 == 0).then_some("in motion");
    set.map(|(_, word)| word).chain(motion).collect::<Vec<_>>().join(", ")
}

impl Telegram {
    pub fn new(address: u8, code: &str, fields: Vec<String>) -> Self {
        Self { address, code: code.to_owned(), fields }
    }

    pub(super) fn parse(payload: &[u8]) -> Option<Self> {
        let mut parts = payload.splitn(3, |byte| *byte == b'#');
        let address = latin1(parts.next()?).parse().ok().filter(|_| begins(payload) == Some(true))?;
        let code = latin1(parts.next().filter(|code| code.iter().all(u8::is_ascii_graphic))?);
        let fields = match parts.next().unwrap_or_default() {
            [high, low, b'#'] if code == "SS" => vec![format!("{high:02x}{low:02x}")],
            data if data.iter().any(|byte| *byte < b' ') => return None,
            data => split_fields(data),
        };
        Some(Self { address, code, fields })
    }

    /// The fields alone, as S5 and ASCII-Modbus carry them.
    pub(super) fn data(&self) -> Vec<u8> {
        let characters = self.fields.iter().flat_map(|field| field.chars().chain(['#']));
        characters.map(|character| u8::try_from(character).unwrap_or(b'?')).collect()
    }

    pub(super) fn payload(&self) -> Vec<u8> {
        [format!("{:02}#{}#", self.address, self.code).into_bytes(), self.data()].concat()
    }

    fn has_result(&self) -> bool {
        matches!(&self.fields[..], [result] if result.len() == 1 && result.as_bytes()[0].is_ascii_digit())
    }

    /// Only its fields tell a request from a reply, and not always.
    pub(super) fn part(&self) -> Part {
        let Some(command) = Command::find(&self.code) else { return Part::Request };
        let count = self.fields.len();
        let is_reply = match command.code {
            "DR" => self.has_result() || count == 4 && self.fields[1].len() == 1,
            _ if command.writes => self.has_result(),
            _ => count > command.fields.1,
        };
        match (command.takes(count), is_reply) {
            _ if command.is_report() => Part::Reply,
            (true, true) => Part::Either,
            (false, true) => Part::Reply,
            (_, false) => Part::Request,
        }
    }

    /// Each field with its name and its width, the `#` included.
    pub(super) fn named(&self, is_reply: bool) -> Vec<Named> {
        let names = match Command::find(&self.code) {
            Some(command) if !is_reply => command.asks,
            Some(command) if self.has_result() && !matches!(command.code, "WN" | "BR") => "Result",
            Some(command) => command.gives,
            None => "",
        };
        let field = |(index, text): (usize, &String)| {
            let name = names.split(',').take(index + 1).last().filter(|name| !name.is_empty());
            let (name, value) = (name.unwrap_or("Field"), text.trim().to_owned());
            let remark = match (name, u16::from_str_radix(&value, 16)) {
                ("Status", Ok(status)) => format!("({})", status_words(status)),
                ("Result", Ok(0)) => "(good)".to_owned(),
                ("Result", _) => "(not carried out)".to_owned(),
                _ => String::new(),
            };
            Named { name, bytes: text.chars().count() + 1, value, remark }
        };
        self.fields.iter().enumerate().map(field).collect()
    }
}

pub(crate) fn glance(payload: &[u8]) -> Glance {
    match Telegram::parse(payload) {
        _ if payload == UNKNOWN => Glance::of(Part::Reply),
        Some(telegram) => {
            let part = telegram.part();
            Glance {
                address: Some(telegram.address),
                writes: part != Part::Reply && Command::find(&telegram.code).is_none_or(|known| known.writes),
                tag: Some(telegram.code.bytes().fold(0, |tag, byte| tag << 8 | u16::from(byte))),
                ..Glance::of(part)
            }
        }
        None => Glance::NOISE,
    }
}

pub(crate) fn readdress(payload: &[u8], address: u8) -> Option<Vec<u8>> {
    let telegram = Telegram::parse(payload).filter(|_| payload != UNKNOWN)?;
    Some(Telegram { address: address % 100, ..telegram }.payload())
}
