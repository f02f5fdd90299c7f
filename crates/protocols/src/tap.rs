//! A tapped line: both ends' bytes come in one stream, and only a frame's form says who has sent it.

use crate::{Direction, Part, Protocol, Splitter};

#[derive(Clone, Debug)]
pub struct Tap {
    protocol: Protocol,
    /// One for each receiver. A four-wire or RS-232 line takes two.
    splitters: [Splitter; 2],
    /// The request that has not been answered yet.
    open: Option<Vec<u8>>,
    last: (Direction, Part),
    has_reported: bool,
}

impl Tap {
    pub fn new(protocol: Protocol) -> Self {
        let splitters = [(); 2].map(|()| protocol.splitter(Direction::ToInstrument));
        Self {
            protocol,
            splitters,
            open: None,
            last: (Direction::FromInstrument, Part::Noise),
            has_reported: false,
        }
    }

    /// `receiver` is 0 or 1. Without a byte, it gives up waiting for the rest of a frame.
    pub fn push(&mut self, receiver: usize, byte: Option<u8>) -> Vec<(Direction, Vec<u8>)> {
        let expected = self.expected();
        let splitter = &mut self.splitters[receiver];
        splitter.expect(expected);
        let frames = match byte {
            Some(byte) => splitter.push(byte),
            None => splitter.flush(),
        };
        frames.into_iter().map(|frame| (self.sender(&frame), frame)).collect()
    }

    fn expected(&self) -> Direction {
        if self.open.is_some() { Direction::FromInstrument } else { Direction::ToInstrument }
    }

    fn sender(&mut self, frame: &[u8]) -> Direction {
        let glance = self.protocol.glance(frame);
        let part = glance.part;
        // Modbus repeats such a request byte for byte, and a text reply only its command.
        let is_modbus = matches!(self.protocol.framing(), Protocol::ModbusRtu | Protocol::ModbusTcp);
        let is_awaited =
            |open: &Vec<u8>| if is_modbus { open == frame } else { glance.fits(&self.protocol.glance(open)) };
        // Under S5 the unit sends by itself too, and the next reaction is then the host's.
        let is_hosts = self.protocol == Protocol::S5
            && part == Part::Reply
            && std::mem::replace(&mut self.has_reported, glance.tag.is_some())
            && glance.tag.is_none()
            && self.open.is_none();
        let direction = part.direction().filter(|_| !is_hosts).unwrap_or_else(|| match (part, self.last) {
            (Part::Either, _) if !self.open.as_ref().is_some_and(is_awaited) => Direction::ToInstrument,
            (Part::Acknowledge, (last, _)) => last.opposite(),
            (Part::Bid, (last, Part::Bid)) | (Part::Noise, (last, Part::Noise)) => last,
            _ => self.expected(),
        });
        if part.asks(direction) {
            self.open = Some(frame.to_vec());
        } else if part.answers(direction) {
            self.open = None;
        }
        self.last = (direction, part);
        direction
    }
}
