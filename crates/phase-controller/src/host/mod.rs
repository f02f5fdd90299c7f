//! The other end of the line: the recipe host for a twin, and the driver that reads a real unit.

mod batch;
mod driver;
mod exchange;
mod picture;
mod proxy;
mod recipe_host;
mod sequence;

use device::{Refusal, Value};

pub use self::batch::{Batch, Order, RecipeState, Step};
pub use self::driver::OpcDriver;
pub use self::recipe_host::RecipeHost;
use crate::opc::{VARIABLES, Var};

/// The weighing point and the code of a write to `a-command` or `b-command`.
fn command_in(name: &str, text: &str) -> Result<(usize, i64), Refusal> {
    let Some((point, Var::Command)) = VARIABLES.find(name) else {
        return Err(Refusal::new(format!("\"{name:.40}\" cannot be written; only the phase commands can")));
    };
    match VARIABLES.spec(point, Var::Command).parse(text, &Value::None)? {
        Value::Choice(choice) => Ok((point, choice.code)),
        _ => Err(Refusal::new("that is no command")),
    }
}
