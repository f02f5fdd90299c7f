//! Telling a scale at rest from one in motion.

use std::collections::VecDeque;

use crate::Intervals;

#[derive(Clone, Debug, Default)]
pub struct Standstill {
    recent: VecDeque<f64>,
}

impl Standstill {
    /// Takes the next measurement. True if the weight has stayed within `range` for `periods`
    /// measuring times, which takes one measurement more than that.
    pub fn observe(&mut self, weight: Intervals, periods: usize, range: Intervals) -> bool {
        self.recent.push_back(weight.0);
        while self.recent.len() > periods + 1 {
            self.recent.pop_front();
        }
        let (low, high) =
            self.recent.iter().fold((weight.0, weight.0), |(low, high), &w| (low.min(w), high.max(w)));
        self.recent.len() > periods && high - low <= range.0
    }

    pub fn forget(&mut self) {
        self.recent.clear();
    }
}
