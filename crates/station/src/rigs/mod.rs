//! Each instrument, wired to its plant. Nothing else sees both.

pub(crate) mod disomat;
mod disturbances;
pub(crate) mod microtech;
pub(crate) mod pd3230;
pub(crate) mod phase;
mod plant_settings;
pub(crate) mod pr5211;

use ::disomat::{Site, WebReply};
use device::{Change, Instrument, Kind, Panel, Refusal, RegisterRow, Spec, Value};
use dyn_clone::{DynClone, clone_trait_object};
use phase_controller::{CutOffs, RecipeHost};
use protocols::{HostPort, Parity, Protocol};

use self::plant_settings::PlantSettings;
use crate::Point;

const MOST_KG: f64 = 1e7;
const MASS: Kind = Kind::real(0.0, MOST_KG, "kg");

const fn measured(name: &'static str, label: &'static str, unit: &'static str) -> Spec {
    Spec::reading(name, label, Kind::Measured(unit))
}

/// An instrument's setting as a number, in kg if it is a weight.
fn setting(instrument: &dyn Instrument, name: &str) -> f64 {
    match instrument.get(name) {
        Some(Value::Weight(weight)) => weight.kilograms(),
        value => value.and_then(|value| value.number()).expect("a numeric setting"),
    }
}

fn change(name: &str, value: impl ToString) -> Change {
    (name.to_owned(), value.to_string())
}

/// The settings that give a PROFIBUS card this port. `None` for another protocol.
fn dp_settings(port: HostPort, address: &str) -> Option<Vec<Change>> {
    let settings = || vec![change("dp-baud", port.line.baud), change(address, port.address)];
    (port.protocol == Protocol::ProfibusDp).then(settings)
}

fn parity_word(parity: Parity) -> &'static str {
    match parity {
        Parity::None => "none",
        Parity::Even => "even",
        Parity::Odd => "odd",
    }
}

/// A clone is a snapshot, which goes on exactly as the original would.
pub(crate) trait Rig: DynClone {
    fn instrument(&self) -> &dyn Instrument;

    fn instrument_mut(&mut self) -> &mut dyn Instrument;

    fn panel(&self) -> Panel {
        self.instrument().panel()
    }

    fn registers(&self) -> Vec<RegisterRow> {
        self.instrument().registers()
    }

    fn download(&mut self, changes: &[Change]) -> Result<(), Refusal> {
        self.instrument_mut().download(changes)
    }

    /// Moves the plant on by [`plant::STEP`], and lets the instrument see its terminals.
    fn step(&mut self);

    fn trend_point(&self) -> Point;

    fn plant_specs(&self) -> Vec<&'static Spec>;

    fn plant_get(&self, name: &str) -> Option<Value>;

    /// `None` if the plant has no such setting.
    fn plant_set(&mut self, name: &str, text: &str) -> Option<Result<(), Refusal>>;

    /// `None` if the plant has no such action.
    fn plant_act(&mut self, _name: &str, _argument: &str) -> Option<Result<(), Refusal>> {
        None
    }

    /// Of the last dosing, for the trend.
    fn cut_offs(&self) -> Option<CutOffs> {
        None
    }

    /// A rig that has one is asked by it, and not by the model's driver.
    fn own_host(&self) -> Option<&dyn device::Host> {
        None
    }

    fn own_host_mut(&mut self) -> Option<&mut dyn device::Host> {
        None
    }

    /// Of its recipe host, as CSV.
    fn replace_sheets(&mut self, _materials: &str, _recipes: &str) -> Result<(), String> {
        Ok(())
    }

    fn recipe_host(&self) -> Option<&RecipeHost> {
        None
    }

    fn recipe_host_mut(&mut self) -> Option<&mut RecipeHost> {
        None
    }

    /// Of a plant that has a printer.
    fn paper(&self) -> Option<String> {
        None
    }

    /// Of an instrument that has a web server.
    fn serve_web(&self, _site: &Site, _target: &str, _host: &str) -> Option<WebReply> {
        None
    }

    /// How the plant is built, without what is going on in it.
    fn plant_memory(&self) -> Vec<Change>;

    /// Brings the plant to rest at once.
    fn rest(&mut self);
}

clone_trait_object!(Rig);
