//! What every protocol tells a trace.

use std::ops::Range;

use crate::sma;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    ToInstrument,
    FromInstrument,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Field {
    pub name: &'static str,
    pub bytes: Range<usize>,
    pub meaning: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decoded {
    pub summary: String,
    pub fields: Vec<Field>,
    /// The frame is malformed, or it reports a failure. The summary says why.
    pub is_error: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Protocol {
    Sma,
}

impl Protocol {
    /// As scripts and the command line have it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Sma => "sma",
        }
    }

    pub fn title(self) -> &'static str {
        match self {
            Self::Sma => "SMA",
        }
    }

    pub fn splitter(self) -> Splitter {
        match self {
            Self::Sma => Splitter(sma::Framer::default()),
        }
    }

    /// Explains any bytes, well formed or not.
    pub fn decode(self, direction: Direction, frame: &[u8]) -> Decoded {
        match self {
            Self::Sma => sma::decode(direction, frame),
        }
    }

    /// Requests to try by hand, each with its meaning.
    pub fn samples(self) -> Vec<(&'static str, Vec<u8>)> {
        match self {
            Self::Sma => sma::Command::samples().map(|command| (command.meaning(), command.emit())).collect(),
        }
    }

    /// Whether these bytes are whole requests, none of which changes the instrument.
    pub fn only_reads(self, bytes: &[u8]) -> bool {
        match self {
            Self::Sma => sma::only_reads(bytes),
        }
    }
}

/// Cuts one direction of a line into frames and runs of noise. No byte is left out.
#[derive(Clone, Debug)]
pub struct Splitter(sma::Framer);

impl Splitter {
    pub fn push(&mut self, byte: u8) -> impl Iterator<Item = Vec<u8>> + use<> {
        self.0.push(byte)
    }

    /// Gives up waiting for the rest of a frame.
    pub fn flush(&mut self) -> Option<Vec<u8>> {
        self.0.flush()
    }
}

/// `0A 57 0D`
pub fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02X}")).collect::<Vec<_>>().join(" ")
}

/// `\nW\r`, as it stands between quotes in a script.
pub fn escape(bytes: &[u8]) -> String {
    let spell = |&byte: &u8| match byte {
        b'\n' => "\\n".to_owned(),
        b'\r' => "\\r".to_owned(),
        b'"' | b'\\' => format!("\\{}", char::from(byte)),
        b' '..=b'~' => char::from(byte).to_string(),
        _ => format!("\\x{byte:02X}"),
    };
    bytes.iter().map(spell).collect()
}
