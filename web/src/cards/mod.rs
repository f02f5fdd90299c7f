//! The cards that every instrument has.

mod connection;
mod frame;
mod line;
mod paper;
mod port_form;
mod registers;
mod script;
mod send;
mod settings;
mod storage_notice;
mod trace;
mod trend;
mod unit;

pub(crate) use connection::ConnectionCard;
pub(crate) use line::{Line, TrendState};
pub(crate) use paper::Paper;
pub(crate) use registers::RegisterTable;
pub(crate) use settings::Settings;
pub(crate) use storage_notice::StorageNotice;
pub(crate) use trace::TraceCard;
pub(crate) use trend::TrendCard;
pub(crate) use unit::{UnitCard, unit_facts};
