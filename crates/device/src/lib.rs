//! What every instrument offers: named settings and values, keys, a host port and a front panel.

mod exchange;
mod family;
mod instrument;
mod kind;
mod panel;
mod refusal;
mod register;
mod spec;
mod store;
mod value;

pub use exchange::{Exchange, ExchangeEvent};
pub use family::Family;
pub use instrument::{Change, Draft, Driver, Host, Instrument, Output, Port, Presence, Row, Timing};
pub use kind::{Choice, Kind};
pub use panel::{Light, Panel};
pub use refusal::Refusal;
pub use register::RegisterRow;
pub use spec::{Protection, Role, Spec};
pub use store::{Store, Table};
pub use value::Value;
