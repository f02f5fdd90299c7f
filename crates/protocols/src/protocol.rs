//! The protocols by name, and what each of them offers.

use crate::framer::{Codec, Framer};
use crate::{Context, Decoded, Direction, Request, Splitter, df1, modbus, pc_master, rk512, sma};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Protocol {
    Sma,
    ModbusRtu,
    ModbusTcp,
    PcMaster,
    /// RK512 over 3964R.
    R3964,
    /// Half-duplex, with BCC.
    Df1,
}

impl Protocol {
    /// As scripts and the command line have it.
    pub fn name(self) -> &'static str {
        self.words().0
    }

    pub fn title(self) -> &'static str {
        self.words().1
    }

    fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::Sma => ("sma", "SMA"),
            Self::ModbusRtu => ("modbus-rtu", "Modbus RTU"),
            Self::ModbusTcp => ("modbus-tcp", "Modbus/TCP"),
            Self::PcMaster => ("pc-master", "PC-Master"),
            Self::R3964 => ("3964r", "3964R"),
            Self::Df1 => ("df1", "DF1"),
        }
    }

    pub fn has_addresses(self) -> bool {
        !matches!(self, Self::Sma | Self::R3964 | Self::ModbusTcp)
    }

    pub fn is_serial(self) -> bool {
        self != Self::ModbusTcp
    }

    /// Of a protocol that carries registers. The others are text.
    pub(crate) fn codec(self) -> Option<&'static Codec> {
        match self {
            Self::Sma => None,
            Self::ModbusRtu => Some(&modbus::CODEC),
            Self::ModbusTcp => Some(&modbus::tcp::CODEC),
            Self::PcMaster => Some(&pc_master::CODEC),
            Self::R3964 => Some(&rk512::CODEC),
            Self::Df1 => Some(&df1::CODEC),
        }
    }

    pub fn splitter(self, direction: Direction) -> Splitter {
        Splitter::new(self.codec().map(|codec| Framer::new(codec.measure, direction)))
    }

    /// Explains any bytes, well formed or not.
    pub fn decode(self, direction: Direction, frame: &[u8], context: Context) -> Decoded {
        match self.codec() {
            Some(codec) => (codec.decode)(direction, frame, context),
            None => sma::decode(direction, frame),
        }
    }

    /// What a frame to the instrument asks for. Its reply cannot be read without that.
    pub fn request_in(self, frame: &[u8]) -> Option<Request> {
        (self.codec()?.request_in)(frame)
    }

    /// The bytes that put this request on the line.
    pub fn spell(self, address: u8, request: &Request) -> Vec<u8> {
        self.codec().map(|codec| (codec.spell)(address, request)).unwrap_or_default()
    }

    /// The frames that a host needs besides its requests, each with its meaning.
    pub fn handshakes(self, address: u8) -> Vec<(&'static str, Vec<u8>)> {
        if self == Self::Df1 { df1::handshakes(address) } else { Vec::new() }
    }

    /// Whether these bytes are whole frames, none of which changes the instrument.
    pub fn only_reads(self, bytes: &[u8]) -> bool {
        let reads = |frame: Vec<u8>| match self.codec() {
            Some(codec) => {
                (codec.is_handshake)(&frame) || matches!((codec.request_in)(&frame), Some(Request::Read(_)))
            }
            None => sma::Command::parse(&frame).is_ok_and(|command| !command.writes()),
        };
        let mut splitter = self.splitter(Direction::ToInstrument);
        bytes.iter().flat_map(|&byte| splitter.push(byte)).all(reads) && splitter.flush().is_empty()
    }
}
