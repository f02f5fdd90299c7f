//! The recipe host by names.

use device::{Change, Choice, Kind, Refusal, Spec, Store, Table, Value, table};
use phase_controller::{Order, RecipeHost, Sheet};

const STATES: &[Choice] = &[
    Choice::new(0, "idle", "idle"),
    Choice::new(1, "running", "running"),
    Choice::new(2, "held", "held"),
    Choice::new(3, "completed", "completed"),
    Choice::new(4, "aborted", "aborted"),
];

table! {
    enum Next {
        "Recipe host", Open {
            Size = Spec::setting("order-size", "Batch size", Kind::real(0.0, 1e7, ""), "0").help("In kg or lb, for the next start. 0 is the recipe's own");
            Repeats = Spec::setting("order-repeats", "Batches", Kind::fixed(1.0, 999.0, 0, ""), "1");
        }
    }
}

table! {
    enum Name {
        "Recipe host", Open {
            Materials = Spec::setting("materials", "All materials", Kind::Text, "").help("CSV with titles");
            Recipes = Spec::setting("recipes", "All recipes", Kind::Text, "").help("CSV with titles");
            Import = Spec::action("import", "Add materials or recipes", Kind::Text).help("CSV with titles");
            Start = Spec::action("start-recipe", "Start a recipe by its name", Kind::Text);
            Hold = Spec::action("hold-recipe", "Hold the recipe and its phase", Kind::Nothing);
            Continue = Spec::action("continue-recipe", "Continue the recipe and its phase", Kind::Nothing);
            Abort = Spec::action("abort-recipe", "Abort the recipe", Kind::Nothing);
            State = Spec::reading("recipe-state", "State of the latest batch", Kind::Choice(STATES));
            Batch = Spec::reading("batch-number", "Its number", Kind::Measured(""));
            Line = Spec::reading("batch-line", "Its present line", Kind::Measured(""));
            Result = Spec::reading("last-result", "Its last finished line", Kind::Text).help("Material, actual, result and text, with | between them");
            Alarm = Spec::reading("host-alarm", "The host's alarm", Kind::Text);
        }
    }
}

#[derive(Clone)]
pub(super) struct Office {
    pub(super) host: RecipeHost,
    next: Store<Next>,
}

impl Office {
    pub(super) fn with_shipped_recipes() -> Self {
        let mut host = RecipeHost::default();
        for sheet in [include_str!("materials.csv"), include_str!("recipes.csv")] {
            host.book.import(sheet).expect("sound sheets");
        }
        Self { host, next: Store::default() }
    }

    pub(super) fn specs() -> impl Iterator<Item = &'static Spec> {
        Next::specs().iter().chain(Name::specs())
    }

    pub(super) fn get(&self, name: &str) -> Option<Value> {
        if let Some(id) = Next::find(name) {
            return Some(self.next.get(id).clone());
        }
        let batch = self.host.batches().front();
        Some(match Name::find(name)? {
            Name::Materials => Value::Text(self.host.book.export(Sheet::Materials)),
            Name::Recipes => Value::Text(self.host.book.export(Sheet::Recipes)),
            Name::State => Value::Choice(
                STATES.iter().find(|state| batch.is_none_or(|batch| batch.state.word() == state.name))?,
            ),
            Name::Batch => Value::whole(batch.map_or(0, |batch| batch.number)),
            Name::Line => Value::whole(batch.map_or(0, |batch| batch.steps.len().min(batch.at + 1) as i64)),
            Name::Result => {
                let cells = batch
                    .and_then(|batch| batch.steps.get(batch.at.checked_sub(1)?))
                    .map(|step| step.cells());
                cells.map_or(Value::None, |[material, .., actual, _, result, text]| {
                    Value::Text([material, actual, result, text].join("|"))
                })
            }
            Name::Alarm => self.host.alarm().map_or(Value::None, |alarm| Value::Text(alarm.to_owned())),
            _ => return None,
        })
    }

    /// A setting or an action. `None` if the host has no such name.
    pub(super) fn change(&mut self, name: &str, text: &str) -> Option<Result<(), Refusal>> {
        if let Some(id) = Next::find(name) {
            return Some(self.next.set(id, text));
        }
        let id = Name::find(name)?;
        let result = match id {
            Name::Materials => self.host.book.replace(Sheet::Materials, text),
            Name::Recipes => self.host.book.replace(Sheet::Recipes, text),
            Name::Import => self.host.book.import(text).map(drop),
            Name::Start => self.host.start(Order {
                recipe: text.to_owned(),
                size: Some(self.next.number(Next::Size)).filter(|size| *size > 0.0),
                repeats: self.next.raw(Next::Repeats) as u32,
                line: 1,
                ..Order::default()
            }),
            Name::Hold => self.host.hold(),
            Name::Continue => self.host.resume(),
            Name::Abort => self.host.abort(),
            _ => return None,
        };
        Some(result.map_err(|reason| Refusal::new(reason).of(id.spec().name)))
    }

    pub(super) fn memory(&self) -> [Change; 2] {
        [(Name::Materials, Sheet::Materials), (Name::Recipes, Sheet::Recipes)]
            .map(|(id, sheet)| (id.spec().name.to_owned(), self.host.book.export(sheet)))
    }
}

pub(super) fn starts_recipe(name: &str) -> bool {
    Name::find(name) == Some(Name::Start)
}
