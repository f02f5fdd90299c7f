//! The line between a station's instrument and its host.

use std::time::Duration;

use device::Output;
use protocols::{Direction, Symbol};

use crate::Station;
use crate::trace::Circumstances;

/// What the instrument sends beyond this, while nobody reads, is lost.
const MOST_UNREAD: usize = 1 << 20;

impl Station {
    pub(crate) fn follow_port(&mut self) {
        let port = self.host_port();
        self.trace.follow(self.now, port.protocol, self.rig.instrument().register_names());
        self.trace.circumstances = Circumstances {
            line: Some(port.line),
            address: Some(port.address),
            least_gap: self.model.least_gap,
            ..self.trace.circumstances
        };
        if std::mem::replace(&mut self.port, port) != port {
            self.trace.start_afresh(self.now);
            self.connect_host();
        }
    }

    pub(crate) fn connect_host(&mut self) {
        let (now, port, is_polling) = (self.now, self.port, self.is_polling);
        let is_new = self.driver.as_mut().is_some_and(|driver| self.model.fit_driver(driver, port.protocol));
        if let Some(host) = self.host_mut() {
            host.connect(now, port);
            if is_new {
                host.set_polling(is_polling);
            }
        }
    }

    pub(crate) fn character_time(&self) -> Duration {
        if self.paced { self.port.line.character_time() } else { Duration::ZERO }
    }

    /// One symbol each way, so that each is answered before the next even on a line without delay.
    pub(crate) fn serve_line(&mut self) {
        let now = self.now;
        if let Some(symbol) = self.from_instrument.take(now) {
            self.trace.record(now, Direction::FromInstrument, symbol);
            let has_room = self.unread.len() < MOST_UNREAD;
            match (self.host_mut(), symbol) {
                (Some(host), _) => host.receive(now, symbol),
                (None, Symbol::Byte(byte)) if has_room => self.unread.push_back(byte),
                (None, _) => {}
            }
        }
        if let Some(symbol) = self.to_instrument.take(now) {
            self.trace.record(now, Direction::ToInstrument, symbol);
            self.rig.instrument_mut().receive(now, symbol);
            if self.faults.echoes() {
                self.from_instrument.cut_in(now, symbol);
            }
        }
        if self.rig.instrument().deadline().is_some_and(|due| due <= now) {
            while let Some(output) = self.rig.instrument_mut().poll(now) {
                self.emit(Direction::FromInstrument, output);
            }
            // A key that came over the line can have changed the line.
            self.follow_port();
        }
        while let Some(output) = self.host_mut().and_then(|host| host.poll(now)) {
            self.emit(Direction::ToInstrument, output);
        }
    }

    fn emit(&mut self, direction: Direction, output: Output) {
        let (now, character_time) = (self.now, self.character_time());
        let symbols = |bytes: Vec<u8>| bytes.into_iter().map(Symbol::Byte);
        match (output, direction) {
            (Output::Note(text), _) => self.trace.note(now, text),
            (Output::Bytes(bytes), Direction::ToInstrument) => {
                self.to_instrument.send(now, symbols(bytes), character_time);
            }
            (Output::Bytes(_), _) if self.from_instrument.backlog() > MOST_UNREAD => {}
            (Output::Bytes(bytes), Direction::FromInstrument) => {
                let outcome = self.faults.apply(self.port, bytes);
                if !outcome.struck.is_empty() {
                    self.trace.note(now, format!("Line fault: {}", outcome.struck.join(", ").to_lowercase()));
                }
                let mut start = now;
                for (pause, piece) in outcome.pieces {
                    self.from_instrument.send(start + pause, symbols(piece), character_time);
                    start = self.from_instrument.free_at().unwrap_or(now);
                }
            }
        }
    }
}
