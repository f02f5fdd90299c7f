//! From load-cell signal to weight. The parts here know no instrument; each instrument puts them
//! together in its own order.

mod adc;
mod analog;
mod calibration;
mod decimal;
mod filter;
mod limit;
mod signal;
mod standstill;
mod weight;
mod zero;

pub use adc::{Adc, OutOfRange};
pub use analog::{Adaption, AnalogScale};
pub use calibration::{Calibration, LoadCell, span_from_load_cells};
pub use decimal::{Decimal, NotANumber};
pub use filter::{Characteristic, LowPass};
pub use limit::Limit;
pub use signal::{Milliamps, MvPerV};
pub use standstill::Standstill;
pub use weight::{Intervals, Unit, Weight};
pub use zero::{Zero, ZeroTracking};
