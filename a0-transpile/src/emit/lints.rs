//! The Clippy lints that a program can make unavoidable.

use super::constants::resembles_a_constant;
use crate::ir::{Arithmetic, Expression, Function, FunctionId, Lazy, Node, Operation, Pipeline, Sink};
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use std::collections::BTreeSet;
use std::mem::discriminant;

/// The lints that one item allows.
#[derive(Default)]
pub struct Lints(BTreeSet<&'static str>);

impl Lints {
    pub fn allow(&mut self, lints: &[&'static str]) {
        self.0.extend(lints);
    }

    pub fn allow_if(&mut self, condition: bool, lint: &'static str) {
        self.0.extend(condition.then_some(lint));
    }

    /// Allows what a function's variables, and its number of parameters, may set off.
    pub fn allow_for_names(&mut self, names: &[&str], parameters: usize) {
        // Clippy excuses a last character that differs after an underscore, as in `list_2`.
        let stem = |name: &str| name.len().checked_sub(2).filter(|&end| name[end..].starts_with('_'));
        let is_numbered = |name: &str, other: &str| {
            stem(name).is_some_and(|end| other.starts_with(&name[..=end]) && name.len() == other.len())
        };
        let alike = |(index, name): (usize, &&str)| {
            names[..index].iter().any(|other| {
                name.len().max(other.len()) > 2
                    && strsim::levenshtein(name, other) == 1
                    && !is_numbered(name, other)
            })
        };
        self.allow_if(names.len() > 64 || names.iter().enumerate().any(alike), "similar_names");
        self.allow_if(names.iter().filter(|name| name.len() == 1).count() > 4, "many_single_char_names");
        self.allow_if(parameters > 7, "too_many_arguments");
    }

    /// Allows a function that calls itself to have a parameter that it only passes on.
    pub fn allow_for_recursion(&mut self, function: &Function, id: FunctionId) {
        fn reads(expression: &Expression, id: FunctionId, found: &mut BTreeSet<crate::ir::Variable>) {
            match &expression.node {
                Node::Read(variable) => _ = found.insert(*variable),
                Node::Apply(Operation::Call(callee), _) if *callee == id => {}
                _ => expression.children().into_iter().for_each(|child| reads(child, id, found)),
            }
        }
        let mut used = BTreeSet::new();
        reads(&function.body, id, &mut used);
        let is_unused = function.parameters.iter().any(|parameter| !used.contains(&parameter.variable));
        self.allow_if(is_unused, "only_used_in_recursion");
    }

    /// Allows what the logic and arithmetic of `body` may set off.
    pub fn allow_for(&mut self, body: &Expression) {
        body.walk(&mut |expression| match &expression.node {
            Node::Constant(_) | Node::Apply(Operation::Some, _) if expression.ty.is_optional() => {
                self.allow(&["unnecessary_literal_unwrap"]);
            }
            Node::Constant(value) if value.as_f64().is_some() => {
                self.allow_if(resembles_a_constant(&value.to_string()), "approx_constant");
            }
            Node::If(parts) => self.branches(parts),
            Node::Lazy(Lazy::And | Lazy::Or, _) | Node::Apply(Operation::Not, _) => self.logic(expression),
            Node::Apply(Operation::Both | Operation::Either, _) => {
                self.allow(&["needless_bitwise_bool"]);
                self.logic(expression);
            }
            // In a macro, `[n - 1]` seems to have its operator on another line.
            Node::Apply(Operation::List | Operation::Each, items) => {
                let is_arithmetic =
                    |item: &Expression| matches!(item.tail().node, Node::Apply(Operation::Arithmetic(_), _));
                self.allow_if(
                    items.iter().any(|item| item.ty.is_copy() && is_arithmetic(item)),
                    "possible_missing_comma",
                );
            }
            Node::Apply(operation, operands) if operands.iter().all(|operand| operand.ty.is_copy()) => {
                self.operator(operation, operands);
            }
            Node::Pipeline(pipeline) => self.pipeline(pipeline),
            _ => {}
        });
    }

    fn branches(&mut self, [condition, then, otherwise]: &[Expression; 3]) {
        self.allow_if(alike(then, otherwise), "if_same_then_else");
        if then.ty.is_integer() {
            let is_bit = |branch: &Expression| {
                branch
                    .tail()
                    .as_constant()
                    .and_then(a0_runtime::Value::as_u64)
                    .is_some_and(|number| number < 2)
            };
            self.allow_if(is_bit(then) && is_bit(otherwise), "bool_to_int_with_if");
        }
        self.allow_if(is_literal_boolean(then) && is_literal_boolean(otherwise), "needless_bool");
        for (own, nested) in [(then, otherwise), (otherwise, then)] {
            let Node::If(next) = &nested.tail().node else { continue };
            self.allow_if(next[1..].iter().any(|branch| alike(own, branch)), "if_same_then_else");
            if tests(condition).iter().any(|test| has_part_like(nested, test)) {
                self.allow(&["ifs_same_cond", "same_functions_in_if_condition"]);
            }
        }
    }

    fn logic(&mut self, expression: &Expression) {
        let tests = tests(expression);
        let compared = |test: &'_ Expression| {
            matches!(test.node, Node::Apply(Operation::Compare(_) | Operation::Equal | Operation::Truthy, _))
                && test.children()[0].ty.is_copy()
        };
        if tests.iter().any(|test| is_literal_boolean(test)) {
            self.allow(&["nonminimal_bool", "overly_complex_bool_expr"]);
        }
        if let Node::Apply(Operation::Not, operands) = &expression.node {
            let is_order =
                compared(&operands[0]) && matches!(operands[0].node, Node::Apply(Operation::Compare(_), _));
            self.allow_if(is_order, "neg_cmp_op_on_partial_ord");
            self.allow_if(tests.len() > 1, "nonminimal_bool");
        }
        for (index, test) in tests.iter().enumerate() {
            for earlier in &tests[..index] {
                // Clippy works out constants.
                if alike(test, earlier) || test.reads().is_empty() && earlier.reads().is_empty() {
                    self.allow(&["eq_op", "nonminimal_bool", "overly_complex_bool_expr"]);
                } else if compared(test)
                    && compared(earlier)
                    && test.children().iter().any(|side| has_part_like(earlier, side))
                {
                    self.allow(&[
                        "double_comparisons",
                        "impossible_comparisons",
                        "manual_range_contains",
                        "nonminimal_bool",
                        "overly_complex_bool_expr",
                        "redundant_comparisons",
                    ]);
                }
            }
        }
    }

    fn operator(&mut self, operation: &Operation, operands: &[Expression]) {
        let [left, right] = operands else { return };
        if left.ty.is_integer() {
            self.integers(operation, left, right);
        }
        let has = |number: f64| operands.iter().any(|operand| operand.as_constant() == Some(&number.into()));
        let has_sum = operands
            .iter()
            .any(|operand| matches!(operand.node, Node::Apply(Operation::Arithmetic(Arithmetic::Add), _)));
        match operation {
            Operation::Equal => self.allow_if(left.ty.is_float() && !has(0.0), "float_cmp"),
            Operation::Compare(_) | Operation::Arithmetic(Arithmetic::Subtract) => {}
            Operation::Arithmetic(Arithmetic::Divide) => {
                self.allow_if(has_sum && has(2.0), "manual_midpoint");
            }
            Operation::Arithmetic(Arithmetic::Multiply) => {
                self.allow_if(has_sum && has(0.5), "manual_midpoint");
                return self.allow_if(has(-1.0), "neg_multiply");
            }
            _ => return,
        }
        self.allow_if(alike(left, right), "eq_op");
    }

    fn integers(&mut self, operation: &Operation, left: &Expression, right: &Expression) {
        // Clippy works out constants.
        let has = |number: i64| [left, right].iter().any(|side| side.as_constant() == Some(&number.into()));
        let is_step = |side: &&Expression| matches!(&side.node, Node::Apply(Operation::Arithmetic(_), operands) if operands.iter().any(|operand| operand.as_constant().is_some_and(|step| step.as_i64().is_some_and(|step| step.abs() == 1))));
        match operation {
            Operation::Arithmetic(Arithmetic::Multiply) if has(0) => {
                self.allow(&["erasing_op", "identity_op"]);
            }
            Operation::Arithmetic(Arithmetic::Multiply) => self.allow_if(has(1), "identity_op"),
            Operation::Arithmetic(_) => self.allow_if(has(0), "identity_op"),
            Operation::Compare(_) => self.allow_if([left, right].iter().any(is_step), "int_plus_one"),
            _ => {}
        }
    }

    fn pipeline(&mut self, Pipeline { stages, sink, .. }: &Pipeline) {
        self.allow_if(stages.iter().filter(|stage| stage.keep.is_some()).count() > 1, "collapsible_if");
        if let (Sink::Fold { state, .. }, Some(last)) = (sink, stages.last())
            && let Node::Apply(Operation::Arithmetic(_), operands) = &last.output.tail().node
            && operands[1].mentions(*state)
        {
            self.allow(&["assign_op_pattern", "misrefactored_assign_op"]);
        }
    }

    pub fn attribute(&self) -> Option<TokenStream> {
        let lints = self.0.iter().map(|lint| Ident::new(lint, Span::call_site()));
        (!self.0.is_empty()).then(|| quote!(#[allow(#(clippy::#lints),*)]))
    }
}

/// The operands of a tree of boolean operators.
fn tests(condition: &Expression) -> Vec<&Expression> {
    match &condition.node {
        Node::Lazy(Lazy::And | Lazy::Or, _)
        | Node::Apply(Operation::Not | Operation::Both | Operation::Either, _) => {
            condition.children().into_iter().flat_map(tests).collect()
        }
        _ => vec![condition],
    }
}

fn is_literal_boolean(value: &Expression) -> bool {
    value.ty.is_boolean() && value.tail().as_constant().is_some()
}

fn has_part_like(whole: &Expression, part: &Expression) -> bool {
    let mut found = false;
    whole.walk(&mut |each| found = found || alike(each, part));
    found
}

/// Whether two expressions may become the same Rust, but for the names that they bind.
fn alike(left: &Expression, right: &Expression) -> bool {
    let same_kind = match (&left.node, &right.node) {
        (Node::Block(..), _) | (_, Node::Block(..)) => {
            let [left, right] = [left, right].map(Expression::tail);
            return matches!((&left.node, &right.node), (Node::Read(_), Node::Read(_))) || alike(left, right);
        }
        (Node::Pipeline(_), Node::Pipeline(_)) => return true,
        (Node::Constant(left), Node::Constant(right)) => left == right,
        (Node::Read(left), Node::Read(right)) => left == right,
        (Node::Apply(left, _), Node::Apply(right, _)) => {
            discriminant(left) == discriminant(right) && format!("{left:?}") == format!("{right:?}")
        }
        (left, right) => discriminant(left) == discriminant(right),
    };
    let (left, right) = (left.children(), right.children());
    let in_order = || left.iter().zip(&right).all(|(left, right)| alike(left, right));
    let swapped = || matches!((&left[..], &right[..]), ([a, b], [c, d]) if alike(a, d) && alike(b, c));
    same_kind && left.len() == right.len() && (in_order() || swapped())
}
