//! Walking over expressions, and comparing them.

use super::{Expression, FunctionId, Node, Operation, Sink, Variable};
use crate::source::stack::deeper;
use std::collections::HashMap;
use std::fmt::Write;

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
                for stage in $($reference)+ pipeline.stages {
                    children.extend($($reference)+ stage.keep);
                    children.push($($reference)+ stage.output);
                }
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
                pipeline.stages.iter().map(|stage| stage.item).chain(state).collect()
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

    /// Which of the children a loop runs again and again: those from this place on.
    pub fn first_repeated_child(&self) -> usize {
        match &self.node {
            Node::Pipeline(pipeline) => 1 + usize::from(matches!(pipeline.sink, Sink::Fold { .. })),
            _ => usize::MAX,
        }
    }

    /// As [`Self::walk`], and says whether each may run more than once, given that of this one.
    pub fn walk_loops<'a>(&'a self, repeats: bool, visit: &mut impl FnMut(&'a Self, bool)) {
        visit(self, repeats);
        let first = self.first_repeated_child();
        for (index, child) in self.children().into_iter().enumerate() {
            deeper(|| child.walk_loops(repeats || index >= first, visit));
        }
    }

    /// Whether `test` holds for it or for anything below it.
    pub fn has(&self, test: &impl Fn(&Self) -> bool) -> bool {
        test(self) || deeper(|| self.children().into_iter().any(|child| child.has(test)))
    }

    /// The arguments of each call of `function` that gives this expression's value.
    pub fn tail_calls(&self, function: FunctionId) -> Vec<&[Self]> {
        match &self.flattened().1.node {
            Node::Apply(Operation::Call(callee), arguments) if *callee == function => vec![arguments],
            Node::If(parts) => {
                deeper(|| parts[1..].iter().flat_map(|branch| branch.tail_calls(function)).collect())
            }
            _ => Vec::new(),
        }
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

    /// A text that is the same for two small expressions only if they do the same.
    pub fn description(&self) -> Option<String> {
        let mut text = String::new();
        self.describe(&mut text).then_some(text)
    }

    fn describe(&self, text: &mut String) -> bool {
        const LONGEST: usize = 300;
        let written = match &self.node {
            _ if text.len() > LONGEST => return false,
            Node::Read(variable) => write!(text, "{variable:?}"),
            // JSON tells neither the zeros nor the infinities apart.
            Node::Constant(value) if value.as_f64().is_some() => write!(text, "{value}={:?}", value.as_f64()),
            Node::Constant(value) if value.as_list().is_none() && value.as_record().is_none() => {
                write!(text, "{value}")
            }
            Node::Apply(Operation::Builtin(function), _) => write!(text, "{}", function.name),
            Node::Apply(Operation::Tool(..) | Operation::Evidence { .. } | Operation::Trace(_), _) => {
                return false;
            }
            Node::Apply(operation, _) => write!(text, "{operation:?}"),
            _ => return false,
        };
        text.push('(');
        let described = written.is_ok() && self.children().into_iter().all(|child| child.describe(text));
        text.push(')');
        described
    }

    pub fn is_same_as(&self, other: &Self) -> bool {
        self.description().is_some_and(|own| other.description() == Some(own))
    }
}
