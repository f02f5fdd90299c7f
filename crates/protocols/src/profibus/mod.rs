//! PROFIBUS DP-V0 (EN 50170 volume 2): the FDL telegrams, a slave, a master for one slave, and GSD files.
//!
//! Outputs are what the master sends, and inputs what it gets.

mod decode;
mod fdl;
mod gsd;
mod master;
mod services;
mod slave;

pub use self::decode::fields;
use self::fdl::{Frame, Telegram};
pub use self::gsd::Gsd;
pub use self::master::{Master, MasterEvent};
pub use self::slave::{Identity, Slave, SlaveEvent};
use crate::framer::Codec;
use crate::{Glance, HostPort, LineSettings, Parity, Part, Protocol};

/// The `file` of a [`Span`](crate::Span) that asks for the names of the outputs. The inputs have 1.
pub const OUTPUTS: u16 = 0;
pub const LAST_ADDRESS: u8 = 126;
/// What a USB adapter keeps up with.
pub const ADAPTER_RATES: [u32; 2] = [19200, 9600];

pub(crate) static CODEC: Codec = Codec {
    measure: fdl::measure,
    decode: decode::decode,
    glance,
    check_from_end: Some(2),
    readdress,
    is_harmless: |frame| glance(frame).only_asks(),
    registers: None,
};

/// A character always has 8 bits and even parity.
pub fn port(baud: u32, address: u8) -> HostPort {
    let line = LineSettings { parity: Parity::Even, ..LineSettings::new_8n1(baud) };
    HostPort { protocol: Protocol::ProfibusDp, line, address }
}

/// Telegrams to try by hand, each with its meaning.
pub fn samples(address: u8) -> Vec<(&'static str, Vec<u8>)> {
    let from = master::own_address(address);
    let ask = |sap| Telegram::request(address, from, fdl::FIRST, Some(sap), Vec::new()).emit();
    let status = Telegram { to: address, from, control: fdl::REQUEST | fdl::STATUS, ..Telegram::default() };
    vec![
        ("FDL status", status.emit()),
        ("Slave_Diag", ask(services::SLAVE_DIAG)),
        ("Get_Cfg", ask(services::GET_CFG)),
        ("Rd_Inp", ask(services::RD_INP)),
    ]
}

/// Of a frame that comes in every cycle: whose it is, and what it says. The frame count bit is left out.
pub fn cyclic_content(frame: &[u8]) -> Option<(u16, Vec<u8>)> {
    match Frame::parse(frame)? {
        Frame::Token { .. } => Some((0x100, Vec::new())),
        Frame::Telegram(telegram) if telegram.asks_status() => Some((0x101, Vec::new())),
        Frame::Telegram(telegram) if telegram.saps == [None; 2] && !telegram.data.is_empty() => {
            Some((telegram.slave().into(), telegram.data))
        }
        _ => None,
    }
}

fn glance(frame: &[u8]) -> Glance {
    match Frame::parse(frame) {
        None => Glance::NOISE,
        Some(Frame::Token { .. }) => Glance::of(Part::Command),
        Some(Frame::Ack) => Glance::of(Part::Reply),
        Some(Frame::Telegram(telegram)) => {
            let part = match telegram.is_request() {
                true if telegram.is_unanswered() => Part::Command,
                true => Part::Request,
                false => Part::Reply,
            };
            let reads = telegram.asks_status() || telegram.saps[0].is_some_and(services::only_reads);
            let address = Some(telegram.slave()).filter(|address| *address != fdl::BROADCAST);
            Glance { address, writes: telegram.is_request() && !reads, ..Glance::of(part) }
        }
    }
}

fn readdress(reply: &[u8], address: u8) -> Option<Vec<u8>> {
    let Frame::Telegram(telegram) = Frame::parse(reply)? else { return None };
    Some(Telegram { from: address & 0x7F, ..telegram }.emit())
}
