//! The instruments that there are.

use device::{Driver, Refusal};
use protocols::{HostPort, Protocol};

use crate::rigs::{Rig, microtech, phase, pr5211};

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

static MODELS: [&Model; 3] = [&pr5211::MODEL, &microtech::MODEL, &phase::MODEL];

impl PartialEq for Model {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl Model {
    pub fn protocols(&self) -> &'static [Protocol] {
        (self.rig)().instrument().protocols()
    }

    /// Of the factory station.
    pub fn host_port(&self) -> HostPort {
        (self.rig)().instrument().host_port()
    }

    /// Telegrams to try by hand, each with its meaning.
    pub fn samples(&self, port: HostPort) -> Vec<(&'static str, Vec<u8>)> {
        (self.driver)().samples(port)
    }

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
