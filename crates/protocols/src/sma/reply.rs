//! What the scale answers.

use weighing::Decimal;

use super::{Malformed, WEIGHT_WIDTH, body, enclose, number};

const NO_WEIGHT: &str = "----------";

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reply {
    Weight(WeightReply),
    Diagnostics(Diagnostics),
    /// A line of the About or Information list. The name has up to three characters.
    Line {
        name: String,
        text: String,
    },
    Unrecognized,
    CommunicationError,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WeightReply {
    pub status: Status,
    pub range: u8,
    pub kind: WeightKind,
    pub motion: bool,
    /// `None` travels as dashes.
    pub weight: Option<Decimal>,
    pub unit: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Status {
    Normal = b' ',
    CenterOfZero = b'Z',
    OverCapacity = b'O',
    UnderCapacity = b'U',
    ZeroError = b'E',
    InitialZeroError = b'I',
    TareError = b'T',
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum WeightKind {
    Gross = b'G',
    Net = b'N',
    Tare = b'T',
    FineGross = b'g',
    FineNet = b'n',
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Diagnostics {
    pub memory_error: bool,
    pub eeprom_error: bool,
    pub calibration_error: bool,
}

impl Status {
    const ALL: [Self; 7] = [
        Self::Normal,
        Self::CenterOfZero,
        Self::OverCapacity,
        Self::UnderCapacity,
        Self::ZeroError,
        Self::InitialZeroError,
        Self::TareError,
    ];

    pub fn meaning(self) -> &'static str {
        match self {
            Self::Normal => "in range",
            Self::CenterOfZero => "centre of zero",
            Self::OverCapacity => "over capacity",
            Self::UnderCapacity => "below zero",
            Self::ZeroError => "zero error",
            Self::InitialZeroError => "initial zero error",
            Self::TareError => "tare error",
        }
    }
}

impl WeightKind {
    const ALL: [Self; 5] = [Self::Gross, Self::Net, Self::Tare, Self::FineGross, Self::FineNet];

    pub fn meaning(self) -> &'static str {
        match self {
            Self::Gross => "gross",
            Self::Net => "net",
            Self::Tare => "tare",
            Self::FineGross => "gross ×10",
            Self::FineNet => "net ×10",
        }
    }
}

impl Diagnostics {
    pub(super) fn flags(self) -> [(bool, char, &'static str); 3] {
        [
            (self.memory_error, 'R', "RAM or ROM"),
            (self.eeprom_error, 'E', "EEPROM"),
            (self.calibration_error, 'C', "Calibration"),
        ]
    }

    pub fn meaning(self) -> String {
        let errors =
            self.flags().into_iter().filter(|(set, ..)| *set).map(|(.., name)| format!("{name} error"));
        errors.reduce(|all, error| format!("{all}, {error}")).unwrap_or_else(|| "No error".to_owned())
    }
}

impl Reply {
    pub fn line(name: &str, text: impl Into<String>) -> Self {
        Self::Line { name: name.to_owned(), text: text.into() }
    }

    pub fn parse(frame: &[u8]) -> Result<Self, Malformed> {
        let body = body(frame)?;
        Ok(match *body.as_bytes() {
            [b'?'] => Self::Unrecognized,
            [b'!'] => Self::CommunicationError,
            [_, _, _, b':', ..] => Self::line(body[..3].trim_end_matches([' ', '_']), body[4..].trim_end()),
            [r @ (b'R' | b' '), e @ (b'E' | b' '), c @ (b'C' | b' '), _] => Self::Diagnostics(Diagnostics {
                memory_error: r != b' ',
                eeprom_error: e != b' ',
                calibration_error: c != b' ',
            }),
            _ => Self::Weight(WeightReply::parse(body)?),
        })
    }

    pub fn emit(&self) -> Vec<u8> {
        enclose(&match self {
            Self::Weight(reply) => reply.text(),
            Self::Diagnostics(diagnostics) => {
                let letters = diagnostics.flags().map(|(set, letter, _)| if set { letter } else { ' ' });
                letters.into_iter().chain([' ']).collect()
            }
            Self::Line { name, text } => format!("{name:<3.3}:{text:.25}"),
            Self::Unrecognized => "?".to_owned(),
            Self::CommunicationError => "!".to_owned(),
        })
    }
}

impl WeightReply {
    fn parse(body: &str) -> Result<Self, Malformed> {
        let (&[status, range, kind, motion, ..], 18) = (body.as_bytes(), body.len()) else {
            return Err(Malformed::Length(body.len() + 2));
        };
        let (weight, unit) = body[5..].split_at(WEIGHT_WIDTH);
        let dashes = weight.contains('-') && weight.trim_matches([' ', '-']).is_empty();
        Ok(Self {
            status: Status::ALL.into_iter().find(|s| *s as u8 == status).ok_or(Malformed::Field("status"))?,
            range: char::from(range).to_digit(10).ok_or(Malformed::Field("range"))? as u8,
            kind: WeightKind::ALL
                .into_iter()
                .find(|k| *k as u8 == kind)
                .ok_or(Malformed::Field("gross/net"))?,
            motion: match motion {
                b'M' => true,
                b' ' => false,
                _ => return Err(Malformed::Field("motion")),
            },
            weight: if dashes { None } else { Some(number(weight)?) },
            unit: unit.trim().to_owned(),
        })
    }

    fn text(&self) -> String {
        let weight = self.weight.map(|weight| weight.to_string()).filter(|text| text.len() <= WEIGHT_WIDTH);
        format!(
            "{}{}{}{} {:>WEIGHT_WIDTH$}{:<3.3}",
            char::from(self.status as u8),
            self.range,
            char::from(self.kind as u8),
            if self.motion { 'M' } else { ' ' },
            weight.as_deref().unwrap_or(NO_WEIGHT),
            self.unit,
        )
    }
}
