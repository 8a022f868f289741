//! The type of each operation's result, given operands that it accepts.

use super::Flow;
use super::unification::positions;
use crate::builtins::Kinds;
use crate::ir::{Arithmetic, ClassId, Gives, Key, Operation, Range, Shape, Type, Variable};

#[expect(clippy::cast_precision_loss, reason = "it is a power of two")]
const ROUNDS: f64 = a0_runtime::__private::ROUNDS as f64;
const FINITE: Range = Range { has_negative_zero: true, ..Range::whole(f64::MIN, f64::MAX) };

impl Flow<'_> {
    pub(super) fn operation(&mut self, operation: &Operation, operands: &[Variable], types: &[Type]) -> Type {
        let first = types.first().copied().unwrap_or(Type::NEVER);
        match operation {
            Operation::Builtin(function) => self.builtin(function, operands, types),
            Operation::Rust(reading) => match reading.gives {
                Gives::Nothing => Type::NULL,
                Gives::Value | Gives::Outline => self.unknown(Kinds::ANY),
                Gives::Boolean => Type::BOOLEAN,
                Gives::Count => Type::double(Range::LENGTH),
                Gives::Total => Type::double(Range::ALL).or_null(),
            },
            Operation::Tool(..) | Operation::Parse(_) => self.unknown(Kinds::ANY),
            Operation::Evidence { .. } => self.unknown(Kinds::RECORD),
            Operation::Copy => {
                self.originals.extend(self.statement.0.zip(Some(operands[0])));
                let implied = self.implied.get(&operands[0]).cloned();
                self.implied.extend(self.statement.0.zip(Some(implied.unwrap_or_default())));
                first
            }
            // Nothing is known of it, so it is never taken for a constant.
            Operation::Pending => Type::STRING,
            Operation::Filled | Operation::SameKind => Type::BOOLEAN,
            Operation::Plus => {
                let text = Type::text(usize::from(first.bytes) + usize::from(types[1].bytes));
                Type::double(first.range.plus(types[1].range)).join(text.narrowed(first.kinds))
            }
            Operation::Concatenate => Type::text(types.iter().map(|part| text_bytes(*part)).sum()),
            Operation::Arithmetic(_)
            | Operation::Negate
            | Operation::FloorQuotient
            | Operation::Extreme { .. }
            | Operation::RangeLength
            | Operation::Times => self.calculation(operation, operands, types),
            Operation::Trace(_)
            | Operation::Count
            | Operation::Raise { .. }
            | Operation::Expect(_)
            | Operation::Check(_) => Type::NULL,
            _ if operation.is_projection() => self.projection(operation, operands, types),
            _ => self.construction(operation, types),
        }
    }

    fn calculation(&mut self, operation: &Operation, operands: &[Variable], types: &[Type]) -> Type {
        let (left, right) = (types[0].range, types[types.len() - 1].range);
        Type::double(match operation {
            Operation::Arithmetic(Arithmetic::Add) => left.plus(right),
            Operation::Arithmetic(Arithmetic::Subtract) => left.plus(right.negated()),
            Operation::Arithmetic(Arithmetic::Multiply) => left.times(right),
            Operation::Arithmetic(_) | Operation::FloorQuotient if right.without(0.0).is_empty() => {
                Range::EMPTY
            }
            Operation::Arithmetic(Arithmetic::Divide) => left.over(right),
            Operation::Arithmetic(Arithmetic::Remainder) => left.remainder(right),
            Operation::FloorQuotient => left.over(right).rounded(),
            Operation::Negate => left.negated(),
            Operation::Extreme { is_max } => {
                let both = types[0].join(types[types.len() - 1]);
                let (low, high) = match (is_max, both.range.has_nan) {
                    // A NaN is skipped, which leaves an infinity if nothing else is there.
                    (true, true) => (f64::NEG_INFINITY, both.range.high),
                    (false, true) => (both.range.low, f64::INFINITY),
                    (true, false) => (left.low.max(right.low), both.range.high),
                    (false, false) => (both.range.low, left.high.min(right.high)),
                };
                let range = Range { low, high, has_nan: false, ..both.range };
                return Type { kinds: both.kinds | Kinds::FLOAT, ..both }.with_range(range);
            }
            Operation::RangeLength => {
                if !operands.iter().all(|&bound| self.narrow(bound, Type::ANY.with_range(FINITE))) {
                    return Type::NEVER;
                }
                #[expect(clippy::cast_precision_loss, reason = "the limit is far below 2^53")]
                let most = a0_runtime::__private::ITEMS as f64;
                let (left, right) = (left.meet(FINITE), right.meet(FINITE));
                Range::whole(
                    (right.low - left.high).clamp(0.0, most),
                    (right.high - left.low).clamp(0.0, most),
                )
            }
            _ if left.high < 0.0 => Range::EMPTY,
            _ => Range::whole(left.low.floor().clamp(0.0, ROUNDS) + 0.0, left.high.ceil().min(ROUNDS)),
        })
    }

    fn projection(&mut self, operation: &Operation, operands: &[Variable], types: &[Type]) -> Type {
        let base = types[0];
        let others = |kinds: Kinds| if base.is_within(kinds) { Type::NEVER } else { Type::NULL };
        match operation {
            Operation::Field(key) | Operation::Lookup(key) => {
                self.member(base, key).join(others(Kinds::RECORD))
            }
            Operation::Arm(key) => {
                let ty = self.member(base, key);
                let class = base.record.map(|id| self.heap.read(id));
                class.and_then(|class| class.members.get(key)).map_or(ty, |cell| cell.ty)
            }
            Operation::LookupComputed => self.heap.item(base.record).or_null(),
            Operation::At => {
                let field = match self.variables.text(operands[1]).map(Key::from) {
                    Some(key) => self.member(base, &key),
                    None => base.record.map_or(Type::NEVER, |id| self.heap.item(Some(id)).or_null()),
                };
                let character =
                    if base.may_be(Kinds::STRING) { Type::CHARACTER.or_null() } else { Type::NEVER };
                let item = self.item_at(base.list, types[1], true);
                self.heap.join(item, field).join(character)
            }
            Operation::Index => {
                // Any other index makes a path of keys, or of any steps at all.
                let is_plain = types[1].is_within(Kinds::NUMBER | Kinds::NULL);
                let strays = base
                    .record
                    .filter(|_| !types[1].is_position())
                    .into_iter()
                    .chain(base.list.filter(|_| !is_plain));
                let strays: Vec<_> = strays.collect();
                for &id in &strays {
                    self.heap.open(id);
                }
                let item = self.item_at(base.list, types[1], false).join(others(Kinds::LIST));
                let stray = if strays.is_empty() { Type::NEVER } else { self.unknown(Kinds::ANY) };
                self.heap.join(item, stray)
            }
            Operation::Element => self.heap.item(base.list),
            Operation::ValueAt => self.heap.item(base.record),
            Operation::KeyAt => {
                self.heap.item(base.record);
                Type::STRING
            }
            _ => {
                let first = match base
                    .record
                    .map(|id| self.heap.read(id).only_shape().map(|shape| shape.first().cloned()))
                {
                    Some(Some(Some(key))) => self.member(base, &key),
                    Some(Some(None)) => Type::NULL,
                    Some(None) => self.heap.item(base.record).or_null(),
                    None => Type::NEVER,
                };
                self.heap.join(first, base.narrowed(Kinds::ANY.without(Kinds::RECORD)))
            }
        }
    }

    fn member(&mut self, base: Type, key: &Key) -> Type {
        base.record.map_or(Type::NEVER, |id| self.heap.member(id, key))
    }

    /// A tuple stays one for as long as each index into it is a constant.
    fn item_at(&mut self, list: Option<ClassId>, index: Type, counts_from_end: bool) -> Type {
        let Some(id) = list else { return Type::NEVER };
        match self.heap.read(id).only_shape().cloned().zip(index.constant().and_then(|index| index.as_i64()))
        {
            Some((shape, index)) => {
                let place = super::super::tuple_place(shape.len(), index, counts_from_end);
                place.map_or(Type::NULL, |place| self.heap.member(id, &shape[place]))
            }
            None => self.heap.item(list).or_null(),
        }
    }

    fn construction(&mut self, operation: &Operation, types: &[Type]) -> Type {
        match operation {
            Operation::List => {
                let class = self.new_class(|heap| heap.add(true));
                self.heap.construct(class, &positions(types.len()), types);
                Type::list(class)
            }
            Operation::Record(keys) => {
                let class = self.new_class(|heap| heap.add(false));
                self.heap.construct(class, keys, types);
                Type::record(class)
            }
            Operation::Update(keys) => self.updated(types[0], keys, &types[1..]),
            Operation::Merge => types[1..].iter().fold(types[0], |merged, &other| self.merged(merged, other)),
            Operation::HasKey(key) => {
                self.member(types[0], key);
                let presence = types[0].record.map_or([false; 2], |id| self.heap.read(id).presence(key));
                Type::boolean([presence[0] || !types[0].is_within(Kinds::RECORD), presence[1]])
            }
            Operation::FirstKey => {
                self.heap.item(types[0].record);
                Type::STRING.or_null()
            }
            Operation::PutIndex => {
                let fresh = self.new_list(Type::NEVER);
                let list = self.heap.join(fresh, types[0].narrowed(Kinds::LIST));
                list.list.into_iter().for_each(|id| self.heap.set_item(id, types[2].or_null()));
                let stray = if types[1].is_position() {
                    Type::NEVER
                } else {
                    self.unknown(Kinds::LIST | Kinds::RECORD)
                };
                // Only an index that is no number can lead into a list by another way than these.
                let stray =
                    if types[1].is_within(Kinds::NUMBER) { stray.narrowed(Kinds::RECORD) } else { stray };
                self.heap.join(list, stray)
            }
            Operation::Push | Operation::Prepend => self.with_item(types[0].narrowed(Kinds::LIST), types[1]),
            Operation::SortByColumns => self.with_item(types[0].narrowed(Kinds::LIST), Type::NEVER),
            _ => unreachable!("{operation:?} comes only with the layouts"),
        }
    }

    /// `container`, which now also holds `item`.
    pub(super) fn with_item(&mut self, container: Type, item: Type) -> Type {
        container.classes().for_each(|id| self.heap.set_item(id, item));
        container
    }

    /// A record with other keys or other types gets a class of its own, for as long as the shapes of both are known.
    fn updated(&mut self, record: Type, keys: &[Key], values: &[Type]) -> Type {
        let result = self.new_class(|heap| heap.add(false));
        let Some(old) = record.record else { return Type::NEVER };
        let (shapes, members) = (self.heap.read(old).shapes.clone(), self.heap.read(old).members.clone());
        for shape in shapes.iter().flatten() {
            let added = keys.iter().filter(|key| !shape.contains(key));
            self.heap.construct(result, &shape.iter().chain(added).cloned().collect::<Shape>(), &[]);
        }
        if shapes.is_none() || self.heap.read(result).shapes.is_none() {
            self.heap.unify(old, result);
        }
        let kept = members.iter().filter(|(key, _)| !keys.contains(key)).map(|(key, cell)| (key, &cell.ty));
        kept.chain(keys.iter().zip(values)).for_each(|(key, ty)| self.heap.set_member(result, key, *ty));
        Type::record(result)
    }

    pub(super) fn merged(&mut self, record: Type, other: Type) -> Type {
        let Some(added) = other.record else { return Type::NEVER };
        if let Some(keys) = self.heap.read(added).only_shape().cloned() {
            let values: Vec<_> = keys.iter().map(|key| self.heap.member(added, key)).collect();
            return self.updated(record, &keys, &values);
        }
        self.statement.1 += 1;
        self.heap.forget_shapes(added);
        self.heap.join(record.narrowed(Kinds::RECORD), Type::record(added))
    }
}

/// The most bytes in the text of a value.
fn text_bytes(ty: Type) -> usize {
    let digits = |range: Range| format!("{}", range.magnitude()).len() + usize::from(range.low < 0.0);
    match ty.kinds {
        Kinds::STRING => ty.bytes.into(),
        Kinds::FLOAT if ty.is_integer() => digits(ty.range),
        _ => Type::LONG.into(),
    }
}
