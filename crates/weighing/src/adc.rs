//! The converter.

use crate::MvPerV;

/// A unipolar, ratiometric converter.
#[derive(Clone, Copy, Debug)]
pub struct Adc {
    pub range: MvPerV,
    pub counts: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OutOfRange {
    Below,
    Above,
}

impl Adc {
    pub fn convert(self, signal: MvPerV) -> Result<u32, OutOfRange> {
        match libm::round(signal.0 / self.range.0 * f64::from(self.counts)) {
            counts if counts < 0.0 => Err(OutOfRange::Below),
            counts if counts <= f64::from(self.counts) => Ok(counts as u32),
            _ => Err(OutOfRange::Above),
        }
    }

    /// Filtered and averaged counts have a fraction.
    pub fn signal(self, counts: f64) -> MvPerV {
        MvPerV(counts * self.range.0 / f64::from(self.counts))
    }
}
