//! The straight line from signal to weight.

use crate::{Intervals, MvPerV, Weight};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Calibration {
    /// Full scale. It also gives every weight its point and unit.
    pub fsd: Weight,
    /// The scale interval, in last digits.
    pub step: i64,
    pub deadload: MvPerV,
    /// The signal from dead load to full scale.
    pub span: MvPerV,
}

impl Calibration {
    pub fn full_scale(&self) -> Intervals {
        self.digits_to_intervals(self.fsd.digits())
    }

    pub fn digits_to_intervals(&self, digits: i64) -> Intervals {
        Intervals(digits as f64 / self.step as f64)
    }

    pub fn weigh(&self, signal: MvPerV) -> Intervals {
        Intervals((signal.0 - self.deadload.0) / self.span.0 * self.full_scale().0)
    }

    pub fn round(&self, weight: Intervals) -> Weight {
        self.fsd.with_digits(self.nearest_step(weight.0))
    }

    /// With one more place, and a tenth of the scale interval.
    pub fn round_tenfold(&self, weight: Intervals) -> Weight {
        Weight::new(self.nearest_step(weight.0 * 10.0), self.fsd.value.places + 1, self.fsd.unit)
    }

    fn nearest_step(&self, intervals: f64) -> i64 {
        (libm::round(intervals) as i64).saturating_mul(self.step)
    }

    /// The span that makes `signal` read as `weight`, which has the unit of full scale.
    pub fn span_by_weight(&self, signal: MvPerV, weight: Weight) -> MvPerV {
        MvPerV((signal.0 - self.deadload.0) * self.fsd.value.to_f64() / weight.value.to_f64())
    }
}

/// What a load cell's certificate says.
#[derive(Clone, Copy, Debug)]
pub struct LoadCell {
    pub sensitivity: MvPerV,
    pub output_ohms: f64,
}

/// The span of equally loaded cells in parallel. Each counts by its conductance, as in any junction
/// of voltage sources. `gravity_ratio` is gravity on site over gravity where the cells were rated.
pub fn span_from_load_cells(cells: &[LoadCell], capacity: Weight, fsd: Weight, gravity_ratio: f64) -> MvPerV {
    let conductance: f64 = cells.iter().map(|cell| 1.0 / cell.output_ohms).sum();
    let current: f64 = cells.iter().map(|cell| cell.sensitivity.0 / cell.output_ohms).sum();
    let used = fsd.kilograms() / (capacity.kilograms() * cells.len() as f64);
    MvPerV(current / conductance * used * gravity_ratio)
}
