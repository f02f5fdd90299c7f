//! A lesson, a demo or a link on the page, while the user's own station waits.

use std::time::Duration;

use station::Station;
use training::{Course, Kind, Recorder};

use super::{Pace, Simulation, Twin};

#[derive(Clone)]
pub(crate) enum Activity {
    Free,
    /// With when it began, on the page's clock.
    Course(Box<Course>, Duration),
    Recording(Recorder),
}

impl Simulation {
    pub(crate) fn course(&self) -> Option<&Course> {
        if let Activity::Course(course, _) = &self.activity { Some(course) } else { None }
    }

    pub(crate) fn is_guest(&self) -> bool {
        self.own.is_some()
    }

    /// An exam's past would show its fault, and a recording has only one way.
    pub(crate) fn can_rewind(&self) -> bool {
        let is_open = self.course().is_none_or(|course| course.lesson().kind != Kind::Exam)
            && !matches!(self.activity, Activity::Recording(_));
        is_open && self.station.timeline().is_some()
    }

    pub(super) fn showing_speed(&self) -> Option<u32> {
        self.course()?.showing_speed(self.station.now())
    }

    pub(crate) fn advance_to(&mut self, end: Duration) {
        match &mut self.activity {
            Activity::Course(course, _) => course.advance(&mut self.station, end),
            _ => self.station.advance_to(end),
        }
    }

    /// An input may pass a step while the clock is paused.
    pub(super) fn look_at_goals(&mut self) {
        if self.pace == Pace::Own && self.paused && self.course().is_some() && !self.station.is_looking_back()
        {
            self.advance_to(self.station.now());
        }
    }
}

impl Twin {
    pub(crate) fn host(&self, station: Station, activity: Activity) {
        self.change(|simulation| {
            simulation.station.return_to_present();
            simulation.keep();
            let before = simulation.put(station);
            simulation.own.get_or_insert(before);
            (simulation.activity, simulation.speed, simulation.paused) = (activity, 1, false);
        });
    }

    pub(crate) fn back_to_own(&self) {
        self.change(|simulation| {
            simulation.own.take().into_iter().for_each(|own| drop(simulation.put(own)));
            (simulation.activity, simulation.speed) = (Activity::Free, 1);
            if simulation.station.inspections().is_some() {
                simulation.station.unveil();
            }
        });
    }

    pub(crate) fn keep_guest(&self) {
        self.change(|simulation| simulation.own = None);
    }

    pub(crate) fn with_course<T>(&self, change: impl FnOnce(&mut Course, &mut Station) -> T) -> Option<T> {
        self.change(|simulation| match &mut simulation.activity {
            Activity::Course(course, _) => Some(change(course, &mut simulation.station)),
            _ => None,
        })
    }
}
