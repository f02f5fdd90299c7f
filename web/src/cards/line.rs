//! The line that the trace and the trend look at: the twin's, a real unit's, or a tapped one.

use device::{PlcView, Refusal, RegisterRow};
use protocols::{HostPort, Symbol};
use station::{CutOffs, Trace, Trend};

use crate::link::{Link, Mode};
use crate::twin::{Pace, Twin};

/// A paused twin does not take in what is sent to it.
const MOST_BACKLOG: usize = 4096;

#[derive(Clone, PartialEq)]
pub(crate) enum Line {
    Twin(Twin),
    Real(Link),
}

/// These differ whenever their card has to be drawn again.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct TraceState {
    /// Which trace it is: the mode, and a count of that mode's traces.
    pub(crate) source: (Mode, u32),
    pub(crate) version: u64,
    pub(crate) settings: HostPort,
    /// `None` where the page is not the host.
    pub(crate) polling: Option<bool>,
    /// Of a twin.
    pub(crate) inputs: u64,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct TrendState {
    source: (Mode, u32),
    inputs: u64,
    recorded: u64,
}

const NOT_THE_HOST: &str = "the page is not the host of this line";

impl Line {
    pub(crate) fn in_use(twin: &Twin, link: &Link) -> Self {
        match link.read().mode {
            Mode::Simulate | Mode::Emulate => Self::Twin(twin.clone()),
            Mode::Mirror | Mode::Listen => Self::Real(link.clone()),
        }
    }

    pub(crate) fn with_trace<T>(&self, look: impl FnOnce(&Trace) -> T) -> T {
        match self {
            Self::Twin(twin) => look(twin.read().station.trace()),
            Self::Real(link) if link.read().mode == Mode::Listen => look(link.read().tapped()),
            Self::Real(link) => look(link.read().mirror.trace()),
        }
    }

    pub(crate) fn with_trend<T>(&self, look: impl FnOnce(&Trend) -> T) -> T {
        match self {
            Self::Twin(twin) => look(twin.read().station.trend()),
            Self::Real(link) => look(link.read().mirror.trend()),
        }
    }

    pub(crate) fn cut_offs(&self) -> Option<CutOffs> {
        if let Self::Twin(twin) = self { twin.read().station.cut_offs() } else { None }
    }

    pub(crate) fn trace_state(&self) -> TraceState {
        let version = self.with_trace(Trace::version);
        match self {
            Self::Twin(twin) => {
                let simulation = twin.read();
                let (source, settings) =
                    ((Mode::Simulate, simulation.source()), simulation.station.host_port());
                let polling = (simulation.pace == Pace::Own).then(|| simulation.station.is_polling());
                TraceState { source, version, settings, polling, inputs: simulation.changes }
            }
            Self::Real(link) => {
                let connection = link.read();
                let polling = (connection.mode == Mode::Mirror).then_some(connection.polling);
                TraceState {
                    source: (connection.mode, connection.generation),
                    version,
                    settings: connection.settings,
                    polling,
                    inputs: 0,
                }
            }
        }
    }

    pub(crate) fn trend_state(&self) -> TrendState {
        let TraceState { source, inputs, .. } = self.trace_state();
        TrendState { source, inputs, recorded: self.with_trend(Trend::recorded) }
    }

    pub(crate) fn set_polling(&self, polling: bool) {
        match self {
            Self::Twin(twin) => twin.set_polling(polling),
            Self::Real(link) => link.set_polling(polling),
        }
    }

    /// Whether a person has to agree to this telegram, although writing is armed.
    pub(crate) fn must_ask(&self, symbols: &[Symbol]) -> bool {
        let Self::Real(link) = self else { return false };
        let bytes: Vec<u8> = symbols
            .iter()
            .filter_map(|symbol| if let Symbol::Byte(byte) = symbol { Some(*byte) } else { None })
            .collect();
        link.read().asks_before_each_write
            && link.read().mirror.is_armed()
            && !link.read().settings.protocol.only_reads(&bytes)
    }

    /// Polling stops, so that the reply stays in view and a repetition is not ended by the next poll.
    pub(crate) fn send(&self, symbols: Vec<Symbol>) -> Result<(), Refusal> {
        match self {
            _ if self.trace_state().polling.is_none() => Err(Refusal::new(NOT_THE_HOST)),
            Self::Twin(twin) if twin.read().station.backlog() + symbols.len() > MOST_BACKLOG => {
                Err(Refusal::new(format!("at most {MOST_BACKLOG} bytes can be on their way")))
            }
            Self::Twin(twin) => twin.change(|simulation| {
                simulation.station.send_by_hand(symbols);
                Ok(())
            }),
            Self::Real(link) => link.send(&symbols),
        }
    }

    /// With what has come of the last write.
    pub(crate) fn registers(&self) -> (Vec<RegisterRow>, Option<Result<String, String>>) {
        match self {
            Self::Twin(twin) => (twin.read().station.registers(), twin.read().station.last_write()),
            Self::Real(link) => (link.read().mirror.registers(), link.read().mirror.last_write()),
        }
    }

    pub(crate) fn plc(&self) -> Option<PlcView> {
        match self {
            Self::Twin(twin) => twin.read().station.plc(),
            Self::Real(link) => link.read().mirror.plc(),
        }
    }

    pub(crate) fn tell_plc(&self, name: &str, text: &str) -> Result<(), Refusal> {
        match self {
            Self::Twin(twin) if matches!(name, "plc-output" | "plc-scan") => twin.set(name, text),
            Self::Twin(twin) => twin.act(name, text),
            Self::Real(_) => self.write_register(name, text),
        }
    }

    pub(crate) fn write_register(&self, name: &str, text: &str) -> Result<(), Refusal> {
        match self {
            _ if self.trace_state().polling.is_none() => Err(Refusal::new(NOT_THE_HOST)),
            Self::Twin(twin) => twin.change(|simulation| simulation.station.write_register(name, text)),
            Self::Real(link) => link.change(|connection| connection.mirror.write_register(name, text)),
        }
    }
}
