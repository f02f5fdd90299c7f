//! Lessons, exams and tours, as script files; a customer's demo; and the links that share a situation.

mod catalogue;
mod course;
mod customer;
mod draw;
mod lesson;
mod parse;
mod progress;
mod recorder;
mod share;
mod verify;

pub use catalogue::Shipped;
pub use course::{Course, Verdict};
pub use customer::Customer;
pub use lesson::{Kind, Lesson, Point, Step, Text};
pub use progress::{ExamResult, Progress};
pub use recorder::Recorder;
pub use share::{Opening, Situation};
