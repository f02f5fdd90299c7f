//! Somebody's way through a lesson, an exam or a tour.

use std::rc::Rc;
use std::time::Duration;

use device::{Spec, Value};
use serde::{Deserialize, Serialize};
use station::{Playback, ScriptError, Station};

use crate::{Kind, Lesson, Step, Text, draw};

/// How often the goals are looked at, however fast the clock runs.
const GLANCE: Duration = Duration::from_millis(100);
/// A long wait is shown faster and faster, up to this.
const FASTEST_SHOWING: u64 = 100;

/// Links store it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Place {
    /// When each step began, in nanoseconds. There is one more than there are steps once it is finished.
    pub(crate) starts: Vec<u64>,
    /// How many of this step's hints are open.
    open_hints: usize,
    hints_used: usize,
    steps_shown: usize,
    /// An instructor has set the faults by hand, in place of a case.
    is_by_hand: bool,
}

#[derive(Clone)]
pub struct Course {
    lesson: Rc<Lesson>,
    pub(crate) place: Place,
    held_since: Option<Duration>,
    playback: Option<Playback>,
    /// Why the last showing has stopped short, or what the file gives cannot be done.
    pub problem: Option<ScriptError>,
}

/// A check of an exam, with the values that it has compared.
#[derive(Clone, Debug, PartialEq)]
pub struct Verdict {
    pub check: Text,
    pub is_passed: bool,
    pub values: Vec<(&'static Spec, Value)>,
}

impl Course {
    pub(crate) fn at(lesson: Rc<Lesson>, mut place: Place) -> Self {
        place.starts.truncate(lesson.steps.len() + 1);
        if place.starts.is_empty() {
            place.starts.push(0);
        }
        Self { lesson, place, held_since: None, playback: None, problem: None }
    }

    /// A lesson or an exam begins on a factory station, and a tour on a demo.
    pub fn begin(lesson: Rc<Lesson>, station: &mut Station) -> Result<Self, ScriptError> {
        station.keep_history();
        lesson.set_up.run(station)?;
        let mut course = Self::at(lesson, Place::default());
        course.place.starts.clear();
        course.enter(station);
        if course.lesson.kind == Kind::Exam {
            station.veil();
        }
        course.problem.take().map_or(Ok(course), Err)
    }

    /// An exam on whatever is wrong with this station.
    pub fn with_hidden_faults(exam: Rc<Lesson>, station: &mut Station) -> Self {
        station.veil();
        Self::at(exam, Place { is_by_hand: true, ..Place::default() })
    }

    pub fn lesson(&self) -> &Rc<Lesson> {
        &self.lesson
    }

    /// From 0. It is the number of steps once the course is finished.
    pub fn position(&self) -> usize {
        self.place.starts.len() - 1
    }

    /// The present step, or the exam's case.
    pub fn step(&self) -> Option<&Step> {
        self.step_at(self.position())
    }

    fn step_at(&self, position: usize) -> Option<&Step> {
        let steps = &self.lesson.steps;
        match self.lesson.kind {
            Kind::Exam if self.place.is_by_hand => None,
            Kind::Exam => steps.get(draw::below(steps.len() as u64, self.lesson.seed, 0) as usize),
            Kind::Lesson | Kind::Tour => steps.get(position),
        }
    }

    pub fn is_finished(&self) -> bool {
        self.lesson.kind != Kind::Exam && self.step().is_none()
    }

    fn enter(&mut self, station: &mut Station) {
        self.problem = self.step_at(self.place.starts.len()).and_then(|step| step.given.run(station).err());
        self.place.starts.push(station.now().as_nanos() as u64);
        (self.place.open_hints, self.held_since, self.playback) = (0, None, None);
        if self.lesson.kind == Kind::Tour {
            self.playback = self.step().map(|step| Playback::new(step.solution.clone(), station.now()));
        }
    }

    /// Goes on from a step that is only read.
    pub fn read_on(&mut self, station: &mut Station) {
        station.go_on_from_here();
        self.follow_rewind(station);
        if self.lesson.kind == Kind::Lesson && self.step().is_some_and(|step| !step.has_goal()) {
            self.enter(station);
        }
    }

