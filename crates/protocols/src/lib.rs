//! Wire protocols, one module each: framing, both roles and decoding. None knows an instrument.

mod frame;
mod line;
pub mod sma;

pub use frame::{Decoded, Direction, Field, Protocol, Splitter, escape, hex};
pub use line::{LineSettings, Parity, Symbol};
