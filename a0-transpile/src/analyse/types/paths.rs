//! `get` and `put` with a path that is constant, or is put together from keys and indexes: one step after
//! another, with no text in between.

use super::convert::unboxed;
use super::{Inference, integer};
use crate::builtins::Kinds;
use crate::ir::{Expression, Key, Native, Node, Operation, Range, Risk, Site, Statement, Type};
use a0_runtime::__private::stdlib::{PathPiece, path_pieces};

/// A longer path is left to the runtime.
const STEPS: usize = 8;

enum Step {
    Key(Key),
    Index(Expression),
}

fn add_steps(text: &str, steps: &mut Vec<Step>) -> Option<()> {
    for piece in path_pieces(text).take(STEPS + 1) {
        steps.push(match piece {
            PathPiece::Key(key) => Step::Key(key.into()),
            PathPiece::Index(index) => Step::Index(integer(u32::try_from(index).ok()?.into())),
        });
    }
    (steps.len() <= STEPS).then_some(())
}

/// The steps of a path, if all that is computed of it stands between brackets, or else is a number between `dots`.
fn steps_of(path: &Expression, dots: bool) -> Option<Vec<Step>> {
    let parts = match &path.node {
        Node::Apply(Operation::Concatenate, parts) => parts,
        _ => path.as_text().map(|_| std::slice::from_ref(path))?,
    };
    // What must follow the last computed part.
    let (mut steps, mut text, mut closer) = (Vec::new(), String::new(), None);
    for part in parts {
        match part.as_text() {
            Some("") => {}
            Some(piece) => text.push_str(match closer.take() {
                Some(']') => piece.strip_prefix(']')?,
                Some(_) => piece.starts_with('.').then_some(piece)?,
                None => piece,
            }),
            None => {
                let before = std::mem::take(&mut text);
                let is_dotted = (before.ends_with('.') || before.is_empty() && steps.is_empty())
                    && dots
                    && part.ty.is_within(Kinds::NUMBER);
                add_steps(if is_dotted { &before } else { before.strip_suffix('[')? }, &mut steps)?;
                steps.push(Step::Index(unboxed(part.clone())));
                closer = Some(if is_dotted { '.' } else { ']' });
            }
        }
    }
    add_steps(&text, &mut steps).filter(|()| closer != Some(']')).map(|()| steps)
}

/// Whether the path is nothing but computed indexes, which the runtime follows whatever they are.
fn is_bracketed(path: &Expression) -> bool {
    let Node::Apply(Operation::Concatenate, parts) = &path.node else { return false };
    let spelt: String = parts.iter().map(|part| part.as_text().unwrap_or("#")).collect();
    let holes = parts.iter().filter(|part| part.as_text().is_none()).count();
    holes > 0 && spelt == "[#]".repeat(holes)
}

fn is_natural(index: &Expression) -> bool {
    index.ty.integer_range().is_some_and(|range| range.low >= 0)
}

/// With a negative number, `rows[-1]` is one key. Whether that finds nothing, just as the index does.
fn misses_either_way(mut level: Type, steps: &[Step]) -> bool {
    steps.iter().all(|step| {
        let (is_safe, inner) = match step {
            Step::Key(key) => {
                let keys = level.present().fields().cloned();
                (keys.is_some_and(|keys| keys.iter().all(|(key, _)| !key.contains('['))), level.field(key))
            }
            Step::Index(_) => (level.is_within(Kinds::LIST | Kinds::NULL), level.item()),
        };
        level = inner;
        is_safe
    })
}

