//! The simulated station, on the page's clock and in the browser's storage.

mod guest;

use std::cell::{Ref, RefCell};
use std::rc::Rc;
use std::time::Duration;

use device::{Refusal, Timing};
use station::{Model, Station};
use yew::Callback;

pub(crate) use self::guest::Activity;
use crate::browser::{clock, storage};

pub(crate) const STEP: Duration = Duration::from_millis(100);
pub(crate) const TRACE_CAPACITY: usize = 1_000_000;
/// Inputs and commands also write to the EAROM, so it is looked at this often.
const KEEP_PERIOD: Duration = Duration::from_secs(1);
/// How long a tick may compute, at least and at most. Simulated time beyond that is let go.
const BUDGET: [Duration; 2] = [Duration::from_millis(20), Duration::from_millis(500)];

#[derive(Clone, PartialEq)]
pub(crate) enum StorageTrouble {
    /// What is stored stays untouched until the user gives it up.
    Unreadable {
        reason: String,
        text: String,
    },
    Unwritable(String),
    /// Another tab has stored its own. That stays until the user chooses.
    Overtaken,
}

/// Whose clock the station is on.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Pace {
    Own,
    /// It answers a real host.
    Real,
    /// It stands in for a twin in the program, and nothing of it is stored.
    Native,
}

pub(crate) struct Simulation {
    pub(crate) pace: Pace,
    pub(crate) station: Station,
    /// Counts the stations that the page has had.
    pub(crate) generation: u32,
    /// Counts the inputs, which change the station even while it is paused.
    pub(crate) changes: u64,
    pub(crate) ticks: u64,
    pub(crate) speed: u32,
    pub(crate) paused: bool,
    pub(crate) activity: Activity,
    /// The user's own station, while a lesson, a demo or a link has the page. It is what stays stored.
    own: Option<Station>,
    /// It looks back only to show a frame's moment, so an input is meant for the present.
    is_peeking: bool,
    pub(crate) trouble: Option<StorageTrouble>,
    ticked: Duration,
    kept: Option<Duration>,
    /// The memory as it was when last stored or read. An idle tab so has nothing to store.
    memory: String,
    /// What the storage held then.
    stored: Option<String>,
}

impl Simulation {
    pub(crate) fn is_running(&self) -> bool {
        !self.paused && !self.station.is_looking_back()
    }

    /// It differs for each station, and for each future of one.
    pub(crate) fn source(&self) -> u32 {
        self.generation << 16 ^ self.station.branches()
    }

    fn put(&mut self, mut station: Station) -> Station {
        station.set_trace_capacity(TRACE_CAPACITY);
        station.keep_history();
        self.generation += 1;
        std::mem::replace(&mut self.station, station)
    }

    /// Catches up with the real time since the last call, however long a hidden tab has made that.
    fn advance(&mut self, is_running: bool) {
        // Whole milliseconds keep a link short.
        let now = Duration::from_millis(clock().as_millis() as u64);
        let elapsed = now.saturating_sub(std::mem::replace(&mut self.ticked, now));
        let speed = match self.pace {
            Pace::Real => 1,
            Pace::Own if is_running && self.is_running() => self.showing_speed().unwrap_or(self.speed),
            _ => return,
        };
        let end = self.station.now() + elapsed * speed;
        let give_up = now + (elapsed / 2).clamp(BUDGET[0], BUDGET[1]);
        while self.station.now() < end && clock() < give_up {
            self.advance_to(end.min(self.station.now() + Duration::from_secs(5)));
        }
        if self.kept.is_none_or(|kept| now >= kept + KEEP_PERIOD) {
            self.keep();
        }
    }

    fn note_input(&mut self) {
        self.changes += 1;
        self.keep();
    }

    fn keep(&mut self) {
        if self.pace == Pace::Native || self.own.is_some() || self.station.is_looking_back() {
            return;
        }
        self.kept = Some(clock());
        let memory = self.station.save_memory();
        if memory == self.memory || matches!(self.trouble, Some(StorageTrouble::Unreadable { .. })) {
            return;
        }
        let name = self.station.model().name;
        self.trouble = match storage::read(name) {
            Some(other) if Some(&other) != self.stored.as_ref() => Some(StorageTrouble::Overtaken),
            _ => storage::write(name, &memory).err().map(StorageTrouble::Unwritable),
        };
        if self.trouble.is_none() {
            (self.memory, self.stored) = (memory.clone(), Some(memory));
        }
    }
}

#[derive(Clone)]
pub(crate) struct Twin {
    state: Rc<RefCell<Simulation>>,
    redraw: Callback<()>,
}

impl PartialEq for Twin {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.state, &other.state)
    }
}

impl Twin {
    /// The stored station, as after a power failure, or else the demo.
    pub(crate) fn open(model: &'static Model, redraw: Callback<()>) -> Self {
        let stored = storage::read(model.name).map(|text| {
            Station::from_memory(model, &text)
                .map_err(|error| StorageTrouble::Unreadable { reason: error.to_string(), text })
        });
        let (station, trouble) = match stored {
            Some(Ok(station)) => (station, None),
            other => (Station::demo(model), other.and_then(Result::err)),
        };
        Self::with(station, Pace::Own, trouble, redraw)
    }

