//! The types of the library's results. All but those of its primitives follow from their declarations.

use super::Flow;
use crate::builtins::{Function, Kinds, Primitive, Returns};
use crate::ir::{ClassId, Key, Operation, Range, Shape, Type, Variable};
use a0_runtime::__private::patterns;

impl Flow<'_> {
    pub(super) fn builtin(&mut self, function: &Function, operands: &[Variable], types: &[Type]) -> Type {
        let (Some(primitive), Some(&first)) = (function.primitive, types.first()) else {
            return self.declared(&function.returns, operands, types);
        };
        let range = first.range;
        match primitive {
            Primitive::Append => self.with_item(first, types[1]),
            Primitive::Set => self.with_item(first, types[2]),
            Primitive::Concat => {
                let both = self.heap.join(first, types[1]);
                self.with_item(both, Type::NEVER)
            }
            Primitive::Slice
            | Primitive::Reverse
            | Primitive::Sort
            | Primitive::SortByKeys
            | Primitive::Omit => self.with_item(first, Type::NEVER),
            Primitive::Repeat => self.new_list(first),
            Primitive::Merge => self.merged(first, types[1]),
            Primitive::Length => self.length(first),
            Primitive::Contains | Primitive::IndexOf => {
                let item = self.heap.item(first.list);
                self.heap.join(item, types[1]);
                match self.variables.text(operands[1]).map(Key::from) {
                    Some(key) => _ = self.operation(&Operation::HasKey(key), operands, types),
                    None => _ = self.heap.item(first.record),
                }
                if primitive == Primitive::Contains {
                    Type::BOOLEAN
                } else {
                    Type::double(Range::LENGTH).or_null()
                }
            }
            Primitive::Group => {
                let group = self.new_list(types[2]);
                self.with_item(first, group)
            }
            Primitive::Tally => self.with_item(first, Type::double(Range { low: 1.0, ..Range::TALLY })),
            // The list becomes the record's values as it is, so both hold the same.
            Primitive::WithValues => {
                let (record, item) = (self.new_class(|heap| heap.add(false)), self.heap.item(types[1].list));
                self.heap.item(first.record);
                self.heap.set_item(record, item);
                let item = self.heap.item(Some(record));
                self.with_item(types[1], item);
                Type::record(record)
            }
            Primitive::Key | Primitive::ComputedKey if first.is_within(Kinds::STRING) => first,
            Primitive::TypeOf => Type::text("boolean".len()),
            Primitive::Floor | Primitive::Ceiling => first.with_range(range.rounded()),
            Primitive::Round if types[1].is_within(Kinds::NULL) => first.with_range(range.rounded()),
            Primitive::Absolute => Type::double(range.absolute()),
            Primitive::SquareRoot => {
                let roots =
                    Range { low: range.low.max(0.0).sqrt(), high: range.high.max(0.0).sqrt(), ..range };
                Type::double(
                    Range { has_fractions: true, has_nan: range.has_nan || range.low < 0.0, ..roots }
                        .computed(),
                )
            }
            Primitive::Suspend | Primitive::Collect => {
                let slot = self.slot(operands[0]);
                self.heap.set_item(slot, types[1]);
                self.unknown(Kinds::ANY)
            }
            Primitive::Resume | Primitive::Collected => {
                let otherwise = types.get(1).copied().unwrap_or_else(|| self.new_list(Type::NEVER));
                let slot = self.slot(operands[0]);
                self.heap.set_item(slot, otherwise);
                self.heap.item(Some(slot))
            }
            _ => self.declared(&function.returns, operands, types),
        }
    }

    /// Asking for the length of a tuple or a struct leaves it one.
    fn length(&mut self, value: Type) -> Type {
        let known = |this: &mut Self, id| {
            this.heap.read(id).only_shape().and_then(|shape| u32::try_from(shape.len()).ok())
        };
        let text = if value.may_be(Kinds::STRING) { Range::LENGTH } else { Range::EMPTY };
        Type::double(value.classes().fold(text, |all, id| {
            let Some(length) = known(self, id) else {
                self.heap.item(Some(id));
                return Range::LENGTH;
            };
            all.join(Range::of(length.into()))
        }))
    }

    fn slot(&mut self, number: Variable) -> ClassId {
        let number = self.variables[number].constant.as_ref().and_then(a0_runtime::Value::as_u64);
        let slot = *self.slots.entry(number).or_insert_with(|| self.heap.add(true));
        self.heap.classes[slot].is_boxed = true;
        slot
    }

    /// What the runtime makes is always a `Value`.
    fn declared(&mut self, returns: &Returns, operands: &[Variable], types: &[Type]) -> Type {
        let mut inner = |returns| self.declared(returns, operands, types);
        let fields: Vec<(Key, Type)> = match *returns {
            Returns::Boolean => return Type::BOOLEAN,
            Returns::Float => return Type::double(Range::ALL),
            Returns::Value(kinds) => return self.unknown(kinds),
            Returns::Argument(place) => return types[place],
            Returns::ItemOf(place) => return self.heap.item(types[place].list),
            Returns::Only(value, kinds) => return inner(value).narrowed(kinds),
            Returns::Either(left, right) => {
                let (left, right) = (inner(left), inner(right));
                return self.heap.join(left, right);
            }
            Returns::ListOf(item) => {
                let item = inner(item);
                let list = self.new_list(item);
                return self.boxed(list);
            }
            Returns::RecordOf(fields) => {
                fields.iter().map(|(key, field)| ((*key).into(), inner(field))).collect()
            }
            Returns::GroupsOf(place) => {
                let Some(Ok(syntax)) = self.variables.text(operands[place]).map(patterns::read) else {
                    return self.unknown(Kinds::RECORD);
                };
                let text = |is_optional| if is_optional { Type::STRING.or_null() } else { Type::STRING };
                syntax
                    .groups
                    .iter()
                    .map(|group| (group.key.as_str().into(), text(group.is_optional)))
                    .collect()
            }
        };
        let (keys, values): (Vec<_>, Vec<_>) = fields.into_iter().unzip();
        let class = self.new_class(|heap| heap.add(false));
        self.heap.construct(class, &Shape::from(keys), &values);
        self.boxed(Type::record(class))
    }

    fn boxed(&mut self, ty: Type) -> Type {
        ty.classes().for_each(|id| self.heap.classes[id].is_boxed = true);
        ty
    }
}
