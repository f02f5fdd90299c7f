//! Carrying out statements, and saying what came instead of what was expected.

use std::time::Duration;

use device::{Kind, Refusal, Value};
use protocols::spell;

use super::{Change, Expected, Reason, Statement};
use crate::Station;

/// How much of unexpected bytes a message shows.
const MOST_SHOWN: usize = 64;

pub(super) fn statement(statement: &Statement, station: &mut Station) -> Result<(), String> {
    let now = station.now();
    match statement {
        Statement::Protocol(name) => station.select_protocol(name).map_err(|refusal| refusal.to_string())?,
        // A key that the instrument ignores has still been pressed.
        Statement::Change(Change::Press(keys)) => keys.iter().for_each(|key| drop(station.act(key, ""))),
        Statement::Change(change) => make(change, station).map_err(|refusal| refusal.to_string())?,
        Statement::Wait(time) => station.advance_to(now + *time),
        Statement::Send(symbols) => {
            let end = station.send(symbols.iter().copied());
            station.advance_to(end);
        }
        Statement::Discard => station.unread.clear(),
        Statement::ExpectBytes(pattern, within) => expect_bytes(station, pattern, *within)?,
        Statement::ExpectSilence(time) => {
            if station.advance_until(now + *time, |station| !station.unread.is_empty()) {
                let after = station.now() - now;
                return Err(format!(
                    "expected silence for {time:?}, but after {after:?} came {}",
                    unread(station)
                ));
            }
        }
        Statement::ExpectDisplay(text, within) => {
            let shows = |station: &Station| display(station).contains(text);
            if !station.advance_until(now + *within, shows) {
                return Err(format!("expected {text:?} on the display, but it shows {:?}", display(station)));
            }
        }
        Statement::ExpectPaper(text, within) => {
            let paper = |station: &Station| station.paper().unwrap_or_default();
            if !station.advance_until(now + *within, |station| paper(station).contains(text)) {
                let paper = paper(station);
                let end = &paper[paper.floor_char_boundary(paper.len().saturating_sub(4 * MOST_SHOWN))..];
                return Err(format!("expected {text:?} on the paper, but it ends in {end:?}"));
            }
        }
        Statement::ExpectValue(expected, within) => {
            let value = |station: &Station| station.get(expected.spec.name).unwrap_or(Value::None);
            if !station.advance_until(now + *within, |station| expected.is_met_by(&value(station))) {
                let Expected { spec, text, tolerance } = expected;
                let tolerance = if *tolerance > 0.0 { format!(" +- {tolerance}") } else { String::new() };
                return Err(format!(
                    "expected {} to be {text}{tolerance}, but it is {}",
                    spec.name,
                    spec.show(&value(station))
                ));
            }
        }
        Statement::ExpectRefusal(reason, change) => expect_refusal(reason, make(change, station))?,
    }
    Ok(())
}

/// Its lines, without the spaces at their ends.
fn display(station: &Station) -> String {
    station.panel().display.iter().map(|line| line.trim_end()).collect::<Vec<_>>().join("\n")
}

fn make(change: &Change, station: &mut Station) -> Result<(), Refusal> {
    match change {
        Change::Set(values) => values.iter().try_for_each(|(name, text)| station.set(name, text)),
        Change::Do(name, argument) => station.act(name, argument),
        Change::Press(keys) => keys.iter().try_for_each(|key| station.act(key, "")),
    }
}

fn expect_refusal(reason: &Reason, result: Result<(), Refusal>) -> Result<(), String> {
    let (wanted, met) = match reason {
        Reason::Code(code) => {
            (code.to_string(), result.as_ref().is_err_and(|refusal| refusal.code == Some(*code)))
        }
        Reason::Words(words) => {
            (format!("{words:?}"), result.as_ref().is_err_and(|refusal| refusal.to_string().contains(words)))
        }
    };
    match result {
        _ if met => Ok(()),
        Ok(()) => Err(format!("expected refusal {wanted}, but it was accepted")),
        Err(refusal) => Err(format!("expected refusal {wanted}, but got: {refusal}")),
    }
}

fn expect_bytes(station: &mut Station, pattern: &[Option<u8>], within: Duration) -> Result<(), String> {
    let complete =
        station.advance_until(station.now() + within, |station| station.unread.len() >= pattern.len());
    let wrong = pattern
        .iter()
        .zip(&station.unread)
        .position(|(wanted, byte)| wanted.is_some_and(|wanted| wanted != *byte));
    let problem = match wrong {
        None if complete => {
            station.unread.drain(..pattern.len());
            return Ok(());
        }
        None => format!("within {within:?}"),
        Some(at) => format!("byte {} differs:", at + 1),
    };
    let runs = pattern.chunk_by(|a, b| a.is_some() && b.is_some());
    let spelt = |run: &[Option<u8>]| match run.iter().copied().collect::<Option<Vec<u8>>>() {
        Some(bytes) => spell(&bytes),
        None => "??".to_owned(),
    };
    Err(format!(
        "expected {}, but {problem} came {}",
        runs.map(spelt).collect::<Vec<_>>().join(" "),
        unread(station)
    ))
}

fn unread(station: &Station) -> String {
    let bytes: Vec<u8> = station.unread.iter().copied().take(MOST_SHOWN).collect();
    if bytes.is_empty() { "nothing".to_owned() } else { spell(&bytes) }
}

impl Expected {
    fn is_met_by(&self, value: &Value) -> bool {
        let unit = match value {
            Value::Weight(weight) => weight.unit.symbol(),
            _ => self.spec.kind.unit(),
        };
        let number =
            Kind::real(f64::MIN, f64::MAX, unit).parse(&self.text, value).and_then(|wanted| wanted.number());
        match (number, value.number()) {
            // The small margin keeps a difference that equals the tolerance inside it.
            (Some(wanted), Some(found)) => (found - wanted).abs() <= self.tolerance + 1e-9,
            _ => {
                self.spec.kind.parse(&self.text, value).as_ref() == Some(value)
                    || value.to_string().eq_ignore_ascii_case(&self.text)
            }
        }
    }
}
