//! The instruments that there are.

use device::{Driver, Refusal};

use crate::rigs::{Rig, pr5211};

#[derive(Debug)]
pub struct Model {
    /// As scripts and the command line have it.
    pub name: &'static str,
    pub title: &'static str,
    /// A script that leaves the factory station at work.
    pub(crate) demo: &'static str,
    pub(crate) rig: fn() -> Box<dyn Rig>,
    pub(crate) driver: fn() -> Box<dyn Driver>,
}

static MODELS: [&Model; 1] = [&pr5211::MODEL];

impl Model {
    pub fn all() -> &'static [&'static Self] {
        &MODELS
    }

    pub fn find(name: &str) -> Result<&'static Self, Refusal> {
        MODELS.into_iter().find(|model| model.name.eq_ignore_ascii_case(name)).ok_or_else(|| {
            let names = MODELS.map(|model| model.name).join(", ");
            Refusal::new(format!("there is no instrument \"{name:.40}\"; there is: {names}"))
        })
    }
}
