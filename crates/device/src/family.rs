//! One table, repeated for each of several like parts, such as slots or silos.

use std::marker::PhantomData;
use std::sync::OnceLock;

use crate::{Refusal, Spec, Store, Table};

pub struct Family<T> {
    /// For each member: what its names start with, and what the titles of its groups start with.
    members: &'static [(&'static str, &'static str)],
    specs: OnceLock<Vec<Spec>>,
    table: PhantomData<fn() -> T>,
}

impl<T: Table> Family<T> {
    pub const fn new(members: &'static [(&'static str, &'static str)]) -> Self {
        Self { members, specs: OnceLock::new(), table: PhantomData }
    }

    /// Member by member.
    pub fn specs(&'static self) -> &'static [Spec] {
        self.specs.get_or_init(|| {
            let of_member = |&(prefix, title): &(&'static str, &'static str)| {
                T::specs().iter().map(move |spec| Spec {
                    name: format!("{prefix}{}", spec.name).leak(),
                    group: format!("{title} {}", spec.group).leak().trim_end(),
                    ..*spec
                })
            };
            self.members.iter().flat_map(of_member).collect()
        })
    }

    pub fn spec(&'static self, member: usize, id: T) -> &'static Spec {
        &self.specs()[member * T::ALL.len() + id.index()]
    }

    pub fn find(&self, name: &str) -> Option<(usize, T)> {
        let mut members = self.members.iter().enumerate();
        members.find_map(|(member, (prefix, _))| Some((member, T::find(name.strip_prefix(prefix)?)?)))
    }

    /// `stores` has one for each member. `None` if the family has no such name.
    pub fn set(
        &'static self,
        stores: &mut [Store<T>],
        name: &str,
        text: &str,
    ) -> Option<Result<(), Refusal>> {
        let (member, id) = self.find(name)?;
        let store = &mut stores[member];
        Some(self.spec(member, id).parse(text, store.get(id)).map(|value| store.put(id, value)))
    }
}
