//! Fourth-order low-pass filters: two second-order sections from the bilinear transform.

use std::f64::consts::PI;
use std::time::Duration;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Characteristic {
    Bessel,
    /// Critically damped: four equal real poles.
    Aperiodic,
    Butterworth,
}

impl Characteristic {
    /// Natural frequency and quality factor of each section, for −3 dB at frequency 1.
    fn sections(self) -> [(f64, f64); 2] {
        match self {
            Self::Bessel => [(1.430_171_560, 0.521_934_582), (1.603_357_516, 0.805_538_282)],
            Self::Aperiodic => [(2.298_959_223, 0.5); 2],
            Self::Butterworth => [(1.0, 0.541_196_100), (1.0, 1.306_562_965)],
        }
    }
}

/// A state-variable section. It stays exact for a constant input however low the cut-off is.
#[derive(Clone, Debug)]
struct Section {
    gain: f64,
    divisor: f64,
    band: f64,
    low: f64,
}

impl Section {
    fn next(&mut self, input: f64) -> f64 {
        let band = (self.band + self.gain * (input - self.low)) / self.divisor;
        let low = self.low + self.gain * band;
        self.band = 2.0 * band - self.band;
        self.low = 2.0 * low - self.low;
        // A state left to decay would end among the subnormal numbers, which are slow.
        if self.band.abs() < 1e-30 {
            self.band = 0.0;
        }
        low
    }
}

#[derive(Clone, Debug)]
pub struct LowPass {
    sections: [Section; 2],
}

impl LowPass {
    /// The filter starts settled on `start`. The cut-off must lie below half the sampling rate.
    pub fn new(characteristic: Characteristic, cutoff_hz: f64, period: Duration, start: f64) -> Self {
        let warped = libm::tan(PI * cutoff_hz * period.as_secs_f64());
        let sections = characteristic.sections().map(|(frequency, quality)| {
            let gain = warped * frequency;
            Section { gain, divisor: 1.0 + gain * (gain + 1.0 / quality), band: 0.0, low: start }
        });
        Self { sections }
    }

    pub fn filter(&mut self, input: f64) -> f64 {
        self.sections.iter_mut().fold(input, |value, section| section.next(value))
    }
}
