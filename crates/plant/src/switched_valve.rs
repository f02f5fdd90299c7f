//! A solenoid valve with a limit switch at each end of its travel. Its coil lies between 24 V and an output that sinks.

use crate::STEP_SECONDS;

/// What a supply gives into a short circuit.
const SHORT_AMPS: f64 = 5.0;
/// A limit switch closes within this share of the travel from its end.
const SWITCH_REACH: f64 = 0.05;

#[derive(Clone, Copy, Debug, Default)]
pub struct SwitchFaults {
    pub broken: bool,
    pub shorted: bool,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct ValveFaults {
    pub stuck: bool,
    pub coil_broken: bool,
    pub coil_shorted: bool,
    /// The wire from the output touches 0 V, so the coil is fed past the output.
    pub wire_grounded: bool,
    pub open_switch: SwitchFaults,
    pub shut_switch: SwitchFaults,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct SwitchedValve {
    pub open_kg_per_s: f64,
    /// From shut to open, and back.
    pub travel_s: f64,
    pub coil_amps: f64,
    pub faults: ValveFaults,
    /// The manual override holds it open or shut, whatever the coil does.
    pub by_hand: Option<bool>,
    opening: f64,
}

/// What an output finds at its terminal.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Coil {
    pub is_low: bool,
    pub amps: f64,
}

impl SwitchFaults {
    fn contact(self, is_pressed: bool) -> bool {
        self.shorted || is_pressed && !self.broken
    }
}

impl SwitchedValve {
    /// Moves on by [`STEP`](crate::STEP).
    #[inline]
    pub fn step(&mut self, has_supply: bool, output_conducts: bool) -> Coil {
        let ValveFaults { stuck, coil_broken, coil_shorted, wire_grounded, .. } = self.faults;
        let is_closed = has_supply && (output_conducts || wire_grounded);
        let opens = self.by_hand.unwrap_or(is_closed && !coil_broken && !coil_shorted);
        if !stuck && self.opening != f64::from(opens) {
            let movement = STEP_SECONDS / self.travel_s.max(STEP_SECONDS);
            self.opening = (self.opening + if opens { movement } else { -movement }).clamp(0.0, 1.0);
        }
        let amps = match () {
            () if !is_closed || wire_grounded => 0.0,
            () if coil_shorted => SHORT_AMPS,
            () if coil_broken => 0.0,
            () => self.coil_amps,
        };
        Coil { is_low: !has_supply || wire_grounded || output_conducts && !coil_shorted, amps }
    }

    /// From 0 for shut to 1.
    pub fn opening(&self) -> f64 {
        self.opening
    }

    /// What passes in one step, if there is material.
    pub fn passing_kg(&self) -> f64 {
        self.opening * self.open_kg_per_s * STEP_SECONDS
    }

    pub fn open_switch(&self) -> bool {
        self.faults.open_switch.contact(self.opening >= 1.0 - SWITCH_REACH)
    }

    pub fn shut_switch(&self) -> bool {
        self.faults.shut_switch.contact(self.opening <= SWITCH_REACH)
    }
}
