//! The cards of the PR 5211.

mod config;
mod face;
mod hopper;
mod module;
mod plant;

use device::Panel;
use yew::prelude::*;

use self::config::ConfigCard;
use self::face::Face;
use self::plant::PlantCard;
use crate::link::{Connection, Link};
use crate::twin::{Simulation, Twin};
use crate::values::Values;

pub(crate) fn simulated(twin: &Twin, simulation: &Simulation) -> Html {
    let station = &simulation.station;
    let refusal = Values::of(station, &["last-error-text"]);
    let refusal = Some(refusal.get("last-error-text"))
        .filter(|text| **text != device::Value::None)
        .map(ToString::to_string);
    let key = simulation.generation;
    html! {
        <>
            <PlantCard key={format!("plant {key}")} twin={twin.clone()} values={Values::of(station, plant::NEEDS)} paused={simulation.paused} />
            <Face key="face" panel={station.panel()} {refusal} on_key={twin.keys()} on_cal_switch={twin.setter("cal-switch")} />
            <ConfigCard key={format!("config {key}")} twin={twin.clone()} stored={station.draft(&[]).rows} values={Values::of(station, config::NEEDS)} />
        </>
    }
}

pub(crate) fn mirrored(link: &Link, connection: &Connection, panel: Panel) -> Html {
    html! { <Face {panel} refusal={connection.refusal.clone()} on_key={link.keys()} locked={!connection.mirror.is_armed()} /> }
}
