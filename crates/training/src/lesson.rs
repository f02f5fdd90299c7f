//! A lesson, an exam or a tour. `docs/lessons.md` describes their files.

use std::time::Duration;

use station::{Model, Script};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Text {
    pub(crate) english: String,
    pub(crate) german: Option<String>,
}

impl Text {
    /// English where the file has no such translation.
    pub fn get(&self, language: &str) -> &str {
        self.german.as_ref().filter(|_| language == "de").unwrap_or(&self.english)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Lesson,
    Exam,
    Tour,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Point {
    /// Of a key or a setting.
    Name(String),
    /// On a button, a tab or a field of the page, in English.
    Label(String),
}

/// In an exam, one of the faults that can be drawn, or one of the checks.
#[derive(Clone, Debug)]
pub struct Step {
    pub(crate) line: usize,
    pub task: Text,
    pub why: Vec<Text>,
    pub hints: Vec<Text>,
    /// What no manual confirms.
    pub assumed: Option<Text>,
    pub points: Vec<Point>,
    pub(crate) given: Script,
    pub(crate) goals: Script,
    pub(crate) hold: Duration,
    pub(crate) speed: u32,
    pub(crate) solution: Script,
}

impl Step {
    /// Without a goal, it is only read.
    pub fn has_goal(&self) -> bool {
        !self.goals.is_empty()
    }
}

#[derive(Clone, Debug)]
pub struct Lesson {
    pub(crate) source: String,
    pub(crate) seed: u32,
    pub model: &'static Model,
    pub kind: Kind,
    pub title: Text,
    pub about: Vec<Text>,
    pub(crate) set_up: Script,
    pub steps: Vec<Step>,
    pub(crate) checks: Vec<Step>,
}

impl Lesson {
    pub fn source(&self) -> &str {
        &self.source
    }

    pub fn seed(&self) -> u32 {
        self.seed
    }

    /// All its texts.
    pub fn texts(&self) -> impl Iterator<Item = &Text> {
        let of_steps = self.steps.iter().chain(&self.checks).flat_map(|step| {
            [&step.task].into_iter().chain(&step.why).chain(&step.hints).chain(&step.assumed)
        });
        [&self.title].into_iter().chain(&self.about).chain(of_steps)
    }
}
