//! Between the rows of a long list and its scroll bar.

use std::ops::Range;

/// No browser lays out an element that is much taller. Beyond it, a pixel of the bar is more than a pixel of rows.
const TALLEST: f64 = 8e6;

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Scale {
    first: f64,
    /// The top row when the list is at its end.
    pub(super) last: f64,
    pub(super) row_height: f64,
    pub(super) height: f64,
}

impl Scale {
    pub(super) fn new(rows: Range<u64>, row_height: f64, height: f64) -> Self {
        let first = rows.start as f64;
        Self { first, last: (rows.end as f64 - height / row_height).max(first), row_height, height }
    }

    pub(super) fn rows_in_view(self) -> f64 {
        self.height / self.row_height
    }

    /// How far the bar can be moved.
    pub(super) fn travel(self) -> f64 {
        ((self.last - self.first) * self.row_height).min(TALLEST)
    }

    pub(super) fn is_compressed(self) -> bool {
        self.travel() >= TALLEST
    }

    pub(super) fn clamp(self, top: f64) -> f64 {
        top.clamp(self.first, self.last)
    }

    pub(super) fn offset_of(self, top: f64) -> f64 {
        (top - self.first) / (self.last - self.first).max(f64::MIN_POSITIVE) * self.travel()
    }

    pub(super) fn top_at(self, offset: f64) -> f64 {
        self.clamp(self.first + offset / self.travel().max(1.0) * (self.last - self.first))
    }

    /// The nearest top row with which this row is in view.
    pub(super) fn revealing(self, row: u64, top: f64) -> f64 {
        self.clamp(top.max(row as f64 + 1.0 - self.rows_in_view()).min(row as f64))
    }
}
