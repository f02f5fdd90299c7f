//! The filters against the transfer functions of their analog prototypes.

use std::f64::consts::{FRAC_1_SQRT_2, PI, TAU};
use std::time::Duration;

use scaletwin_weighing::Characteristic::{self, Aperiodic, Bessel, Butterworth};
use scaletwin_weighing::LowPass;

/// The magnitude at `w` times the cut-off frequency.
fn prototype(characteristic: Characteristic, w: f64) -> f64 {
    match characteristic {
        Butterworth => (1.0 + w.powi(8)).sqrt().recip(),
        Aperiodic => (1.0 + (2_f64.powf(0.25) - 1.0) * w * w).powi(-2),
        Bessel => {
            // 105 / (s⁴ + 10s³ + 45s² + 105s + 105) is 3 dB down at 2.1139 rad/s.
            let w = w * 2.113_917_675;
            105.0 / (w.powi(4) - 45.0 * w * w + 105.0).hypot(105.0 * w - 10.0 * w.powi(3))
        }
    }
}

/// The magnitude by Fourier transform of the impulse response.
fn measured(characteristic: Characteristic, cutoff: f64, period: Duration, hz: f64) -> f64 {
    let mut filter = LowPass::new(characteristic, cutoff, period, 0.0);
    let (mut real, mut imaginary) = (0.0, 0.0);
    for n in 0..20_000 {
        let output = filter.filter(if n == 0 { 1.0 } else { 0.0 });
        let angle = TAU * hz * period.as_secs_f64() * f64::from(n);
        real += output * angle.cos();
        imaginary += output * angle.sin();
    }
    f64::hypot(real, imaginary)
}

/// The ends of the PR 5211's frequency range, for each of its measuring rates.
const SETTINGS: [(u64, f64); 10] = [
    (10, 0.25),
    (10, 1.84),
    (20, 0.12),
    (20, 1.98),
    (40, 0.06),
    (40, 1.83),
    (80, 0.03),
    (80, 1.97),
    (160, 0.02),
    (160, 1.56),
];

#[test]
fn the_magnitude_follows_the_prototype_on_the_warped_frequency_axis() {
    for characteristic in [Bessel, Aperiodic, Butterworth] {
        for (milliseconds, cutoff) in SETTINGS {
            let period = Duration::from_millis(milliseconds);
            let warp = |hz: f64| (PI * hz * period.as_secs_f64()).tan();
            for hz in [0.0, 0.3, 0.7, 1.0, 1.4, 1.9].map(|ratio| ratio * cutoff) {
                let expected = prototype(characteristic, warp(hz) / warp(cutoff));
                let found = measured(characteristic, cutoff, period, hz);
                assert!((found - expected).abs() < 1e-6, "{characteristic:?} {cutoff} Hz at {hz}: {found}");
            }
        }
    }
}

#[test]
fn each_is_three_decibels_down_at_its_cutoff() {
    for characteristic in [Bessel, Aperiodic, Butterworth] {
        for (milliseconds, cutoff) in SETTINGS {
            let found = measured(characteristic, cutoff, Duration::from_millis(milliseconds), cutoff);
            assert!((found - FRAC_1_SQRT_2).abs() < 1e-6, "{characteristic:?} {cutoff} Hz: {found}");
        }
    }
}

#[test]
fn a_step_overshoots_as_the_filter_tables_say() {
    for (characteristic, percent) in [(Bessel, 0.84), (Aperiodic, 0.0), (Butterworth, 10.83)] {
        let mut filter = LowPass::new(characteristic, 0.25, Duration::from_millis(10), 0.0);
        let peak = (0..5000).map(|_| filter.filter(100.0)).fold(0.0, f64::max);
        assert!((peak - 100.0 - percent).abs() < 0.01, "{characteristic:?}: {peak}");
    }
}

#[test]
fn the_aperiodic_step_response_is_that_of_four_equal_lags() {
    let mut filter = LowPass::new(Aperiodic, 0.25, Duration::from_millis(10), 0.0);
    let rate = TAU * 0.25 / (2_f64.powf(0.25) - 1.0).sqrt();
    for n in 0..600 {
        // The trapezoid rule sees the step half a sample early.
        let x = rate * (f64::from(n) + 0.5) * 0.01;
        let expected = 1.0 - (-x).exp() * (1.0 + x + x * x / 2.0 + x.powi(3) / 6.0);
        assert!((filter.filter(1.0) - expected).abs() < 1e-4, "sample {n}");
    }
}

#[test]
fn a_constant_passes_unchanged_from_the_first_sample() {
    let mut filter = LowPass::new(Butterworth, 0.02, Duration::from_millis(160), 4_799_999.0);
    assert!((0..1000).all(|_| filter.filter(4_799_999.0) == 4_799_999.0));
}
