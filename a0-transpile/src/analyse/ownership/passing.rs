//! What a statement does with each of its operands.

use crate::builtins::{Kinds, Primitive};
use crate::ir::{Key, Layout, Operand, Operation, Program, Source, Statement, Type, Variable};

/// One step from a value to a part of it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Step {
    Key(Key),
    Member(usize),
    /// A place that is computed, and so may be any other.
    Computed(Notation, Subscript),
}

/// The same subscript can name different places in `x[i]`, in the path `[i]`, and as a whole path.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Notation {
    Index,
    Bracketed,
    Path,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Subscript {
    Variable(Variable),
    /// Its JSON.
    Constant(String),
}

#[derive(Clone, PartialEq, Eq)]
pub enum Passing {
    /// Only its kind, its keys or its length is read.
    Shell,
    Part(Step),
    Read,
    /// The statement needs its own value, and replaces these parts of it.
    Consumed(Vec<Step>),
}

impl Program {
    /// Whether a variable can own anything.
    pub(super) fn is_tracked(&self, variable: Variable) -> bool {
        let definition = &self.variables[variable];
        definition.constant.is_none()
            && !matches!(definition.layout, Layout::Pending | Layout::Builder(_))
            && !definition.layout.is_copy(&self.structs)
    }

    /// Whether some update may get a value of this type, or a part of one.
    pub(super) fn is_updatable(&self, ty: Type) -> bool {
        ty.classes().next().is_some()
            && self.classes.reachable(ty).into_iter().any(|id| self.classes[id].is_updated)
    }

    /// Whether its result takes the place of its operand or of a member of it, which Rust can simply move.
    pub(super) fn moves_freely(&self, statement: &Statement) -> bool {
        match (
            &statement.operation,
            statement.operands.first().map(|base| &self.variables[base.variable].layout),
        ) {
            (Operation::Member(_), Some(Layout::Struct(id))) => !self.structs[*id].is_shared,
            (operation, _) => matches!(operation, Operation::Present | Operation::Some),
        }
    }

    /// The part that a projection reads or that an update replaces, if it is one that can be moved out.
    pub(super) fn step(&self, statement: &Statement) -> Option<Step> {
        let notation = match (&statement.operation, statement.operation.primitive()) {
            (Operation::Field(key) | Operation::Lookup(key) | Operation::Arm(key), _) => {
                return Some(Step::Key(key.clone()));
            }
            (Operation::Member(place), _) => return Some(Step::Member(*place)),
            (Operation::At | Operation::LookupComputed | Operation::Replace, _)
            | (_, Some(Primitive::Set)) => Notation::Index,
            (Operation::Index | Operation::PutIndex, _) => Notation::Bracketed,
            (_, Some(Primitive::Get | Primitive::Put)) => Notation::Path,
            _ => return None,
        };
        let Operand { variable, .. } = statement.operands[1];
        let constant =
            self.variables[variable].constant.as_ref().map(|value| Subscript::Constant(value.to_string()));
        Some(Step::Computed(notation, constant.unwrap_or(Subscript::Variable(variable))))
    }

    pub(super) fn passing(
        &self,
        statement: &Statement,
        place: usize,
        parameters: &[Vec<Variable>],
    ) -> Passing {
        let consumed_if =
            |is_consumed: bool| if is_consumed { Passing::Consumed(Vec::new()) } else { Passing::Read };
        match (&statement.operation, place) {
            (Operation::Update(keys), 0) => Passing::Consumed(keys.iter().cloned().map(Step::Key).collect()),
            (operation, 0) if operation.is_update() => {
                Passing::Consumed(self.step(statement).into_iter().collect())
            }
            (
                Operation::KeyAt | Operation::FirstKey | Operation::Reshape(_) | Operation::CheckPosition,
                0,
            )
            | (
                Operation::HasKind(_)
                | Operation::HasKey(_)
                | Operation::Truthy
                | Operation::Length
                | Operation::Check(_)
                | Operation::Expect(_)
                | Operation::Outline,
                _,
            ) => Passing::Shell,
            (operation, 0) if operation.is_projection() => {
                self.step(statement).map_or(Passing::Read, Passing::Part)
            }
            (Operation::Builtin(function), 0) if function.primitive == Some(Primitive::Contains) => {
                if statement.operands[0].ty.may_be(Kinds::LIST) {
                    Passing::Read
                } else {
                    Passing::Shell
                }
            }
            (Operation::Builtin(function), _) => consumed_if(function.parameters[place].updated),
            (Operation::Call(callee), _) => {
                let [parameter, argument] = [parameters[*callee][place], statement.operands[place].variable]
                    .map(|own| &self.variables[own]);
                consumed_if(!parameter.is_borrowed || parameter.is_lent && !argument.is_lent)
            }
            (
                Operation::List
                | Operation::Record(_)
                | Operation::Update(_)
                | Operation::Reshape(_)
                | Operation::Push
                | Operation::Prepend
                | Operation::Loop(Source::Each),
                _,
            )
            | (Operation::Plus | Operation::SortByColumns | Operation::Loop(_) | Operation::Deferred, 0)
            | (Operation::PutIndex | Operation::Replace | Operation::Exchange, 2) => consumed_if(true),
            _ => Passing::Read,
        }
    }
}
