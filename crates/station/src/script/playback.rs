//! A script at a pace that can be watched.

use std::time::Duration;

use super::{Change, Script, ScriptError, Statement, run};
use crate::Station;

/// After each key or change.
const PAUSE: Duration = Duration::from_millis(600);

#[derive(Clone, Debug)]
pub struct Playback {
    script: Script,
    /// The statement, and the key within it.
    at: (usize, usize),
    /// When the present statement or pause began.
    since: Duration,
    pause: Duration,
    touched: Vec<&'static str>,
}

impl Playback {
    pub fn new(script: Script, now: Duration) -> Self {
        Self { script, at: (0, 0), since: now, pause: PAUSE, touched: Vec::new() }
    }

    /// The keys or settings that it has just worked.
    pub fn touched(&self) -> &[&'static str] {
        &self.touched
    }

    /// How long it has been waiting for the same thing.
    pub fn waited(&self, now: Duration) -> Duration {
        now.saturating_sub(self.since)
    }

    /// Plays until the station's time is `end`, or with `true` until the script is over.
    pub fn advance(&mut self, station: &mut Station, end: Duration) -> Result<bool, ScriptError> {
        loop {
            if !self.pause.is_zero() {
                station.advance_to(end.min(self.since + self.pause));
                if station.now() < self.since + self.pause {
                    return Ok(false);
                }
                (self.since, self.pause) = (station.now(), Duration::ZERO);
                self.touched.clear();
            }
            let Some((line, statement)) = self.script.statements.get(self.at.0) else { return Ok(true) };
            let fail = |message| ScriptError { line: *line, message };
            let mut next = (self.at.0 + 1, 0);
            match statement {
                Statement::Wait(time) => self.pause = *time,
                Statement::Expect(condition, within) => match station
                    .advance_until(end.min(self.since + *within), |station| condition.holds(station))
                {
                    true => {}
                    false if station.now() < self.since + *within => return Ok(false),
                    false => return Err(fail(condition.complaint(station))),
                },
                Statement::Change(Change::Press(keys)) => {
                    let key = keys[self.at.1];
                    let _ = station.act(key, "");
                    (self.touched, self.pause) = (vec![key], PAUSE);
                    if self.at.1 + 1 < keys.len() {
                        next = (self.at.0, self.at.1 + 1);
                    }
                }
                other => {
                    run::statement(other, station).map_err(fail)?;
                    self.pause = PAUSE;
                    self.touched = match other {
                        Statement::Change(Change::Set(values) | Change::Download(values)) => {
                            values.iter().map(|(name, _)| *name).collect()
                        }
                        Statement::Change(Change::Do(name, _)) => vec![name],
                        _ => Vec::new(),
                    };
                }
            }
            (self.at, self.since) = (next, station.now());
        }
    }
}
