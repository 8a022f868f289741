//! The intermediate form: closed functions over a small set of expressions.
//!
//! Lowering builds it with every type unknown. Inference builds it again, typed, with a function
//! for each specialisation and with every change of representation spelt out.

pub mod call_graph;
mod expression;
mod native;
mod operation;
mod reading;
mod summary;
mod types;
mod walk;

pub use expression::{Exit, Expression, Lazy, Node, Pipeline, Sink, Stage, Statement, Try};
pub use native::{Native, Risk};
pub use operation::{Arithmetic, Comparison, Operation, Passing, Projection, Tool};
pub use reading::{Gives, Reading};
pub use summary::Summary;
pub use types::{Flow, Layout, PLACES, Range, Type};

use std::rc::Rc;

pub use a0_runtime::__private::{Expected, Fault, Site};

/// A record's key.
pub type Key = Rc<str>;

/// A variable. No function binds one twice, so shadowing needs no thought after lowering.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Variable(usize);

/// The names of all variables, for the generated code.
#[derive(Clone, Default)]
pub struct Variables(Vec<Key>);

impl Variables {
    pub fn add(&mut self, name: &str) -> Variable {
        self.0.push(name.into());
        Variable(self.0.len() - 1)
    }

    pub fn name(&self, variable: Variable) -> &Key {
        &self.0[variable.0]
    }

    /// Lets `value` run now and be used later, by binding it unless it is trivial.
    pub fn hoist(&mut self, name: &str, value: Expression, statements: &mut Vec<Statement>) -> Expression {
        if value.is_trivial() {
            return value;
        }
        let variable = self.add(name);
        let read = Expression::read(variable).typed(value.ty.clone());
        statements.push(Statement { variable: Some(variable), value });
        read
    }
}

/// An index into [`Program::functions`].
pub type FunctionId = usize;

/// The function that holds the top-level statements.
pub const MAIN: FunctionId = 0;

pub struct Program {
    pub functions: Vec<Function>,
    pub variables: Variables,
    pub headers: Headers,
}

#[derive(Clone)]
pub struct Function {
    pub name: Key,
    pub parameters: Vec<Parameter>,
    pub body: Expression,
    pub role: Role,
    /// Where the source declares it.
    pub site: Site,
    /// Names the group of functions that call each other, if this is in one.
    pub cycle: Option<usize>,
    /// The length of the longest chain of calls below it, cycles aside.
    pub height: usize,
    /// It may run more than once in a run.
    pub repeats: bool,
    /// It is typed on guesses. If it fails in any way, its exact copy runs and decides.
    pub guesses: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// A function of the source.
    Source,
    /// A recursive one that has handed all its recursion to a part.
    BaseCases,
    /// A piece of another's body.
    Part,
    /// Top-level statements without effects, which can be run again.
    Region,
}

impl Function {
    pub fn new(name: &str, parameters: impl IntoIterator<Item = Variable>, body: Expression) -> Self {
        let parameters = parameters.into_iter().map(Parameter::new).collect();
        Self {
            name: name.into(),
            parameters,
            body,
            role: Role::Source,
            site: Site::default(),
            cycle: None,
            height: 0,
            repeats: true,
            guesses: false,
        }
    }
}

#[derive(Clone)]
pub struct Parameter {
    pub variable: Variable,
    pub ty: Type,
    /// The body needs a record here as a `Value`, so a struct would only be converted again.
    pub whole: bool,
    /// It passes on a variable from around the function, which no recursion changes.
    pub captured: bool,
}

impl Parameter {
    pub fn new(variable: Variable) -> Self {
        Self { variable, ty: Type::ANY, whole: false, captured: false }
    }
}

/// What the headers declare.
#[derive(Default)]
pub struct Headers {
    pub site: Site,
    pub capabilities: Vec<String>,
    pub capability_site: Site,
    /// No header, but as one: it runs under a Rust host.
    pub is_hosted: bool,
    pub budget: Option<Vec<(String, u64)>>,
    pub inputs: Vec<String>,
    /// No header either: the functions through which the program of an `a0!` reads in place.
    pub readings: Option<Vec<Reading>>,
    /// The imported files, for the table that tells which one a site is in.
    pub links: crate::syntax::links::Links,
    /// Each host tool, and whether it is an effect.
    pub tools: Vec<(String, bool)>,
    pub lenient_compare: bool,
    pub empty_is_falsy: bool,
    pub record_truthiness: Option<String>,
}

impl Headers {
    /// Whether a run can tell how many rounds its loops have taken.
    pub fn may_count_rounds(&self) -> bool {
        self.is_hosted || self.limits("maxIterations")
    }

    pub fn limits(&self, budget: &str) -> bool {
        self.budget.iter().flatten().any(|(name, _)| name == budget)
    }
}
