//! A plant's own settings together with its disturbances, by name.

use device::{Change, Refusal, Role, Spec, Store, Table, Value};
use plant::Disturbances;

use super::disturbances::{Disturbance, disturbances};

/// The group of what is going on in a plant. It does not outlast a reload.
const OPERATION: &str = "Operation";

#[derive(Clone)]
pub(super) struct PlantSettings<T> {
    own: Store<T>,
    disturbances: Store<Disturbance>,
}

impl<T: Table> Default for PlantSettings<T> {
    fn default() -> Self {
        Self { own: Store::default(), disturbances: Store::default() }
    }
}

impl<T> std::ops::Deref for PlantSettings<T> {
    type Target = Store<T>;

    fn deref(&self) -> &Store<T> {
        &self.own
    }
}

impl<T: Table> PlantSettings<T> {
    pub(super) fn specs() -> impl Iterator<Item = &'static Spec> {
        T::specs().iter().chain(Disturbance::specs())
    }

    pub(super) fn named(&self, name: &str) -> Option<Value> {
        T::find(name)
            .map(|id| self.own.get(id))
            .or_else(|| Some(self.disturbances.get(Disturbance::find(name)?)))
            .cloned()
    }

    /// `None` if there is no such setting.
    pub(super) fn set_named(&mut self, name: &str, text: &str) -> Option<Result<(), Refusal>> {
        match T::find(name) {
            Some(id) => Some(self.own.set(id, text)),
            None => Some(self.disturbances.set(Disturbance::find(name)?, text)),
        }
    }

    pub(super) fn put_number(&mut self, id: T, number: f64) {
        self.own.put(id, Value::Real(number));
    }

    pub(super) fn disturbances(&self) -> Disturbances {
        disturbances(&self.disturbances)
    }

    pub(super) fn memory(&self) -> Vec<Change> {
        let lasts = |id: &&T| id.spec().role == Role::Setting && id.spec().group != OPERATION;
        let own = T::ALL.iter().filter(lasts).map(|&id| self.own.entry(id));
        own.chain(self.disturbances.entries(Disturbance::ALL)).collect()
    }
}
