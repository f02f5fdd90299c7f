//! What the browser keeps of a trainee's work.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

const FORMAT: &str = "scaletwin-progress";
const VERSION: u64 = 1;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct ExamResult {
    pub instrument: String,
    pub seed: u32,
    /// `2026-01-31 14:05`, local time.
    pub date: String,
    pub seconds: u64,
    pub hints: usize,
    pub inspections: usize,
    /// What was wrong.
    pub fault: String,
    /// Each check, whether it was passed, and what it has measured.
    pub checks: Vec<(String, bool, String)>,
}

impl ExamResult {
    pub fn is_passed(&self) -> bool {
        self.checks.iter().all(|(_, is_passed, _)| *is_passed)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Progress {
    format: String,
    version: u64,
    /// By a lesson's id: the step that was last reached, from 0, and whether it has ever been finished.
    pub lessons: BTreeMap<String, (usize, bool)>,
    /// Oldest first.
    pub exams: Vec<ExamResult>,
}

impl Default for Progress {
    fn default() -> Self {
        Self { format: FORMAT.to_owned(), version: VERSION, lessons: BTreeMap::new(), exams: Vec::new() }
    }
}

impl Progress {
    pub fn read(text: &str) -> Result<Self, String> {
        crate::share::check_header(text.as_bytes(), FORMAT, VERSION)?;
        serde_json::from_str(text).map_err(|error| format!("it is damaged: {error}"))
    }

    pub fn text(&self) -> String {
        serde_json::to_string(self).expect("text always serialises")
    }
}