    pub fn open_hints(&self) -> &[Text] {
        self.step().map_or(&[], |step| &step.hints[..self.place.open_hints.min(step.hints.len())])
    }

    pub fn has_more_hints(&self) -> bool {
        self.step().is_some_and(|step| self.place.open_hints < step.hints.len())
    }

    pub fn open_hint(&mut self) {
        if self.has_more_hints() {
            self.place.open_hints += 1;
            self.place.hints_used = self.place.hints_used.saturating_add(1);
        }
    }

    pub fn hints_used(&self) -> usize {
        self.place.hints_used
    }

    pub fn steps_shown(&self) -> usize {
        self.place.steps_shown
    }

    /// Goes back to where the step began, and plays its solution.
    pub fn show(&mut self, station: &mut Station) {
        station.return_to_present();
        station.look_back(Duration::from_nanos(self.place.starts[self.position()]));
        station.go_on_from_here();
        self.playback = self.step().map(|step| Playback::new(step.solution.clone(), station.now()));
        (self.place.steps_shown, self.held_since, self.problem) =
            (self.place.steps_shown.saturating_add(1), None, None);
    }

    pub fn stop_showing(&mut self) {
        self.playback = None;
    }

    pub fn is_showing(&self) -> bool {
        self.playback.is_some()
    }

    /// The keys or settings that the showing has just worked.
    pub fn touched(&self) -> &[&'static str] {
        self.playback.as_ref().map_or(&[], Playback::touched)
    }

    /// How fast the clock runs while it shows.
    pub fn showing_speed(&self, now: Duration) -> Option<u32> {
        let playback = self.playback.as_ref()?;
        Some(if self.lesson.kind == Kind::Tour {
            self.step()?.speed
        } else {
            playback.waited(now).as_secs().clamp(1, FASTEST_SHOWING) as u32
        })
    }

    fn follow_rewind(&mut self, station: &Station) {
        let now = station.now().as_nanos() as u64;
        while self.place.starts.len() > 1 && self.place.starts.pop_if(|start| *start > now).is_some() {
            (self.place.open_hints, self.playback) = (0, None);
        }
        self.held_since = self.held_since.filter(|since| *since <= station.now());
    }

    /// Moves the station on. It stops early where a step ends.
    pub fn advance(&mut self, station: &mut Station, end: Duration) {
        station.go_on_from_here();
        self.follow_rewind(station);
        loop {
            let next = end.min(station.now() + GLANCE);
            let is_over = match self.playback.as_mut().map(|playback| playback.advance(station, next)) {
                Some(Ok(is_over)) => is_over,
                Some(Err(problem)) => {
                    (self.problem, self.playback) = (Some(problem), None);
                    false
                }
                None => {
                    station.advance_to(next);
                    false
                }
            };
            self.playback.take_if(|_| is_over);
            if is_over && self.lesson.kind == Kind::Tour || self.is_passed(station) {
                return self.enter(station);
            }
            if station.now() >= end {
                return;
            }
        }
    }

    fn is_passed(&mut self, station: &Station) -> bool {
        let hold = self
            .step()
            .filter(|step| self.lesson.kind == Kind::Lesson && step.has_goal() && step.goals.holds(station))
            .map(|step| step.hold);
        self.held_since = hold.map(|_| self.held_since.unwrap_or(station.now()));
        self.held_since.zip(hold).is_some_and(|(since, hold)| station.now() >= since + hold)
    }

    /// Puts a copy of the station through the exam's checks, one after the other.
    pub fn judge(&self, station: &Station) -> Vec<Verdict> {
        let mut copy = station.fork();
        let judge = |check: &Step| {
            let is_passed = check.solution.run(&mut copy).is_ok();
            let values = check
                .solution
                .values()
                .into_iter()
                .map(|spec| (spec, copy.get(spec.name).unwrap_or(Value::None)));
            Verdict { check: check.task.clone(), is_passed, values: values.collect() }
        };
        self.lesson.checks.iter().map(judge).collect()
    }
}
