//! Walking over expressions.

use super::{Expression, Node, Sink};
use crate::ir::Variable;
use crate::source::stack::deeper;
use std::collections::HashMap;

/// Lists the children of a node in the order that they run, by shared or mutable reference.
macro_rules! children {
    ($node:expr, $($reference:tt)+) => {
        match $node {
            Node::Constant(_) | Node::Read(_) => Vec::new(),
            Node::Block(statements, result) => {
                statements.into_iter().map(|statement| $($reference)+ statement.value).chain([$($reference)+ **result]).collect()
            }
            Node::If(parts) => ($($reference)+ **parts).into_iter().collect(),
            Node::Lazy(_, sides) => ($($reference)+ **sides).into_iter().collect(),
            Node::Try(attempt) => vec![$($reference)+ attempt.body, $($reference)+ attempt.handler],
            Node::Pipeline(pipeline) => {
                let mut children = vec![$($reference)+ pipeline.source];
                if let Sink::Fold { initial, .. } = $($reference)+ pipeline.sink {
                    children.push(initial);
                }
                children.extend($($reference)+ pipeline.stage.keep);
                children.push($($reference)+ pipeline.stage.output);
                children
            }
            Node::Apply(_, operands) => operands.into_iter().collect(),
        }
    };
}

impl Expression {
    pub fn children(&self) -> Vec<&Self> {
        children!(&self.node, &)
    }

    pub fn children_mut(&mut self) -> Vec<&mut Self> {
        children!(&mut self.node, &mut)
    }

    /// The variables that this node itself binds.
    pub fn bindings(&self) -> Vec<Variable> {
        match &self.node {
            Node::Block(statements, _) => {
                statements.iter().filter_map(|statement| statement.variable).collect()
            }
            Node::Try(attempt) => vec![attempt.error],
            Node::Pipeline(pipeline) => {
                let state = match pipeline.sink {
                    Sink::Fold { state, .. } => Some(state),
                    Sink::Collect => None,
                };
                [pipeline.stage.item].into_iter().chain(state).collect()
            }
            _ => Vec::new(),
        }
    }

    /// Visits this expression and all below it, parents first.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        deeper(|| self.children().into_iter().for_each(|child| child.walk(visit)));
    }

    /// Visits all below this expression, and then the expression.
    pub fn rewrite(&mut self, visit: &mut impl FnMut(&mut Self)) {
        deeper(|| self.children_mut().into_iter().for_each(|child| child.rewrite(visit)));
        visit(self);
    }

    /// How often each variable is read.
    pub fn reads(&self) -> HashMap<Variable, usize> {
        let mut reads = HashMap::new();
        self.walk(&mut |expression| {
            if let Node::Read(variable) = expression.node {
                *reads.entry(variable).or_default() += 1;
            }
        });
        reads
    }

    pub fn mentions(&self, variable: Variable) -> bool {
        self.has(&|expression| matches!(expression.node, Node::Read(read) if read == variable))
    }

    /// Whether `test` holds for it or for anything below it.
    pub fn has(&self, test: &impl Fn(&Self) -> bool) -> bool {
        test(self) || deeper(|| self.children().into_iter().any(|child| child.has(test)))
    }

    /// The number of its nodes.
    pub fn weight(&self) -> usize {
        let mut weight = 0;
        self.walk(&mut |_| weight += 1);
        weight
    }

    /// Makes every read of a variable in `names` read its replacement.
    pub fn rename(&mut self, names: &HashMap<Variable, Variable>) {
        self.rewrite(&mut |expression| {
            if let Node::Read(variable) = &mut expression.node {
                *variable = names.get(variable).copied().unwrap_or(*variable);
            }
        });
    }
}
