//! A line of an instrument's register table.

#[derive(Clone, Debug, PartialEq)]
pub struct RegisterRow {
    /// As [`Host::write`](crate::Host::write) takes it.
    pub name: &'static str,
    pub label: &'static str,
    pub format: &'static str,
    /// Who may write it, in words. Empty if nobody may.
    pub access: &'static str,
    /// Words that can be written in place of a number.
    pub choices: &'static [&'static str],
    /// Each way to address it, with its title. An empty address means that this protocol lacks it.
    pub addresses: Vec<(&'static str, String)>,
    /// In the order of the wire. Empty if they are not known.
    pub words: Vec<u16>,
    pub value: String,
}
