//! Making lists in the form that their flow has chosen, and the library's functions on typed lists.

use super::convert::unboxed;
use super::flows::Origin;
use super::{Inference, after, integer};
use crate::builtins::Kinds;
use crate::ir::{Expression, Key, Native, Node, Operation, PLACES, Passing, Range, Risk, Site, Type};
use a0_runtime::Value;

/// A longer constant stays static data.
const TYPED_CONSTANT: usize = 256;
pub const UPDATES: &[Passing] = &[Passing::Updated];
pub const ADDS: &[Passing] = &[Passing::Updated, Passing::Stored];

impl Inference<'_> {
    /// The type of a list of `item`s that is made here, `depth` levels inside the value.
    pub(super) fn list_type(&mut self, item: &Type, depth: usize) -> Type {
        let origin = Origin { place: (self.origin, depth), items: Some(item.kinds.without(Kinds::NULL)) };
        let stored = if item.is_optional() && item.may_be_missing() { item.present() } else { item.clone() };
        match self.frame.guesses.then(|| self.flows.form(origin)).flatten() {
            Some((flow, wider)) if !item.is_never() => Some(Type::typed_list(&wider.join(&stored), flow))
                .filter(|list| !list.is_boxed())
                .unwrap_or_else(|| Type::list(item)),
            _ => Type::list(item),
        }
    }

    fn literal_type(&mut self, items: &[Type], depth: usize) -> Type {
        let is_short = self.has_tuples && (2..=PLACES.len()).contains(&items.len());
        let origin =
            Origin { place: (self.origin, depth * 2 + usize::from(self.frame.guesses)), items: None };
        match is_short.then(|| self.flows.form(origin)).flatten() {
            Some((flow, _)) => Type::tuple(items.iter().cloned(), flow),
            None => self.list_type(&items.iter().fold(Type::NEVER, |all, item| all.join(item)), depth),
        }
    }

    /// The items stay as they are until the body is finished.
    pub(super) fn list(&mut self, mut items: Vec<Expression>) -> Expression {
        if items.iter().all(|item| item.ty.is_within(Kinds::NULL)) {
            items = items.into_iter().map(|item| self.stored(item)).collect();
        }
        let ty = self.literal_type(&items.iter().map(|item| item.ty.clone()).collect::<Vec<_>>(), 0);
        Expression::apply(Operation::List, items).typed(ty)
    }

    /// How a constant is held, `depth` levels inside another.
    pub(super) fn constant_type(&mut self, value: &Value, depth: usize) -> Type {
        let boxed = || Type::of_constant(value);
        match (value.as_list(), value.as_record()) {
            _ if depth > 3 || depth == 0 && size(value) > TYPED_CONSTANT => boxed(),
            (Some(items), _) => {
                let items: Vec<_> = items.iter().map(|item| self.constant_type(item, depth + 1)).collect();
                self.literal_type(&items, depth)
            }
            (_, Some(record))
                if record.len() != 1 || !["ok", "err"].iter().any(|key| record.get(key).is_some()) =>
            {
                Type::record(
                    record
                        .iter()
                        .map(|(key, value)| (key.into(), self.constant_type(value, depth + 1)))
                        .collect(),
                )
            }
            _ => boxed().unboxed().unwrap_or_else(boxed),
        }
    }

    /// A value on its way into a list. The guess is that it is no missing item.
    pub(super) fn stored(&mut self, value: Expression) -> Expression {
        if value.ty.may_be_missing() { self.sure(value) } else { value }
    }

    /// The list in a form that can hold `item`, and the item in that form.
    pub(super) fn make_room(&mut self, list: Expression, item: Expression) -> (Expression, Expression) {
        let ty = if list.ty.is_hollow() {
            self.list_type(&list.ty.item().join(&item.ty), 0)
        } else {
            list.ty.with_item(&list.ty.item().join(&item.ty))
        };
        let item = if ty.is_boxed() { self.boxed(item) } else { self.convert(item, &ty.item()) };
        (self.convert(list, &ty).typed(ty), item)
    }

    pub(super) fn append(&mut self, list: Expression, item: Expression, site: Site) -> Expression {
        let item = self.stored(item);
        if item.ty.is_never() || list.ty.is_never() {
            return if list.ty.is_never() { list } else { after([list], item) };
        }
        let (list, item) = self.make_room(list, item);
        super::joined_lists::push(list, item).at(site)
    }

    /// A function that makes or reads a list, under guesses. It takes the operands only if it succeeds.
    pub(super) fn on_typed_list(
        &mut self,
        name: &str,
        operands: &mut Vec<Expression>,
        site: Site,
    ) -> Option<Expression> {
        let (list, item) = (operands[0].ty.clone(), operands[0].ty.item());
        let linear = |name, risk| Native::new(name, risk).linear();
        let (native, ty) = match name {
            "append" if list.is_within(Kinds::LIST) => {
                return Some(self.append(operands[0].take(), operands[1].take(), site));
            }
            "concat" if list.is_within(Kinds::LIST) => return self.concat(operands, site),
            "repeat" => {
                operands[0] = self.stored(operands[0].take());
                let ty = self.list_type(&operands[0].ty, 0);
                operands[0] = self.convert(operands[0].take(), &ty.item());
                (
                    ty.is_typed_list()
                        .then_some(linear("repeat", Risk::Error).passing(&[Passing::Stored]))?,
                    ty,
                )
            }
            "enumerate" if list.is_within(Kinds::LIST) => {
                return Some(self.numbered(std::mem::take(operands), site));
            }
            "zip" if operands.iter().all(|operand| operand.ty.is_typed_list()) => {
                return Some(self.numbered(std::mem::take(operands), site));
            }
            "contains" | "index_of" if list.is_typed_list() && !item.is_boxed() && list.is_comparable() => {
                return self.search(name == "contains", operands);
            }
            "flat" if list.is_empty_list() => return Some(operands[0].take()),
            "flat" if let Some(flat) = self.flat_of_literal(&mut operands[0], site) => return Some(flat),
            "flat" if let Some(flat) = self.flat_of_loop(&mut operands[0]) => return Some(flat),
            _ if !list.is_typed_list() => return None,
            // Of any other list, `unique` remembers an index, in case it comes back with more items.
            "step.distinct"
                if matches!(operands[0].tail().node, Node::Pipeline(_))
                    && (item.is_integer() || item.is_character()) =>
            {
                (linear("distinct", Risk::Limit).passing(UPDATES), list)
            }
            "join" | "str.concat" if matches!(operands[0].node, Node::Apply(Operation::List, _)) => {
                return None;
            }
            "slice" => (linear("slice", Risk::Error).passing(UPDATES), list),
            "join" | "str.concat" if item.is_character() && operands[1..].iter().all(is_nothing) => {
                operands.truncate(1);
                (linear("text_of", Risk::Limit), Type::of(Kinds::STRING))
            }
            "reverse" => (linear("reverse", Risk::Limit).passing(UPDATES), list),
            "chunk" => (
                linear("chunk", Risk::Error),
                Some(self.list_type(&list, 0))
                    .filter(|ty| !ty.is_boxed() && ty.item().layout() == list.layout())?,
            ),
            "flat" if item.is_typed_list() => (linear("flat", Risk::Limit), item),
            "math.max" if item.is_number() => (linear("largest", Risk::Error), item),
            "math.min" if item.is_number() => (linear("smallest", Risk::Error), item),
            "sort" => return self.sort(operands, site),
            "step.sort" => {
                return Some(self.sort_by(
                    operands[0].take(),
                    operands[1].take(),
                    "sort_by_lambda_keys",
                    site,
                ));
            }
            _ => return None,
        };
        if name == "chunk" {
            self.flows.unite(&operands[0].ty, &ty.item());
        }
        let mut operands = std::mem::take(operands).into_iter();
        let first = operands.next();
        let rest: Vec<_> = operands.map(|operand| self.number_or_boxed(operand)).collect();
        Some(Expression::native(native, first.into_iter().chain(rest).collect::<Vec<_>>(), ty))
    }

    /// `contains` or `index_of`, if Rust can compare the value with the items. It takes the operands only then.
    fn search(&mut self, is_test: bool, operands: &mut [Expression]) -> Option<Expression> {
        let [list, value] = operands else { return None };
        let item = list.ty.item();
        let tests_null = value.ty.may_be_missing() && !item.is_optional();
        let common = item.join(&if tests_null { value.ty.present() } else { value.ty.clone() });
        if common.layout() != item.layout() || !common.is_comparable() {
            return None;
        }
        if !tests_null {
            return Some(self.compare_items(is_test, list.take(), value.take()));
        }
        let (mut statements, absent) =
            (Vec::new(), if is_test { super::boolean(false) } else { super::null() });
        let list = self.variables.hoist("list", list.take(), &mut statements);
        let found = self.unless_null(
            value.take(),
            |_| absent,
            |this, value| this.compare_items(is_test, list, value),
        );
        Some(Expression::block(statements, found))
    }

    fn compare_items(&mut self, is_test: bool, list: Expression, value: Expression) -> Expression {
        let value = self.convert(value, &list.ty.item());
        let (name, ty) = if is_test {
            ("includes", Type::BOOLEAN)
        } else {
            ("position", Type::integer(Range::LENGTH).or_null(false))
        };
        let native = Native::new(name, Risk::None).passing(&[Passing::Read, Passing::Stored]).linear();
        Expression::native(native, [list, value], ty)
    }

    /// `enumerate` of one list or `zip` of two, as a loop over their positions.
    fn numbered(&mut self, lists: Vec<Expression>, site: Site) -> Expression {
        let mut statements = Vec::new();
        let lists: Vec<_> = lists
            .into_iter()
            .map(|list| {
                let list = if list.ty.is_typed_list() { list } else { self.boxed(list) };
                self.variables.hoist("list", list, &mut statements)
            })
            .collect();
        let ty = Type::integer(Range::LENGTH);
        let lengths = lists
            .iter()
            .map(|list| Expression::native(Native::new("length", Risk::None), [list.clone()], ty.clone()));
        let length = lengths.reduce(|left, right| {
            Expression::native(Native::new("smaller", Risk::None), [left, right], ty.clone())
        });
        let positions = Expression::builtin("range", [integer(0), length.unwrap_or_else(|| integer(0))]);
        let origin = self.origin;
        let result = self.mapped(positions, site, |this, index| {
            let items = lists.iter().map(|list| {
                let item = this.at([list.clone(), index.clone()], site);
                // The position is inside the list, so only its own items can be `null`.
                if list.ty.item().kinds.meets(Kinds::NULL) {
                    unboxed(item)
                } else {
                    super::convert::known_present(item)
                }
            });
            let mut items: Vec<_> = items.collect();
            if items.len() == 1 {
                return this.record(vec![("index".into(), index), ("value".into(), items.remove(0))]);
            }
            this.origin = origin + 1;
            let pair = this.list(items);
            this.origin = origin;
            pair
        });
        Expression::block(statements, result)
    }

    /// Numbers and characters sort themselves, and records go by the fields that a constant names.
    fn sort(&mut self, operands: &mut [Expression], site: Site) -> Option<Expression> {
        let (ty, mut statements) = (operands[0].ty.clone(), Vec::new());
        let by = operands[1].as_constant()?.clone();
        if by.is_null() {
            return is_ranked(&ty.item())
                .then(|| Expression::native(sorts("sort"), [operands[0].take()], ty));
        }
        let names: Vec<Key> = by
            .as_list()
            .unwrap_or(std::slice::from_ref(&by))
            .iter()
            .map(|name| name.as_str().map(Key::from))
            .collect::<Option<_>>()?;
        // Sorting is stable, so the last key goes first.
        let mut list = operands[0].take();
        for name in names.iter().rev() {
            let unsorted = self.variables.hoist("unsorted", list, &mut statements);
            let keys = self.mapped(unsorted.clone(), site, |this, item| this.lookup(item, name));
            let keys = self.variables.hoist("keys", keys, &mut statements);
            list = self.sort_by(unsorted, keys, "sort_by_values", site);
        }
        Some(Expression::block(statements, list))
    }

    /// Sorts by a key for each item. The function `on_values` takes keys that are no numbers or characters.
    fn sort_by(
        &mut self,
        list: Expression,
        keys: Expression,
        on_values: &'static str,
        site: Site,
    ) -> Expression {
        let (native, keys) = if keys.ty.is_typed_list() && is_ranked(&keys.ty.item()) {
            (sorts("sort_by"), keys)
        } else {
            (Native { warns: true, ..sorts(on_values) }, self.boxed(keys))
        };
        let ty = list.ty.clone();
        Expression::native(native, [list, keys], ty).at(site)
    }
}

fn sorts(name: &'static str) -> Native {
    Native::new(name, Risk::Limit).passing(UPDATES).linear()
}

fn is_ranked(item: &Type) -> bool {
    item.is_number() || item.is_character()
}

fn is_nothing(separator: &Expression) -> bool {
    separator.as_constant().is_some_and(|text| text.is_null() || text.as_str() == Some(""))
}

fn size(value: &Value) -> usize {
    let items = value.as_list().into_iter().flatten();
    1 + items
        .chain(value.as_record().into_iter().flat_map(|record| record.iter().map(|(_, value)| value)))
        .map(size)
        .sum::<usize>()
}
