//! Reading and setting by index: `x[i]` and `set`, and the indexes in the path of `get` and `put`. On a typed
//! list, both spellings become the same operations.

use super::convert::{member, unboxed};
use super::{Inference, after, give_up, null};
use crate::builtins::Kinds;
use crate::ir::{Expression, Key, Native, Node, Operation, PLACES, Passing, Risk, Site, Type};
use a0_runtime::__private::stdlib::{PathPiece, path_pieces};

/// Whether this reads one of the first few items of something, at a constant place.
pub fn has_constant_place(source: &Expression) -> bool {
    let has_index = |text: &str| path_pieces(text).any(|piece| matches!(piece, PathPiece::Index(_)));
    match (&source.node, source.as_builtin("get")) {
        (Node::Apply(Operation::At, operands), _) => constant_place(&operands[1]).is_some(),
        (_, Some([_, path])) => {
            path.as_builtin("str.concat").is_some_and(|operands| {
                operands[0].as_constant().is_some()
                    || operands[0].children().into_iter().any(|part| constant_place(part).is_some())
            }) || path.has(&|part| part.as_text().is_some_and(has_index))
        }
        _ => false,
    }
}

fn constant_place(index: &Expression) -> Option<usize> {
    usize::try_from(index.as_constant()?.as_u64()?).ok().filter(|&place| place < PLACES.len())
}

/// What an index gives of a list of `item`s.
fn found(item: &Type) -> Type {
    item.join(&Type::NEVER.or_null(true))
}

const SETS_ITEM: &[Passing] = &[Passing::Updated, Passing::Read, Passing::Stored];

