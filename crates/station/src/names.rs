//! A station by its names.

use device::{Change, Draft, Refusal, Role, Spec, Value};

use crate::Station;

impl Station {
    /// Every name of the instrument, then of its plant and its line.
    pub fn specs(&self) -> &[&'static Spec] {
        &self.specs
    }

    /// The declaration of a name, if it has one of these roles.
    pub(crate) fn spec(&self, name: &str, roles: &[Role]) -> Result<&'static Spec, Refusal> {
        let fitting = || self.specs.iter().filter(|spec| roles.contains(&spec.role));
        fitting().find(|spec| spec.name.eq_ignore_ascii_case(name)).copied().ok_or_else(|| {
            let names: Vec<&str> = fitting().map(|spec| spec.name).collect();
            let known = match names.len() {
                ..=24 => format!("there is: {}", names.join(", ")),
                _ => format!("`scaletwin settings {}` lists them", self.model.name),
            };
            Refusal::new(format!(
                "the {} has no {} \"{name:.40}\"; {known}",
                self.model.title,
                roles[0].word()
            ))
        })
    }

    pub fn get(&self, name: &str) -> Option<Value> {
        self.rig.plant_get(name).or_else(|| self.rig.instrument().get(name)).or_else(|| self.faults.get(name))
    }

    /// Changes a setting or fault of the instrument, its plant or its line.
    pub fn set(&mut self, name: &str, text: &str) -> Result<(), Refusal> {
        let name = self.spec(name, &[Role::Setting, Role::Fault])?.name;
        let result = self.rig.plant_set(name, text).or_else(|| self.faults.set(name, text));
        result.unwrap_or_else(|| self.rig.instrument_mut().set(name, text))
    }

    /// Runs an action, or presses a key.
    pub fn act(&mut self, name: &str, argument: &str) -> Result<(), Refusal> {
        let name = self.spec(name, &[Role::Action, Role::Key])?.name;
        self.rig.plant_act(name, argument).unwrap_or_else(|| self.rig.instrument_mut().act(name, argument))
    }

    pub fn draft(&self, changes: &[Change]) -> Draft {
        self.rig.instrument().draft(changes)
    }

    /// Makes all of these changes to the instrument's data set, or none.
    pub fn download(&mut self, changes: &[Change]) -> Result<(), Refusal> {
        self.rig.download(changes)
    }
}
