//! Whether a file works: its solutions pass it, and doing nothing does not.

use std::rc::Rc;
use std::time::Duration;

use station::{ScriptError, Station};

use crate::{Course, Kind, Lesson, draw};

/// How long a step is left alone to see whether it passes by itself, and how long its goals may take after its solution.
const IDLE: Duration = Duration::from_secs(60);
const LONGEST_SHOWING: Duration = Duration::from_secs(3600);
/// Each case of an exam is tried with this many seeds.
const DRAWS: usize = 2;

fn error(line: usize, message: impl Into<String>) -> Result<(), ScriptError> {
    Err(ScriptError { line, message: message.into() })
}

impl Course {
    /// Whether the step is left within this time.
    fn run_for(&mut self, station: &mut Station, time: Duration) -> bool {
        let position = self.position();
        self.advance(station, station.now() + time);
        self.position() > position
    }

    fn show_to_the_end(&mut self, station: &mut Station) -> Result<(), ScriptError> {
        let (position, end) = (self.position(), station.now() + LONGEST_SHOWING);
        while self.is_showing() && self.position() == position && station.now() < end {
            self.run_for(station, Duration::from_secs(1));
        }
        self.problem.take().map_or(Ok(()), Err)
    }

    /// Plays the solutions of the steps before this one.
    pub fn skip_to(&mut self, station: &mut Station, position: usize) -> Result<(), ScriptError> {
        while let Some(step) = self.step().filter(|_| self.position() < position).cloned() {
            let before = self.position();
            if self.lesson().kind == Kind::Lesson && !step.has_goal() {
                self.read_on(station);
            } else {
                self.show(station);
                self.show_to_the_end(station)?;
            }
            if self.position() == before && !self.run_for(station, IDLE + step.hold) {
                step.goals.run(station)?;
                return error(step.line, "after its solution, this step's goals do not hold for long enough");
            }
            self.problem.take().map_or(Ok(()), Err)?;
        }
        Ok(())
    }
}

impl Lesson {
    /// The station on which it begins.
    pub fn station(&self) -> Station {
        if self.kind == Kind::Tour { Station::demo(self.model) } else { Station::new(self.model) }
    }

    /// Returns the station as the last solution has left it.
    pub fn verify(&self) -> Result<Station, ScriptError> {
        let mut station = self.station();
        match self.kind {
            Kind::Exam => self.verify_exam()?,
            Kind::Tour => drop(self.play_tour(&mut station)?),
            Kind::Lesson => self.verify_lesson(&mut station)?,
        }
        Ok(station)
    }

    /// Returns how long it takes to watch.
    pub fn play_tour(&self, station: &mut Station) -> Result<Duration, ScriptError> {
        let (mut course, mut watched) = (Course::begin(Rc::new(self.clone()), station)?, Duration::ZERO);
        for (position, step) in self.steps.iter().enumerate() {
            let start = station.now();
            course.skip_to(station, position + 1)?;
            watched += (station.now() - start) / step.speed;
        }
        Ok(watched)
    }

    fn verify_lesson(&self, station: &mut Station) -> Result<(), ScriptError> {
        if !self.steps.iter().any(|step| step.has_goal() && step.solution.has_inputs()) {
            return error(
                self.steps[0].line,
                "doing nothing passes this lesson: no step has a `goal` and a solution that does something",
            );
        }
        let mut course = Course::begin(Rc::new(self.clone()), station)?;
        for (position, step) in self.steps.iter().enumerate() {
            if !step.has_goal() && !step.solution.is_empty() {
                return error(step.line, "this step has a solution, but no `goal`");
            }
            if step.solution.has_inputs() && course.clone().run_for(&mut station.fork(), IDLE + step.hold) {
                return error(step.line, "doing nothing passes this step");
            }
            course.skip_to(station, position + 1)?;
        }
        Ok(())
    }

    fn verify_exam(&self) -> Result<(), ScriptError> {
        let failed = |course: &Course, station: &Station| {
            course.judge(station).iter().position(|verdict| !verdict.is_passed)
        };
        let mut sound = Station::new(self.model);
        if let Some(check) = failed(&Course::with_hidden_faults(Rc::new(self.clone()), &mut sound), &sound) {
            return error(self.checks[check].line, "the factory station fails this check");
        }
        for (index, case) in self.steps.iter().enumerate() {
            for seed in (1..)
                .filter(|seed| draw::below(self.steps.len() as u64, *seed, 0) == index as u64)
                .take(DRAWS)
            {
                let mut station = Station::new(self.model);
                let mut course = Course::begin(Rc::new(Self::parse(&self.source, seed)?), &mut station)?;
                if failed(&course, &station).is_none() {
                    return error(case.line, format!("doing nothing passes this case, with seed {seed}"));
                }
                course.show(&mut station);
                course.show_to_the_end(&mut station)?;
                if let Some(check) = failed(&course, &station) {
                    let mut copy = station.fork();
                    let reason = self.checks[..=check]
                        .iter()
                        .find_map(|check| check.solution.run(&mut copy).err())
                        .map(|error| error.to_string());
                    return error(
                        case.line,
                        format!(
                            "with seed {seed}, this case's solution fails in {}",
                            reason.unwrap_or_default()
                        ),
                    );
                }
            }
        }
        Ok(())
    }
}
