//! The line that the trace and the trend look at: the twin's, or a real one.

use device::{Refusal, RegisterRow};
use protocols::{HostPort, Symbol};
use station::{CutOffs, Trace, Trend};

use crate::link::Link;
use crate::twin::Twin;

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
    pub(crate) source: Option<u32>,
    pub(crate) recorded: u64,
    pub(crate) settings: HostPort,
    pub(crate) polling: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct TrendState {
    source: Option<u32>,
    inputs: u64,
    recorded: u64,
}

impl Line {
    pub(crate) fn with_trace<T>(&self, look: impl FnOnce(&Trace) -> T) -> T {
        match self {
            Self::Twin(twin) => look(twin.read().station.trace()),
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
        let (source, settings, polling) = match self {
            Self::Twin(twin) => {
                (Some(twin.read().generation), twin.read().station.host_port(), twin.read().polling)
            }
            Self::Real(link) => (None, link.read().settings, link.read().polling),
        };
        TraceState { source, recorded: self.with_trace(Trace::recorded), settings, polling }
    }

    pub(crate) fn trend_state(&self) -> TrendState {
        let inputs = if let Self::Twin(twin) = self { twin.read().changes } else { 0 };
        TrendState { source: self.trace_state().source, inputs, recorded: self.with_trend(Trend::recorded) }
    }

    pub(crate) fn set_polling(&self, polling: bool) {
        match self {
            Self::Twin(twin) => twin.set_polling(polling),
            Self::Real(link) => link.set_polling(polling),
        }
    }

    /// Polling stops, so that the reply stays in view and a repetition is not ended by the next poll.
    pub(crate) fn send(&self, symbols: Vec<Symbol>) -> Result<(), Refusal> {
        match self {
            Self::Twin(twin) if twin.read().station.backlog() + symbols.len() > MOST_BACKLOG => {
                Err(Refusal::new(format!("at most {MOST_BACKLOG} bytes can be on their way")))
            }
            Self::Twin(twin) => twin.change(|simulation| {
                simulation.polling = false;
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

    pub(crate) fn write_register(&self, name: &str, text: &str) -> Result<(), Refusal> {
        match self {
            Self::Twin(twin) => twin.change(|simulation| simulation.station.write_register(name, text)),
            Self::Real(link) => link.change(|connection| connection.mirror.write_register(name, text)),
        }
    }
}
