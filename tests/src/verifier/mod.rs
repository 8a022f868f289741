//! Checks the rules of the intermediate representation that every pass must keep, without running the program.

mod arity;
mod moves;
mod scopes;
#[cfg(test)]
mod tests;

pub(crate) use moves::moves_whole;

use crate::passes::{Pass, Snapshot};
use a0_transpile::__private::ir::{Program, Variable};

/// Gives the first rule that the program breaks.
pub fn verify(Snapshot { pass, program }: &Snapshot) -> Result<(), String> {
    program.functions.iter().try_for_each(|function| {
        scopes::verify(program, function, *pass >= Pass::Representation)
            .and_then(|()| if *pass >= Pass::Ownership { moves::verify(program, function) } else { Ok(()) })
            .map_err(|complaint| format!("{complaint}, in `{}`", function.name))
    })
}

fn name(program: &Program, variable: Variable) -> String {
    format!("`{}` ({variable:?})", program.variables[variable].name)
}
