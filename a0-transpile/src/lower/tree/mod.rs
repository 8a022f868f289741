//! The tree that lowering builds: closed functions over a small set of nested expressions.
//!
//! It still has the source's nesting, which is what [`super::streaming`], [`super::rust_values`] and
//! [`super::long_bodies`] work on. [`super::normalise`] then flattens it, and the optimiser sees only that.

mod expression;
mod reach;
mod summary;
mod walk;

pub use expression::{Exit, Expression, Lazy, Node, Pipeline, Sink, Stage, Statement, Try};
pub use reach::Reaches;
pub use summary::Summary;

use crate::ir::{FunctionId, Headers, Key, Role, Site, Variable, Variables, call_graph};

#[derive(Clone)]
pub struct Program {
    pub functions: Vec<Function>,
    pub variables: Variables,
    pub headers: Headers,
}

#[derive(Clone)]
pub struct Function {
    pub name: Key,
    /// Those of the source, and then the variables that it captures.
    pub parameters: Vec<Variable>,
    pub body: Expression,
    pub role: Role,
    /// Where the source declares it.
    pub site: Site,
}

impl Function {
    pub fn new(name: &str, parameters: impl IntoIterator<Item = Variable>, body: Expression) -> Self {
        let parameters = parameters.into_iter().collect();
        Self { name: name.into(), parameters, body, role: Role::Source, site: Site::default() }
    }
}

/// The groups of functions that call each other, each after those that it calls, and whether each is recursive.
pub fn callees_first(functions: &[Function]) -> Vec<(Vec<FunctionId>, bool)> {
    call_graph::components(
        &functions.iter().map(|function| Summary::of(&function.body).called).collect::<Vec<_>>(),
    )
}

impl Variables {
    /// Lets `value` run now and be used later, by binding it unless it is trivial.
    pub(crate) fn hoist(
        &mut self,
        name: &str,
        value: Expression,
        statements: &mut Vec<Statement>,
    ) -> Expression {
        if value.is_trivial() {
            return value;
        }
        let variable = self.add(name);
        statements.push(Statement::bind(variable, value));
        Expression::read(variable)
    }
}
