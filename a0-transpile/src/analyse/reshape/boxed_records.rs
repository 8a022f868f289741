//! Finds records that are better held as a `Value`, such as a table for `get` with a computed path.
//! As a struct, one would be converted again at each use.

use super::index_paths::holes;
use crate::ir::call_graph;
use crate::ir::{Expression, Function, Node, Operation, Variable};
use crate::source::stack::deeper;
use std::collections::{HashMap, HashSet};

pub fn keep_records_whole(functions: &mut [Function]) {
    for id in call_graph::callees_first(functions).into_iter().flatten() {
        let mut search = Search { functions, depths: HashMap::new(), whole: HashSet::new() };
        search.visit(&functions[id].body, 0);
        let whole = search.whole;
        for parameter in &mut functions[id].parameters {
            parameter.whole = whole.contains(&parameter.variable);
        }
        functions[id].body.rewrite(&mut |expression| {
            let Node::Block(statements, _) = &mut expression.node else { return };
            for statement in statements
                .iter_mut()
                .filter(|statement| statement.variable.is_some_and(|variable| whole.contains(&variable)))
            {
                statement.value = Expression::apply(Operation::Whole, [statement.value.take()]);
            }
        });
    }
}

struct Search<'a> {
    functions: &'a [Function],
    /// In how many loops each `let` stands.
    depths: HashMap<Variable, usize>,
    whole: HashSet<Variable>,
}

impl Search<'_> {
    fn visit(&mut self, expression: &Expression, depth: usize) {
        match &expression.node {
            Node::Block(..) => {
                self.depths.extend(expression.bindings().into_iter().map(|variable| (variable, depth)));
            }
            Node::Apply(operation, operands) => {
                for (index, operand) in operands.iter().enumerate() {
                    let Node::Read(variable) = operand.node else { continue };
                    // One conversion where the variable is bound is no better than one at its use.
                    let is_repeated = self.depths.get(&variable).is_none_or(|&bound| bound < depth);
                    if is_repeated && self.searches(operation, index, operands) {
                        self.whole.insert(variable);
                    }
                }
            }
            _ => {}
        }
        let first = expression.first_repeated_child();
        for (index, child) in expression.children().into_iter().enumerate() {
            deeper(|| self.visit(child, depth + usize::from(index >= first)));
        }
    }

    /// Whether the operation looks into this operand by keys that are not known.
    fn searches(&self, operation: &Operation, index: usize, operands: &[Expression]) -> bool {
        match operation {
            Operation::Call(function) => self.functions[*function].parameters[index].whole,
            Operation::At => index == 0 && operands[1].as_constant().is_none(),
            Operation::Builtin(function) => match (function.name, index) {
                ("get" | "put", 0) if holes(&operands[1]).is_some() => false,
                ("get" | "put" | "set" | "contains", 0) => operands[1].as_constant().is_none(),
                ("str.template", 1) => operands[0].as_constant().is_none(),
                ("keys" | "values" | "entries" | "patch", 0) => true,
                _ => false,
            },
            _ => false,
        }
    }
}
