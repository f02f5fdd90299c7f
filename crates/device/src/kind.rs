//! Which values a setting takes, and reading them from text.

use weighing::{Decimal, Unit, Weight};

use crate::Value;

/// The most places that a capacity may have.
const CAPACITY_PLACES: u8 = 5;
/// The most places that a real number keeps, so that its text always reads back.
const REAL_PLACES: u8 = 9;
/// From this size on, a float has too few digits for them, and six are kept.
const LARGE_REAL: f64 = 1e6;

#[derive(Debug, PartialEq, Eq)]
pub struct Choice {
    /// The instrument's own number for it.
    pub code: i64,
    /// As scripts and files have it.
    pub name: &'static str,
    /// As the instrument's forms have it.
    pub label: &'static str,
}

impl Choice {
    pub const fn new(code: i64, name: &'static str, label: &'static str) -> Self {
        Self { code, name, label }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Kind {
    /// A key, or an action without a value.
    Nothing,
    Fixed {
        min: f64,
        max: f64,
        places: u8,
        unit: &'static str,
    },
    /// With the unit `kg`, any unit of weight is converted.
    Real {
        min: f64,
        max: f64,
        unit: &'static str,
    },
    /// A weight that brings its own point and unit. The range counts last digits.
    Capacity {
        min: i64,
        max: i64,
    },
    /// A weight with the scale's point and unit. The range counts last digits.
    Weight {
        min: i64,
        max: i64,
    },
    Choice(&'static [Choice]),
    Switch,
    /// Bits, shown with this many hex digits as `$1F`. It also takes `0x1F`, `0b11111` and `31`.
    Hex(u8),
    /// Printable ASCII. The instrument may have further rules, which `form` states.
    Words {
        longest: usize,
        form: &'static str,
    },
    /// A number that is only read, in this unit.
    Measured(&'static str),
    Text,
}

impl Kind {
    pub const fn fixed(min: f64, max: f64, places: u8, unit: &'static str) -> Self {
        Self::Fixed { min, max, places, unit }
    }

    pub const fn real(min: f64, max: f64, unit: &'static str) -> Self {
        Self::Real { min, max, unit }
    }

    /// The unit that is not part of the value's text.
    pub fn unit(&self) -> &'static str {
        match self {
            Self::Fixed { unit, .. } | Self::Real { unit, .. } | Self::Measured(unit) => unit,
            _ => "",
        }
    }

    /// Reads a value, with or without its unit. A weight takes its point and unit from `present`.
    pub fn parse(&self, text: &str, present: &Value) -> Option<Value> {
        let text = text.trim();
        let scale = scale_of(present);
        match *self {
            Self::Nothing => text.is_empty().then_some(Value::None),
            Self::Fixed { min, max, places, unit } => {
                let (number, _) = quantity(text).filter(|(_, given)| is_unit(given, unit))?;
                let number = number.with_places(places)?;
                (min..=max).contains(&number.to_f64()).then_some(Value::Fixed(number))
            }
            Self::Real { min, max, unit } => {
                let (number, given) = quantity(text)?;
                let number = match Unit::from_symbol(given) {
                    Some(given) if unit == "kg" => number.to_f64() * given.kilograms(),
                    _ => is_unit(given, unit).then_some(number.to_f64())?,
                };
                let places = if number.abs() < LARGE_REAL { REAL_PLACES } else { 6 };
                (min..=max).contains(&number).then(|| Value::Real(Decimal::round(number, places).to_f64()))
            }
            Self::Capacity { min, max } => {
                let (value, given) = quantity(text).filter(|(value, _)| value.places <= CAPACITY_PLACES)?;
                let unit = if given.is_empty() { scale.unit } else { Unit::from_symbol(given)? };
                (min..=max).contains(&value.digits).then_some(Value::Weight(Weight { value, unit }))
            }
            Self::Weight { min, max } => {
                let (number, _) = quantity(text).filter(|(_, given)| is_unit(given, scale.unit.symbol()))?;
                let digits = number.with_places(scale.value.places)?.digits;
                (min..=max).contains(&digits).then_some(Value::Weight(scale.with_digits(digits)))
            }
            Self::Choice(choices) => {
                let named =
                    |choice: &&Choice| same_words(choice.name, text) || same_words(choice.label, text);
                choices.iter().find(named).map(Value::Choice)
            }
            Self::Switch => match text.to_ascii_lowercase().as_str() {
                "on" | "true" | "1" => Some(Value::Switch(true)),
                "off" | "false" | "0" => Some(Value::Switch(false)),
                _ => None,
            },
            Self::Hex(digits) => {
                let text = text.to_ascii_lowercase();
                let mut forms = [("$", 16), ("0x", 16), ("0b", 2), ("", 10)].into_iter();
                let (number, radix) =
                    forms.find_map(|(mark, radix)| Some((text.strip_prefix(mark)?, radix)))?;
                let bits =
                    u32::from_str_radix(number, radix).ok().filter(|bits| bits >> (4 * digits) == 0)?;
                Some(Value::Text(format!("${bits:00$X}", digits.into())))
            }
            Self::Words { longest, .. } => {
                let fits = text.len() <= longest && text.bytes().all(|byte| (b' '..=b'~').contains(&byte));
                fits.then(|| Value::Text(text.to_owned()))
            }
            Self::Measured(_) | Self::Text => None,
        }
    }

    /// Whether the text has the form of such a value, whatever its range and unit.
    pub fn has_form(&self, text: &str) -> bool {
        match self {
            Self::Nothing | Self::Choice(_) | Self::Switch | Self::Hex(_) => {
                self.parse(text, &Value::None).is_some()
            }
            Self::Words { .. } | Self::Text => true,
            _ => quantity(text.trim()).is_some(),
        }
    }

    /// What [`parse`](Self::parse) takes, in words.
    pub fn allowed(&self, present: &Value) -> String {
        let text = match *self {
            Self::Nothing => "no value".to_owned(),
            Self::Fixed { min, max, places, unit } => {
                format!("{} to {} {unit}", Decimal::round(min, places), Decimal::round(max, places))
            }
            Self::Real { min, max, unit } => format!("{min} to {max} {unit}"),
            Self::Capacity { min, max } => {
                format!("{min} to {max} digits, with up to {CAPACITY_PLACES} decimals, in mg, g, kg, t or lb")
            }
            Self::Weight { min, max } => {
                let scale = scale_of(present);
                let steps = Decimal::new(1, scale.value.places);
                format!("{} to {}, in steps of {steps}", scale.with_digits(min).value, scale.with_digits(max))
            }
            Self::Choice(choices) => choices.iter().map(|choice| choice.name).collect::<Vec<_>>().join(", "),
            Self::Switch => "on, off".to_owned(),
            Self::Hex(digits) => format!("${} to ${}", "0".repeat(digits.into()), "F".repeat(digits.into())),
            Self::Words { form, .. } => form.to_owned(),
            Self::Measured(unit) => format!("a number{}{unit}", if unit.is_empty() { "" } else { " in " }),
            Self::Text => "text".to_owned(),
        };
        text.trim_end().to_owned()
    }
}

fn scale_of(present: &Value) -> Weight {
    match present {
        Value::Weight(weight) => *weight,
        _ => Weight::new(0, 0, Unit::Kilogram),
    }
}

/// A number, and the unit behind it.
fn quantity(text: &str) -> Option<(Decimal, &str)> {
    let end = text.find(|c: char| c.is_alphabetic() || c.is_whitespace() || c == '%').unwrap_or(text.len());
    Some((text[..end].parse().ok()?, text[end..].trim()))
}

fn is_unit(given: &str, unit: &str) -> bool {
    given.is_empty() || same_words(&given.replace('²', "2"), &unit.replace('²', "2"))
}

/// Letter case, spaces and a leading slash make no difference.
fn same_words(a: &str, b: &str) -> bool {
    let plain =
        |text: &str| text.trim_start_matches('/').split_whitespace().collect::<String>().to_lowercase();
    plain(a) == plain(b)
}

/// Choices whose code and name are the same number, and whose label adds a unit.
#[macro_export]
macro_rules! numbers {
    ($unit:literal: $($number:literal),+) => {
        $crate::Kind::Choice(&[$($crate::Choice::new($number, stringify!($number), concat!($number, $unit))),+])
    };
}
