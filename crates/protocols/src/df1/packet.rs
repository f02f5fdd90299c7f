//! What a message holds: the header, a logical address, and typed data.

use crate::words::FLOAT_FILE;
use crate::{Request, Span};

const COMMAND: u8 = 0x0F;
const REPLY: u8 = 0x40;
const TYPED_WRITE: u8 = 0x67;
const TYPED_READ: u8 = 0x68;
const INTEGER: u32 = 4;
const FLOAT: u32 = 8;
const ARRAY: u32 = 9;
/// The host's own station, as in the Micro-Tech manual's examples.
const HOST: u8 = 2;

/// STS, and EXT STS after an STS of F0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Status(pub(super) u8, pub(super) Option<u8>);

impl Status {
    pub(super) const BAD_COMMAND: Self = Self(0x10, None);
    pub(super) const NO_SUCH_ADDRESS: Self = Self(0xF0, Some(0x06));
    pub(super) const PAST_THE_END: Self = Self(0xF0, Some(0x07));
    pub(super) const WRONG_TYPE: Self = Self(0xF0, Some(0x11));

    pub(super) fn text(self) -> String {
        let meaning = match self {
            Self::BAD_COMMAND => "Illegal command or format",
            Self::NO_SUCH_ADDRESS => "No such address",
            Self::PAST_THE_END => "Past the end of the file",
            Self::WRONG_TYPE => "Wrong data type",
            Self(0xF0, Some(0x0B)) => "No privilege",
            _ => "Refused",
        };
        format!(
            "{meaning} (STS {:02X}{})",
            self.0,
            self.1.map(|more| format!(", EXT STS {more:02X}")).unwrap_or_default()
        )
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Packet {
    pub(super) destination: u8,
    pub(super) source: u8,
    pub(super) command: u8,
    pub(super) status: u8,
    pub(super) transaction: u16,
    pub(super) body: Vec<u8>,
}

/// A request, with the widths of its address and of its type description.
pub(super) struct Parts {
    pub(super) request: Request,
    pub(super) address_width: usize,
    pub(super) type_width: usize,
}

pub(super) fn words_per_element(file: u16) -> u16 {
    if file == FLOAT_FILE { 2 } else { 1 }
}

impl Packet {
    pub(super) fn parse(data: &[u8]) -> Option<Self> {
        let (&[destination, source, command, status, low, high], body) = data.split_first_chunk()?;
        Some(Self {
            destination,
            source,
            command,
            status,
            transaction: u16::from_le_bytes([low, high]),
            body: body.to_vec(),
        })
    }

    pub(super) fn emit(&self) -> Vec<u8> {
        [
            &[self.destination, self.source, self.command, self.status][..],
            &self.transaction.to_le_bytes(),
            &self.body,
        ]
        .concat()
    }

    pub(super) fn is_reply(&self) -> bool {
        self.command & REPLY != 0
    }

    pub(super) fn asking(address: u8, transaction: u16, request: &Request) -> Self {
        let head = |function: u8, span: &Span| {
            let elements = (span.words / words_per_element(span.file)).to_le_bytes();
            ([function, 0, 0, elements[0], elements[1], 0x07, 0, span.file as u8, span.start as u8], elements)
        };
        let body = match request {
            Request::Read(span) => [&head(TYPED_READ, span).0[..], &head(TYPED_READ, span).1].concat(),
            Request::Write(span, words) => {
                [&head(TYPED_WRITE, span).0[..], &typed(span.file, words)].concat()
            }
            Request::Key(_) => Vec::new(),
        };
        Self { destination: address, source: HOST, command: COMMAND, status: 0, transaction, body }
    }

    pub(super) fn reply(&self, result: Result<&[u16], Status>) -> Self {
        let (status, body) = match result {
            Ok([]) => (0, Vec::new()),
            Ok(words) => (
                0,
                typed(
                    self.request().ok().and_then(|request| request.span()).map_or(0, |span| span.file),
                    words,
                ),
            ),
            Err(Status(status, more)) => (status, more.into_iter().collect()),
        };
        Self {
            destination: self.source,
            source: self.destination,
            command: self.command | REPLY,
            status,
            body,
            ..*self
        }
    }

    /// The words of a reply, and the width of their type description.
    pub(super) fn result(&self) -> Result<(Vec<u16>, usize), Status> {
        match self.status {
            0 if self.body.is_empty() => Ok((Vec::new(), 0)),
            0 => untyped(&self.body).map(|(_, words, width)| (words, width)).ok_or(Status::WRONG_TYPE),
            status => Err(Status(status, self.body.first().copied().filter(|_| status == 0xF0))),
        }
    }

    pub(super) fn request(&self) -> Result<Request, Status> {
        self.parts().map(|parts| parts.request)
    }

    pub(super) fn parts(&self) -> Result<Parts, Status> {
        let (COMMAND, [function, low, high, _, _, rest @ ..]) = (self.command, &self.body[..]) else {
            return Err(Status::BAD_COMMAND);
        };
        let (file, element, address_width) = logical_address(rest).ok_or(Status::NO_SUCH_ADDRESS)?;
        let start = element.checked_add(u16::from_le_bytes([*low, *high])).ok_or(Status::PAST_THE_END)?;
        match (*function, &rest[address_width..]) {
            (TYPED_READ, &[low, high]) if [low, high] != [0, 0] => {
                let words = u16::from_le_bytes([low, high]).saturating_mul(words_per_element(file));
                Ok(Parts {
                    request: Request::Read(Span { file, start, words }),
                    address_width,
                    type_width: 0,
                })
            }
            (TYPED_WRITE, data) => {
                let (is_float, words, type_width) = untyped(data).ok_or(Status::WRONG_TYPE)?;
                if is_float != (file == FLOAT_FILE) {
                    return Err(Status::WRONG_TYPE);
                }
                let span = Span { file, start, words: words.len() as u16 };
                Ok(Parts { request: Request::Write(span, words), address_width, type_width })
            }
            _ => Err(Status::BAD_COMMAND),
        }
    }
}

/// File, element, and the address's width. It is a mask with its levels, or text such as `$N7:30`.
fn logical_address(bytes: &[u8]) -> Option<(u16, u16, usize)> {
    let (&mask, mut rest) = bytes.split_first()?;
    if mask == 0 {
        let text = str::from_utf8(&rest[..rest.iter().position(|byte| *byte == 0)?]).ok()?;
        let (file, element) =
            text.strip_prefix('$')?.trim_start_matches(char::is_alphabetic).split_once(':')?;
        return Some((file.parse().ok()?, element.parse().ok()?, text.len() + 2));
    }
    // Data table, file, element and sub-element, with their defaults.
    let mut levels = [0, 1, 0, 0];
    for (_, level) in levels.iter_mut().enumerate().filter(|(bit, _)| mask & 1 << bit != 0) {
        (*level, rest) = match *rest {
            [0xFF, low, high, ref rest @ ..] => (u16::from_le_bytes([low, high]), rest),
            [value @ ..=0xFE, ref rest @ ..] => (value.into(), rest),
            _ => return None,
        };
    }
    let [0, file, element, 0] = levels else { return None };
    (mask < 0x10).then_some((file, element, bytes.len() - rest.len()))
}

/// A type and a size share a flag byte. A nibble with its top bit set counts the bytes that hold its value.
fn description(bytes: &[u8]) -> Option<(u32, u32, &[u8])> {
    let (&flag, mut rest) = bytes.split_first()?;
    let mut value = |nibble: u8| {
        if nibble < 8 {
            return Some(u32::from(nibble));
        }
        let held = rest.split_off(..usize::from(nibble & 7)).filter(|held| held.len() <= 4)?;
        Some(held.iter().rev().fold(0, |value, byte| value << 8 | u32::from(*byte)))
    };
    Some((value(flag >> 4)?, value(flag & 0x0F)?, rest))
}

/// Whether the data are floats, their words, and the width of their description.
fn untyped(bytes: &[u8]) -> Option<(bool, Vec<u16>, usize)> {
    let (kind, size, data) = match description(bytes)? {
        (ARRAY, length, inner) if length as usize == inner.len() => description(inner)?,
        single => single,
    };
    let whole = matches!((kind, size), (INTEGER, 2) | (FLOAT, 4))
        && !data.is_empty()
        && data.len().is_multiple_of(size as usize);
    let words = data.as_chunks().0.iter().copied().map(u16::from_le_bytes).collect();
    whole.then_some((kind == FLOAT, words, bytes.len() - data.len()))
}

/// Always an array, with its size in a byte of its own.
fn typed(file: u16, words: &[u16]) -> Vec<u8> {
    let inner: &[u8] = if file == FLOAT_FILE { &[0x94, FLOAT as u8] } else { &[0x42] };
    let data: Vec<u8> = words.iter().flat_map(|word| word.to_le_bytes()).collect();
    [&[0x99, ARRAY as u8, (inner.len() + data.len()) as u8], inner, &data].concat()
}
