//! What keeps each demo busy, and the two totals that have to agree.

use scaletwin_station::{Model, RecipeState, Script, Station};
use time::PrimitiveDateTime;

#[derive(Clone, Copy, Default)]
pub(crate) struct Totals {
    pub(crate) instrument_kg: f64,
    pub(crate) plant_kg: f64,
}

pub(crate) trait Duty {
    /// The names of its clock, with their texts at this time.
    fn clock(&self, _time: PrimitiveDateTime) -> Vec<(&'static str, String)> {
        Vec::new()
    }

    /// What an operator does at the start of this minute.
    fn round(&mut self, _station: &mut Station, _minute: u64) {}

    /// At the start, and twice a second.
    fn glance(&mut self, station: &mut Station);

    fn totals(&self, station: &Station) -> Totals;
}

pub(crate) fn of(model: &Model) -> Box<dyn Duty> {
    match model.name {
        "pr5211" => Box::new(Cycling::default()),
        "microtech" => Box::new(Belt::default()),
        "phase" => Box::new(Batching::default()),
        "disomat" => Box::new(Dosing { total: "balance", has_clock: true, ..Dosing::default() }),
        "pd3230" => Box::new(Dosing { total: "universal-a", ..Dosing::default() }),
        other => panic!("{other} has no duty yet"),
    }
}

fn number(station: &Station, name: &str) -> f64 {
    station.get(name).and_then(|value| value.number()).unwrap_or_else(|| panic!("{name} has no value"))
}

pub(crate) fn run(station: &mut Station, statements: &str) {
    let result = Script::parse_for(statements, station.model()).and_then(|script| script.run(station));
    result.unwrap_or_else(|error| panic!("{error}"));
}

fn calendar(time: PrimitiveDateTime) -> (i32, u8, u8, String) {
    (time.year(), time.month().into(), time.day(), format!("{:02}:{:02}", time.hour(), time.minute()))
}

/// All that has come into a hopper, by its true weight.
#[derive(Default)]
struct Intake {
    present_kg: f64,
    sum_kg: f64,
}

impl Intake {
    /// It returns by how much the weight has changed.
    fn follow(&mut self, kg: f64) -> f64 {
        let change = kg - std::mem::replace(&mut self.present_kg, kg);
        self.sum_kg += change.max(0.0);
        change
    }
}

/// The totals as of the last finished fill. The fill that was under way at the start does not count.
#[derive(Default)]
struct Ledger {
    plant_at_start_kg: Option<f64>,
    totals: Totals,
}

impl Ledger {
    fn book(&mut self, weighed_kg: f64, intake_kg: f64) {
        match self.plant_at_start_kg {
            Some(start) => {
                self.totals = Totals {
                    instrument_kg: self.totals.instrument_kg + weighed_kg,
                    plant_kg: intake_kg - start,
                }
            }
            None => self.plant_at_start_kg = Some(intake_kg),
        }
    }
}

/// A transmitter has no total, so its gross weight before each discharge is added up.
#[derive(Default)]
struct Cycling {
    hopper: Intake,
    ledger: Ledger,
    is_filling: bool,
    /// The gross weight of the hopper at rest, before the fill and after it.
    resting_kg: [f64; 2],
}

impl Duty for Cycling {
    fn glance(&mut self, station: &mut Station) {
        let change = self.hopper.follow(number(station, "true-weight"));
        if change == 0.0 {
            self.resting_kg[usize::from(self.is_filling)] = number(station, "gross");
        } else if std::mem::replace(&mut self.is_filling, change > 0.0) && change < 0.0 {
            self.ledger.book(self.resting_kg[1] - self.resting_kg[0], self.hopper.sum_kg);
        }
    }

    fn totals(&self, _: &Station) -> Totals {
        self.ledger.totals
    }
}

/// The master total, with a feed that keeps changing and a report every ten minutes.
#[derive(Default)]
struct Belt {
    start: Option<Totals>,
}

impl Duty for Belt {
    fn clock(&self, time: PrimitiveDateTime) -> Vec<(&'static str, String)> {
        let (year, month, day, time) = calendar(time);
        vec![("date", format!("{year}-{month:02}-{day:02}")), ("time", time)]
    }

    fn round(&mut self, station: &mut Station, minute: u64) {
        if minute.is_multiple_of(10) {
            run(station, &format!("set feed {}\npress print f1 run", 20 + minute % 37));
        }
    }

    fn glance(&mut self, station: &mut Station) {
        self.start = self.start.or_else(|| Some(self.totals(station)));
    }

    fn totals(&self, station: &Station) -> Totals {
        let start = self.start.unwrap_or_default();
        Totals {
            instrument_kg: 1000.0 * number(station, "master-total") - start.instrument_kg,
            plant_kg: 1000.0 * number(station, "true-total") - start.plant_kg,
        }
    }
}

/// The actual weights in the batch reports, which have all come over the line.
#[derive(Default)]
struct Batching {
    hoppers: [Intake; 2],
    ledger: Ledger,
    booked: u32,
}

impl Duty for Batching {
    fn clock(&self, time: PrimitiveDateTime) -> Vec<(&'static str, String)> {
        let (year, month, day, time) = calendar(time);
        vec![("clock", format!("{year}.{month:02}.{day:02} {time}"))]
    }

    fn glance(&mut self, station: &mut Station) {
        for (hopper, name) in self.hoppers.iter_mut().zip(["a-true-weight", "b-true-weight"]) {
            hopper.follow(number(station, name));
        }
        let host = station.recipe_host().expect("a recipe host");
        assert_eq!(host.alarm(), None);
        let finished = host.batches().iter().find(|batch| batch.state.is_over());
        if let Some(batch) = finished.filter(|batch| batch.number > self.booked) {
            assert_eq!((batch.number, batch.state), (self.booked + 1, RecipeState::Completed));
            let dosings = batch.steps.iter().map(|step| step.cells()).filter(|[_, mode, ..]| mode == "B1");
            let weighed =
                dosings.map(|[.., actual, _, _, _]| actual.parse::<f64>().expect("an actual weight"));
            self.ledger.book(weighed.sum(), self.hoppers.iter().map(|hopper| hopper.sum_kg).sum());
            self.booked = batch.number;
        }
        if host.batches()[0].state.is_over() {
            run(station, "do start-recipe \"Floor screed\"");
        }
    }

    fn totals(&self, _: &Station) -> Totals {
        self.ledger.totals
    }
}

/// A total that grows with each dose: the DISOMAT's balance, or the one that the calculator's program keeps.
#[derive(Default)]
struct Dosing {
    total: &'static str,
    has_clock: bool,
    hopper: Intake,
    ledger: Ledger,
    balance_kg: Option<f64>,
}

impl Duty for Dosing {
    fn clock(&self, time: PrimitiveDateTime) -> Vec<(&'static str, String)> {
        let (year, month, day, time) = calendar(time);
        Vec::from_iter(
            self.has_clock.then(|| ("clock", format!("{day:02}.{month:02}.{:02} {time}:00", year % 100))),
        )
    }

    fn glance(&mut self, station: &mut Station) {
        self.hopper.follow(number(station, "true-weight"));
        let balance = number(station, self.total);
        if let Some(before) = self.balance_kg.replace(balance).filter(|before| *before != balance) {
            self.ledger.book(balance - before, self.hopper.sum_kg);
        }
    }

    fn totals(&self, _: &Station) -> Totals {
        self.ledger.totals
    }
}
