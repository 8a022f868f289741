//! A program after each pass of the optimiser.

use a0_transpile::__private::ir::{Program, Projection};
use a0_transpile::__private::{self as compiler, Options, Source, ast};
use quote::quote;

/// The passes in their order. What holds after one also holds after each later one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Pass {
    /// It makes the intermediate representation.
    Normalise,
    /// It inlines, folds and fuses.
    Simplify,
    /// It gives each variable and operand a type.
    Flow,
    /// It gives each variable a layout.
    Representation,
    /// It moves code out of loops and into branches.
    Motion,
    /// It marks the uses that move their value.
    Ownership,
}

impl Pass {
    fn named(name: &str) -> Self {
        match name {
            "normalise" => Self::Normalise,
            "simplify" => Self::Simplify,
            "flow" => Self::Flow,
            "representation" => Self::Representation,
            "motion" => Self::Motion,
            "ownership" => Self::Ownership,
            _ => panic!("the tests do not know the pass {name}"),
        }
    }
}

/// A program, and the last pass that it has been through.
#[derive(Clone)]
pub struct Snapshot {
    /// That pass.
    pub pass: Pass,
    /// What it has left.
    pub program: Program,
}

/// The options of a binary, for a test to change.
#[must_use]
pub fn default_options() -> Options {
    Options {
        optimise: true,
        trace: false,
        hosted: false,
        limited: false,
        asynchronous: false,
        runtime: quote!(::a0_runtime),
        file: quote!("main.a0"),
    }
}

/// Whether the program `source` passes the static checks, and needs no other file.
#[must_use]
pub fn stands_alone(source: &str) -> bool {
    !source.contains("import ")
        && compiler::parse(&Source::new(source))
            .is_ok_and(|program| compiler::check(&program, false).is_empty())
}

fn checked(source: &str) -> ast::Program {
    let program = compiler::parse(&Source::new(source)).unwrap();
    let errors = compiler::check(&program, false);
    assert!(errors.is_empty(), "{errors:?}");
    program
}

/// The program `source` after each pass, in order.
#[must_use]
pub fn snapshots(source: &str, options: &Options) -> Vec<Snapshot> {
    let mut all = Vec::new();
    compiler::optimise(&checked(source), options, &mut |name, program| {
        all.push(Snapshot { pass: Pass::named(name), program: program.clone() });
    });
    all
}

/// What the compiler says that the program `source` reads of each input.
#[must_use]
pub fn reads(source: &str) -> Vec<Projection> {
    compiler::reads(&checked(source))
}
