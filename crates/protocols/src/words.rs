//! What the register protocols have in common: requests for 16-bit words.

/// In DF1, the file whose elements are floats of two words.
pub(crate) const FLOAT_FILE: u16 = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span {
    /// DF1's data file, or RK512's data block. Otherwise 0.
    pub file: u16,
    /// The address on the wire. DF1 counts elements.
    pub start: u16,
    pub words: u16,
}

/// Words are in the order of the wire.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Request {
    Read(Span),
    Write(Span, Vec<u16>),
    /// Only PC-Master has it, and it is not answered.
    Key(u8),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Answer {
    Words(Vec<u16>),
    Written,
    NoSuchAddress,
    /// The start exists, and the end does not.
    PastTheEnd,
    /// More words than a telegram holds.
    TooLong,
}

impl Request {
    pub fn span(&self) -> Option<Span> {
        match self {
            Self::Read(span) | Self::Write(span, _) => Some(*span),
            Self::Key(_) => None,
        }
    }

    /// How many words its reply carries.
    pub(crate) fn words_back(&self) -> usize {
        if let Self::Read(span) = self { span.words.into() } else { 0 }
    }
}

pub fn from_be(bytes: &[u8]) -> Vec<u16> {
    bytes.as_chunks().0.iter().copied().map(u16::from_be_bytes).collect()
}

pub fn to_be(words: &[u16]) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_be_bytes()).collect()
}
