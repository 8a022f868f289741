//! Expands functions of the library into loops and operators. They then work on any layout, and can be fused.

use super::Simplifier;
use crate::builtins::{Kinds, Primitive};
use crate::ir::{Arithmetic, Jump, Key, Operation, Source, Variable, Writer};
use a0_runtime::__private::stdlib::{TemplatePiece, template_pieces};
use a0_runtime::Value;

impl Simplifier<'_> {
    pub(super) fn expand(
        &mut self,
        operation: &Operation,
        operands: &[Variable],
        is_total: bool,
    ) -> Option<Variable> {
        let (primitive, first) = (operation.primitive()?, *operands.first()?);
        let key = operands.get(1).and_then(|&key| self.variables.text(key)).map(Key::from);
        Some(match primitive {
            Primitive::Get | Primitive::Put => return self.expand_path(operation, operands, is_total),
            Primitive::Length => {
                if let Some((_, record)) = self.listed_record(first) {
                    return Some(self.length(record));
                }
                let length = self.items(first)?.len();
                self.constant(length)
            }
            Primitive::Contains => return self.contains(first, operands[1]),
            Primitive::Max | Primitive::Min => self.extreme(operation, first),
            Primitive::Floor => {
                let sides = self.operands_of(first, &Operation::Arithmetic(Arithmetic::Divide))?;
                self.apply(Operation::FloorQuotient, &sides)
            }
            Primitive::Merge => {
                self.check_kinds(operation, operands);
                self.apply(Operation::Merge, operands)
            }
            Primitive::Set => {
                let (key, null) = (key?, self.constant(Value::NULL));
                self.check(operation, &[first, operands[1], null], &[Kinds::RECORD]);
                self.update(first, vec![(key, operands[2])])
            }
            Primitive::Concat => return self.concat(operation, first, operands[1]),
            Primitive::Key | Primitive::ComputedKey if self.is_within(first, Kinds::STRING) => first,
            Primitive::Concatenate | Primitive::Join | Primitive::ToString | Primitive::Template => {
                let parts = self.text_parts(primitive, operands)?;
                self.apply(Operation::Concatenate, &parts)
            }
            Primitive::Sort => {
                let by = self.variables[operands[1]].constant.clone()?;
                let names = by.as_list().unwrap_or(std::slice::from_ref(&by));
                let keys: Vec<Key> =
                    names.iter().map(|name| Some(name.as_str()?.into())).collect::<Option<_>>()?;
                if !(1..=4).contains(&keys.len()) {
                    return None;
                }
                self.check_kinds(operation, operands);
                let columns: Vec<_> = keys.into_iter().map(|key| self.column(first, key)).collect();
                self.apply(Operation::SortByColumns, &[vec![first], columns].concat())
            }
            Primitive::Pluck => {
                let key = key?;
                self.check_kinds(operation, operands);
                self.column(first, key)
            }
            Primitive::Find => self.find(operation, operands, key?),
            _ => return self.expand_list(primitive, operation, operands),
        })
    }

    /// The functions that give a list, whatever their arguments are.
    fn expand_list(
        &mut self,
        primitive: Primitive,
        operation: &Operation,
        operands: &[Variable],
    ) -> Option<Variable> {
        let first = operands[0];
        let entry = |keys: [&str; 2]| Operation::Record(keys.map(Key::from).into());
        let positions = |this: &mut Self, output: &dyn Fn(&mut Self, Variable) -> Variable| {
            this.check_kinds(operation, operands);
            let mut count = this.length(first);
            if primitive == Primitive::Zip {
                let lengths = [count, this.length(operands[1])];
                count = this.apply_total(Operation::Extreme { is_max: false }, &lengths);
            }
            this.collect(Source::Count, &[count], output)
        };
        Some(match primitive {
            Primitive::Range => {
                let count = self.apply(Operation::RangeLength, operands);
                let starts_at_zero =
                    self.variables[first].constant.as_ref().and_then(Value::as_u64) == Some(0);
                self.collect(Source::Count, &[count], |this, index| {
                    if starts_at_zero { index } else { this.calculate(Arithmetic::Add, first, index) }
                })
            }
            Primitive::Split | Primitive::Lines => {
                self.check_kinds(operation, operands);
                let source = if primitive == Primitive::Split { Source::Split } else { Source::Lines };
                self.collect(source, operands, |_, piece| piece)
            }
            Primitive::Keys => positions(self, &|this, at| this.apply(Operation::KeyAt, &[first, at])),
            Primitive::Values => positions(self, &|this, at| this.apply(Operation::ValueAt, &[first, at])),
            Primitive::Entries => positions(self, &|this, at| {
                let parts = [Operation::KeyAt, Operation::ValueAt].map(|part| this.apply(part, &[first, at]));
                this.apply(entry(["key", "value"]), &parts)
            }),
            Primitive::Enumerate => positions(self, &|this, at| {
                let item = this.apply(Operation::Element, &[first, at]);
                this.apply(entry(["index", "value"]), &[at, item])
            }),
            Primitive::Zip => positions(self, &|this, at| {
                let pair = [first, operands[1]].map(|list| this.apply(Operation::Element, &[list, at]));
                this.apply(Operation::List, &pair)
            }),
            // In a literal, the runtime grows the first list, which keeps `flat { in: [all, more] }` in a loop linear.
            Primitive::Flat if self.operands_of(first, &Operation::List).is_none() => {
                self.check_kinds(operation, operands);
                self.build(|this, builder| {
                    this.fold(Source::Items, &[builder, first], |this, [_, list, items]| {
                        this.fold(Source::Flattened, &[list, items], |this, [_, list, item]| {
                            this.apply(Operation::Push, &[list, item])
                        })
                    })
                })
            }
            Primitive::Chunk if self.variables[first].constant.is_none() => {
                self.chunk(operation, first, operands[1])
            }
            _ => return None,
        })
    }

    /// Writes the check of kinds that the function starts with.
    fn check_kinds(&mut self, operation: &Operation, operands: &[Variable]) {
        let types: Vec<_> = operands.iter().map(|&operand| self.type_of(operand)).collect();
        self.check(operation, operands, &crate::analyse::signature::accepts(operation, &types));
    }

    fn calculate(&mut self, operator: Arithmetic, left: Variable, right: Variable) -> Variable {
        self.apply_total(Operation::Arithmetic(operator), &[left, right])
    }

    /// The record whose keys, values or entries are in `list`, and which of those.
    pub(super) fn listed_record(&self, list: Variable) -> Option<(Primitive, Variable)> {
        let (operation, operands) = self.definitions.get(&list)?;
        let listing = operation
            .primitive()
            .filter(|own| matches!(own, Primitive::Keys | Primitive::Values | Primitive::Entries))?;
        Some((listing, operands[0]))
    }

    /// The first item of such a list.
    pub(super) fn first_listed(&mut self, (listing, record): (Primitive, Variable)) -> Variable {
        let key = self.apply(Operation::FirstKey, &[record]);
        if listing == Primitive::Keys {
            return key;
        }
        let is_empty = self.apply(Operation::HasKind(Kinds::NULL), &[key]);
        self.choice(
            is_empty,
            |this| this.constant(Value::NULL),
            |this| {
                let (value, keys) =
                    (this.apply(Operation::LookupComputed, &[record, key]), ["key", "value"].map(Key::from));
                if listing == Primitive::Values {
                    value
                } else {
                    this.apply(Operation::Record(keys.into()), &[key, value])
                }
            },
        )
    }

    fn column(&mut self, list: Variable, key: Key) -> Variable {
        self.collect(Source::Items, &[list], |this, item| this.apply(Operation::Lookup(key), &[item]))
    }

    fn chunk(&mut self, operation: &Operation, list: Variable, size: Variable) -> Variable {
        self.check(operation, &[list, size], &[Kinds::LIST]);
        // On an empty list, the runtime's function only checks the size.
        let empty = self.constant(Value::from([(); 0]));
        self.apply(operation.clone(), &[empty, size]);
        let (length, zero) = (self.length(list), self.constant(0));
        let share = self.apply(Operation::Arithmetic(Arithmetic::Divide), &[length, size]);
        let count = self.apply_total(Operation::library(Primitive::Ceiling), &[share]);
        let count = self.apply(Operation::RangeLength, &[zero, count]);
        self.collect(Source::Count, &[count], |this, index| {
            let from = this.calculate(Arithmetic::Multiply, index, size);
            let to = this.calculate(Arithmetic::Add, from, size);
            let to = this.apply_total(Operation::Extreme { is_max: false }, &[to, length]);
            this.apply_total(Operation::library(Primitive::Slice), &[list, from, to])
        })
    }

    fn find(&mut self, operation: &Operation, operands: &[Variable], key: Key) -> Variable {
        self.check_kinds(operation, operands);
        let null = self.constant(Value::NULL);
        self.fold(Source::Items, &[null, operands[0]], |this, [found, state, item]| {
            let is_record = this.apply(Operation::HasKind(Kinds::RECORD), &[item]);
            this.jump_if(is_record, false, |_| Jump::to(state, state));
            let field = this.apply(Operation::Lookup(key), &[item]);
            let is_equal = this.apply(Operation::Equal, &[field, operands[2]]);
            this.jump_if(is_equal, true, |_| Jump::to(found, item));
            state
        })
    }

    fn extreme(&mut self, operation: &Operation, list: Variable) -> Variable {
        let is_max = operation.primitive() == Some(Primitive::Max);
        let pick = |this: &mut Self, numbers: &[Variable]| this.apply(Operation::Extreme { is_max }, numbers);
        if let Some(items) = self.items(list).filter(|items| !items.is_empty()) {
            let (first, rest) = items.split_at(items.len().min(2));
            let first = pick(self, first);
            return rest.iter().fold(first, |best, &next| pick(self, &[best, next]));
        }
        self.check_kinds(operation, &[list]);
        let null = self.constant(Value::NULL);
        let best = self.fold(Source::Items, &[null, list], |this, [_, best, item]| {
            let is_first = this.apply(Operation::HasKind(Kinds::NULL), &[best]);
            this.choice(is_first, |this| pick(this, &[item]), |this| pick(this, &[best, item]))
        });
        let empty = self.constant(Value::from([(); 0]));
        let refusal = crate::ir::Check { blamed: operation.clone(), accepts: vec![Kinds::NONE] };
        let is_empty = self.apply(Operation::HasKind(Kinds::NULL), &[best]);
        self.choice(is_empty, |this| this.apply(Operation::Check(refusal.into()), &[empty]), |_| best)
    }

    /// A literal at either end is added item by item.
    fn concat(&mut self, operation: &Operation, left: Variable, right: Variable) -> Option<Variable> {
        let short = |this: &mut Self, list| this.items(list).filter(|items| items.len() <= 4);
        let empty = self.constant(Value::from([(); 0]));
        if let Some(items) = short(self, right) {
            self.check(operation, &[left, empty], &[Kinds::LIST]);
            let append = Operation::library(Primitive::Append);
            return Some(
                items.into_iter().fold(left, |list, item| self.apply(append.clone(), &[list, item])),
            );
        }
        let items = short(self, left)?;
        self.check(operation, &[empty, right], &[Kinds::ANY, Kinds::LIST]);
        Some(items.into_iter().rev().fold(right, |list, item| self.apply(Operation::Prepend, &[list, item])))
    }

    fn contains(&mut self, within: Variable, value: Variable) -> Option<Variable> {
        if let Some(key) = self.variables.text(value).filter(|_| self.is_within(within, Kinds::RECORD)) {
            return Some(self.apply(Operation::HasKey(key.into()), &[within]));
        }
        if let Some((Primitive::Keys, record)) = self.listed_record(within) {
            return Some(self.apply(Operation::library(Primitive::Contains), &[record, value]));
        }
        if let Some(items) = self.items(within).filter(|items| items.len() <= 8) {
            let nothing = self.constant(false);
            return Some(items.into_iter().fold(nothing, |found, item| {
                self.choice(found, |_| found, |this| this.apply(Operation::Equal, &[value, item]))
            }));
        }
        // A record finds a string among its keys by hash, and has no item of another kind.
        let items = self.variables[within].constant.as_ref()?.as_list()?;
        let set: Value = items.iter().map(|item| Some((item.as_str()?, true))).collect::<Option<_>>()?;
        let set = self.constant(set);
        Some(self.apply(Operation::library(Primitive::Contains), &[set, value]))
    }

    /// The values whose texts the function joins, if they can be seen.
    fn text_parts(&mut self, primitive: Primitive, operands: &[Variable]) -> Option<Vec<Variable>> {
        let (first, second) =
            (operands[0], operands.get(1).copied().filter(|&each| !self.variables.is_null(each)));
        match (primitive, second) {
            (Primitive::ToString, None) => Some(vec![first]),
            (Primitive::Concatenate | Primitive::Join, None) => self.items(first),
            (Primitive::Join, Some(separator)) if self.is_within(separator, Kinds::STRING) => {
                Some(self.items(first)?.into_iter().flat_map(|item| [separator, item]).skip(1).collect())
            }
            (Primitive::Template, Some(record)) => {
                let template = self.variables.text(first)?.to_owned();
                if template_pieces(&template).count() > 16 {
                    return None;
                }
                let blamed = Operation::library(Primitive::Template);
                self.check(&blamed, operands, &[Kinds::ANY, Kinds::RECORD]);
                let part = |piece| match piece {
                    TemplatePiece::Text(text) => self.constant(text),
                    TemplatePiece::Key(key) => {
                        let value = self.apply(Operation::Lookup(key.into()), &[record]);
                        let is_null = self.apply(Operation::HasKind(Kinds::NULL), &[value]);
                        self.choice(is_null, |this| this.constant(format!("{{{key}}}")), |_| value)
                    }
                };
                Some(template_pieces(&template).map(part).collect())
            }
            _ => None,
        }
    }
}
