//! The protocols by name, and what each of them offers.

use crate::decoded::Layout;
use crate::framer::{Codec, Measure};
use crate::{
    Context, Decoded, Direction, Glance, Part, Request, Splitter, df1, modbus, pc_master, pnet, profibus,
    rk512, schenck, sma,
};

/// Well below the length at which a splitter gives up.
const LONGEST_AT_ONCE: usize = 260;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Protocol {
    Sma,
    ModbusRtu,
    ModbusTcp,
    PcMaster,
    /// RK512 over 3964R, or Schenck's telegrams in its place.
    R3964,
    /// Half-duplex, with BCC.
    Df1,
    /// Schenck's poll procedure.
    Ddp8785,
    /// Schenck's standard procedure, with handshakes.
    Ddp8672,
    Minproz,
    /// Schenck's commands as RK512 data words.
    S5,
    /// Schenck's commands as registers of Modbus RTU. It is not Modbus ASCII.
    AsciiModbus,
    ProfibusDp,
    /// Its frame is assumed.
    PNet,
}

impl Protocol {
    pub const ALL: &[Self] = &[
        Self::Sma,
        Self::ModbusRtu,
        Self::ModbusTcp,
        Self::PcMaster,
        Self::R3964,
        Self::Df1,
        Self::Ddp8785,
        Self::Ddp8672,
        Self::Minproz,
        Self::S5,
        Self::AsciiModbus,
        Self::ProfibusDp,
        Self::PNet,
    ];

