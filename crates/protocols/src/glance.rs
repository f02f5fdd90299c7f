//! What a frame is in a conversation, without its whole decoding.

use crate::Direction;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Part {
    Request,
    /// From the host, and never answered.
    Command,
    Reply,
    /// A request and its reply have the same bytes, as in Modbus function 6.
    Either,
    /// The host's control frame, such as a poll.
    Prompt,
    /// The unit has nothing to send.
    Nothing,
    /// Either end asks for the line.
    Bid,
    /// Either end accepts or refuses the frame before.
    Acknowledge,
    Noise,
}

impl Part {
    /// Who sends it, if only one end does.
    pub fn direction(self) -> Option<Direction> {
        match self {
            Self::Request | Self::Command | Self::Prompt => Some(Direction::ToInstrument),
            Self::Reply | Self::Nothing => Some(Direction::FromInstrument),
            Self::Either | Self::Bid | Self::Acknowledge | Self::Noise => None,
        }
    }

    pub fn asks(self, direction: Direction) -> bool {
        matches!(self, Self::Request | Self::Either) && direction == Direction::ToInstrument
    }

    pub fn answers(self, direction: Direction) -> bool {
        matches!(self, Self::Reply | Self::Either) && direction == Direction::FromInstrument
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Glance {
    pub part: Part,
    /// The instrument's.
    pub address: Option<u8>,
    /// As a request, it may change the instrument.
    pub writes: bool,
    /// What a reply repeats of its request: a transaction number, or else the function.
    pub(crate) tag: Option<u16>,
    /// How many words the reply has. A refusal does not say.
    pub(crate) words: Option<usize>,
}

impl Glance {
    pub(crate) const NOISE: Self = Self::of(Part::Noise);

    pub(crate) const fn of(part: Part) -> Self {
        Self { part, address: None, writes: false, tag: None, words: None }
    }

    pub(crate) fn only_asks(self) -> bool {
        self.part == Part::Request && !self.writes
    }

    pub fn has_words(&self) -> bool {
        self.words.is_some_and(|words| words > 0)
    }

    /// Whether this could be the reply to that request, whatever its address.
    pub fn fits(&self, request: &Self) -> bool {
        (self.tag.is_none() || self.tag == request.tag)
            && self.words.zip(request.words).is_none_or(|(own, asked)| own == asked)
    }
}
