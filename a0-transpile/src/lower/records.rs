//! Lowering record literals.

use super::Lowering;
use crate::ir::{Expected, Expression, Operation};
use crate::syntax::ast;
use std::collections::HashSet;
use std::mem;

impl Lowering {
    pub(super) fn record(&mut self, source: &ast::Record) -> Expression {
        let mut seen = HashSet::new();
        let plain =
            source.entries.iter().all(|entry| entry.key.as_ref().is_some_and(|key| seen.insert(&key.text)));
        seen.clear();

        // With spreads or repeated keys, all values run first and are then merged, which leaves a
        // spread record untouched until its last use.
        let (mut statements, mut pieces, mut fields) = (Vec::new(), Vec::new(), Vec::new());
        for entry in &source.entries {
            let mut value = self.expression(&entry.value);
            if !fields.is_empty() && entry.key.as_ref().is_none_or(|key| seen.contains(&key.text)) {
                pieces.push(Expression::record(mem::take(&mut fields)));
                seen.clear();
            }
            let Some(key) = &entry.key else {
                pieces.push(self.expect(
                    "spread",
                    value,
                    Expected::Spread,
                    entry.span.site(),
                    &mut statements,
                ));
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
