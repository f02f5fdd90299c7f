//! A station as the way that it has come: where it started, and each input with its time.

use std::collections::VecDeque;
use std::time::Duration;

use device::Role;
use serde::{Deserialize, Serialize};

use crate::history::Origin;
use crate::{FileError, Input, Model, Station};

/// For a scale to settle after a summary's inputs.
const SETTLING: Duration = Duration::from_secs(5);

/// Links store it. Times are nanoseconds since the input before.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Recording {
    instrument: String,
    /// A `scaletwin-memory` document. Without it, the factory station.
    memory: Option<String>,
    inputs: Vec<(u64, Input)>,
    then: u64,
}

fn nanoseconds(time: Duration) -> u64 {
    time.as_nanos().try_into().unwrap_or(u64::MAX)
}

impl Recording {
    /// `None` unless the station has kept its history from its start.
    pub fn exact(station: &Station) -> Option<Self> {
        station.history.as_ref().filter(|history| history.is_whole())?;
        let memory = match station.origin.clone()? {
            Origin::Factory => None,
            Origin::Memory(text) => Some(text),
        };
        let mut before = Duration::ZERO;
        let inputs = station
            .inputs()
            .map(|(time, input)| (nanoseconds(*time - std::mem::replace(&mut before, *time)), input.clone()))
            .collect();
        Some(Self {
            instrument: station.model.name.to_owned(),
            memory,
            inputs,
            then: nanoseconds(station.now() - before),
        })
    }

    /// The station as after a power failure, with the plant's present loads, switches and faults.
    pub fn summary(station: &Station) -> Self {
        let memory = station.save_memory();
        let restored =
            Station::from_memory(station.model, &memory).unwrap_or_else(|_| Station::new(station.model));
        let is_outside = |name: &str| station.rig.instrument().get(name).is_none();
        let specs = station
            .specs()
            .iter()
            .filter(|spec| spec.role == Role::Fault || spec.role == Role::Setting && is_outside(spec.name));
        let differing = specs.filter_map(|spec| {
            Some((
                spec.name,
                station.get(spec.name).filter(|value| Some(value) != restored.get(spec.name).as_ref())?,
            ))
        });
        let sets = differing.map(|(name, value)| Input::Set(name.to_owned(), value.to_string()));
        let veil = station.inspected.iter().flat_map(|names| {
            [Input::Veil].into_iter().chain(names.iter().map(|&name| Input::Inspect(name.to_owned())))
        });
        let inputs = sets.chain(veil).map(|input| (0, input)).collect();
        Self {
            instrument: station.model.name.to_owned(),
            memory: Some(memory),
            inputs,
            then: nanoseconds(SETTLING),
        }
    }

    pub fn length(&self) -> Duration {
        Duration::from_nanos(self.inputs.iter().fold(self.then, |sum, (wait, _)| sum.saturating_add(*wait)))
    }

    pub fn replay(self) -> Result<Replay, FileError> {
        let model = Model::find(&self.instrument)?;
        let mut station = self
            .memory
            .as_ref()
            .map_or_else(|| Ok(Station::new(model)), |text| Station::from_memory(model, text))?;
        station.keep_history();
        let (end, mut time) = (self.length(), Duration::ZERO);
        let timed = |(wait, input)| {
            time = time.saturating_add(Duration::from_nanos(wait));
            (time, input)
        };
        Ok(Replay { station, inputs: self.inputs.into_iter().map(timed).collect(), end })
    }
}

/// It goes bit by bit, so that its caller can show the progress, and give up.
pub struct Replay {
    pub station: Station,
    inputs: VecDeque<(Duration, Input)>,
    end: Duration,
}

impl Replay {
    /// One input, or up to a second. It returns the share that is done, and `None` at the end.
    pub fn go_on(&mut self) -> Option<f64> {
        let next = self.inputs.front().map_or(self.end, |(time, _)| *time);
        self.station.advance_to(next.min(self.station.now() + Duration::from_secs(1)));
        match self.inputs.pop_front_if(|(time, _)| *time <= self.station.now()) {
            // What was refused then is refused now.
            Some((_, input)) => drop(self.station.apply(&input)),
            None if self.station.now() >= self.end => return None,
            None => {}
        }
        Some(self.station.now().as_secs_f64() / self.end.as_secs_f64().max(1.0))
    }
}
