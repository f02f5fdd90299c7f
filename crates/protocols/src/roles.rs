//! The two ends of a register protocol. Each does its own handshakes, and hands on whole requests or results.

use std::collections::VecDeque;
use std::time::Duration;

use dyn_clone::{DynClone, clone_trait_object};

use crate::framer::Receiver;
use crate::{Answer, HostPort, Request, Run, earlier, feed};

/// What a reply has to repeat of its request.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ticket(pub(crate) Vec<u8>);

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum SlaveEvent {
    Bytes(Vec<u8>),
    /// It stays unanswered unless [`Slave::answer`] is called.
    Request(Request, Ticket),
    /// A sound frame that is not carried out, and why.
    Declined(String),
    /// Bytes that fail their check, or a handshake that has failed.
    Corrupt(String),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum MasterEvent<A = Vec<u16>> {
    Bytes(Vec<u8>),
    /// The words that were read, or the slave's refusal.
    Done(Result<A, String>),
    /// Bytes that are no reply.
    Noise,
}

/// After any call, poll until there is nothing more.
pub trait Slave: DynClone {
    fn receive(&mut self, now: Duration, byte: u8);
    fn answer(&mut self, now: Duration, ticket: &Ticket, answer: Answer);
    fn poll(&mut self, now: Duration) -> Option<SlaveEvent>;
    fn deadline(&self) -> Option<Duration>;

    /// The same as [`feed`].
    fn receive_run(&mut self, run: &Run) -> usize {
        feed(self, run, Self::deadline, Self::receive)
    }
}

/// It has one request at a time. Waiting for the result is timed by its caller.
/// `Q` is what it asks, and `A` what is answered.
pub trait Master<Q = Request, A = Vec<u16>>: DynClone {
    /// `None` gives up the present request. It then only listens.
    fn start(&mut self, now: Duration, request: Option<Q>);
    fn receive(&mut self, now: Duration, byte: u8);
    fn poll(&mut self, now: Duration) -> Option<MasterEvent<A>>;
    fn deadline(&self) -> Option<Duration>;

    /// The same as [`feed`].
    fn receive_run(&mut self, run: &Run) -> usize {
        feed(self, run, Self::deadline, Self::receive)
    }
}

clone_trait_object!(Slave);
clone_trait_object!(<Q, A> Master<Q, A>);

impl HostPort {
    /// `None` for a protocol without registers.
    pub fn slave(self) -> Option<Box<dyn Slave>> {
        self.protocol.codec().registers.map(|registers| (registers.slave)(self))
    }

    pub fn master(self) -> Option<Box<dyn Master>> {
        self.protocol.codec().registers.map(|registers| (registers.master)(self))
    }
}

/// A slave that only ever reacts to a frame.
pub(crate) trait SlaveRules: Clone {
    fn take(&mut self, frame: &[u8]) -> Vec<SlaveEvent>;
    /// The bytes to send at once, if any.
    fn answer(&mut self, ticket: &Ticket, answer: Answer) -> Option<Vec<u8>>;
}

pub(crate) trait MasterRules<Q = Request, A = Vec<u16>>: Clone {
    fn start(&mut self, now: Duration, request: Option<Q>) -> Vec<MasterEvent<A>>;
    fn take(&mut self, now: Duration, frame: &[u8]) -> Vec<MasterEvent<A>>;

    /// When [`wake`](Self::wake) is due.
    fn timer(&self) -> Option<Duration> {
        None
    }

    fn wake(&mut self, _now: Duration) -> Option<MasterEvent<A>> {
        None
    }
}

/// Makes a role out of a protocol's rules for whole frames.
#[derive(Clone)]
pub(crate) struct Framed<R, E> {
    rules: R,
    receiver: Receiver,
    events: VecDeque<E>,
}

impl<R, E> Framed<R, E> {
    pub(crate) fn new(rules: R, receiver: Receiver) -> Box<Self> {
        Box::new(Self { rules, receiver, events: VecDeque::new() })
    }

    fn due(&self, timer: Option<Duration>) -> Option<Duration> {
        if self.events.is_empty() { earlier(self.receiver.deadline(), timer) } else { Some(Duration::ZERO) }
    }
}

impl<R: SlaveRules> Slave for Framed<R, SlaveEvent> {
    fn receive(&mut self, now: Duration, byte: u8) {
        for frame in self.receiver.push(now, byte) {
            self.events.extend(self.rules.take(&frame));
        }
    }

    fn answer(&mut self, _now: Duration, ticket: &Ticket, answer: Answer) {
        self.events.extend(self.rules.answer(ticket, answer).map(SlaveEvent::Bytes));
    }

    fn poll(&mut self, now: Duration) -> Option<SlaveEvent> {
        for frame in self.receiver.expire(now) {
            self.events.extend(self.rules.take(&frame));
        }
        self.events.pop_front()
    }

    fn deadline(&self) -> Option<Duration> {
        self.due(None)
    }
}

impl<Q, A: Clone, R: MasterRules<Q, A>> Master<Q, A> for Framed<R, MasterEvent<A>> {
    fn start(&mut self, now: Duration, request: Option<Q>) {
        self.events = self.rules.start(now, request).into();
    }

    fn receive(&mut self, now: Duration, byte: u8) {
        for frame in self.receiver.push(now, byte) {
            self.events.extend(self.rules.take(now, &frame));
        }
    }

    fn poll(&mut self, now: Duration) -> Option<MasterEvent<A>> {
        for frame in self.receiver.expire(now) {
            self.events.extend(self.rules.take(now, &frame));
        }
        self.events
            .pop_front()
            .or_else(|| self.rules.timer().filter(|time| *time <= now).and_then(|_| self.rules.wake(now)))
    }

    fn deadline(&self) -> Option<Duration> {
        self.due(self.rules.timer())
    }
}

pub(crate) fn other_address(asked: u8, own: u8) -> SlaveEvent {
    SlaveEvent::Declined(format!("Ignored: it is for address {asked}, and this unit has {own}"))
}
