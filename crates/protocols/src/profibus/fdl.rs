//! The telegrams of the data link layer.

use crate::Direction;
use crate::framer::Measure;

/// Start delimiters: without data, with a length, with eight bytes of data, and the token.
const SD1: u8 = 0x10;
pub(super) const SD2: u8 = 0x68;
const SD3: u8 = 0xA2;
const SD4: u8 = 0xDC;
pub(super) const SHORT_ACK: u8 = 0xE5;
const END: u8 = 0x16;
/// In an address: a service access point comes before the data.
const EXTENDED: u8 = 0x80;
pub(super) const BROADCAST: u8 = 127;

pub(super) const REQUEST: u8 = 0x40;
pub(super) const COUNT_BIT: u8 = 0x20;
pub(super) const COUNT_VALID: u8 = 0x10;
/// The count of the first request to a station.
pub(super) const FIRST: u8 = COUNT_BIT;
pub(super) const STATUS: u8 = 9;
const SEND_AND_REQUEST: u8 = 13;

pub(super) const OK: u8 = 0;
pub(super) const NO_SERVICE: u8 = 3;
pub(super) const DATA_LOW: u8 = 8;
pub(super) const DATA_HIGH: u8 = 10;
const MASTER_SAP: u8 = 62;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Telegram {
    pub(super) to: u8,
    pub(super) from: u8,
    pub(super) control: u8,
    /// The receiver's and the sender's.
    pub(super) saps: [Option<u8>; 2],
    pub(super) data: Vec<u8>,
}

pub(super) enum Frame {
    Token { to: u8, from: u8 },
    Ack,
    Telegram(Telegram),
}

fn sum(bytes: &[u8]) -> u8 {
    bytes.iter().fold(0, |sum, byte| sum.wrapping_add(*byte))
}

/// The length that these first bytes announce.
pub(super) fn announced(bytes: &[u8]) -> Result<usize, Measure> {
    match *bytes {
        [SHORT_ACK, ..] => Ok(1),
        [SD4, ..] => Ok(3),
        [SD1, ..] => Ok(6),
        [SD3, ..] => Ok(14),
        [SD2, length @ 3..=249, again, SD2, ..] if length == again => Ok(usize::from(length) + 6),
        [SD2, ..] if bytes.len() < 4 => Err(Measure::TooShortToTell),
        _ => Err(Measure::No),
    }
}

pub(super) fn measure(bytes: &[u8], _: Direction, ended: bool) -> Measure {
    match announced(bytes) {
        Ok(length) => Measure::first_of(bytes, [Some(length)], |frame| Frame::parse(frame).is_some(), ended),
        Err(measure) => measure,
    }
}

impl Frame {
    pub(super) fn parse(frame: &[u8]) -> Option<Self> {
        announced(frame).ok().filter(|length| *length == frame.len())?;
        let body = match *frame {
            [SHORT_ACK] => return Some(Self::Ack),
            [SD4, to @ ..BROADCAST, from @ ..BROADCAST] => return Some(Self::Token { to, from }),
            [SD2, _, _, _, ref body @ .., check, END] | [SD1 | SD3, ref body @ .., check, END]
                if sum(body) == check =>
            {
                body
            }
            _ => return None,
        };
        let [to, from, control, ref rest @ ..] = *body else { return None };
        let (mut rest, mut saps) = (rest.iter().copied(), [None; 2]);
        for (sap, address) in saps.iter_mut().zip([to, from]) {
            if address & EXTENDED != 0 {
                *sap = Some(rest.next()?);
            }
        }
        let (to, from) = (to & !EXTENDED, from & !EXTENDED);
        Some(Self::Telegram(Telegram { to, from, control, saps, data: rest.collect() }))
    }
}

impl Telegram {
    /// Without a service access point it is Data_Exchange.
    pub(super) fn request(to: u8, from: u8, count: u8, sap: Option<u8>, data: Vec<u8>) -> Self {
        let control = REQUEST | count | SEND_AND_REQUEST;
        Self { to, from, control, saps: [sap, sap.map(|_| MASTER_SAP)], data }
    }

    pub(super) fn reply(&self, control: u8, data: Vec<u8>) -> Vec<u8> {
        let saps = if data.is_empty() { [None; 2] } else { [self.saps[1], self.saps[0]] };
        Self { to: self.from, from: self.to, control, saps, data }.emit()
    }

    pub(super) fn is_request(&self) -> bool {
        self.control & REQUEST != 0
    }

    pub(super) fn function(&self) -> u8 {
        self.control & 0x0F
    }

    pub(super) fn asks_status(&self) -> bool {
        self.is_request() && self.function() == STATUS
    }

    /// Of a request: it is sent with no acknowledge.
    pub(super) fn is_unanswered(&self) -> bool {
        matches!(self.function(), 4 | 6)
    }

    /// Of a request: it sends and requests data.
    pub(super) fn wants_data(&self) -> bool {
        matches!(self.function(), 12 | SEND_AND_REQUEST)
    }

    pub(super) fn slave(&self) -> u8 {
        if self.is_request() { self.to } else { self.from }
    }

    pub(super) fn emit(&self) -> Vec<u8> {
        let address = |address: u8, sap: Option<u8>| address | sap.map_or(0, |_| EXTENDED);
        let mut body = vec![address(self.to, self.saps[0]), address(self.from, self.saps[1]), self.control];
        body.extend(self.saps.iter().flatten().chain(&self.data));
        let head = match body.len() as u8 {
            3 => vec![SD1],
            11 => vec![SD3],
            length => vec![SD2, length, length, SD2],
        };
        [&head[..], &body, &[sum(&body), END]].concat()
    }
}
