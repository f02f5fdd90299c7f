//! A copy of some named values. A component that gets one draws again only when they change.

use std::rc::Rc;

use device::{Spec, Value};
use station::Station;

#[derive(Clone, PartialEq)]
pub(crate) struct Values(Rc<[(&'static Spec, Value)]>);

impl Values {
    /// `which` holds names, and titles of groups.
    pub(crate) fn of(station: &Station, which: &[&str]) -> Self {
        let specs =
            station.specs().iter().filter(|spec| which.contains(&spec.name) || which.contains(&spec.group));
        Self(specs.map(|&spec| (spec, station.get(spec.name).unwrap_or(Value::None))).collect())
    }

    /// Asking for a name that was not copied is a bug.
    pub(crate) fn entry(&self, name: &str) -> &(&'static Spec, Value) {
        self.0.iter().find(|(spec, _)| spec.name == name).unwrap_or_else(|| panic!("{name} was not copied"))
    }

    pub(crate) fn get(&self, name: &str) -> &Value {
        &self.entry(name).1
    }

    pub(crate) fn number(&self, name: &str) -> f64 {
        self.get(name).number().unwrap_or(0.0)
    }

    pub(crate) fn is_on(&self, name: &str) -> bool {
        self.get(name).is_on()
    }

    /// With its unit.
    pub(crate) fn show(&self, name: &str) -> String {
        match self.entry(name) {
            (_, Value::None) => "–".to_owned(),
            (spec, value) => spec.show(value),
        }
    }

    /// Rounded, with its unit.
    pub(crate) fn round(&self, name: &str, places: u8) -> String {
        let (spec, value) = self.entry(name);
        value.number().map_or_else(|| self.show(name), |number| spec.show(&Value::rounded(number, places)))
    }

    pub(crate) fn group<'a>(&'a self, title: &'a str) -> impl Iterator<Item = &'a (&'static Spec, Value)> {
        self.0.iter().filter(move |(spec, _)| spec.group == title)
    }
}
