//! Finding the ends of frames.

use super::{CR, ESC, LF};
use crate::framer::Measure;

/// Twice the longest reply.
const LONGEST: usize = 64;

/// Hands out every byte once: in a frame, as a lone ESC, or in a piece that will not parse.
#[derive(Clone, Debug, Default)]
pub struct Framer {
    pending: Vec<u8>,
}

impl Framer {
    pub fn push(&mut self, byte: u8) -> impl Iterator<Item = Vec<u8>> + use<> {
        let cut_short = if matches!(byte, LF | ESC) { self.flush() } else { None };
        self.pending.push(byte);
        let ends = matches!(byte, CR | ESC) || self.pending.len() >= LONGEST;
        cut_short.into_iter().chain(if ends { self.flush() } else { None })
    }

    pub fn flush(&mut self) -> Option<Vec<u8>> {
        (!self.pending.is_empty()).then(|| std::mem::take(&mut self.pending))
    }
}

/// The first piece that a [`Framer`] makes of these bytes.
pub(super) fn measure(bytes: &[u8], ended: bool) -> Measure {
    let end = bytes.iter().enumerate().find_map(|(at, &byte)| match byte {
        LF | ESC if at > 0 => Some(at),
        _ => (matches!(byte, CR | ESC) || at + 1 >= LONGEST).then_some(at + 1),
    });
    end.or(ended.then_some(bytes.len())).map_or(Measure::TooShortToTell, Measure::Frame)
}
