//! What an expression binds, reads and calls.

use super::{Expression, Function, Node};
use crate::ir::{FunctionId, Operation, Variable};
use std::collections::{BTreeSet, HashSet};

#[derive(Default)]
pub struct Summary {
    pub bound: HashSet<Variable>,
    read: BTreeSet<Variable>,
    pub called: BTreeSet<FunctionId>,
}

impl Summary {
    pub fn of(expression: &Expression) -> Self {
        let mut summary = Self::default();
        expression.walk(&mut |expression| {
            summary.bound.extend(expression.bindings());
            match expression.node {
                Node::Read(variable) => summary.read.extend([variable]),
                Node::Apply(Operation::Call(function), _) => summary.called.extend([function]),
                _ => {}
            }
        });
        summary
    }

    pub fn of_function(function: &Function) -> Self {
        let mut summary = Self::of(&function.body);
        summary.bound.extend(&function.parameters);
        summary
    }

    /// The variables that it reads from outside.
    pub fn free(&self) -> impl Iterator<Item = Variable> {
        self.read.iter().copied().filter(|variable| !self.bound.contains(variable))
    }
}
