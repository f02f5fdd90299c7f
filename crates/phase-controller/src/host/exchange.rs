//! One request at a time, with its time-out.

use std::time::Duration;

use device::Output;
use protocols::{HostPort, Master, MasterEvent, Request, Symbol, from_be, to_be};

use crate::names::span_of;

const REPLY_TIMEOUT: Duration = Duration::from_secs(1);
/// A request and the longest reply, with their handshakes.
const EXCHANGE_BYTES: u32 = 150;
const SILENCE: &str = "No reply. Check the wiring, the protocol, the address and the line settings";

pub(super) enum Event {
    Output(Output),
    /// The bytes that were read, or what went wrong.
    Done(Result<Vec<u8>, String>),
    /// The line is free for the next request.
    Ready,
}

#[derive(Clone)]
pub(super) struct Exchange {
    port: HostPort,
    master: Box<dyn Master>,
    timeout: Option<Duration>,
    next_request: Duration,
    has_timed_out: bool,
    trouble: Option<&'static str>,
}

impl Exchange {
    pub(super) fn open(now: Duration, port: HostPort) -> Option<Self> {
        let next_request = now + Duration::from_millis(100);
        Some(Self {
            port,
            master: port.master()?,
            timeout: None,
            next_request,
            has_timed_out: false,
            trouble: None,
        })
    }

    pub(super) fn patience(&self) -> Duration {
        REPLY_TIMEOUT + self.port.line.character_time() * EXCHANGE_BYTES
    }

    pub(super) fn is_quiet(&self, now: Duration) -> bool {
        self.timeout.is_none() && self.next_request <= now
    }

    pub(super) fn pause_until(&mut self, time: Duration) {
        self.next_request = time;
    }

    pub(super) fn read(&mut self, now: Duration, byte: usize, bytes: usize) {
        self.begin(now, Request::Read(span_of(self.port.protocol, byte, bytes)));
    }

    pub(super) fn write(&mut self, now: Duration, byte: usize, bytes: &[u8]) {
        self.begin(now, Request::Write(span_of(self.port.protocol, byte, bytes.len()), from_be(bytes)));
    }

    fn begin(&mut self, now: Duration, request: Request) {
        (self.timeout, self.trouble) = (Some(now + self.patience()), None);
        self.master.start(now, Some(request));
    }

    /// What has not left yet stays here. The request then times out.
    pub(super) fn withdraw(&mut self) {
        self.master.start(self.next_request, None);
    }

    pub(super) fn receive(&mut self, now: Duration, symbol: Symbol) {
        match symbol {
            Symbol::Byte(byte) => self.master.receive(now, byte),
            Symbol::Garbled => self.trouble = Some("Framing or parity errors. Check the line settings"),
        }
    }

    /// `has_work` says whether the caller would start a request.
    pub(super) fn poll(&mut self, now: Duration, has_work: bool) -> Option<Event> {
        if std::mem::take(&mut self.has_timed_out) {
            return Some(Event::Done(Err(self.trouble.unwrap_or(SILENCE).to_owned())));
        }
        while let Some(event) = self.master.poll(now) {
            match event {
                MasterEvent::Bytes(bytes) => return Some(Event::Output(Output::Bytes(bytes))),
                MasterEvent::Noise => {
                    self.trouble =
                        Some("The replies cannot be read. Check the protocol and the line settings")
                }
                MasterEvent::Done(result) => {
                    self.timeout = None;
                    return Some(Event::Done(result.map(|words| to_be(&words))));
                }
            }
        }
        if self.timeout.take_if(|timeout| *timeout <= now).is_some() {
            self.master.start(now, None);
            self.has_timed_out = true;
            return Some(Event::Output(Output::Note("No reply".to_owned())));
        }
        (has_work && self.is_quiet(now)).then_some(Event::Ready)
    }

    pub(super) fn deadline(&self, has_work: bool) -> Option<Duration> {
        self.master.deadline().into_iter().chain(self.timeout.or(has_work.then_some(self.next_request))).min()
    }
}
