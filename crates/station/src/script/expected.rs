//! What a value is expected to be.

use std::cmp::Ordering;

use device::{Kind, Spec, Value};

use crate::Station;

#[derive(Clone, Debug)]
pub(super) struct Expected {
    pub(super) spec: &'static Spec,
    pub(super) relation: Ordering,
    pub(super) other: Other,
    pub(super) tolerance: f64,
    /// The tolerance is a percentage of the other value.
    pub(super) is_relative: bool,
}

#[derive(Clone, Debug)]
pub(super) enum Other {
    Text(String),
    Value(&'static Spec),
}

fn read(station: &Station, spec: &Spec) -> Value {
    station.get(spec.name).unwrap_or(Value::None)
}

/// Two values are compared in kg, if they are weights.
fn comparable(value: &Value) -> Option<f64> {
    if let Value::Weight(weight) = value { Some(weight.kilograms()) } else { value.number() }
}

impl Expected {
    pub(super) fn specs(&self) -> impl Iterator<Item = &'static Spec> {
        [self.spec].into_iter().chain(if let Other::Value(spec) = self.other { Some(spec) } else { None })
    }

    pub(super) fn holds(&self, station: &Station) -> bool {
        let value = read(station, self.spec);
        let (found, wanted) = match &self.other {
            Other::Value(other) => (comparable(&value), comparable(&read(station, other))),
            Other::Text(text) => {
                let unit = if let Value::Weight(weight) = value {
                    weight.unit.symbol()
                } else {
                    self.spec.kind.unit()
                };
                (
                    value.number(),
                    Kind::real(f64::MIN, f64::MAX, unit)
                        .parse(text, &value)
                        .and_then(|wanted| wanted.number()),
                )
            }
        };
        match (found.zip(wanted), &self.other) {
            (Some((found, wanted)), _) if self.relation.is_ne() => {
                found.partial_cmp(&wanted) == Some(self.relation)
            }
            // The small margin keeps a difference that equals the tolerance inside it.
            (Some((found, wanted)), _) => {
                (found - wanted).abs()
                    <= self.tolerance * if self.is_relative { wanted.abs() / 100.0 } else { 1.0 } + 1e-9
            }
            _ if self.relation.is_ne() => false,
            (None, Other::Value(other)) => value != Value::None && value == read(station, other),
            (None, Other::Text(text)) => {
                self.spec.kind.parse(text, &value).as_ref() == Some(&value)
                    || value.to_string().eq_ignore_ascii_case(text)
            }
        }
    }

    pub(super) fn complaint(&self, station: &Station) -> String {
        let relation = match self.relation {
            Ordering::Less => "below ",
            Ordering::Equal => "",
            Ordering::Greater => "above ",
        };
        let other = match &self.other {
            Other::Text(text) => text.clone(),
            Other::Value(other) => format!("{} ({})", other.name, other.show(&read(station, other))),
        };
        let tolerance = if self.tolerance > 0.0 {
            format!(" +- {}{}", self.tolerance, if self.is_relative { " %" } else { "" })
        } else {
            String::new()
        };
        format!(
            "expected {} to be {relation}{other}{tolerance}, but it is {}",
            self.spec.name,
            self.spec.show(&read(station, self.spec))
        )
    }
}
