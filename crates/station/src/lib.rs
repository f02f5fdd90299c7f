//! A plant, an instrument, their line and a clock; with the trace, saved files and scripts.

mod capture;
mod copy;
mod echo;
mod emulator;
mod export;
mod line_faults;
mod listener;
mod mirror;
mod model;
mod names;
mod reference;
mod remote;
mod rigs;
mod saved;
mod script;
mod station;
mod text;
mod trace;
mod trend;
mod wire;

pub use capture::{Capture, MAX_CAPTURE_BYTES};
pub use copy::Comparison;
pub use emulator::Emulator;
pub use export::Format;
pub use listener::Listener;
pub use mirror::{Mirror, Search};
pub use model::Model;
pub use phase_controller::{Batch, Book, CutOffs, RecipeHost, RecipeState, Sheet, Step};
pub use reference::{reference_markdown, reference_registers, reference_text};
pub use remote::{Remote, Viewer};
pub use saved::FileError;
pub use script::{Script, ScriptError, parse_telegram};
pub use station::Station;
pub use text::{MAX_FILE_BYTES, decode_text};
pub use trace::{Entry, Event, Finding, Selection, Show, Trace};
pub use trend::{Point, Trend};
