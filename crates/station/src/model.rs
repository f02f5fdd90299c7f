//! The instruments that there are.

use std::time::Duration;

use device::{Change, DpDriver, Driver, Instrument, Program, Refusal};
use protocols::{HostPort, Protocol};

use crate::rigs::{Rig, disomat, microtech, pd3230, phase, pr5211};

#[derive(Debug)]
pub struct Model {
    /// As scripts and the command line have it.
    pub name: &'static str,
    pub title: &'static str,
    /// A script that leaves the factory station at work.
    pub demo: &'static str,
    pub baud_rates: &'static [u32],
    /// Parity, data bits and stop bits can be chosen.
    pub has_line_formats: bool,
    /// What it needs between two requests.
    pub least_gap: Duration,
    /// Its telegrams name an address under every serial protocol.
    pub(crate) always_addressed: bool,
    /// Its own limit of Modbus/TCP connections.
    pub most_clients: Option<usize>,
    /// The settings that give its host port this line and address.
    pub(crate) port_settings: fn(HostPort) -> Vec<Change>,
    /// The settings of a plant that the instrument's calibration is right for.
    pub(crate) fitting_plant: fn(&dyn Instrument) -> Vec<(&'static str, f64)>,
    pub(crate) rig: fn() -> Box<dyn Rig>,
    pub(crate) driver: fn() -> Box<dyn Driver>,
    /// The built-in PLC's program, for an instrument that has PROFIBUS.
    pub(crate) plc: Option<fn() -> Box<dyn Program>>,
}

static MODELS: [&Model; 5] =
    [&pr5211::MODEL, &microtech::MODEL, &phase::MODEL, &disomat::MODEL, &pd3230::MODEL];

impl PartialEq for Model {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl Model {
    pub fn protocols(&self) -> &'static [Protocol] {
        (self.rig)().instrument().protocols()
    }

    /// Whether a host has to know its address under this protocol.
    pub fn has_addresses(&self, protocol: Protocol) -> bool {
        protocol.has_addresses() || self.always_addressed && protocol.is_serial()
    }

    /// Why Mirror, Emulate, Listen and the search are not for it. `None` if they are.
    pub fn why_not_real(&self) -> Option<&'static str> {
        self.host_port().protocol.why_not_real()
    }

    /// Of the factory station.
    pub fn host_port(&self) -> HostPort {
        (self.rig)().instrument().host_port()
    }

    /// Of the factory station, once it is set to one of its protocols.
    pub fn host_port_for(&self, protocol: Protocol) -> HostPort {
        let mut rig = (self.rig)();
        if rig.instrument().protocols().contains(&protocol) {
            rig.instrument_mut().select_protocol(protocol);
        }
        rig.instrument().host_port()
    }

    pub fn find_protocol(&self, name: &str) -> Result<Protocol, Refusal> {
        let protocols = self.protocols();
        protocols.iter().find(|protocol| protocol.name().eq_ignore_ascii_case(name)).copied().ok_or_else(
            || {
                let names = protocols.iter().map(|protocol| protocol.name()).collect::<Vec<_>>().join(", ");
                Refusal::new(format!("the {} does not speak \"{name:.40}\"; it speaks: {names}", self.title))
            },
        )
    }

    /// Telegrams to try by hand, each with its meaning.
    pub fn samples(&self, port: HostPort) -> Vec<(&'static str, Vec<u8>)> {
        self.driver_for(port.protocol).samples(port)
    }

    /// The text of our GSD file, if it has PROFIBUS.
    pub fn gsd(&self) -> Option<String> {
        self.plc.map(|program| program().gsd().to_string())
    }

    pub(crate) fn driver_for(&self, protocol: Protocol) -> Box<dyn Driver> {
        match self.plc.filter(|_| protocol == Protocol::ProfibusDp) {
            Some(program) => Box::new(DpDriver::new(program())),
            None => (self.driver)(),
        }
    }

    /// Puts another driver in its place, if this one is not for the protocol. Whether it has done so.
    pub(crate) fn fit_driver(&self, driver: &mut Box<dyn Driver>, protocol: Protocol) -> bool {
        let fitting = self.driver_for(protocol);
        let differs = fitting.plc().is_some() != driver.plc().is_some();
        if differs {
            *driver = fitting;
        }
        differs
    }

    /// Code that calls this or [`find`](Self::find) makes the page download every instrument.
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
