//! Lowering list and record literals.
//!
//! With a spread, all values run first and are then put together. That leaves what is spread untouched
//! until its last use, where it can be updated in place.

use super::Lowering;
use crate::ir::{Expected, Expression, Key, Node, Operation, Site};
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
        let (mut statements, mut merged, mut spreads) = (Vec::new(), Merged::default(), Vec::new());
        for entry in &source.entries {
            let value = |this: &mut Self| {
                let mut value = this.expression(&entry.value);
                reuse_spreads(&mut value, &spreads);
                value
            };
            match &entry.key {
                ast::Key::Name(key) if plain => merged.field(key.text.as_str().into(), value(self)),
                ast::Key::Name(key) => {
                    let value = value(self);
                    merged.field(
                        key.text.as_str().into(),
                        self.variables.hoist(&key.text, value, &mut statements),
                    );
                }
                ast::Key::Computed(source) => {
                    let key = Expression::builtin("step.computed_key", [self.expression(source)])
                        .at(source.span.site());
                    let key = self.variables.hoist("key", key, &mut statements);
                    let value = value(self);
                    let operands =
                        [merged.finish(), key, self.variables.hoist("value", value, &mut statements)];
                    merged.piece(Expression::builtin("set", operands).at(entry.span.site()));
                }
                ast::Key::Spread => {
                    let value = value(self);
                    let original = is_fields(&value).then(|| value.clone());
                    let spread =
                        self.expect("spread", value, Expected::Spread, entry.span.site(), &mut statements);
                    spreads.extend(original.map(|original| (original, spread.clone())));
                    merged.piece(spread);
                }
            }
        }
        Expression::block(statements, merged.finish())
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
