//! Slave and master. The protocol has no way to refuse, other than silence.

use std::time::Duration;

use super::{Message, measure};
use crate::framer::Receiver;
use crate::roles::{Framed, MasterRules, SlaveRules, other_address};
use crate::words::to_be;
use crate::{Answer, Direction, HostPort, Master, MasterEvent, Request, Slave, SlaveEvent, Ticket};

#[derive(Clone)]
struct PcSlave {
    address: u8,
}

pub(super) fn slave(port: HostPort) -> Box<dyn Slave> {
    Framed::new(PcSlave { address: port.address }, Receiver::new(measure, Direction::ToInstrument, port))
}

impl SlaveRules for PcSlave {
    fn take(&mut self, frame: &[u8]) -> Vec<SlaveEvent> {
        vec![match Message::parse(frame) {
            None => SlaveEvent::Corrupt("Ignored: no frame with a right check byte".to_owned()),
            Some(message) if message.address != self.address => other_address(message.address, self.address),
            Some(message) => match message.request() {
                Some(request) => SlaveEvent::Request(request, Ticket(frame.to_vec())),
                None => SlaveEvent::Declined("Ignored: this is no request".to_owned()),
            },
        }]
    }

    fn answer(&mut self, Ticket(frame): &Ticket, answer: Answer) -> Option<Vec<u8>> {
        let mut message = Message::parse(frame)?;
        message.data.truncate(4);
        match answer {
            Answer::Words(words) => message.data.extend(to_be(&words)),
            Answer::Written => {}
            Answer::NoSuchAddress | Answer::PastTheEnd | Answer::TooLong => return None,
        }
        Some(message.emit())
    }
}

#[derive(Clone)]
struct PcHost {
    address: u8,
    stamp: u8,
    sent: Option<Message>,
}

pub(super) fn master(port: HostPort) -> Box<dyn Master> {
    let rules = PcHost { address: port.address, stamp: 0, sent: None };
    Framed::new(rules, Receiver::new(measure, Direction::FromInstrument, port))
}

impl MasterRules for PcHost {
    fn start(&mut self, _now: Duration, request: Option<Request>) -> Vec<MasterEvent> {
        self.sent = None;
        let Some(request) = request else { return Vec::new() };
        self.stamp = self.stamp.wrapping_add(1);
        let message = Message::asking(self.address, self.stamp, &request);
        let mut events = vec![MasterEvent::Bytes(message.emit())];
        match request {
            Request::Key(_) => events.push(MasterEvent::Done(Ok(Vec::new()))),
            _ => self.sent = Some(message),
        }
        events
    }

    fn take(&mut self, _now: Duration, frame: &[u8]) -> Vec<MasterEvent> {
        let Some(reply) = Message::parse(frame) else { return vec![MasterEvent::Noise] };
        let Some((span, words)) = reply.registers().filter(|_| reply.request().is_none()) else {
            return Vec::new();
        };
        let head = |message: &Message| (message.address, message.code, message.stamp);
        let answered = self.sent.take_if(|sent| {
            head(sent) == head(&reply) && sent.registers().is_some_and(|(asked, _)| asked == span)
        });
        answered.map(|_| MasterEvent::Done(Ok(words))).into_iter().collect()
    }
}
