//! A switch with hysteresis.

use std::cmp::Ordering;

/// Both points are counts of the last digit. Their order gives the direction.
#[derive(Clone, Copy, Debug)]
pub struct Limit {
    pub on: i64,
    pub off: i64,
}

impl Limit {
    /// It switches on when the weight reaches `on`, and off when the weight has passed `off`.
    /// Equal points have to be passed both ways.
    pub fn next(self, active: bool, digits: i64) -> bool {
        let (switch_on, switch_off) = match self.on.cmp(&self.off) {
            Ordering::Less => (digits <= self.on, digits > self.off),
            Ordering::Equal => (digits > self.on, digits < self.off),
            Ordering::Greater => (digits >= self.on, digits < self.off),
        };
        switch_on || (active && !switch_off)
    }
}
