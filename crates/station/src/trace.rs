//! The latest frames on a line.

use std::collections::VecDeque;
use std::fmt::Write;
use std::time::Duration;

use protocols::{Context, Decoded, Direction, Protocol, RegisterNames, Splitter, Symbol, hex};

/// Bytes that have not become a frame are shown after this much silence.
const UNFINISHED_AFTER: Duration = Duration::from_millis(500);

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Event {
    Frame(Direction, Vec<u8>),
    Note(String),
}

#[derive(Clone, Debug)]
pub struct Entry {
    /// Counts from 0, and goes on counting when old entries are dropped.
    pub number: u64,
    /// When the last byte arrived.
    pub time: Duration,
    pub event: Event,
    protocol: Protocol,
    context: Context,
}

impl PartialEq for Entry {
    fn eq(&self, other: &Self) -> bool {
        (self.number, self.time, &self.event) == (other.number, other.time, &other.event)
    }
}

impl Entry {
    pub fn protocol(&self) -> Protocol {
        self.protocol
    }

    pub fn decode(&self) -> Decoded {
        match &self.event {
            Event::Frame(direction, bytes) => self.protocol.decode(*direction, bytes, self.context),
            Event::Note(text) => Decoded { summary: text.clone(), fields: Vec::new(), is_error: true },
        }
    }
}

#[derive(Clone, Debug)]
struct Side {
    direction: Direction,
    splitter: Splitter,
    last_byte: Option<Duration>,
}

#[derive(Clone, Debug)]
pub struct Trace {
    protocol: Protocol,
    context: Context,
    sides: [Side; 2],
    entries: VecDeque<Entry>,
    recorded: u64,
}

impl Trace {
    /// Past this, the oldest entries go.
    pub const CAPACITY: usize = 20_000;

    pub(crate) fn new(protocol: Protocol) -> Self {
        Self {
            protocol,
            context: Context::default(),
            sides: sides(protocol),
            entries: VecDeque::new(),
            recorded: 0,
        }
    }

    /// From now on, frames are read like this. The earlier ones stay as they were.
    pub(crate) fn follow(&mut self, now: Duration, protocol: Protocol, names: Option<RegisterNames>) {
        if protocol != self.protocol {
            self.flush(now, Duration::ZERO);
            (self.protocol, self.sides) = (protocol, sides(protocol));
        }
        self.context.names = names;
    }

    /// Oldest first.
    pub fn entries(&self) -> impl DoubleEndedIterator<Item = &Entry> + ExactSizeIterator {
        self.entries.iter()
    }

    /// The number that the next entry will have.
    pub fn recorded(&self) -> u64 {
        self.recorded
    }

    /// A line for each entry, with its bytes and their meaning.
    pub fn transcript(&self) -> String {
        let mut text = match self.recorded - self.entries.len() as u64 {
            0 => String::new(),
            dropped => format!("({dropped} older entries are not kept)\n"),
        };
        for entry in &self.entries {
            let bytes = match &entry.event {
                Event::Frame(Direction::ToInstrument, bytes) => format!("> {}", hex(bytes)),
                Event::Frame(Direction::FromInstrument, bytes) => format!("< {}", hex(bytes)),
                Event::Note(_) => "*".to_owned(),
            };
            let (seconds, micros) = (entry.time.as_secs(), entry.time.subsec_micros());
            let _ = writeln!(text, "{seconds:>5}.{micros:06} {bytes}  {}", entry.decode().summary);
        }
        text
    }

    pub(crate) fn record(&mut self, now: Duration, direction: Direction, symbol: Symbol) {
        let Symbol::Byte(byte) = symbol else { return self.note(now, "Framing or parity error".to_owned()) };
        let side = &mut self.sides[usize::from(direction == Direction::FromInstrument)];
        side.last_byte = Some(now);
        side.splitter.push(byte).into_iter().for_each(|frame| self.push(now, Event::Frame(direction, frame)));
    }

    /// A note that only repeats the last entry is left out.
    pub(crate) fn note(&mut self, now: Duration, text: String) {
        let event = Event::Note(text);
        if self.entries.back().is_none_or(|last| last.event != event) {
            self.push(now, event);
        }
    }

    pub(crate) fn flush_unfinished(&mut self, now: Duration) {
        self.flush(now, UNFINISHED_AFTER);
    }

    pub(crate) fn flush(&mut self, now: Duration, silence: Duration) {
        for index in 0..self.sides.len() {
            let side = &mut self.sides[index];
            if side.last_byte.take_if(|last| now >= *last + silence).is_some() {
                let direction = side.direction;
                side.splitter
                    .flush()
                    .into_iter()
                    .for_each(|frame| self.push(now, Event::Frame(direction, frame)));
            }
        }
    }

    fn push(&mut self, time: Duration, event: Event) {
        if let Event::Frame(Direction::ToInstrument, frame) = &event
            && let Some(request) = self.protocol.request_in(frame)
        {
            self.context.asked = request.span();
        }
        if self.entries.len() == Self::CAPACITY {
            self.entries.pop_front();
        }
        self.entries.push_back(Entry {
            number: self.recorded,
            time,
            event,
            protocol: self.protocol,
            context: self.context,
        });
        self.recorded += 1;
    }
}

fn sides(protocol: Protocol) -> [Side; 2] {
    let side = |direction| Side { direction, splitter: protocol.splitter(direction), last_byte: None };
    [Direction::ToInstrument, Direction::FromInstrument].map(side)
}
