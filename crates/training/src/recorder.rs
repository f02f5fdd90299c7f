//! Writing a lesson by doing it.

use std::fmt::Write;
use std::time::Duration;

use device::{Role, Spec, Value};
use station::{Input, Station};

/// A shorter pause is part of how a solution is shown anyway.
const SHORTEST_WAIT: Duration = Duration::from_secs(2);

#[derive(Clone, Debug)]
pub struct Recorder {
    text: String,
    /// Of the step that is being recorded: when it began, and how many inputs came before.
    start: (Duration, usize),
    settings: Vec<Option<Value>>,
    display: Vec<String>,
    steps: usize,
}

/// With the readings that are on or off.
fn settings(station: &Station) -> Vec<Option<Value>> {
    let is_kept = |spec: &Spec, value: &Value| match spec.role {
        Role::Setting | Role::Fault => !matches!(value, Value::Text(_)),
        _ => matches!(value, Value::Switch(_)),
    };
    station.specs().iter().map(|spec| station.get(spec.name).filter(|value| is_kept(spec, value))).collect()
}

impl Recorder {
    /// The station is the factory's.
    pub fn begin(station: &mut Station) -> Self {
        station.keep_history();
        let text = format!(
            "instrument {}\nlesson My lesson\nabout What the trainee learns here.\n",
            station.model().name
        );
        Self {
            text,
            start: (station.now(), 0),
            settings: settings(station),
            display: station.panel().display,
            steps: 0,
        }
    }

    pub fn steps(&self) -> usize {
        self.steps
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// What has been done since becomes a step's solution, and what has changed its goals. Without a task, it is the set-up.
    pub fn end_step(&mut self, station: &Station, task: Option<&str>) {
        let inputs: Vec<&(Duration, Input)> = station.inputs().skip(self.start.1).collect();
        let (now, display) = (settings(station), station.panel().display);
        let mut part = String::from("\n");
        if let Some(task) = task {
            self.steps += 1;
            let _ = writeln!(
                part,
                "step {}\nwhy Why it matters.\nhint Where to look.",
                if task.trim().is_empty() { "What to do." } else { task.trim() }
            );
            part += &self.goals(station, &inputs, &now, &display);
        }
        let mut before = self.start.0;
        // Of a slider's many values, the last counts.
        let is_overwritten = |index: usize| matches!((&inputs[index].1, inputs.get(index + 1)), (Input::Set(name, _), Some((_, Input::Set(next, _)))) if name == next);
        let ends = (0..inputs.len())
            .filter(|index| !is_overwritten(*index))
            .map(|index| (inputs[index].0, inputs[index].1.statement(station)));
        for (time, statement) in ends.chain([(station.now(), None)]) {
            let pause = time.saturating_sub(std::mem::replace(&mut before, time));
            if pause >= SHORTEST_WAIT {
                let _ = writeln!(part, "wait {} s", pause.as_secs());
            }
            // It may have been refused when it was recorded.
            let may_fail = |statement: &str| {
                if statement.starts_with("press") || statement.contains('\n') { "" } else { "try " }
            };
            part.extend(statement.map(|statement| format!("{}{statement}\n", may_fail(&statement))));
        }
        self.text += &part;
        (self.start, self.settings, self.display) = ((station.now(), station.inputs().count()), now, display);
    }

    fn goals(
        &self,
        station: &Station,
        inputs: &[&(Duration, Input)],
        now: &[Option<Value>],
        display: &[String],
    ) -> String {
        let mut names: Vec<&str> = Vec::new();
        for (_, input) in inputs {
            if let Input::Set(name, _) | Input::Do(name, _) = input
                && !names.contains(&&**name)
            {
                names.push(name);
            }
        }
        let values = station.specs().iter().zip(now).zip(&self.settings);
        let changed = values
            .filter(|((_, new), old)| new != old)
            .filter_map(|((spec, new), _)| Some((*spec, new.as_ref()?)));
        let goals_of = |is_wanted: &dyn Fn(&Spec) -> bool| -> String {
            changed
                .clone()
                .filter(|(spec, _)| is_wanted(spec))
                .map(|(spec, value)| format!("goal value {} {value}\n", spec.name))
                .collect()
        };
        // What the plant changes by itself, such as the load, never comes out the same again.
        let own = station.draft(&[]).rows;
        let mut goals =
            goals_of(&|spec| names.contains(&spec.name) || own.iter().any(|row| row.spec.name == spec.name));
        if goals.is_empty() && !inputs.is_empty() {
            let mut lines = display.iter().map(|line| line.trim());
            goals = match lines
                .find(|line| !line.is_empty() && !self.display.iter().any(|old| old.contains(line)))
            {
                Some(line) => format!("goal display {line:?}\n"),
                None => goals_of(&|spec| !matches!(spec.role, Role::Setting | Role::Fault)),
            };
        }
        if names.is_empty() { goals } else { format!("point {}\n{goals}", names.join(" ")) }
    }
}
