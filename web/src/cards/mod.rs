//! The cards that every instrument has.

mod connection;
mod dataset;
mod diagnosis;
mod line;
mod paper;
mod plant;
mod plc;
mod registers;
mod script;
mod settings;
mod storage_notice;
mod trace;
mod trend;
mod unit;

pub(crate) use connection::{EmulateStrip, LinkState, ListenCard, MirrorCard};
pub(crate) use dataset::DatasetButtons;
pub(crate) use line::{Line, TrendState};
pub(crate) use paper::Paper;
pub(crate) use plant::PlantFrame;
pub(crate) use registers::RegisterTable;
pub(crate) use script::within_limit;
pub(crate) use settings::Settings;
pub(crate) use storage_notice::StorageNotice;
pub(crate) use trace::TraceCard;
pub(crate) use trend::TrendCard;
pub(crate) use unit::{UnitCard, unit_facts};
