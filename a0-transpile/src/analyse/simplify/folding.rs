//! Constant folding, and scalar replacement: a read of a literal gives what went into it.

use super::Simplifier;
use crate::analyse::signature;
use crate::builtins::{Kinds, Primitive};
use crate::ir::{Arithmetic, Check, Key, Operation, Source, Variable, Writer};
use a0_runtime::__private::{self as rt, NULL};
use a0_runtime::Value;

/// A longer literal is built, and not taken apart.
const SHORT: usize = 16;

impl Simplifier<'_> {
    pub(super) fn fold_constants(
        &mut self,
        operation: &Operation,
        operands: &[Variable],
    ) -> Option<Variable> {
        let values: Option<Vec<_>> =
            operands.iter().map(|&each| self.variables[each].constant.as_ref()).collect();
        match values.and_then(|values| computed(operation, &values)) {
            Some(value) => Some(self.constant(value)),
            None => self.fold_tests(operation, operands).or_else(|| self.fold_records(operation, operands)),
        }
    }

    fn fold_tests(&mut self, operation: &Operation, operands: &[Variable]) -> Option<Variable> {
        let first = *operands.first()?;
        let ty = self.type_of(first);
        Some(match operation {
            Operation::Copy => first,
            Operation::Expect(_) | Operation::Check(_) => {
                let types: Vec<_> = operands.iter().map(|&operand| self.type_of(operand)).collect();
                signature::is_total(operation, &types).then(|| self.constant(Value::NULL))?
            }
            Operation::Truthy | Operation::Filled if ty.is_within(Kinds::BOOLEAN) => first,
            Operation::Truthy if ty.is_within(Kinds::LIST | Kinds::RECORD) => self.constant(true),
            Operation::Not => self.operands_of(first, &Operation::Not)?[0],
            Operation::HasKind(kinds) if ty.is_within(*kinds) || !ty.may_be(*kinds) => {
                self.constant(ty.may_be(*kinds))
            }
            Operation::Verdict if !ty.may_be(Kinds::RECORD) => first,
            Operation::Equal => return self.fold_equality(first, operands[1]),
            _ => return None,
        })
    }

    fn fold_equality(&mut self, left: Variable, right: Variable) -> Option<Variable> {
        // The runtime's quick paths look at the right side, where they fold away for a constant.
        if self.variables[left].constant.is_some() {
            return Some(self.apply(Operation::Equal, &[right, left]));
        }
        let constant = self.variables[right].constant.clone()?;
        let type_of = self.operands_of(left, &Operation::library(Primitive::TypeOf));
        Some(match (type_of, constant.as_str()) {
            _ if constant.is_null() => self.apply(Operation::HasKind(Kinds::NULL), &[left]),
            (Some(value), Some(name)) => self.apply(Operation::HasKind(Kinds::named(name)), &value),
            _ if constant.as_list().is_some_and(<[_]>::is_empty) => {
                let is_list = self.apply(Operation::HasKind(Kinds::LIST), &[left]);
                let is_empty = |this: &mut Self| {
                    let operands = [this.length(left), this.constant(0)];
                    this.apply(Operation::Equal, &operands)
                };
                self.choice(is_list, is_empty, |this| this.constant(false))
            }
            _ => return None,
        })
    }

    fn fold_records(&mut self, operation: &Operation, operands: &[Variable]) -> Option<Variable> {
        let first = *operands.first()?;
        let key = operands.get(1).and_then(|&key| self.variables.text(key)).map(Key::from);
        Some(match operation {
            Operation::Field(key) if self.is_within(first, Kinds::RECORD) => {
                self.apply(Operation::Lookup(key.clone()), operands)
            }
            Operation::Lookup(key) | Operation::Arm(key) => match self.definitions.get(&first)?.clone() {
                (Operation::Record(keys), values) => keys
                    .iter()
                    .position(|own| own == key)
                    .map_or_else(|| self.constant(Value::NULL), |at| values[at]),
                // Any other field is read of the new record, so that the old one can be updated in place.
                (Operation::Update(keys), values) => values[1 + keys.iter().position(|own| own == key)?],
                _ => return None,
            },
            Operation::HasKey(key) => {
                let has_key = self.fields(first)?.iter().any(|(own, _)| own == key);
                self.constant(has_key)
            }
            Operation::Verdict => self.fields(first)?.first()?.1,
            Operation::LookupComputed => self.apply(Operation::Lookup(key?), &[first]),
            Operation::At if let Some(key) = key => {
                self.check(operation, operands, &[Kinds::RECORD]);
                self.apply(Operation::Lookup(key), &[first])
            }
            Operation::At | Operation::Index | Operation::Element => {
                let position =
                    usize::try_from(self.variables[operands[1]].constant.as_ref()?.as_u64()?).ok()?;
                if position == 0
                    && let Some(listed) = self.listed_record(first)
                {
                    return Some(self.first_listed(listed));
                }
                *self.items(first)?.get(position)?
            }
            Operation::Merge => operands[1..].iter().fold(None, |merged, &next| {
                let merged = merged.unwrap_or(first);
                Some(match self.fields(next) {
                    Some(fields) => self.update(merged, fields),
                    None if operands.len() > 2 => self.apply(Operation::Merge, &[merged, next]),
                    None => return None,
                })
            })?,
            _ => return None,
        })
    }

    /// `record` with these fields set.
    pub(super) fn update(&mut self, record: Variable, fields: Vec<(Key, Variable)>) -> Variable {
        if fields.is_empty() {
            return record;
        }
        let Some(mut all) = self.fields(record) else {
            let (keys, values): (Vec<_>, Vec<_>) = fields.into_iter().unzip();
            return self.apply(Operation::Update(keys.into()), &[vec![record], values].concat());
        };
        for (key, value) in fields {
            match all.iter_mut().find(|(own, _)| *own == key) {
                Some(field) => field.1 = value,
                None => all.push((key, value)),
            }
        }
        let (keys, values): (Vec<_>, Vec<_>) = all.into_iter().unzip();
        self.apply(Operation::Record(keys.into()), &values)
    }

    /// Writes a check that the first operands have these kinds, which otherwise fails as `blamed` does.
    pub(super) fn check(&mut self, blamed: &Operation, operands: &[Variable], kinds: &[Kinds]) {
        let mut accepts = kinds.to_vec();
        accepts.resize(operands.len(), Kinds::ANY);
        self.apply(Operation::Check(Check { blamed: blamed.clone(), accepts }.into()), operands);
    }

    pub(super) fn length(&mut self, value: Variable) -> Variable {
        self.apply_total(Operation::library(Primitive::Length), &[value])
    }

    /// The operands from which `operation` gave `variable`, if it did.
    pub(super) fn operands_of(&self, variable: Variable, operation: &Operation) -> Option<Vec<Variable>> {
        self.definitions
            .get(&variable)
            .filter(|(own, _)| own == operation)
            .map(|(_, operands)| operands.clone())
    }

    /// The items of a short list literal.
    pub(super) fn items(&mut self, list: Variable) -> Option<Vec<Variable>> {
        let Some(constant) = self.variables[list].constant.clone() else {
            return self.operands_of(list, &Operation::List).filter(|items| items.len() <= SHORT);
        };
        let items = constant.as_list().filter(|items| items.len() <= SHORT)?;
        Some(items.iter().map(|item| self.constant(item)).collect())
    }

    /// The fields of a short record literal.
    pub(super) fn fields(&mut self, record: Variable) -> Option<Vec<(Key, Variable)>> {
        if let Some(constant) = self.variables[record].constant.clone() {
            let fields = constant.as_record().filter(|fields| fields.len() <= SHORT)?;
            return Some(fields.iter().map(|(key, value)| (key.into(), self.constant(value))).collect());
        }
        let (Operation::Record(keys), values) = self.definitions.get(&record)? else { return None };
        (keys.len() <= SHORT).then(|| keys.iter().cloned().zip(values.iter().copied()).collect())
    }

    /// A loop needs no list for the items of a literal. Any other operation stays as it is.
    pub(super) fn simpler_source(
        &mut self,
        operation: Operation,
        operands: Vec<Variable>,
    ) -> super::Application {
        let (Operation::Loop(Source::Items | Source::Flattened), [state, list]) = (&operation, &operands[..])
        else {
            return (operation, operands);
        };
        match self.items(*list).filter(|_| self.variables[*list].constant.is_none()) {
            Some(items) => (Operation::Loop(Source::Each), [vec![*state], items].concat()),
            None if self.is_within(*list, Kinds::LIST) => (Operation::Loop(Source::Items), operands),
            None => (operation, operands),
        }
    }
}

