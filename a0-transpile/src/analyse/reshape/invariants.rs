//! Runs costly pure code that no round of a loop changes only once. It still runs where it is first
//! reached, so errors keep their order, and a loop without rounds pays nothing.

use crate::analyse::facts::reach::Reaches;
use crate::ir::{Expression, Native, Node, Operation, Program, Summary, Variable};
use crate::source::stack::deeper;
use std::collections::HashMap;

pub fn lift(Program { functions, headers, .. }: &mut Program) {
    let reaches = Reaches::of(functions);
    for function in functions {
        let counts_rounds = headers.may_count_rounds() && !function.guesses;
        Lifter { reaches: &reaches, counts_rounds, depths: HashMap::new() }.visit(&mut function.body, 0);
    }
}

struct Lifter<'a> {
    reaches: &'a Reaches,
    counts_rounds: bool,
    /// In how many loops each variable is bound.
    depths: HashMap<Variable, usize>,
}

impl Lifter<'_> {
    fn visit(&mut self, code: &mut Expression, depth: usize) {
        if depth > 0 && (self.reaches.is_costly(code) || unboxes_a_part(code)) && !is_filling(code) {
            let changes_at = Summary::of(code)
                .free()
                .filter_map(|variable| self.depths.get(&variable).copied())
                .max()
                .unwrap_or(0);
            if changes_at < depth && self.reaches.may_skip_repeats(code, self.counts_rounds) {
                let ty = code.ty.clone();
                self.visit_children(code, depth);
                return *code =
                    Expression::apply(Operation::Once(depth - changes_at), [code.take()]).typed(ty);
            }
        }
        self.visit_children(code, depth);
    }

    fn visit_children(&mut self, code: &mut Expression, depth: usize) {
        let (first, is_loop) = (code.first_repeated_child(), matches!(code.node, Node::Pipeline(_)));
        self.depths
            .extend(code.bindings().into_iter().map(|variable| (variable, depth + usize::from(is_loop))));
        for (index, child) in code.children_mut().into_iter().enumerate() {
            deeper(|| self.visit(child, depth + usize::from(index >= first)));
        }
    }
}

/// rustc cannot lift the search for a field itself.
fn unboxes_a_part(code: &Expression) -> bool {
    let is_search =
        |part: &Expression| matches!(part.node, Node::Apply(Operation::Field(_) | Operation::Lookup(_), _));
    match &code.node {
        Node::Apply(Operation::Present, operands) => unboxes_a_part(&operands[0]),
        Node::Apply(Operation::Native(native), operands) => {
            Native::UNBOXING.contains(&native.name) && operands[0].has(&is_search)
        }
        _ => false,
    }
}

/// A fresh list that is about to be filled in is made as quickly as it would be copied.
fn is_filling(code: &Expression) -> bool {
    matches!(&code.node, Node::Apply(Operation::Native(native), _) if native.name == "repeat")
        || code.as_builtin("repeat").is_some()
}
