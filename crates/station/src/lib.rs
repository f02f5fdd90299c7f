//! A plant, an instrument, their line and a clock; with the trace, saved files and scripts.

mod mirror;
mod model;
mod reference;
mod rigs;
mod saved;
mod script;
mod station;
mod text;
mod trace;
mod trend;
mod wire;

pub use mirror::Mirror;
pub use model::Model;
pub use phase_controller::{Batch, Book, CutOffs, RecipeHost, RecipeState, Sheet, Step};
pub use reference::{reference_markdown, reference_registers, reference_text};
pub use saved::FileError;
pub use script::{Script, ScriptError, parse_telegram};
pub use station::Station;
pub use text::{MAX_FILE_BYTES, decode_text};
pub use trace::{Entry, Event, Trace};
pub use trend::{Point, Trend};
