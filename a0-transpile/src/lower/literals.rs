//! Lowering list and record literals.
//!
//! With a spread, all values run first and are then put together. That leaves what is spread untouched
//! until its last use, where it can be updated in place.

use super::Lowering;
use crate::ir::{Expected, Key, Operation, Site};
use crate::lower::tree::Expression;
use crate::syntax::ast;
use std::collections::HashSet;
use std::mem;

impl Lowering {
    pub(super) fn list(&mut self, items: &[ast::ListItem], site: Site) -> Expression {
        let Some(first_spread) = items.iter().position(|item| item.is_spread) else {
            return Expression::list(items.iter().map(|item| self.expression(&item.value)).collect());
        };
        let (mut statements, mut values) = (Vec::new(), Vec::new());
        for item in items {
            let value = self.expression(&item.value);
            values.push(if item.is_spread {
                self.expect("spread", value, Expected::SpreadItems, item.span.site(), &mut statements)
            } else {
                self.variables.hoist("item", value, &mut statements)
            });
        }
        let start = first_spread.max(1);
        let rest = values.split_off(start).into_iter().zip(&items[start..]);
        let first = if first_spread == 0 { values.remove(0) } else { Expression::list(values) };
        let list = rest.fold(first, |list, (value, item)| {
            Expression::builtin(if item.is_spread { "concat" } else { "append" }, [list, value]).at(site)
        });
        Expression::block(statements, list)
    }

    pub(super) fn record(&mut self, source: &ast::Record) -> Expression {
        let mut seen = HashSet::new();
        let plain = source.entries.iter().all(|entry| entry.name().is_some_and(|key| seen.insert(&key.text)));
        let (mut statements, mut merged) = (Vec::new(), Merged::default());
        for entry in &source.entries {
            match &entry.key {
                ast::Key::Name(key) if plain => {
                    merged.field(key.text.as_str().into(), self.expression(&entry.value));
                }
                ast::Key::Name(key) => {
                    let value = self.expression(&entry.value);
                    merged.field(
                        key.text.as_str().into(),
                        self.variables.hoist(&key.text, value, &mut statements),
                    );
                }
                ast::Key::Computed(source) => {
                    let key = Expression::builtin("step.computed_key", [self.expression(source)])
                        .at(source.span.site());
                    let key = self.variables.hoist("key", key, &mut statements);
                    let value = self.expression(&entry.value);
                    let operands =
                        [merged.finish(), key, self.variables.hoist("value", value, &mut statements)];
                    merged.piece(Expression::builtin("set", operands).at(entry.span.site()));
                }
                ast::Key::Spread => {
                    let value = self.expression(&entry.value);

                    let spread =
                        self.expect("spread", value, Expected::Spread, entry.span.site(), &mut statements);

                    merged.piece(spread);
                }
            }
        }
        let record = merged.finish();
        let site = if record.site == Site::default() { source.span.site() } else { record.site };
        Expression::block(statements, if record.is_trivial() { record } else { record.at(site) })
    }
}

/// Records whose fields go into one, and then a run of fields with distinct keys.
#[derive(Default)]
struct Merged {
    pieces: Vec<Expression>,
    fields: Vec<(Key, Expression)>,
    keys: HashSet<Key>,
}

impl Merged {
    fn field(&mut self, key: Key, value: Expression) {
        if self.keys.contains(&key) {
            self.end_run();
        }
        self.keys.insert(key.clone());
        self.fields.push((key, value));
    }

    fn piece(&mut self, record: Expression) {
        self.end_run();
        self.pieces.push(record);
    }

    fn end_run(&mut self) {
        if !self.fields.is_empty() {
            self.pieces.push(Expression::record(mem::take(&mut self.fields)));
            self.keys.clear();
        }
    }

    fn finish(&mut self) -> Expression {
        self.end_run();
        match self.pieces.len() {
            0 | 1 => self.pieces.pop().unwrap_or_else(|| Expression::record(Vec::new())),
            _ => Expression::apply(Operation::Merge, mem::take(&mut self.pieces)),
        }
    }
}
