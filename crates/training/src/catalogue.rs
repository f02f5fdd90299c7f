//! The lessons, exams and tours that come with Scaletwin.

use station::Model;

use crate::parse::heading;
use crate::{Kind, Lesson, Text};

static FILES: &[(&str, &str, &str)] = include!(concat!(env!("OUT_DIR"), "/lessons.rs"));

#[derive(Clone, Debug, PartialEq)]
pub struct Shipped {
    pub model: &'static Model,
    /// Its file's name, without the number that orders it. Addresses and stored progress have it.
    pub name: &'static str,
    pub kind: Kind,
    pub title: Text,
    pub about: Text,
    pub source: &'static str,
}

impl Shipped {
    pub fn all() -> impl Iterator<Item = Self> {
        FILES.iter().map(|&(model, name, source)| {
            let (kind, texts) = heading(source).expect("a shipped file has a heading");
            let [title, about] = [0, 1].map(|at| texts.get(at).cloned().unwrap_or_default());
            let name = name.trim_start_matches(|c: char| c.is_ascii_digit() || c == '-');
            Self {
                model: Model::find(model).expect("a folder for each instrument"),
                name,
                kind,
                title,
                about,
                source,
            }
        })
    }

    /// An instrument's exam is called `exam`, and its tour `tour`.
    pub fn find(model: &Model, name: &str) -> Option<Self> {
        Self::all().find(|shipped| shipped.model == model && shipped.name == name)
    }

    pub fn of(lesson: &Lesson) -> Option<Self> {
        Self::all().find(|shipped| shipped.source == lesson.source)
    }

    /// Such as `pr5211/first-look`.
    pub fn id(&self) -> String {
        format!("{}/{}", self.model.name, self.name)
    }

    pub fn lesson(&self, seed: u32) -> Lesson {
        Lesson::parse(self.source, seed).expect("the tests play every shipped file")
    }
}