impl Inference<'_> {
    pub(super) fn at(&mut self, [base, index]: [Expression; 2], site: Site) -> Expression {
        if let Some(key) = index.as_text().filter(|_| self.optimise && base.ty.is_within(Kinds::RECORD)) {
            return self.lookup(base, &key.into());
        }
        let index = if base.ty.present().is_within(Kinds::LIST | Kinds::STRING) {
            self.guess_whole(index)
        } else {
            index
        };
        let from_end = index.ty.integer_range().map(|range| range.low < 0);
        let base = match from_end.map(|from_end| self.element(base.clone(), &index, from_end)) {
            Some(Some(element)) => return element,
            Some(None) if base.ty.is_within(Kinds::STRING) => {
                return Expression::native(
                    Native::new("character_at", Risk::None),
                    [self.boxed(base), index],
                    found(&Type::character()),
                );
            }
            Some(None) if self.frame.guesses && base.ty.present().is_within(Kinds::STRING) => {
                let native = Native::new("checked_character_at", Risk::Error);
                return Expression::native(native, [self.boxed(base), index], found(&Type::character()));
            }
            _ => self.boxed(base),
        };
        let mut ty = found(&base.ty.item());
        if base.ty.kinds.meets(Kinds::STRING) {
            ty = ty.join(&Type::character().boxed());
        }
        if base.ty.kinds.meets(Kinds::RECORD) && index.ty.kinds.meets(Kinds::STRING) {
            ty = ty.join(&any_field(&base.ty));
        }
        Expression::apply(Operation::At, [base, self.number_or_boxed(index)]).typed(ty).at(site)
    }

    /// The item of a list that is not a `Value`, at an integer.
    fn element(&self, list: Expression, index: &Expression, from_end: bool) -> Option<Expression> {
        if let Some(place) =
            constant_place(index).filter(|&place| list.ty.is_tuple() && place < list.ty.parts().count())
        {
            return Some(member(list, place));
        }
        if list.ty.present().is_empty_list() && self.frame.guesses {
            return Some(after([list, index.clone()], null().typed(found(&Type::NEVER))));
        }
        let (is_usable, item) = (
            list.ty.is_typed_list() || !from_end && self.frame.guesses && list.ty.present().is_typed_list(),
            list.ty.item(),
        );
        if is_usable && item.is_boxed() {
            return Some(after([list, index.clone()], null()));
        }
        is_usable.then(|| {
            Expression::apply(Operation::Element { from_end }, [list, index.clone()]).typed(found(&item))
        })
    }

    /// The parts of a path, as integers if the list can use them.
    fn whole_indexes(&mut self, list: &Type, indexes: Vec<Expression>) -> Vec<Expression> {
        let indexes = indexes.into_iter().map(unboxed);
        indexes
            .map(|index| if list.present().is_within(Kinds::LIST) { self.guess_whole(index) } else { index })
            .collect()
    }

    pub(super) fn index(&mut self, mut base: Expression, indexes: Vec<Expression>, site: Site) -> Expression {
        let mut indexes = self.whole_indexes(&base.ty, indexes);
        if self.frame.guesses && base.ty.is_within(Kinds::NULL) {
            return after(std::iter::once(base).chain(indexes), null().typed(found(&Type::NEVER)));
        }
        if self.frame.guesses && indexes.iter().any(|index| index.ty.is_within(Kinds::NULL)) {
            return give_up(std::iter::once(base).chain(indexes));
        }
        while let Some(index) = indexes.first().filter(|index| index.ty.is_integer())
            && let Some(element) = self.element(base.clone(), index, false)
        {
            base = element;
            indexes.remove(0);
        }
        if indexes.is_empty() {
            return base;
        }
        let mut ty = base.ty.boxed();
        for index in &indexes {
            // Anything but a whole number makes a path with keys, which only a record can have.
            // A string or a list could make any path at all.
            let is_whole =
                index.ty.range.is_some_and(|range| range.low >= 0) && index.ty.is_within(Kinds::NUMBER);
            let is_plain = index.ty.is_within(Kinds::NUMBER | Kinds::NULL | Kinds::BOOLEAN)
                && !ty.kinds.meets(Kinds::RECORD);
            if !is_whole && !is_plain {
                ty = Type::ANY;
                break;
            }
            ty = found(&ty.item());
        }
        let mut operands = vec![self.boxed(base)];
        operands.extend(indexes.into_iter().map(|index| self.number_or_boxed(index)));
        unboxed(Expression::apply(Operation::Index, operands).typed(ty).at(site))
    }

    /// `set`. It takes the operands only if it succeeds.
    pub(super) fn set(&mut self, operands: &mut [Expression], site: Site) -> Option<Expression> {
        let [base, key, value] = operands else { return None };
        if let Some(key) = key.as_text().filter(|_| base.ty.is_within(Kinds::RECORD)) {
            return Some(self.put_field(base.take(), &key.into(), value.take()));
        }
        let kinds = base.ty.kinds
            & if key.ty.is_within(Kinds::STRING) {
                Kinds::RECORD
            } else if key.ty.is_within(Kinds::NUMBER) {
                Kinds::LIST
            } else {
                Kinds::LIST | Kinds::RECORD
            };
        if self.frame.guesses && kinds == Kinds::LIST {
            *key = self.guess_whole(key.take());
            if key.ty.is_integer() {
                return Some(self.with_item(false, base.take(), key.take(), value.take()));
            }
        }
        let ty = Type::list(&base.ty.item().join(&value.ty)).join(&Type::of(Kinds::RECORD)).narrowed(kinds);
        let operands = operands.iter_mut().map(Expression::take).collect();
        Some(self.on_values(Operation::builtin("set"), operands, ty, site))
    }

    /// A list with the item at an integer replaced, under guesses.
    fn with_item(
        &mut self,
        may_grow: bool,
        list: Expression,
        index: Expression,
        item: Expression,
    ) -> Expression {
        let item = self.stored(item);
        if item.ty.is_never() {
            return after([list, index], item);
        }
        let (list, item) = self.make_room(list, item);
        let ty = list.ty.clone();
        let native = match (may_grow, ty.is_boxed()) {
            (false, false) => Native::new("set_item", Risk::Error),
            (false, true) => Native::new("set_value", Risk::Error),
            (true, false) => Native::new("put_item", Risk::Limit),
            (true, true) => Native::new("put_value", Risk::Limit),
        };
        Expression::native(native.passing(SETS_ITEM), [list, index, item], ty)
    }

    /// `put` at a path of indexes.
    pub(super) fn put_index(
        &mut self,
        mut base: Expression,
        indexes: Vec<Expression>,
        value: Expression,
        site: Site,
    ) -> Expression {
        if base.ty.may_be_missing() {
            base = self.sure(base);
        }
        let indexes = self.whole_indexes(&base.ty, indexes);
        if self.frame.guesses
            && (base.ty.is_never() || indexes.iter().any(|index| index.ty.is_within(Kinds::NULL)))
        {
            return give_up([base, value].into_iter().chain(indexes));
        }
        let mut level = base.ty.clone();
        let are_lists = indexes.iter().all(|index| {
            let inner = level.item();
            index.ty.is_integer() && std::mem::replace(&mut level, inner).kinds == Kinds::LIST
        });
        if self.frame.guesses && are_lists && (indexes.len() == 1 || base.ty.is_typed_list()) {
            let mut statements = Vec::new();
            let base = self.variables.hoist("list", base, &mut statements);
            let indexes: Vec<_> = indexes
                .into_iter()
                .map(|index| self.variables.hoist("index", index, &mut statements))
                .collect();
            let value = self.variables.hoist("item", value, &mut statements);
            return Expression::block(statements, self.put_nested(base, &indexes, value, site));
        }
        let mut operands = vec![self.boxed(base)];
        operands.extend(indexes.into_iter().map(|index| self.number_or_boxed(index)));
        operands.push(self.boxed(value));
        Expression::apply(Operation::PutIndex, operands).typed(Type::of(Kinds::LIST | Kinds::RECORD)).at(site)
    }

    /// The guess is that every list on the way exists, and that the item does or comes next.
    fn put_nested(
        &mut self,
        list: Expression,
        indexes: &[Expression],
        mut item: Expression,
        site: Site,
    ) -> Expression {
        let mut statements = Vec::new();
        if indexes.len() > 1 {
            let inner = self.index(list.clone(), vec![indexes[0].clone()], site);
            let inner = self.sure(inner);
            let inner = self.variables.hoist("inner", inner, &mut statements);
            item = self.put_nested(inner, &indexes[1..], item, site);
            item = self.variables.hoist("inner", item, &mut statements);
        }
        Expression::block(statements, self.with_item(true, list, indexes[0].clone(), item))
    }

    pub(super) fn put_field(&mut self, base: Expression, key: &Key, value: Expression) -> Expression {
        let ty = Type::structure(vec![(key.clone(), value.ty.clone())]);
        let piece = Expression::apply(Operation::Record([key.clone()].into()), [value]).typed(ty);
        if base.ty.fields().is_some() { self.merge(vec![base, piece]) } else { self.update(base, piece) }
    }
}

/// What a computed key finds in a record.
pub fn any_field(record: &Type) -> Type {
    match record.narrowed(Kinds::RECORD).fields() {
        Some(fields) => found(&fields.iter().fold(Type::NEVER, |all, (_, ty)| all.join(ty))).boxed(),
        None => Type::ANY,
    }
}
