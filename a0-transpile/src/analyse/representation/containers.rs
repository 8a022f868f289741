//! Selects the forms of operations on structs, typed lists and typed dictionaries.

use super::selection::{Selector, Use};
use crate::analyse::tuple_place;
use crate::builtins::{Kinds, Primitive};
use crate::ir::{Key, Layout, Operand, Operation, Type};
use a0_runtime::Value;

impl Selector<'_> {
    pub(super) fn container(&mut self, own: &Use) -> Option<Operand> {
        let result = self.layout_of(own.ty);
        match (&own.operation, &result) {
            (Operation::List, _) => {
                let keys: Vec<Key> = (0..own.operands.len()).map(|place| place.to_string().into()).collect();
                return Some(self.literal(&own.operation, &keys, &own.operands, own.ty));
            }
            (Operation::Record(keys), _) => {
                return Some(self.literal(&own.operation, keys, &own.operands, own.ty));
            }
            (operation, Layout::List(item)) if operation.primitive() == Some(Primitive::Repeat) => {
                let operands = vec![self.convert(own.operands[0], item), self.outline(own.given[1])];
                return Some(self.write(operation.clone(), operands, (result, own.ty), own.is_total));
            }
            _ => {}
        }
        let first = *own.operands.first()?;
        let (held, nothing) = (self.held(first), (Value::NULL, own.ty));
        Some(match &own.operation {
            Operation::Update(keys) => self.update(first, keys, &own.operands[1..], own.ty),
            Operation::Merge => {
                let added = self.direct(own.operands[1]);
                let class = &self.classes[added.ty.record?];
                let keys = class.only_shape()?.clone();
                let values: Vec<_> =
                    keys.iter().map(|key| self.lookup(added, key, class.member(key))).collect();
                self.update(first, &keys, &values, own.ty)
            }
            operation if operation.primitive() == Some(Primitive::WithValues) => {
                let list = result.item().map_or(Layout::Value, |item| Layout::List(item.clone().into()));
                let operands = vec![self.direct(first), self.convert(own.operands[1], &list)];
                self.finish(own, operands, result)
            }
            _ if !held.is_container() => return self.on_value(own, first),
            Operation::Field(key) | Operation::Lookup(key) | Operation::Arm(key) => {
                self.check(own);
                self.unless_null(first, nothing, |this, record| this.lookup(record, key, own.ty))
            }
            Operation::HasKey(key) => {
                self.unless_null(first, (false.into(), Type::BOOLEAN), |this, record| {
                    if matches!(this.held(record), Layout::Struct(_)) {
                        return this.finish(own, vec![record], Layout::Boolean);
                    }
                    let key = this.constant(&**key);
                    let (operands, result) = (vec![record, this.boxed(key)], (Layout::Boolean, own.ty));
                    this.write(Operation::library(Primitive::Contains), operands, result, true)
                })
            }
            Operation::Verdict => self.unless_null(first, nothing, |this, value| {
                match value.ty.record.and_then(|id| this.classes[id].only_shape()) {
                    Some(shape) => this.lookup(value, &shape[0], own.ty),
                    None => value,
                }
            }),
            operation if operation.is_projection() && operation.primitive().is_none() => {
                self.check(own);
                self.unless_null(first, nothing, |this, base| this.item(own, base))
            }
            operation if matches!(operation.primitive(), Some(Primitive::Contains)) => {
                self.unless_null(first, (false.into(), Type::BOOLEAN), |this, within| {
                    this.search(own, within)
                })
            }
            _ => return self.on_list(own, first),
        })
    }

    /// The operations that have a quicker form where the kind of a `Value` is known.
    fn on_value(&mut self, own: &Use, first: Operand) -> Option<Operand> {
        let is_given = |kinds: Kinds| own.given[0].ty.is_within(kinds | Kinds::NULL);
        match (&own.operation, own.operation.primitive()) {
            (Operation::At, _) if is_given(Kinds::STRING) && own.operands[1].ty.is_integer() => {
                self.check(own);
                let operands = vec![self.boxed(first), self.number(own.operands[1])];
                Some(self.finish(own, operands, Layout::Word.or_null()))
            }
            (_, Some(Primitive::Length)) => {
                let value = self.boxed(own.given[0]);
                Some(self.write(Operation::Length, vec![value], (Layout::Integer, own.ty), own.is_total))
            }
            (_, Some(Primitive::Set)) if first.ty.is_within(Kinds::LIST) => Some(self.replace(own, first)),
            _ => None,
        }
    }

    fn on_list(&mut self, own: &Use, first: Operand) -> Option<Operand> {
        let layout = self.held(first).present().clone();
        // The layout that the operation takes its second operand in, and that of its result.
        let (second, result) = match (&own.operation, own.operation.primitive(), &layout) {
            (_, Some(Primitive::Length), _) => {
                self.check(own);
                let (value, result) = (self.direct(first), (Layout::Integer, own.ty));
                let known = own.ty.constant().map(|length| self.constant(length));
                return Some(
                    known.unwrap_or_else(|| self.write(Operation::Length, vec![value], result, true)),
                );
            }
            (_, Some(Primitive::Set), Layout::List(_)) => return Some(self.replace(own, first)),
            (_, Some(Primitive::IndexOf), _) => {
                self.check(own);
                let list = self.direct(first);
                return Some(self.search(own, list));
            }
            (_, Some(Primitive::Set | Primitive::Group), _) => (Some(Layout::Value), layout.clone()),
            (Operation::Prepend, ..) | (_, Some(Primitive::Append), _) => {
                (layout.item().cloned(), layout.clone())
            }
            (Operation::PutIndex, ..) => (Some(Layout::Integer), layout.clone()),
            (_, Some(Primitive::Concat), _) => (Some(layout.clone()), layout.clone()),
            (Operation::SortByColumns, ..) | (_, Some(Primitive::SortByKeys), _) => {
                (Some(self.held(own.operands[1])), layout.clone())
            }
            (_, Some(Primitive::Slice | Primitive::Reverse | Primitive::Sort), _) => (None, layout.clone()),
            _ => return None,
        };
        self.check(own);
        let item = layout
            .item()
            .filter(|_| matches!(layout, Layout::Dictionary(_)) || own.operation == Operation::PutIndex);
        let third = item.and_then(|item| {
            if own.operation.primitive() == Some(Primitive::Group) { item.item() } else { Some(item) }
        });
        let wanted = [Some(&layout), second.as_ref(), third].into_iter().chain(std::iter::repeat(None));
        let convert = |(&operand, wanted): (&Operand, Option<&Layout>)| match wanted {
            Some(layout) => self.convert(operand, layout),
            None => self.number(operand),
        };
        let operands = own.operands.iter().zip(wanted).map(convert).collect();
        Some(self.finish(own, operands, result))
    }

    /// `set` on a list. What can fail comes first, so a `catch` that needs the list does not make the update copy it.
    fn replace(&mut self, own: &Use, list: Operand) -> Operand {
        self.check(own);
        let (list, key) = (self.direct(list), self.number(own.operands[1]));
        self.write(Operation::CheckPosition, vec![list, key], (Layout::Unit, Type::NULL), false);
        let layout = self.held(list);
        let item = self.convert(own.operands[2], layout.item().unwrap_or(&Layout::Value));
        self.write(Operation::Replace, vec![list, key, item], (layout, own.ty), true)
    }

    /// `contains` or `index_of`. A value that no item has the layout of is compared as a `Value`.
    fn search(&mut self, own: &Use, within: Operand) -> Operand {
        let (value, layout) = (own.operands[1], self.held(within));
        let items = within.ty.list.and_then(|id| self.classes[id].item).map(|cell| cell.ty);
        let value = match items.map(|items| (self.layout_of(items.join(value.ty)), items)) {
            _ if layout.item().is_none() => return self.constant(false),
            Some((common, _)) if Some(&common) == layout.item() => self.convert(value, &common),
            Some((_, items)) if items.present().may_be(value.ty.kinds) => self.boxed(value),
            _ => self.outline(value),
        };
        let is_test = own.operation.primitive() == Some(Primitive::Contains);
        self.finish(
            own,
            vec![within, value],
            if is_test { Layout::Boolean } else { Layout::Integer.or_null() },
        )
    }

    /// The field of a record that is no option, or `null`.
    fn lookup(&mut self, record: Operand, key: &Key, ty: Type) -> Operand {
        match self.held(record) {
            Layout::Struct(id) if !self.structs[id].is_tuple => {
                self.member(record, self.structs[id].place_of(key), ty)
            }
            Layout::Dictionary(item) => {
                let key = self.constant(&**key);
                let (operands, layout) = (vec![record, self.boxed(key)], Layout::clone(&item).or_null());
                self.write(Operation::LookupComputed, operands, (layout, ty), true)
            }
            Layout::Value => {
                self.write(Operation::Lookup(key.clone()), vec![record], (Layout::Value, ty), true)
            }
            _ => self.constant(()),
        }
    }

    fn member(&mut self, record: Operand, place: Option<usize>, ty: Type) -> Operand {
        let (Layout::Struct(id), Some(place)) = (self.held(record), place) else { return self.constant(()) };
        let (key, layout) = self.structs[id].members[place].clone();
        let member = self.write(Operation::Member(place), vec![record], (layout, ty), true);
        self.variables[member.variable].name = if self.structs[id].is_tuple { "item".into() } else { key };
        member
    }

    /// A part of a container that is no option, by a computed key or a position.
    fn item(&mut self, own: &Use, base: Operand) -> Operand {
        let (key, operation) = (own.operands[1], &own.operation);
        match (self.held(base), operation) {
            (Layout::Struct(id), Operation::At | Operation::Index) if self.structs[id].is_tuple => {
                let index = key.ty.constant().and_then(|index| index.as_i64());
                let length = self.structs[id].members.len();
                self.member(
                    base,
                    index.and_then(|index| tuple_place(length, index, *operation == Operation::At)),
                    own.ty,
                )
            }
            (Layout::Dictionary(item), Operation::At | Operation::LookupComputed) => {
                let (operands, layout) = (vec![base, self.boxed(key)], Layout::clone(&item).or_null());
                self.write(Operation::LookupComputed, operands, (layout, own.ty), true)
            }
            (Layout::List(item), Operation::At | Operation::Index) => {
                let (operands, layout) = (vec![base, self.number(key)], Layout::clone(&item).or_null());
                let is_total = own.is_total || *operation == Operation::Index || key.ty.is_integer();
                self.write(operation.clone(), operands, (layout, own.ty), is_total)
            }
            (
                Layout::List(item) | Layout::Dictionary(item),
                Operation::Element | Operation::ValueAt | Operation::KeyAt,
            ) => {
                let layout =
                    if *operation == Operation::KeyAt { Layout::Value } else { Layout::clone(&item) };
                let operands = vec![base, self.convert(key, &Layout::Integer)];
                self.finish(own, operands, layout)
            }
            _ => self.constant(()),
        }
    }

    /// A list or record of these values, in the layout of `ty`.
    fn literal(&mut self, operation: &Operation, keys: &[Key], values: &[Operand], ty: Type) -> Operand {
        let layout = self.layout_of(ty);
        if matches!(layout, Layout::Dictionary(_)) {
            let empty = self.constant(Value::from_iter([("", ()); 0]));
            return self.update(Operand { ty, ..empty }, keys, values, ty);
        }
        let convert = |(key, &value): (&Key, &Operand)| {
            let part = match &layout {
                Layout::Struct(id) => {
                    self.structs[*id].place_of(key).map(|place| &self.structs[*id].members[place].1)
                }
                _ => layout.item(),
            };
            self.convert(value, part.unwrap_or(&Layout::Value))
        };
        let operands = keys.iter().zip(values).map(convert).collect();
        self.write(operation.clone(), operands, (layout, ty), true)
    }

    /// A struct is built anew from its members, so that each of them can be moved or updated alone.
    fn update(&mut self, record: Operand, keys: &[Key], values: &[Operand], ty: Type) -> Operand {
        let (record, layout) = (self.direct(record), self.layout_of(ty));
        let (Layout::Struct(old), Layout::Struct(new), Some(class)) =
            (self.held(record), &layout, record.ty.record)
        else {
            if let Some(item) = layout.item() {
                return keys.iter().zip(values).fold(record, |record, (key, &value)| {
                    let key = self.constant(&**key);
                    let operands = vec![record, self.boxed(key), self.convert(value, item)];
                    self.write(Operation::library(Primitive::Set), operands, (layout.clone(), ty), true)
                });
            }
            let operands = [record].iter().chain(values).map(|&operand| self.boxed(operand)).collect();
            return self.write(Operation::Update(keys.into()), operands, (layout, ty), true);
        };
        let member = |this: &mut Self, key: &Key| match keys.iter().position(|own| own == key) {
            Some(place) => values[place],
            None => this.lookup(record, key, this.classes[class].member(key)),
        };
        if let [shape] = &self.structs[old].shapes[..] {
            let keys: Vec<_> =
                shape.iter().chain(keys.iter().filter(|key| !shape.contains(key))).cloned().collect();
            let values: Vec<_> = keys.iter().map(|key| member(self, key)).collect();
            return self.literal(&Operation::Record(keys.as_slice().into()), &keys, &values, ty);
        }
        let mut operands = vec![record];
        for (key, layout) in &self.structs[*new].members {
            let value = member(self, key);
            operands.push(self.convert(value, layout));
        }
        self.write(Operation::Reshape(keys.into()), operands, (layout, ty), true)
    }
}