    pub(crate) fn with(
        mut station: Station,
        pace: Pace,
        trouble: Option<StorageTrouble>,
        redraw: Callback<()>,
    ) -> Self {
        station.set_trace_capacity(TRACE_CAPACITY);
        if pace == Pace::Own {
            station.keep_history();
        }
        let (memory, now) = (station.save_memory(), Duration::from_millis(clock().as_millis() as u64));
        let simulation = Simulation {
            stored: storage::read(station.model().name),
            pace,
            station,
            generation: 0,
            changes: 0,
            ticks: 0,
            speed: 1,
            paused: false,
            activity: Activity::Free,
            own: None,
            is_peeking: false,
            trouble,
            ticked: now,
            kept: Some(now),
            memory,
        };
        Self { state: Rc::new(RefCell::new(simulation)), redraw }
    }

    pub(crate) fn read(&self) -> Ref<'_, Simulation> {
        self.state.borrow()
    }

    pub(crate) fn change<T>(&self, change: impl FnOnce(&mut Simulation) -> T) -> T {
        self.change_and(change, Simulation::note_input)
    }

    fn change_and<T>(&self, change: impl FnOnce(&mut Simulation) -> T, then: fn(&mut Simulation)) -> T {
        let mut simulation = self.state.borrow_mut();
        if std::mem::take(&mut simulation.is_peeking) {
            simulation.station.return_to_present();
        }
        let result = change(&mut simulation);
        simulation.look_at_goals();
        then(&mut simulation);
        drop(simulation);
        self.redraw.emit(());
        result
    }

    pub(crate) fn set(&self, name: &str, text: &str) -> Result<(), Refusal> {
        self.change(|simulation| simulation.station.set(name, text))
    }

    pub(crate) fn act(&self, name: &str, argument: &str) -> Result<(), Refusal> {
        self.change(|simulation| simulation.station.act(name, argument))
    }

    /// For a control that can only give allowed values.
    pub(crate) fn setter(&self, name: &'static str) -> Callback<String> {
        let twin = self.clone();
        Callback::from(move |text: String| drop(twin.set(name, &text)))
    }

    /// For keys, whose refusal the instrument shows by itself. While the clock runs, the display comes first, and
    /// storing and the other cards follow with the ticks.
    pub(crate) fn keys(&self) -> Callback<&'static str> {
        let twin = self.clone();
        let keep_soon: fn(&mut Simulation) = |simulation| {
            if simulation.is_running() && simulation.pace == Pace::Own {
                simulation.kept = None
            } else {
                simulation.note_input()
            }
        };
        Callback::from(move |key| {
            drop(twin.change_and(|simulation| simulation.station.act(key, ""), keep_soon))
        })
    }

    pub(crate) fn set_polling(&self, polling: bool) {
        self.change(|simulation| simulation.station.set_polling(polling));
    }

    /// Shows a frame's moment, or with `None` the present again.
    pub(crate) fn peek(&self, time: Option<Duration>) {
        if time.is_some() && self.read().can_rewind() || self.read().is_peeking {
            self.change(|simulation| {
                time.into_iter().for_each(|time| simulation.station.look_back(time));
                simulation.is_peeking = time.is_some();
            });
        }
    }

    pub(crate) fn go_on_from_here(&self) {
        self.state.borrow_mut().is_peeking = false;
        self.change(|simulation| {
            simulation.station.go_on_from_here();
            simulation.paused = false;
        });
    }

    pub(crate) fn set_emulating(&self, emulating: bool) {
        self.change(|simulation| {
            simulation.station.return_to_present();
            if std::mem::replace(&mut simulation.pace, if emulating { Pace::Real } else { Pace::Own })
                == Pace::Real
            {
                simulation.station.set_timing(Timing::Faithful, true);
                simulation.station.set_polling(true);
                simulation.station.keep_history();
            }
        });
    }

    /// It becomes the user's own.
    pub(crate) fn replace(&self, mut station: Station) {
        if !station.is_polling() {
            station.set_polling(true);
        }
        self.change(|simulation| {
            simulation.put(station);
            (simulation.own, simulation.activity) = (None, Activity::Free);
        });
    }

    pub(crate) fn give_up_stored(&self) {
        self.change(|simulation| {
            (simulation.trouble, simulation.memory) = Default::default();
            simulation.stored = storage::read(simulation.station.model().name);
        });
    }

    /// For a real line, which cannot wait for the next tick. Nothing is drawn.
    pub(crate) fn on_time<T>(&self, work: impl FnOnce(&mut Simulation) -> T) -> T {
        let mut simulation = self.state.borrow_mut();
        simulation.advance(false);
        work(&mut simulation)
    }

    pub(crate) fn tick(&self, in_view: bool) {
        self.state.borrow_mut().ticks += 1;
        self.state.borrow_mut().advance(in_view);
        if in_view && (self.read().is_running() || self.read().pace == Pace::Real) {
            self.redraw.emit(());
        }
    }
}
