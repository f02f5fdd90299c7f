//! The commands of Schenck's host procedures, with their fields and their data words under S5 and Modbus.

/// How a command travels under S5 and ASCII-Modbus.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Carriage {
    /// Neither carries it.
    TextOnly,
    /// FETCH and function 3, with the data word and the length in words.
    Fetch(u8, u16),
    /// SEND, with the data word and the Modbus function. Function 0 means that only S5 has it.
    Send(u8, u8),
}

#[derive(Debug, PartialEq, Eq)]
pub struct Command {
    pub code: &'static str,
    pub title: &'static str,
    pub carriage: Carriage,
    /// The names of its fields. The last name repeats.
    pub(super) asks: &'static str,
    /// The fewest and the most fields of a request.
    pub(super) fields: (usize, usize),
    /// The names of its reply's fields. Without any, the reply is a result number.
    pub(super) gives: &'static str,
    pub(super) writes: bool,
}

use Carriage::{Fetch, Send, TextOnly};

const fn order(code: &'static str, title: &'static str, word: u8, function: u8) -> Command {
    Command { code, title, carriage: Send(word, function), asks: "", fields: (0, 0), gives: "", writes: true }
}

const fn query(code: &'static str, title: &'static str, carriage: Carriage, gives: &'static str) -> Command {
    Command { code, title, carriage, asks: "", fields: (0, 0), gives, writes: false }
}

impl Command {
    const fn with(self, asks: &'static str, fewest: usize, most: usize) -> Self {
        Self { asks, fields: (fewest, most), ..self }
    }

    const fn giving(self, gives: &'static str) -> Self {
        Self { gives, ..self }
    }

    pub fn find(code: &str) -> Option<&'static Self> {
        let letters: [u8; 2] = code.as_bytes().try_into().ok()?;
        COMMANDS.iter().find(|command| command.code.as_bytes() == letters)
    }

    /// Whether a request may have this many fields.
    pub fn takes(&self, fields: usize) -> bool {
        (self.fields.0..=self.fields.1).contains(&fields)
    }

    /// Only the unit sends it.
    pub(super) fn is_report(&self) -> bool {
        matches!(self.code, "DO" | "BR")
    }

    pub(super) fn at(word: u16, fetches: bool) -> Option<&'static Self> {
        // The manual's worked example fetches TG from word 2, and its table from word 5.
        let word = if fetches && word == 2 { 5 } else { word };
        COMMANDS.iter().find(|command| match command.carriage {
            Fetch(own, _) => fetches && word == own.into(),
            Send(own, _) => !fetches && word == own.into(),
            TextOnly => false,
        })
    }

    /// ASCII-Modbus lacks some of what S5 has.
    pub fn has_modbus(&self) -> bool {
        !matches!(self.carriage, TextOnly | Send(_, 0)) && self.code != "TA"
    }
}

/// What a unit sends by itself under S5, with the data word.
pub(super) const REPORTS: [(&str, u8); 7] =
    [("DO", 0), ("TS", 16), ("TG", 32), ("BR", 80), ("AT", 84), ("AZ", 88), ("DR", 100)];

const BLOCK: &str = "Block,Parameter";
const COMPARATOR: &str = "Comparator,Source,On,Off";
const DOSING: &str = "Sort,Set point,Order";
const LIMITS: &str = "Most dG/dt,Most balance,Most fills";
const SORT: &str = "Sort,Set point,Pre-contact,Main contact";
const CONTACTS: &str = "Input 1,Input 2,Input 3,Input 4,Output 1,Output 2,Output 3,Output 4,Output 5,Output 6,\
                        EDV 1,EDV 2,EDV 3,EDV 4,Analog 1,Analog 2";
const CHANGES: &str = "Net,Tare,Status,Scale,Inputs,Changed,Extension inputs,Changed,Outputs,Changed,\
                       Extension outputs,Changed,PLS inputs,Changed,PLS outputs,Changed,EDV 1,EDV 2,EDV 3,EDV 4,\
                       Analog 1,Analog 2";
const FILLS: &str = "State,Total actual,Total set point,Sort,Actual,Set point,Release,Order,Configuration";

