//! The one declaration of a setting, value, action, key or fault.

use crate::{Kind, Refusal, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Setting,
    Reading,
    Action,
    Key,
    Fault,
}

impl Role {
    pub fn word(self) -> &'static str {
        match self {
            Self::Setting => "setting",
            Self::Reading => "value",
            Self::Action => "action",
            Self::Key => "key",
            Self::Fault => "fault",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Protection {
    Open,
    /// Needs the access code.
    Code,
    /// Needs the access code and an open calibration switch.
    Seal,
    /// Needs the operator password, while the instrument is protected.
    Operator,
    /// Needs the service password, while the instrument is limited or protected.
    Service,
    /// Needs the variable WriteEnable to be true.
    WriteEnable,
}

impl Protection {
    /// What it takes, in words.
    pub fn needs(self) -> &'static str {
        match self {
            Self::Open => "",
            Self::Code => "access code",
            Self::Seal => "access code and CAL switch",
            Self::Operator => "operator",
            Self::Service => "service",
            Self::WriteEnable => "WriteEnable",
        }
    }
}

#[derive(Debug)]
pub struct Spec {
    pub name: &'static str,
    pub label: &'static str,
    pub group: &'static str,
    pub role: Role,
    pub kind: Kind,
    pub default: &'static str,
    pub protection: Protection,
    pub help: &'static str,
    /// No manual confirms its range or meaning.
    pub assumed: bool,
}

/// Names are unique within a station.
impl PartialEq for Spec {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl Spec {
    pub const fn setting(name: &'static str, label: &'static str, kind: Kind, default: &'static str) -> Self {
        let protection = Protection::Open;
        Self {
            name,
            label,
            group: "",
            role: Role::Setting,
            kind,
            default,
            protection,
            help: "",
            assumed: false,
        }
    }

    pub const fn reading(name: &'static str, label: &'static str, kind: Kind) -> Self {
        Self { role: Role::Reading, ..Self::setting(name, label, kind, "") }
    }

    pub const fn action(name: &'static str, label: &'static str, kind: Kind) -> Self {
        Self { role: Role::Action, ..Self::setting(name, label, kind, "") }
    }

    pub const fn key(name: &'static str, label: &'static str) -> Self {
        Self { role: Role::Key, ..Self::setting(name, label, Kind::Nothing, "") }
    }

    pub const fn fault(name: &'static str, label: &'static str) -> Self {
        Self { role: Role::Fault, ..Self::setting(name, label, Kind::Switch, "off") }
    }

    pub const fn help(self, help: &'static str) -> Self {
        Self { help, ..self }
    }

    pub const fn assumed(self) -> Self {
        Self { assumed: true, ..self }
    }

    /// In place of its group's protection.
    pub const fn needs(self, protection: Protection) -> Self {
        Self { protection, ..self }
    }

    pub const fn within(self, group: &'static str, protection: Protection) -> Self {
        let protection =
            if matches!(self.protection, Protection::Open) { protection } else { self.protection };
        Self { group, protection, ..self }
    }

    pub fn parse(&self, text: &str, present: &Value) -> Result<Value, Refusal> {
        self.kind.parse(text, present).ok_or_else(|| self.refuse(text, &self.kind.allowed(present)))
    }

    pub fn refuse(&self, text: &str, allowed: &str) -> Refusal {
        let given = match text.trim() {
            "" => "a value is missing".to_owned(),
            text => format!("\"{text:.40}\" is not allowed"),
        };
        Refusal::new(format!("{given}; it takes {allowed}")).of(self.name)
    }

    /// A value as a form or print-out shows it.
    pub fn show(&self, value: &Value) -> String {
        match (value, self.kind.unit()) {
            (Value::Choice(choice), _) => choice.label.to_owned(),
            (Value::None, _) | (_, "") => value.to_string(),
            (_, unit) => format!("{value} {unit}"),
        }
    }
}