/// What the runtime gives for constant operands, unless it fails.
fn computed(operation: &Operation, values: &[&Value]) -> Option<Value> {
    Some(match (operation, values) {
        (Operation::Arithmetic(operator), &[left, right]) => match operator {
            Arithmetic::Add => rt::add(left, right),
            Arithmetic::Subtract => rt::subtract(left, right),
            Arithmetic::Multiply => rt::multiply(left, right),
            Arithmetic::Divide => rt::divide(left, right),
            Arithmetic::Remainder => rt::remainder(left, right),
        }
        .ok()?
        .into(),
        (Operation::Plus, &[left, right]) => rt::add(left, right).ok()?.into(),
        (Operation::Negate, [number]) => rt::negate(number).ok()?.into(),
        (Operation::Equal, [left, right]) => (left == right).into(),
        (Operation::Truthy, [value]) => value.is_truthy().into(),
        (Operation::Not, [value]) => (!value.is_truthy()).into(),
        (Operation::Lookup(key) | Operation::Arm(key), [record]) => record.get(key).unwrap_or(&NULL).clone(),
        (Operation::At, &[base, index]) => rt::at(base, index).ok()?.clone(),
        (Operation::List, _) => values.iter().copied().collect(),
        (Operation::Record(keys), _) => keys.iter().zip(values.iter().copied()).collect(),
        (_, [value]) if operation.primitive() == Some(Primitive::Length) => {
            rt::stdlib::len(value).ok()?.into()
        }
        _ => return None,
    })
}
