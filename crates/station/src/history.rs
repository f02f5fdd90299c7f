//! Rewind. Any moment is a snapshot before it, and the inputs since.

use std::collections::VecDeque;
use std::ops::RangeInclusive;
use std::time::Duration;

use crate::{Input, Station};

/// With more, every other one goes, and they are taken half as often.
const MOST_SNAPSHOTS: usize = 96;
const PERIODS: RangeInclusive<Duration> = Duration::from_secs(5)..=Duration::from_secs(640);
const MOST_INPUT_BYTES: usize = 8 << 20;

/// What a station was before its first input.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    Factory,
    Memory(String),
}

pub(crate) struct History {
    pub(crate) inputs: VecDeque<(Duration, Input)>,
    input_bytes: usize,
    /// How many inputs have gone from the front.
    forgotten: usize,
    /// Each with the number of inputs before it. There is always one.
    snapshots: VecDeque<(usize, Station)>,
    period: Duration,
    /// While the station shows its past. The present has that past's trace and trend, and the station the whole ones.
    present: Option<Station>,
    branches: u32,
}

impl History {
    fn forget_oldest(&mut self) {
        self.snapshots.pop_front();
        let first = self.snapshots[0].0;
        self.input_bytes -=
            self.inputs.drain(..first - self.forgotten).map(|(_, input)| input.size()).sum::<usize>();
        self.forgotten = first;
    }

    fn is_due(&self, now: Duration) -> bool {
        let (_, last) = self.snapshots.back().expect("there is always a snapshot");
        now >= last.now + self.period || self.input_bytes > MOST_INPUT_BYTES
    }

    fn add(&mut self, snapshot: Station) {
        self.snapshots.push_back((self.forgotten + self.inputs.len(), snapshot));
        if self.snapshots.len() > MOST_SNAPSHOTS && self.period < *PERIODS.end() {
            let mut is_kept = false;
            self.snapshots.retain(|_| {
                is_kept = !is_kept;
                is_kept
            });
            self.period *= 2;
        }
        while self.snapshots.len() > MOST_SNAPSHOTS
            || self.input_bytes > MOST_INPUT_BYTES && self.snapshots.len() > 1
        {
            self.forget_oldest();
        }
    }

    /// The inputs of a station that was as this origin says.
    pub(crate) fn is_whole(&self) -> bool {
        self.forgotten == 0
    }

    fn past(&self, time: Duration) -> Station {
        let at = self.snapshots.partition_point(|(_, snapshot)| snapshot.now <= time).saturating_sub(1);
        let (before, snapshot) = &self.snapshots[at];
        let mut past = snapshot.fork();
        for (then, input) in
            self.inputs.range(before - self.forgotten..).take_while(|(then, _)| *then <= time)
        {
            past.advance_to(*then);
            // What was refused then is refused now, and may leave the same error behind.
            let _ = past.apply(input);
        }
        past.advance_to(time);
        past
    }
}

impl Station {
    /// From now on it can be rewound, over at least the last 16 hours.
    pub fn keep_history(&mut self) {
        if self.history.is_none() {
            self.origin = self.origin.take().filter(|_| self.now.is_zero());
            let snapshots = [(0, self.fork())].into();
            let period = *PERIODS.start();
            self.history = Some(Box::new(History {
                inputs: VecDeque::new(),
                input_bytes: 0,
                forgotten: 0,
                snapshots,
                period,
                present: None,
                branches: 0,
            }));
        }
    }

    pub fn drop_history(&mut self) {
        self.go_on_from_here();
        (self.history, self.origin) = (None, None);
    }

    /// The times that it can be rewound to. The last is the present.
    pub fn timeline(&self) -> Option<RangeInclusive<Duration>> {
        let history = self.history.as_ref()?;
        Some(history.snapshots[0].1.now..=history.present.as_ref().map_or(self.now, Self::now))
    }

    /// With their times, oldest first.
    pub fn inputs(&self) -> impl DoubleEndedIterator<Item = &(Duration, Input)> {
        self.history.iter().flat_map(|history| &history.inputs).filter(|(time, _)| *time <= self.now)
    }

    pub fn is_looking_back(&self) -> bool {
        self.history.as_ref().is_some_and(|history| history.present.is_some())
    }

    /// It changes whenever a future is given up.
    pub fn branches(&self) -> u32 {
        self.history.as_ref().map_or(0, |history| history.branches)
    }

    /// The station becomes what it was then, but keeps its whole trace. An input, or time going on, gives up what came after.
    pub fn look_back(&mut self, time: Duration) {
        self.return_to_present();
        let Some(mut history) = self.history.take_if(|_| time < self.now) else { return };
        let mut present = std::mem::replace(self, history.past(time));
        self.swap_records(&mut present);
        self.trend.end_at(&present.trend);
        history.present = Some(present);
        self.history = Some(history);
    }

    pub fn return_to_present(&mut self) {
        if let Some(mut history) = self.history.take_if(|history| history.present.is_some())
            && let Some(mut present) = history.present.take()
        {
            self.swap_records(&mut present);
            *self = present;
            self.trend.show_all();
            self.history = Some(history);
        }
    }

    fn swap_records(&mut self, other: &mut Self) {
        std::mem::swap(&mut self.trace, &mut other.trace);
        std::mem::swap(&mut self.trend, &mut other.trend);
        std::mem::swap(&mut self.origin, &mut other.origin);
    }

    /// Gives up what came after the moment that it is looking back to.
    pub fn go_on_from_here(&mut self) {
        let Some(history) = &mut self.history else { return };
        let Some(present) = history.present.take() else { return };
        self.trace.continue_as(present.trace);
        self.trend.continue_as(present.trend);
        while let Some((_, input)) = history.inputs.pop_back_if(|(time, _)| *time > self.now) {
            history.input_bytes -= input.size();
        }
        while history.snapshots.pop_back_if(|(_, snapshot)| snapshot.now > self.now).is_some() {}
        history.branches += 1;
    }

    /// Before each input is carried out.
    pub(crate) fn note_input(&mut self, input: impl FnOnce() -> Input) {
        if self.history.is_none() {
            return self.origin = None;
        }
        // A replay does this before each input, too.
        self.advance_to(self.now);
        self.take_snapshot();
        if let Some(history) = &mut self.history {
            let input = input();
            history.input_bytes += input.size();
            history.inputs.push_back((self.now, input));
        }
    }

    pub(crate) fn take_snapshot(&mut self) {
        if let Some(mut history) = self.history.take_if(|history| history.is_due(self.now)) {
            history.add(self.fork());
            self.history = Some(history);
        }
    }
}