    pub fn find(name: &str) -> Result<Self, String> {
        Self::ALL.iter().copied().find(|protocol| protocol.name().eq_ignore_ascii_case(name)).ok_or_else(
            || {
                let names: Vec<&str> = Self::ALL.iter().map(|protocol| protocol.name()).collect();
                format!("there is no protocol \"{name:.40}\"; there is: {}", names.join(", "))
            },
        )
    }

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
            Self::Ddp8785 => ("ddp8785", "DDP 8785"),
            Self::Ddp8672 => ("ddp8672", "DDP 8672"),
            Self::Minproz => ("minproz", "Minproz"),
            Self::S5 => ("s5", "S5"),
            Self::AsciiModbus => ("ascii-modbus", "ASCII-Modbus"),
            Self::ProfibusDp => ("profibus-dp", "PROFIBUS DP"),
            Self::PNet => ("p-net", "P-NET (assumed frame)"),
        }
    }

    /// Why none of its frames may leave on a real serial line. `None` if they may.
    pub fn why_not_real(self) -> Option<&'static str> {
        (self == Self::PNet).then_some(
            "P-NET needs a ninth bit that a serial port cannot send, and the twin's frame is assumed, so it stays off real lines",
        )
    }

    pub fn has_addresses(self) -> bool {
        !matches!(self, Self::Sma | Self::R3964 | Self::S5 | Self::ModbusTcp)
    }

    pub fn last_address(self) -> u8 {
        match self {
            Self::ProfibusDp => profibus::LAST_ADDRESS,
            Self::PNet => pnet::LAST_NODE,
            _ if self.is_text() || self == Self::R3964 => 99,
            _ => 255,
        }
    }

    /// Its frames are text, which seven data bits can carry.
    pub fn is_text(self) -> bool {
        self.codec().registers.is_none() && !matches!(self, Self::ProfibusDp | Self::PNet)
    }

    pub fn has_checksum(self) -> bool {
        self.codec().check_from_end.is_some()
    }

    /// The protocol whose frames it uses. Two with the same framing differ only in what the frames mean.
    pub fn framing(self) -> Self {
        match self {
            Self::S5 => Self::R3964,
            Self::AsciiModbus => Self::ModbusRtu,
            other => other,
        }
    }

    pub fn is_serial(self) -> bool {
        self != Self::ModbusTcp
    }

    /// Whether it can read every frame of the other.
    pub fn reads_frames_of(self, other: Self) -> bool {
        self.framing() == other.framing() || (self, other) == (Self::Ddp8672, Self::Ddp8785)
    }

    pub(crate) fn codec(self) -> &'static Codec {
        match self {
            Self::Sma => &sma::CODEC,
            Self::ModbusRtu => &modbus::CODEC,
            Self::ModbusTcp => &modbus::tcp::CODEC,
            Self::PcMaster => &pc_master::CODEC,
            Self::R3964 => &rk512::CODEC,
            Self::Df1 => &df1::CODEC,
            Self::Ddp8785 => &schenck::frames::DDP_8785,
            Self::Ddp8672 => &schenck::frames::DDP_8672,
            Self::Minproz => &schenck::frames::MINPROZ,
            Self::S5 => &schenck::words::S5,
            Self::AsciiModbus => &schenck::words::ASCII_MODBUS,
            Self::ProfibusDp => &profibus::CODEC,
            Self::PNet => &pnet::CODEC,
        }
    }

    pub fn splitter(self, direction: Direction) -> Splitter {
        Splitter::new(self.codec().measure, direction)
    }

    /// Explains any bytes, well formed or not.
    pub fn decode(self, direction: Direction, frame: &[u8], context: Context) -> Decoded {
        (self.codec().decode)(direction, frame, context)
    }

    /// The same, but it may leave out the fields. That is faster for Modbus, whose captures are the long ones.
    pub fn decode_briefly(self, direction: Direction, frame: &[u8], context: Context) -> Decoded {
        match self {
            Self::ModbusRtu => modbus::decode::rtu(Layout::brief(frame), direction, context),
            Self::ModbusTcp => modbus::decode::tcp(Layout::brief(frame), direction, context),
            _ => self.decode(direction, frame, context),
        }
    }

    pub fn glance(self, frame: &[u8]) -> Glance {
        (self.codec().glance)(frame)
    }

    /// Cuts bytes that are all there is into frames and runs of noise.
    pub fn split(self, direction: Direction, bytes: &[u8]) -> Vec<Vec<u8>> {
        let mut splitter = self.splitter(direction);
        let mut frames: Vec<Vec<u8>> = bytes.iter().flat_map(|&byte| splitter.push(byte)).collect();
        frames.extend(splitter.flush());
        frames
    }

    /// Whether a splitter would hand out just these bytes, as soon as it has the last.
    pub fn is_one_frame(self, direction: Direction, bytes: &[u8]) -> bool {
        (1..=LONGEST_AT_ONCE).contains(&bytes.len())
            && (self.codec().measure)(bytes, direction, false) == Measure::Frame(bytes.len())
    }

    /// The frame with a wrong checksum. `None` if it has none.
    pub fn spoil(self, frame: &[u8]) -> Option<Vec<u8>> {
        let carries = matches!(self.glance(frame).part, Part::Request | Part::Reply | Part::Either);
        let at = frame.len().checked_sub(self.codec().check_from_end.filter(|_| carries)?)?;
        Some([&frame[..at], &[!frame[at]], &frame[at + 1..]].concat())
    }

    /// A reply as another unit would have sent it. `None` if it names no unit.
    pub fn readdress(self, reply: &[u8], address: u8) -> Option<Vec<u8>> {
        (self.codec().readdress)(reply, address)
    }

    /// The protocol in which a unit could take these bytes as a write or a key, with 8 data bits or with 7.
    pub fn that_writes(bytes: &[u8]) -> Option<Self> {
        let clipped: Vec<u8> = bytes.iter().map(|byte| byte & 0x7F).collect();
        let is_real = |protocol: &Self| protocol.is_serial() && protocol.why_not_real().is_none();
        Self::ALL.iter().copied().filter(is_real).find(|protocol| {
            // No PROFIBUS station has 7 bits. Clipped, its reads would look like Data_Exchange.
            let clipped = if *protocol == Self::ProfibusDp { &[] } else { &clipped[..] };
            let frames = [bytes, clipped].map(|bytes| protocol.split(Direction::ToInstrument, bytes));
            frames.iter().flatten().any(|frame| protocol.glance(frame).writes)
        })
    }

    /// What a frame to the instrument asks for. Its reply cannot be read without that.
    pub fn request_in(self, frame: &[u8]) -> Option<Request> {
        if self == Self::PNet { pnet::request_in(frame) } else { (self.codec().registers?.request_in)(frame) }
    }

    /// The bytes that put this request on the line.
    pub fn spell(self, address: u8, request: &Request) -> Vec<u8> {
        self.codec().registers.map(|registers| (registers.spell)(address, request)).unwrap_or_default()
    }

    /// The frames that a host needs besides its requests, each with its meaning.
    pub fn handshakes(self, address: u8) -> Vec<(&'static str, Vec<u8>)> {
        if self == Self::Df1 { df1::handshakes(address) } else { Vec::new() }
    }

    /// Whether these bytes are whole frames, none of which changes the instrument.
    pub fn only_reads(self, bytes: &[u8]) -> bool {
        let reads = |frame: Vec<u8>| {
            (self.codec().is_harmless)(&frame) || matches!(self.request_in(&frame), Some(Request::Read(_)))
        };
        let mut splitter = self.splitter(Direction::ToInstrument);
        bytes.iter().flat_map(|&byte| splitter.push(byte)).all(reads) && splitter.flush().is_empty()
    }
}
