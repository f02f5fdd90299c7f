//! What each role makes of the port.

use device::Timing;
use protocols::{HostPort, Protocol, Symbol};
use station::{Capture, Emulator, Search, Trace};

use super::{Connection, Mode, Opened, Phase};
use crate::browser::clock;
use crate::browser::serial::Reader;
use crate::twin::TRACE_CAPACITY;

impl Connection {
    pub(super) fn enter(&mut self, mode: Mode) {
        (self.mode, self.problem, self.emulator) = (mode, None, None);
        // A lesson's showing must not work a twin that a PLC relies on.
        if mode == Mode::Emulate && self.twin.read().course().is_some() {
            self.twin.back_to_own();
        }
        self.twin.set_emulating(mode == Mode::Emulate);
    }

    /// The port is open.
    pub(super) fn begin(&mut self) {
        match self.mode {
            Mode::Mirror => self.mirror.connect(clock(), self.settings),
            Mode::Listen => self.listener.connect(clock(), self.settings),
            Mode::Emulate | Mode::Simulate => self.emulator = None,
        }
    }

    pub(super) fn end(&mut self) {
        self.mirror.disconnect(clock());
        self.listener.disconnect();
        self.refusal = None;
    }

    pub(super) fn hang_up(&mut self) {
        self.phase = Phase::Closing;
        if self.mirror.wanted_port().is_some() {
            self.mirror.end_search(clock());
        }
        self.end();
        self.readers.iter().flatten().for_each(Reader::stop);
    }

    /// `before` are the settings that a search has started from.
    pub(super) fn come_to_rest(&mut self, problem: Option<String>, before: Option<HostPort>) {
        if self.mirror.wanted_port().is_some() {
            self.mirror.end_search(clock());
        }
        (self.phase, self.problem) = (Phase::Idle, problem);
        if let Some(before) = before.filter(|_| !self.has_found_own()) {
            self.settings = before;
        }
    }

    fn has_found_own(&self) -> bool {
        matches!(self.mirror.search(), Some(Search::Found(_, model)) if model == Some(self.model))
    }

    pub(super) fn receive(&mut self, second: bool, symbols: impl IntoIterator<Item = Symbol>) {
        match (self.mode, &mut self.emulator) {
            _ if self.phase != Phase::Connected => {}
            (Mode::Mirror, _) => self.mirror.receive(clock(), symbols),
            (Mode::Listen, _) => self.listener.receive(clock(), second, symbols),
            (Mode::Emulate, Some((emulator, _))) => {
                self.twin.on_time(|simulation| emulator.receive(&mut simulation.station, symbols))
            }
            _ => {}
        }
    }

    pub(super) fn take_output(&mut self) -> Vec<u8> {
        match self.mode {
            Mode::Mirror => self.mirror.take_output(clock()),
            Mode::Emulate => self.twin.on_time(|simulation| {
                self.emulator.take_if(|(_, generation)| *generation != simulation.generation);
                let attach =
                    || (Emulator::attach(&mut simulation.station, Timing::Faithful), simulation.generation);
                let (emulator, _) = self.emulator.get_or_insert_with(attach);
                emulator.expect_echo(self.echoes);
                emulator.take_output(&mut simulation.station)
            }),
            Mode::Listen => {
                self.listener.wait(clock());
                Vec::new()
            }
            Mode::Simulate => Vec::new(),
        }
    }

    /// What the port has to be open with now.
    pub(crate) fn wanted(&self) -> HostPort {
        if self.mode == Mode::Emulate { self.twin.read().station.host_port() } else { self.settings }
    }

    /// Ends the reading of a port that has to be opened anew, or whose search has come to nothing.
    pub(super) fn follow_settings(&mut self) {
        if self.mode == Mode::Mirror && self.phase != Phase::Idle {
            match (self.mirror.wanted_port(), self.mirror.search()) {
                (Some(port), _) => self.settings = port,
                (_, Some(Search::Found(port, _))) if self.has_found_own() => {
                    self.settings = port;
                    // A master sends outputs, so the user has to ask for that.
                    if port.protocol == Protocol::ProfibusDp && self.phase != Phase::Closing {
                        self.hang_up();
                    }
                }
                (_, Some(_)) if self.phase != Phase::Closing => self.hang_up(),
                _ => {}
            }
        }
        let wanted = self.wanted();
        if self.phase == Phase::Connected && !wanted.protocol.is_serial() {
            self.hang_up();
        } else if self.open_with.take_if(|line| *line != wanted.line).is_some() {
            self.readers[0].iter().for_each(Reader::stop);
        }
    }

    pub(crate) fn tapped(&self) -> &Trace {
        self.opened.as_ref().map_or(self.listener.trace(), |opened| &opened.trace)
    }

    /// Its protocol is guessed, or else the chosen one.
    pub(crate) fn show_capture(&mut self, capture: Option<(String, Capture)>) {
        let model = self.model;
        self.generation += u32::from(self.opened.take().is_some() || capture.is_some());
        self.opened = capture.map(|(name, capture)| {
            let protocol = capture.protocol().unwrap_or(self.settings.protocol);
            let trace = capture.trace(
                protocol,
                Some(model).filter(|model| model.protocols().contains(&protocol)),
                TRACE_CAPACITY,
            );
            Opened { name, capture, trace }
        });
    }
}
