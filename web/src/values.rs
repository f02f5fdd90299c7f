//! A copy of some named values. A component that gets one draws again only when they change.

use std::rc::Rc;

use device::{Role, Spec, Value};
use station::Station;

/// With the names that are hidden. A hidden fault reads as off.
#[derive(Clone, PartialEq)]
pub(crate) struct Values(Rc<[(&'static Spec, Value)]>, Vec<&'static str>);

impl Values {
    /// `which` holds names, and titles of groups.
    pub(crate) fn of(station: &Station, which: &[&str]) -> Self {
        let specs =
            station.specs().iter().filter(|spec| which.contains(&spec.name) || which.contains(&spec.group));
        let veiled: Vec<&str> =
            specs.clone().filter(|spec| station.is_veiled(spec)).map(|spec| spec.name).collect();
        let value = |spec: &Spec| match spec.role {
            Role::Fault if veiled.contains(&spec.name) => Value::Switch(false),
            _ => station.get(spec.name).unwrap_or(Value::None),
        };
        Self(specs.map(|&spec| (spec, value(spec))).collect(), veiled)
    }

    pub(crate) fn is_veiled(&self, name: &str) -> bool {
        self.1.contains(&name)
    }

    pub(crate) fn has_veil(&self) -> bool {
        !self.1.is_empty()
    }

    /// As the customer calls it, if it has been given a name.
    pub(crate) fn material(&self, index: usize) -> Option<String> {
        self.get("material-names")
            .to_string()
            .split(';')
            .nth(index)
            .filter(|name| !name.is_empty())
            .map(|name| name.chars().take(24).collect())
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

    /// From 0 to 1.
    pub(crate) fn share(&self, name: &str, whole: f64) -> f64 {
        if whole > 0.0 { (self.number(name) / whole).clamp(0.0, 1.0) } else { 0.0 }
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
