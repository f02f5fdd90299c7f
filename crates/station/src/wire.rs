//! One direction of a serial line.

use std::collections::VecDeque;
use std::time::Duration;

use protocols::Symbol;

#[derive(Clone, Debug, Default)]
pub(crate) struct Wire {
    /// With the time that each has arrived whole.
    under_way: VecDeque<(Duration, Symbol)>,
}

impl Wire {
    pub(crate) fn send(
        &mut self,
        now: Duration,
        symbols: impl Iterator<Item = Symbol>,
        character_time: Duration,
    ) {
        let mut time = self.free_at().map_or(now, |free| free.max(now));
        self.under_way.extend(symbols.map(|symbol| {
            time += character_time;
            (time, symbol)
        }));
    }

    pub(crate) fn next_arrival(&self) -> Option<Duration> {
        self.under_way.front().map(|(time, _)| *time)
    }

    pub(crate) fn free_at(&self) -> Option<Duration> {
        self.under_way.back().map(|(time, _)| *time)
    }

    pub(crate) fn backlog(&self) -> usize {
        self.under_way.len()
    }

    pub(crate) fn take(&mut self, now: Duration) -> Option<Symbol> {
        self.under_way.pop_front_if(|(time, _)| *time <= now).map(|(_, symbol)| symbol)
    }
}
