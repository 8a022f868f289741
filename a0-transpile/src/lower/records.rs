//! Lowering record literals.

use super::Lowering;
use crate::ir::{Expected, Expression, Node, Operation};
use crate::syntax::ast;
use std::collections::HashSet;
use std::mem;

impl Lowering {
    pub(super) fn record(&mut self, source: &ast::Record) -> Expression {
        let mut seen = HashSet::new();
        let plain = source.entries.iter().all(|entry| entry.name().is_some_and(|key| seen.insert(&key.text)));
        seen.clear();

        // With spreads or repeated keys, all values run first and are then merged, which leaves a
        // spread record untouched until its last use.
        let (mut statements, mut pieces, mut fields) = (Vec::new(), Vec::new(), Vec::new());
        let mut spreads = Vec::new();
        for entry in &source.entries {
            let mut value = self.expression(&entry.value);
            reuse_spreads(&mut value, &spreads);
            if !fields.is_empty() && entry.name().is_none_or(|key| seen.contains(&key.text)) {
                pieces.push(Expression::record(mem::take(&mut fields)));
                seen.clear();
            }
            let Some(key) = entry.name() else {
                let original = is_fields(&value).then(|| value.clone());
                let spread =
                    self.expect("spread", value, Expected::Spread, entry.span.site(), &mut statements);
                spreads.extend(original.map(|original| (original, spread.clone())));
                pieces.push(spread);
                continue;
            };
            if !plain {
                value = self.variables.hoist(&key.text, value, &mut statements);
            }
            seen.insert(&key.text);
            fields.push((key.text.as_str().into(), value));
        }
        if plain {
            return Expression::record(fields);
        }
        if !fields.is_empty() {
            pieces.push(Expression::record(fields));
        }
        Expression::block(statements, Expression::apply(Operation::Merge, pieces))
    }
}

/// In `{ ...a.b, c: f { x: a.b.c } }`, reading `a.b` again would keep it shared, and force a copy.
fn reuse_spreads(value: &mut Expression, spreads: &[(Expression, Expression)]) {
    for (original, read) in spreads {
        value.rewrite(&mut |part| {
            if is_same_place(part, original) {
                *part = read.clone();
            }
        });
    }
}

/// Whether it is a variable followed by fields.
fn is_fields(value: &Expression) -> bool {
    !matches!(value.node, Node::Read(_)) && is_same_place(value, value)
}

fn is_same_place(mut left: &Expression, mut right: &Expression) -> bool {
    loop {
        match (&left.node, &right.node) {
            (Node::Apply(Operation::Field(key), inner), Node::Apply(Operation::Field(other), others))
                if key == other =>
            {
                (left, right) = (&inner[0], &others[0]);
            }
            (Node::Read(left), Node::Read(right)) => return left == right,
            _ => return false,
        }
    }
}
