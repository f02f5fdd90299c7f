//! Frames that somebody else has recorded: hex text, raw bytes, or a pcap or pcapng file.

mod hex_dump;
mod hex_line;
mod hex_text;
mod log_time;
mod packets;
mod pcap;
mod spellings;

use std::time::Duration;

use protocols::{Direction, Part, Protocol, Symbol};

pub(crate) use self::pcap::write_pcapng;
use crate::text::decode_text_of_any_size;
use crate::trace::{UNFINISHED_AFTER, protocol_of, seven_bit_format};
use crate::{Listener, Model, Trace};

pub const MAX_CAPTURE_BYTES: usize = 256 << 20;
/// So many bytes are looked at to guess a protocol.
const SAMPLE_BYTES: usize = 4096;

/// Bytes as they were logged, which need not be a whole frame.
#[derive(Clone, Debug, PartialEq, Eq)]
enum Content {
    /// A mark is the logger's view. It may be the instrument that it calls the sender.
    Bytes(Option<Direction>, Vec<u8>),
    Note(String),
}

#[derive(Debug, Default)]
pub struct Capture {
    chunks: Vec<(Option<Duration>, Content)>,
    /// What was passed over, in words.
    pub remarks: Vec<String>,
}

impl Capture {
    /// The error names the cause, and the line if there is one.
    pub fn read(file: &[u8]) -> Result<Self, String> {
        if file.len() > MAX_CAPTURE_BYTES {
            return Err(format!("the capture is larger than {} MB", MAX_CAPTURE_BYTES >> 20));
        }
        if let Some(capture) = pcap::read(file) {
            return capture;
        }
        // PuTTY heads its log with a line of its own.
        let file = file
            .iter()
            .position(|byte| *byte == b'\n')
            .filter(|_| file.starts_with(b"=~=~"))
            .map_or(file, |end| &file[end + 1..]);
        let is_text = |text: &String| {
            text.chars().filter(|c| c.is_control() && !c.is_whitespace()).count() <= text.len() / 50
        };
        match decode_text_of_any_size(file).ok().filter(is_text) {
            Some(text) if protocol_of(&file[..file.len().min(SAMPLE_BYTES)]).is_none() => {
                hex_text::read(&text)
            }
            _ => Ok(Self {
                chunks: vec![(None, Content::Bytes(None, file.to_vec()))],
                remarks: vec!["Read as raw bytes.".to_owned()],
            }),
        }
    }

    fn pieces(&self) -> impl Iterator<Item = (Option<Direction>, &[u8])> {
        self.chunks.iter().filter_map(|(_, content)| match content {
            Content::Bytes(mark, bytes) => Some((*mark, &bytes[..])),
            Content::Note(_) => None,
        })
    }

    /// The protocol in which most of its first bytes are sound frames. Text of seven bits is taken for SMA.
    pub fn protocol(&self) -> Option<Protocol> {
        let sample: Vec<u8> =
            self.pieces().flat_map(|(_, bytes)| bytes).copied().take(SAMPLE_BYTES).collect();
        protocol_of(&sample).or(seven_bit_format(&sample).map(|_| Protocol::Sma))
    }

    /// What a mark means, by the frames that have it. One mark on all frames of both ends means nothing.
    fn directions(&self, protocol: Protocol) -> fn(Direction) -> Option<Direction> {
        let votes = [Direction::ToInstrument, Direction::FromInstrument].map(|side| {
            let bytes = self.pieces().filter(|(mark, _)| *mark == Some(side)).flat_map(|(_, bytes)| bytes);
            let frames = protocol.split(side, &bytes.copied().take(SAMPLE_BYTES).collect::<Vec<_>>());
            [side, side.opposite()].map(|sender| {
                frames.iter().filter(|frame| protocol.glance(frame).part.direction() == Some(sender)).count()
            })
        });
        match votes {
            [[0, 0], [with, against]] | [[with, against], [0, 0]] if with.min(against) > 0 => |_| None,
            [[with, against], [more_with, more_against]] if against + more_against > with + more_with => {
                |mark| Some(mark.opposite())
            }
            _ => Some,
        }
    }

    /// The model gives the registers their names.
    pub fn trace(&self, protocol: Protocol, model: Option<&'static Model>, capacity: usize) -> Trace {
        let mut listener = Listener::new(model, protocol, capacity);
        let direction_of = self.directions(protocol);
        let start = self.chunks.iter().find_map(|(time, _)| *time).unwrap_or_default();
        let mut now = Duration::ZERO;
        for (time, content) in &self.chunks {
            let before = now;
            now = time.map_or(now, |time| time.saturating_sub(start).max(now));
            let (mark, bytes) = match content {
                Content::Bytes(mark, bytes) => (mark, bytes),
                Content::Note(text) => {
                    listener.trace.note(now, text.clone());
                    continue;
                }
            };
            // A frame may come in pieces, but what is a whole frame by itself continues none.
            if now > before + UNFINISHED_AFTER
                || bytes.len() > 2 && protocol.glance(bytes).part != Part::Noise
            {
                listener.disconnect();
                listener.trace.flush(before, Duration::ZERO);
            }
            let symbols = bytes.iter().copied().map(Symbol::Byte);
            match mark.and_then(direction_of) {
                Some(direction) => symbols.for_each(|symbol| listener.trace.record(now, direction, symbol)),
                None => listener.receive(now, false, symbols),
            }
        }
        listener.disconnect();
        listener.trace.flush(now, Duration::ZERO);
        listener.trace.close();
        listener.trace.circumstances.is_capture = true;
        listener.trace
    }
}
