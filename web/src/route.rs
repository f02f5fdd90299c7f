//! What the page's fragment asks for.

use crate::browser::window;
use crate::catalogue::Listed;
use crate::link::Mode;

#[derive(Clone, PartialEq)]
pub(crate) enum Route {
    Start,
    Learn,
    Demo,
    Connect,
    Bench(&'static Listed, Option<Intent>),
    Share(String),
}

#[derive(Clone, PartialEq)]
pub(crate) enum Intent {
    /// It only shows that mode's card. No address opens a port.
    Mode(Mode),
    /// By its name, from this step on, counted from 0.
    Lesson(String, usize),
    Exam(u32),
    Tour,
    Demo,
    /// What is in the editor.
    Draft,
    Record,
}

impl Route {
    pub(crate) fn in_address() -> Self {
        let fragment = window().location().hash().unwrap_or_default();
        let parts: Vec<&str> = fragment.trim_start_matches('#').split('/').collect();
        let Some(instrument) = Listed::find(parts[0]) else {
            return match parts[..] {
                ["learn"] => Self::Learn,
                ["demo"] => Self::Demo,
                ["connect"] => Self::Connect,
                ["share", data, ..] => Self::Share(data.to_owned()),
                _ => Self::Start,
            };
        };
        let intent = match parts[1..] {
            ["lesson", name] => Some(Intent::Lesson(name.to_owned(), 0)),
            ["lesson", name, step] => {
                Some(Intent::Lesson(name.to_owned(), step.parse::<usize>().unwrap_or(1).saturating_sub(1)))
            }
            ["exam", seed] => seed.parse().ok().map(Intent::Exam),
            ["tour"] => Some(Intent::Tour),
            ["demo"] => Some(Intent::Demo),
            ["draft"] => Some(Intent::Draft),
            ["record"] => Some(Intent::Record),
            [word] => {
                Mode::ALL.into_iter().find(|mode| mode.title().eq_ignore_ascii_case(word)).map(Intent::Mode)
            }
            _ => None,
        };
        Self::Bench(instrument, intent)
    }
}

pub(crate) fn go_to(fragment: &str) {
    let _ = window().location().set_hash(fragment);
}

/// An exam with a seed of its own.
pub(crate) fn new_exam(instrument: &str) -> String {
    format!("#{instrument}/exam/{}", 1 + (js_sys::Math::random() * 99_999.0) as u32)
}