impl Inference<'_> {
    /// Takes a base and a path apart, if the path can be followed by steps. `statements` must run first.
    fn follow(
        &mut self,
        operands: &mut [Expression],
        only_reads: bool,
        statements: &mut Vec<Statement>,
    ) -> Option<(Expression, Vec<Step>)> {
        // A fraction or a negative number makes keys, so the guess is only made for a list.
        let dots = self.frame.guesses
            && !operands[0].ty.is_within(Kinds::RECORD)
            && operands[0].ty.kinds != Kinds::ANY;
        let (mut steps, is_bracketed) =
            (steps_of(operands[1].tail(), dots)?, is_bracketed(operands[1].tail()));
        let is_usable = |step: &Step| match step {
            Step::Index(index) if !is_bracketed => {
                is_natural(index) || self.frame.guesses && index.ty.kinds.meets(Kinds::NUMBER)
            }
            _ => true,
        };
        if steps.is_empty() || !steps.iter().all(is_usable) {
            return None;
        }
        let (mut base, (before, path)) = (operands[0].take(), operands[1].take().into_block());
        let is_plain = before.is_empty() && (is_bracketed || only_reads && path.as_constant().is_some());
        if is_plain {
            return Some((base, steps));
        }
        let may_be_negative = only_reads && misses_either_way(base.ty.clone(), &steps);
        base = self.variables.hoist("base", base, statements);
        statements.extend(before);
        for step in &mut steps {
            let Step::Index(index) = step else { continue };
            if !is_bracketed {
                *index = self.guess_whole(index.take());
            }
            if !is_bracketed && !may_be_negative && !is_natural(index) {
                let high = index.ty.range.map_or(Range::WIDE.high, |range| range.high.max(0));
                let ty = Type::integer(Range { low: 0, high });
                *index = Expression::native(Native::new("non_negative", Risk::Error), [index.take()], ty);
            }
            *index = self.variables.hoist("index", index.take(), statements);
        }
        Some((base, steps))
    }

    /// It takes the operands only if it succeeds.
    pub(super) fn get(&mut self, operands: &mut [Expression], site: Site) -> Option<Expression> {
        let mut statements = Vec::new();
        let Some((mut found, steps)) = self.follow(operands, true, &mut statements) else {
            return match self.index_in_text(operands) {
                Some(index) => Some(self.index(operands[0].take(), vec![index], site)),
                None => self.get_from_table(operands, site),
            };
        };
        let mut indexes = Vec::new();
        for step in steps {
            match step {
                Step::Index(index) => indexes.push(index),
                Step::Key(key) => {
                    found = self.indexed(found, std::mem::take(&mut indexes), site);
                    found = self.lookup(found, &key);
                }
            }
        }
        Some(Expression::block(statements, self.indexed(found, indexes, site)))
    }

    fn indexed(&mut self, base: Expression, indexes: Vec<Expression>, site: Site) -> Expression {
        if indexes.is_empty() { base } else { self.index(base, indexes, site) }
    }

    /// In a list of numbers or the like, a path that comes as text can only find something if it is one index.
    fn index_in_text(&mut self, operands: &mut [Expression]) -> Option<Expression> {
        let [list, path, ..] = operands else { return None };
        (self.frame.guesses && list.ty.is_typed_list() && list.ty.item().is_scalar()).then(|| {
            let ty = Type::integer(Range { low: -1, ..Range::LENGTH });
            Expression::native(Native::new("path_index", Risk::Error), [self.boxed(path.take())], ty)
        })
    }

    /// The guess is that a path into a table of known fields is one key.
    fn get_from_table(&mut self, operands: &mut [Expression], site: Site) -> Option<Expression> {
        let [table, path] = operands else { return None };
        let is_word = |key: &str| !key.starts_with(|first: char| first.is_ascii_digit());
        let has_words = table.ty.fields().is_some_and(|fields| fields.iter().all(|(key, _)| is_word(key)));
        if !self.frame.guesses || !has_words || path.as_constant().is_some() {
            return None;
        }
        let path = [self.boxed(path.take())];
        let key = Expression::native(Native::new("plain_key", Risk::Error), path, Type::of(Kinds::STRING));
        Some(self.at([table.take(), key], site))
    }

    /// It takes the operands only if it succeeds.
    pub(super) fn put(&mut self, operands: &mut [Expression], site: Site) -> Option<Expression> {
        if let Some(mut steps) = operands[1].as_constant().and_then(|_| steps_of(&operands[1], false)) {
            if let (Some(step), true) = (steps.pop(), steps.is_empty()) {
                return Some(self.put_step(operands[0].take(), step, operands[2].take(), site));
            }
            // The runtime goes down a `Value` in one walk.
            if operands[0].ty.is_boxed() {
                return None;
            }
        }
        let (is_bracketed, mut statements) = (is_bracketed(operands[1].tail()), Vec::new());
        let Some((base, steps)) = self.follow(operands, false, &mut statements) else {
            let index = self.index_in_text(operands)?;
            return Some(self.put_index(operands[0].take(), vec![index], operands[2].take(), site));
        };
        let result = if is_bracketed {
            let indexes = steps
                .into_iter()
                .filter_map(|step| if let Step::Index(index) = step { Some(index) } else { None });
            self.put_index(base, indexes.collect(), operands[2].take(), site)
        } else {
            let value = self.variables.hoist("item", operands[2].take(), &mut statements);
            self.put_steps(base, &mut steps.into_iter(), value, site)
        };
        Some(Expression::block(statements, result))
    }

    /// Takes each level out, and puts it back changed. All but `value` is trivial.
    fn put_steps(
        &mut self,
        base: Expression,
        steps: &mut std::vec::IntoIter<Step>,
        mut value: Expression,
        site: Site,
    ) -> Expression {
        let Some(step) = steps.next() else { return value };
        let mut statements = Vec::new();
        if steps.len() > 0 {
            let inner = match &step {
                Step::Key(key) => self.lookup(base.clone(), key),
                Step::Index(index) => self.index(base.clone(), vec![index.clone()], site),
            };
            let inner = if inner.ty.is_optional() { self.stored(inner) } else { inner };
            let inner = self.variables.hoist("inner", inner, &mut statements);
            value = self.put_steps(inner, steps, value, site);
            if value.ty.is_never() {
                return Expression::block(statements, value);
            }
            value = self.variables.hoist("inner", value, &mut statements);
        }
        Expression::block(statements, self.put_step(base, step, value, site))
    }

    fn put_step(&mut self, base: Expression, step: Step, value: Expression, site: Site) -> Expression {
        match step {
            Step::Key(key) => self.put_field(base, &key, value),
            Step::Index(index) => self.put_index(base, vec![index], value, site),
        }
    }
}
