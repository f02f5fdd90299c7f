//! What the page knows of each instrument beyond its twin.

use device::Panel;
use station::{Model, Station};
use yew::Html;

use crate::link::{Connection, Link};
use crate::parts::Part;
use crate::twin::{Simulation, Twin};

pub(crate) struct Instrument {
    pub(crate) model: &'static Model,
    pub(crate) title: &'static str,
    /// What the trend shows, with its unit.
    pub(crate) quantity: fn(&Station) -> &'static str,
    /// While the trace follows the polling, it takes apart the latest frame with this field.
    pub(crate) featured: &'static str,
    pub(crate) example: &'static str,
    /// The three cards of the upper row.
    pub(crate) simulated: fn(&Twin, &Simulation) -> Html,
    /// `None` where the page cannot be on its line.
    pub(crate) real: Option<RealUnit>,
}

pub(crate) type Mirrored = fn(&Link, &Connection, Panel) -> Html;

pub(crate) struct RealUnit {
    /// The steps to connect one.
    pub(crate) advice: &'static [&'static str],
    /// What writing to it can do.
    pub(crate) arming: &'static str,
    /// Its manual wants a question before a start or an acknowledgement, and any write might be one.
    pub(crate) asks_before_each_write: bool,
    /// The two cards beside the connection.
    pub(crate) cards: Part<Mirrored>,
}

impl PartialEq for Instrument {
    fn eq(&self, other: &Self) -> bool {
        self.model == other.model
    }
}