pub static COMMANDS: &[Command] = &[
    order("AT", "Tare", 1, 6),
    order("AC", "Clear tare", 2, 6),
    order("ET", "Enter tare", 3, 16).with("Tare", 1, 1),
    order("AZ", "Set zero", 4, 6),
    order("WN", "Select scale", 10, 0).with("Scale", 0, 1).giving("Scale"),
    query("TG", "Weight", Fetch(5, 14), "Net,Tare,dG/dt,Status"),
    query("TS", "Weight at standstill", Send(6, 0), "Net,Tare,Status"),
    order("SZ", "Cyclic output", 7, 0).with("Period", 1, 1),
    order("ES", "Enter set point", 32, 16).with("Set point", 1, 1),
    query("AS", "Set point", Fetch(33, 5), "Set point"),
    order("SE", "Enter sort and set point", 41, 16).with(DOSING, 2, 3),
    query("SR", "Sort and set point", Fetch(42, 7), "Sort,Set point"),
    order("SD", "Enter sort data", 43, 16).with(SORT, 4, 4),
    query("SA", "Sort data", TextOnly, SORT).with("Sort", 1, 1),
    query("GB", "Balance", Fetch(34, 9), "Balance,Fills"),
    query("SB", "Sort balances", Fetch(40, 50), "Balance,Balance"),
    order("BL", "Clear balances", 35, 6),
    order("GO", "Start dosing", 36, 6),
    order("SG", "Start dosing a sort", 45, 16).with(DOSING, 2, 3),
    order("HA", "Stop dosing", 37, 6),
    order("AB", "Abort dosing", 38, 6),
    query("DG", "Dosing state", Fetch(39, 9), "State,Actual,Set point"),
    query("DA", "Extended dosing state", TextOnly, FILLS),
    query("TK", "Contacts", Fetch(64, 25), CONTACTS),
    order("EK", "Set EDV contacts", 65, 16).with("EDV 1,EDV 2,EDV 3,EDV 4,PLS inputs", 4, 5),
    query("TA", "Contact changes", Fetch(68, 53), CHANGES),
    query("AF", "Event", Fetch(66, 21), "Event"),
    order("QU", "Acknowledge event", 67, 6),
    query("AP", "Block parameters, as DISOMAT B", TextOnly, BLOCK).with("Block", 1, 1),
    order("EP", "Set block parameters, as DISOMAT B", 71, 16).with(BLOCK, 2, 9),
    query("PL", "Block parameters", TextOnly, BLOCK).with("Block", 1, 1),
    order("PS", "Set block parameters", 87, 16).with(BLOCK, 2, 9),
    order("FS", "Start a function block", 74, 6).with("Block", 0, 1),
    order("SS", "PLC order bits", 77, 16).with("Bits", 1, 1),
    query("SL", "PLC status bits", Fetch(78, 14), "Bits,Net,Gross,dG/dt"),
    order("SK", "Set comparator", 79, 16).with(COMPARATOR, 4, 4),
    query("GK", "Comparator", TextOnly, COMPARATOR).with("Comparator", 1, 1),
    order("LK", "Lock keyboard", 81, 6),
    order("UK", "Unlock keyboard", 82, 6),
    query("PC", "Weight for a legal-for-trade PC", TextOnly, "Gross,Net,Tare,Status"),
    query("ID", "Identity", Fetch(128, 43), "Identity"),
    query("DL", "Print pattern", TextOnly, "Pattern,Format").with("Pattern", 1, 1),
    order("DS", "Set print pattern", 130, 16).with("Pattern,Format", 2, 2),
    order("EU", "Set clock", 131, 16).with("Date,Time", 2, 2),
    query("LM", "Maximum values", Fetch(138, 15), LIMITS),
    order("SM", "Set maximum values", 139, 16).with(LIMITS, 3, 3),
    query("LF", "Fixed tares", Fetch(144, 50), "Fixed tare,Fixed tare"),
    order("SF", "Set fixed tares", 145, 16).with("Fixed tare", 9, 9),
    order("EB", "Enter text 1", 96, 16).with("Text", 1, 1),
    order("EI", "Enter a text", 98, 16).with("Number,Text", 2, 2),
    order("DR", "Print and register", 97, 16).with("Pattern,Text", 1, 6).giving("Pattern,Error,Status,Text"),
    query("DO", "Dosing ended", TextOnly, "Actual,Deviation,Main contact"),
    query("BR", "Dosing stopped", TextOnly, "Stopped"),
];
