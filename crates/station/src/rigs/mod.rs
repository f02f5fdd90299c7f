//! Each instrument, wired to its plant. Nothing else sees both.

pub(crate) mod pr5211;

use device::{Change, Instrument, Refusal, Spec, Value};

use crate::Point;

pub(crate) trait Rig {
    fn instrument(&self) -> &dyn Instrument;

    fn instrument_mut(&mut self) -> &mut dyn Instrument;

    /// Moves the plant on by [`plant::STEP`], and lets the instrument see its terminals.
    fn step(&mut self);

    fn trend_point(&self) -> Point;

    fn plant_specs(&self) -> Vec<&'static Spec>;

    fn plant_get(&self, name: &str) -> Option<Value>;

    /// `None` if the plant has no such setting.
    fn plant_set(&mut self, name: &str, text: &str) -> Option<Result<(), Refusal>>;

    /// How the plant is built, without what is going on in it.
    fn plant_memory(&self) -> Vec<Change>;

    /// Brings the plant to rest at once.
    fn rest(&mut self);
}
