//! A stiff deck on two rows of four load cells that are equally springy.

const ALONG: [f64; 4] = [-1.0, -1.0 / 3.0, 1.0 / 3.0, 1.0];
const ACROSS: [f64; 2] = [-1.0, 1.0];

/// Each cell's share of a load, in pairs from the front, left before right. The load's place runs from −1 to 1
/// between the outer cells. The shares balance the load and both of its moments; one below 0 relieves the dead load.
pub fn platform_shares(along: f64, across: f64) -> [f64; 8] {
    let squares = 2.0 * ALONG.iter().map(|place| place * place).sum::<f64>();
    std::array::from_fn(|cell| (1.0 + across * ACROSS[cell % 2]) / 8.0 + along * ALONG[cell / 2] / squares)
}
