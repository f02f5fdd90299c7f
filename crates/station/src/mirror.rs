//! The host of a real unit. Everything that is to leave for the port passes through here.

use std::time::Duration;

use device::{Driver, Output, Panel, Refusal, RegisterRow};
use protocols::{Direction, HostPort, Protocol, Symbol};

use crate::{Model, Point, Trace, Trend};

const NOT_ARMED: &str = "this would change the real unit; arm writing first";

/// It only reads until it is armed. `now` is real time, and never goes back.
pub struct Mirror {
    driver: Box<dyn Driver>,
    protocol: Protocol,
    connected: bool,
    armed: bool,
    outbox: Vec<u8>,
    trace: Trace,
    trend: Trend,
}

impl Mirror {
    pub fn new(model: &'static Model) -> Self {
        Self {
            driver: (model.driver)(),
            protocol: model.host_port().protocol,
            connected: false,
            armed: false,
            outbox: Vec::new(),
            trace: Trace::new(model.host_port().protocol),
            trend: Trend::default(),
        }
    }

    pub fn connect(&mut self, now: Duration, port: HostPort) {
        self.disconnect(now);
        self.driver.connect(now, port);
        self.trace.follow(now, port.protocol, self.driver.register_names());
        self.protocol = port.protocol;
        self.connected = true;
    }

    /// This ends arming, and drops half a frame.
    pub fn disconnect(&mut self, now: Duration) {
        self.driver.disconnect();
        self.trace.flush(now, Duration::ZERO);
        self.outbox.clear();
        (self.connected, self.armed) = (false, false);
    }

    pub fn is_armed(&self) -> bool {
        self.armed
    }

    pub fn set_armed(&mut self, armed: bool) {
        self.armed = armed && self.connected;
        if !self.armed {
            self.driver.drop_writes();
            self.outbox.clear();
        }
    }

    pub fn set_polling(&mut self, polling: bool) {
        self.driver.set_polling(polling);
    }

    pub fn receive(&mut self, now: Duration, symbols: impl IntoIterator<Item = Symbol>) {
        for symbol in symbols {
            self.trace.record(now, Direction::FromInstrument, symbol);
            self.driver.receive(now, symbol);
        }
    }

    pub fn press(&mut self, key: &str) -> Result<(), Refusal> {
        self.permit(self.driver.writes(key))?;
        self.driver.press(key)
    }

    pub fn write_register(&mut self, name: &str, text: &str) -> Result<(), Refusal> {
        self.permit(true)?;
        self.driver.write(name, text)
    }

    pub fn last_write(&self) -> Option<Result<String, String>> {
        self.driver.last_write()
    }

    pub fn registers(&self) -> Vec<RegisterRow> {
        self.driver.registers()
    }

    /// Stops the driver's polling, and sends as soon as its last exchange is over.
    pub fn send(&mut self, bytes: &[u8]) -> Result<(), Refusal> {
        self.permit(false)?;
        if !self.armed && !self.protocol.only_reads(bytes) {
            return Err(Refusal::new("until writing is armed, only whole commands that read can be sent"));
        }
        self.driver.set_polling(false);
        self.outbox.extend(bytes);
        Ok(())
    }

    fn permit(&self, writes: bool) -> Result<(), Refusal> {
        match (self.connected, writes && !self.armed) {
            (false, _) => Err(Refusal::new("no unit is connected")),
            (true, true) => Err(Refusal::new(NOT_ARMED)),
            (true, false) => Ok(()),
        }
    }

    /// The bytes to write to the port now. Call it after each input, and several times a second.
    pub fn take_output(&mut self, now: Duration) -> Vec<u8> {
        while self.trend.is_due(now) {
            self.trend
                .record(Point { shown: self.driver.trend_value(now).map(|value| value as f32), truth: None });
        }
        self.trace.flush_unfinished(now);
        let mut bytes = if self.driver.is_quiet(now) { std::mem::take(&mut self.outbox) } else { Vec::new() };
        while let Some(output) = self.driver.poll(now) {
            match output {
                Output::Bytes(more) => bytes.extend(more),
                Output::Note(text) => self.trace.note(now, text),
            }
        }
        bytes.iter().for_each(|&byte| self.trace.record(now, Direction::ToInstrument, Symbol::Byte(byte)));
        bytes
    }

    pub fn panel(&self, now: Duration) -> Panel {
        self.driver.panel(now)
    }

    pub fn trace(&self) -> &Trace {
        &self.trace
    }

    pub fn trend(&self) -> &Trend {
        &self.trend
    }
}
