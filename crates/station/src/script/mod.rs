//! The `.twin` language of tests, demos and set-up. `docs/scripts.md` describes it.

mod parse;
mod run;
mod token;

use std::time::Duration;

use protocols::Symbol;

use crate::{Model, Station};

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: {message}")]
pub struct ScriptError {
    /// Counts from 1.
    pub line: usize,
    pub message: String,
}

/// A script whose every line has been read, with its names checked against its instrument.
#[derive(Debug)]
pub struct Script {
    model: &'static Model,
    /// With their line numbers.
    statements: Vec<(usize, Statement)>,
}

#[derive(Debug)]
enum Statement {
    Protocol(&'static str),
    Change(Change),
    Wait(Duration),
    Send(Vec<Symbol>),
    Discard,
    /// `None` stands for any byte.
    ExpectBytes(Vec<Option<u8>>, Duration),
    ExpectSilence(Duration),
    ExpectDisplay(String, Duration),
    ExpectPaper(String, Duration),
    ExpectValue(Expected, Duration),
    ExpectRefusal(Reason, Change),
}

/// What an instrument or plant can refuse.
#[derive(Debug)]
enum Change {
    Set(Vec<(&'static str, String)>),
    Do(&'static str, String),
    Press(Vec<&'static str>),
}

#[derive(Debug)]
struct Expected {
    spec: &'static device::Spec,
    text: String,
    tolerance: f64,
}

#[derive(Debug)]
enum Reason {
    Code(u8),
    Words(String),
}

impl Script {
    pub fn parse(text: &str) -> Result<Self, ScriptError> {
        parse::script(text, None)
    }

    /// A script for a station whose protocol is already selected. It need not name its instrument.
    pub fn parse_for(text: &str, model: &'static Model) -> Result<Self, ScriptError> {
        parse::script(text, Some(model))
    }

    pub fn model(&self) -> &'static Model {
        self.model
    }

    /// The most simulated time that its waits and expectations can take.
    pub fn longest_wait(&self) -> Duration {
        let wait = |(_, statement): &(usize, Statement)| match statement {
            Statement::Wait(time)
            | Statement::ExpectBytes(_, time)
            | Statement::ExpectSilence(time)
            | Statement::ExpectDisplay(_, time)
            | Statement::ExpectPaper(_, time)
            | Statement::ExpectValue(_, time) => *time,
            _ => Duration::ZERO,
        };
        self.statements.iter().map(wait).sum()
    }

    /// The line of the first statement that takes time or uses the line. A twin with a real host allows none.
    pub fn first_beyond_set_up(&self) -> Option<usize> {
        let is_set_up = |statement: &Statement| match statement {
            Statement::Change(_) | Statement::ExpectRefusal(..) => true,
            Statement::ExpectDisplay(_, time) | Statement::ExpectValue(_, time) => time.is_zero(),
            _ => false,
        };
        self.statements.iter().find(|(_, statement)| !is_set_up(statement)).map(|(line, _)| *line)
    }

    /// Stops at the first statement that fails.
    pub fn run(&self, station: &mut Station) -> Result<(), ScriptError> {
        self.statements.iter().try_for_each(|(line, statement)| {
            run::statement(statement, station).map_err(|message| ScriptError { line: *line, message })
        })
    }
}

/// Reads what may follow `send`: hex bytes and quoted text.
pub fn parse_telegram(text: &str) -> Result<Vec<Symbol>, String> {
    parse::symbols(&token::split(text)?)
}
