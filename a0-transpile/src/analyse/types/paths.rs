//! `get` and `put` with a path that is constant, or that is built from brackets and indexes.

use super::convert::unboxed;
use super::{Inference, float};
use crate::analyse::reshape::index_paths::bracketed;
use crate::builtins::Kinds;
use crate::ir::{Expression, Key, Node, Operation, Site, Type};
use a0_runtime::__private::stdlib::{PathPiece, path_pieces};

/// A longer path is left to the runtime.
const PIECES: usize = 8;

enum Step {
    Key(Key),
    Index(u32),
}

fn constant_steps(path: &Expression) -> Option<Vec<Step>> {
    let steps = path_pieces(path.as_text()?).map(|piece| match piece {
        PathPiece::Key(key) => Some(Step::Key(key.into())),
        PathPiece::Index(index) => u32::try_from(index).ok().map(Step::Index),
    });
    steps.collect::<Option<Vec<_>>>().filter(|steps| steps.len() <= PIECES)
}

/// Takes the indexes out of a path such as `"[", i, "][", j, "]"`.
fn built_indexes(path: &mut Expression) -> Option<Vec<Expression>> {
    let Node::Apply(Operation::Concatenate, parts) = &mut path.node else { return None };
    Some(bracketed(parts)?.into_iter().map(Expression::take).collect())
}

impl Inference<'_> {
    pub(super) fn get(&mut self, operands: &mut [Expression], site: Site) -> Option<Expression> {
        if let Some(indexes) = built_indexes(&mut operands[1]) {
            return Some(self.index(operands[0].take(), indexes, site));
        }
        Some(constant_steps(&operands[1])?.into_iter().fold(operands[0].take(), |base, step| match step {
            Step::Key(key) => self.lookup(base, &key),
            Step::Index(index) => self.index(base, vec![float(index.into())], site),
        }))
    }

    fn index(&mut self, base: Expression, indexes: Vec<Expression>, site: Site) -> Expression {
        let mut ty = base.ty.boxed();
        for index in &indexes {
            // Anything but a whole number makes a path with keys, which only a record can have.
            // A string or a list could make any path at all.
            let is_whole = index.as_constant().and_then(a0_runtime::Value::as_u64).is_some();
            let is_plain = index.ty.is_within(Kinds::NUMBER | Kinds::NULL | Kinds::BOOLEAN)
                && !ty.kinds.meets(Kinds::RECORD);
            if !is_whole && !is_plain {
                ty = Type::ANY;
                break;
            }
            ty = ty.item().join(&Type::NULL);
        }
        let operands: Vec<_> = std::iter::once(self.boxed(base)).chain(indexes).collect();
        unboxed(Expression::apply(Operation::Index, operands).typed(ty).at(site))
    }

    pub(super) fn put(&mut self, operands: &mut [Expression], site: Site) -> Option<Expression> {
        let indexes = match built_indexes(&mut operands[1]) {
            Some(indexes) => indexes,
            None => match &*constant_steps(&operands[1])? {
                [Step::Key(key)] => return Some(self.put_field(operands[0].take(), key, operands[2].take())),
                [Step::Index(index)] => vec![float((*index).into())],
                _ => return None,
            },
        };
        let [base, value] = [0, 2].map(|index| self.boxed(operands[index].take()));
        let operands: Vec<_> = std::iter::once(base).chain(indexes).chain([value]).collect();
        Some(
            Expression::apply(Operation::PutIndex, operands)
                .typed(Type::of(Kinds::LIST | Kinds::RECORD))
                .at(site),
        )
    }

    fn put_field(&mut self, base: Expression, key: &Key, value: Expression) -> Expression {
        let ty = Type::structure(vec![(key.clone(), value.ty.clone())]);
        let piece = Expression::apply(Operation::Record([key.clone()].into()), [value]).typed(ty);
        if base.ty.fields().is_some() { self.merge(vec![base, piece]) } else { self.update(base, piece) }
    }
}
