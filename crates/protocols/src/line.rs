//! The asynchronous serial line below every protocol.

use std::fmt;
use std::time::Duration;

use crate::Protocol;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Parity {
    None,
    Even,
    Odd,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LineSettings {
    pub baud: u32,
    pub data_bits: u8,
    pub parity: Parity,
    pub stop_bits: u8,
}

impl LineSettings {
    /// No serial line: a byte takes no time.
    pub const NETWORK: Self = Self::new_8n1(0);

    pub const fn new_8n1(baud: u32) -> Self {
        Self { baud, data_bits: 8, parity: Parity::None, stop_bits: 1 }
    }

    pub fn character_time(self) -> Duration {
        let bits = 1 + self.data_bits + u8::from(self.parity != Parity::None) + self.stop_bits;
        Duration::from_secs(bits.into()).checked_div(self.baud).unwrap_or_default()
    }
}

impl fmt::Display for LineSettings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if *self == Self::NETWORK {
            return f.write_str("network speed");
        }
        let parity = match self.parity {
            Parity::None => 'N',
            Parity::Even => 'E',
            Parity::Odd => 'O',
        };
        write!(f, "{} {}{parity}{}", self.baud, self.data_bits, self.stop_bits)
    }
}

/// What a UART hands over.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symbol {
    Byte(u8),
    /// A character with a framing or parity error.
    Garbled,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    ToInstrument,
    FromInstrument,
}

impl Direction {
    pub fn opposite(self) -> Self {
        match self {
            Self::ToInstrument => Self::FromInstrument,
            Self::FromInstrument => Self::ToInstrument,
        }
    }
}

/// All that a host has to know to reach an instrument.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct HostPort {
    pub protocol: Protocol,
    pub line: LineSettings,
    /// A point-to-point protocol ignores it.
    pub address: u8,
}
