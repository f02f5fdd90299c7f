//! Why something was not done.

use std::fmt;

/// Whatever is refused has changed nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Refusal {
    /// The name of the setting at fault.
    pub field: Option<&'static str>,
    /// The instrument's own error number.
    pub code: Option<u8>,
    pub reason: String,
}

impl Refusal {
    pub fn new(reason: impl Into<String>) -> Self {
        Self { field: None, code: None, reason: reason.into() }
    }

    pub fn of(self, field: &'static str) -> Self {
        Self { field: Some(field), ..self }
    }

    /// The reason with its number, for a place that shows the field itself.
    pub fn explanation(&self) -> String {
        match self.code {
            Some(code) => format!("{} (error {code})", self.reason),
            None => self.reason.clone(),
        }
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(field) = self.field {
            write!(f, "{field}: ")?;
        }
        f.write_str(&self.explanation())
    }
}

impl std::error::Error for Refusal {}
