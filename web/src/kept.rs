//! What the browser keeps besides the stations: progress, a lesson's draft, and customers.

use station::Model;
use training::{Customer, ExamResult, Progress};

use crate::browser::storage;

pub(crate) const PROGRESS: &str = "progress";
pub(crate) const DRAFT: &str = "lesson-draft";

/// What cannot be read stays untouched.
pub(crate) fn progress() -> Result<Progress, String> {
    storage::read(PROGRESS).map_or_else(|| Ok(Progress::default()), |text| Progress::read(&text))
}

/// It is read anew each time, so that two tabs add to each other.
fn note(change: impl FnOnce(&mut Progress)) {
    if let Ok(mut progress) = progress() {
        change(&mut progress);
        storage::remember(PROGRESS, &progress.text());
    }
}

pub(crate) fn note_step(lesson: &str, position: usize, is_finished: bool) {
    note(|progress| {
        let (step, was_finished) = progress.lessons.entry(lesson.to_owned()).or_default();
        (*step, *was_finished) =
            (if is_finished { 0 } else { position.max(*step) }, *was_finished || is_finished);
    });
}

pub(crate) fn note_exam(result: &ExamResult) {
    note(|progress| progress.exams.push(result.clone()));
}

pub(crate) fn forget_progress() {
    storage::remember(PROGRESS, &Progress::default().text());
}

pub(crate) fn draft() -> String {
    storage::read(DRAFT).unwrap_or_default()
}

pub(crate) fn set_draft(text: &str) {
    storage::remember(DRAFT, text);
}

pub(crate) fn customer(model: &Model) -> Customer {
    storage::read(&format!("customer.{}", model.name))
        .and_then(|text| serde_json::from_str(&text).ok())
        .unwrap_or_default()
}

pub(crate) fn set_customer(model: &Model, customer: &Customer) {
    storage::remember(
        &format!("customer.{}", model.name),
        &serde_json::to_string(customer).unwrap_or_default(),
    );
}
