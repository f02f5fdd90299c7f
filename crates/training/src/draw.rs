//! What a seed decides.

use rand_core::{RngCore, SeedableRng};
use rand_pcg::Pcg32;
use weighing::Decimal;

/// Each line has its own stream, so that editing one line leaves the others' numbers alone. Line 0 draws the case.
pub(crate) fn below(count: u64, seed: u32, line: usize) -> u64 {
    Pcg32::seed_from_u64(u64::from(seed) << 32 | line as u64).next_u64() % count.max(1)
}

/// The statement with a number in place of each range such as `2.05..2.20`.
pub(crate) fn numbers(statement: &str, seed: u32, line: usize) -> String {
    let number = |word: &str| {
        let (low, high) = word.split_once("..")?;
        let (low, high): (Decimal, Decimal) = (low.parse().ok()?, high.parse().ok()?);
        let places = low.places.max(high.places);
        let (low, high) = (low.with_places(places)?.digits, high.with_places(places)?.digits);
        let count = u64::try_from(high.checked_sub(low)?).ok()? + 1;
        Some(Decimal::new(low + below(count, seed, line) as i64, places).to_string())
    };
    statement
        .split(' ')
        .map(|word| number(word).unwrap_or_else(|| word.to_owned()))
        .collect::<Vec<_>>()
        .join(" ")
}
