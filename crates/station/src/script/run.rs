//! Carrying out statements, and saying what came instead of what was expected.

use std::time::Duration;

use device::Refusal;
use protocols::spell;

use super::{Change, Condition, Reason, Statement};
use crate::input::telegram;
use crate::{Input, Station};

/// How much of unexpected bytes a message shows.
const MOST_SHOWN: usize = 64;
/// So many of the trace's last entries are searched for a frame.
const RECENT_FRAMES: usize = 16;

pub(super) fn statement(statement: &Statement, station: &mut Station) -> Result<(), String> {
    let now = station.now();
    match statement {
        Statement::Protocol(name) => station.select_protocol(name).map_err(|refusal| refusal.to_string())?,
        // A key that the instrument ignores has still been pressed.
        Statement::Change(Change::Press(keys)) => keys.iter().for_each(|key| drop(station.act(key, ""))),
        Statement::Change(change) => make(change, station).map_err(|refusal| refusal.to_string())?,
        Statement::Try(change) => drop(make(change, station)),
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
        Statement::Expect(condition, within) => {
            if !station.advance_until(now + *within, |station| condition.holds(station)) {
                return Err(condition.complaint(station));
            }
        }
        Statement::ExpectRefusal(reason, change) => expect_refusal(reason, make(change, station))?,
    }
    Ok(())
}

impl Condition {
    pub(super) fn holds(&self, station: &Station) -> bool {
        match self {
            Self::Display(text) => display(station).contains(text),
            Self::Paper(text) => station.paper().is_some_and(|paper| paper.contains(text)),
            Self::Frame(text) => recent_frames(station).any(|summary| summary.contains(text)),
            Self::Value(expected) => expected.holds(station),
        }
    }

    pub(super) fn complaint(&self, station: &Station) -> String {
        match self {
            Self::Display(text) => {
                format!("expected {text:?} on the display, but it shows {:?}", display(station))
            }
            Self::Paper(text) => {
                let paper = station.paper().unwrap_or_default();
                let end = &paper[paper.floor_char_boundary(paper.len().saturating_sub(4 * MOST_SHOWN))..];
                format!("expected {text:?} on the paper, but it ends in {end:?}")
            }
            Self::Frame(text) => format!(
                "expected {text:?} in the trace, but its last entry is {:?}",
                recent_frames(station).next().unwrap_or_default()
            ),
            Self::Value(expected) => expected.complaint(station),
        }
    }
}

/// Their meanings, the latest first.
fn recent_frames(station: &Station) -> impl Iterator<Item = String> {
    station.trace().since(station.asked_at).rev().take(RECENT_FRAMES).map(|entry| entry.decode().summary)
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
        Change::Download(values) => station.download(
            &values.iter().map(|(name, text)| ((*name).to_owned(), text.clone())).collect::<Vec<_>>(),
        ),
        Change::Write(name, text) => station.write_register(name, text),
        Change::Poll(on) => station.apply(&Input::Poll(*on)),
        Change::Ask(symbols) => station.apply(&Input::Ask(telegram(symbols))),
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
