//! What each use needs of a list or a record.

use crate::analyse::signature;
use crate::builtins::{Cost, Function, Kinds, Primitive, Returns};
use crate::ir::{Classes, MAIN, Operation, Program, Source, Statement, Tool, Type};

#[derive(Clone, Copy)]
pub struct Demand {
    pub form: Form,
    /// The use may read any part of it.
    pub is_whole: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// The operation has a form for each layout.
    Any,
    /// The same, and it compares the value.
    Compared,
    /// A `Value` is made for the use, which takes as long anyway.
    Converted,
    /// The same for a use that can be quick, so that making a long list for it in a loop would take quadratic time.
    QuicklyConverted,
    /// It must be a `Value` all along, since the runtime hands it back.
    Boxed,
}

const ANY: Demand = Demand { form: Form::Any, is_whole: false };
const fn whole(form: Form) -> Demand {
    Demand { form, is_whole: true }
}

/// Visits each use with its type and its demand, and says whether it may be made more than once.
pub fn each(program: &Program, visit: &mut impl FnMut(Type, Demand, bool)) {
    visit(program.variables[program.functions[MAIN].result].ty, whole(Form::Converted), false);
    for function in &program.functions {
        function.body.each_repeated(function.repeats, &mut |statement, repeats| {
            let types: Vec<_> = statement.operands.iter().map(|operand| operand.ty).collect();
            let accepted = signature::accepts(&statement.operation, &types);
            let types: Vec<_> = types.iter().zip(accepted).map(|(ty, kinds)| ty.narrowed(kinds)).collect();
            for (place, ty) in types.iter().enumerate().filter(|(_, ty)| ty.classes().next().is_some()) {
                visit(*ty, demand(statement, &types, place, &program.classes), repeats);
            }
        });
    }
}

fn demand(statement: &Statement, types: &[Type], place: usize, classes: &Classes) -> Demand {
    let boxed_if =
        |must: bool, is_whole| Demand { form: if must { Form::Boxed } else { Form::Any }, is_whole };
    let has_one_shape = |ty: Type| ty.record.is_none_or(|id| classes[id].only_shape().is_some());
    match &statement.operation {
        Operation::Builtin(function) => of_argument(function, types, place, classes),
        Operation::Tool(Tool::Builtin(_), _) | Operation::Trace(_) | Operation::Concatenate => {
            whole(Form::Converted)
        }
        Operation::Tool(..) | Operation::Evidence { .. } | Operation::Filled => whole(Form::QuicklyConverted),
        Operation::Equal => whole(Form::Compared),
        Operation::Index | Operation::PutIndex if place == 1 => whole(Form::Converted),
        Operation::Index => {
            let is_plain = types[1].is_position()
                || types[1].is_within(Kinds::NUMBER | Kinds::NULL) && types[0].record.is_none();
            boxed_if(!is_plain, !is_plain)
        }
        Operation::PutIndex => {
            boxed_if(!types[1].is_position() || !types[0].is_within(Kinds::LIST), !types[1].is_position())
        }
        Operation::SortByColumns if place > 0 => {
            boxed_if(types.len() > 2 || !has_doubles(types[1], classes), true)
        }
        Operation::Merge if place > 0 => boxed_if(!has_one_shape(types[place]), false),
        Operation::Verdict => boxed_if(!has_one_shape(types[0]), false),
        Operation::FirstKey => boxed_if(true, false),
        Operation::Loop(Source::Flattened) if place == 1 => {
            boxed_if(types[1].may_be(Kinds::LIST) && !types[1].is_within(Kinds::LIST), false)
        }
        _ => ANY,
    }
}

fn of_argument(function: &Function, types: &[Type], place: usize, classes: &Classes) -> Demand {
    let (parameter, ty) = (&function.parameters[place], types[place]);
    let form = match (function.primitive, place) {
        (Some(Primitive::Contains | Primitive::IndexOf), _) if ty.list.is_none() && place == 0 => return ANY,
        (Some(Primitive::Contains | Primitive::IndexOf), _) => Form::Compared,
        (Some(Primitive::Sort), 0) | (Some(Primitive::SortByKeys), 1) => {
            let is_plain = has_doubles(ty, classes) && (place == 1 || types[1].is_within(Kinds::NULL));
            if is_plain { Form::Any } else { Form::Boxed }
        }
        (Some(Primitive::Group), 0) => {
            let has_lists =
                ty.record.is_none_or(|id| classes[id].parts().all(|group| group.is_within(Kinds::LIST)));
            return Demand { form: if has_lists { Form::Any } else { Form::Boxed }, ..ANY };
        }
        (Some(Primitive::Group), 2)
        | (Some(Primitive::Repeat | Primitive::SortByKeys), 0)
        | (
            Some(
                Primitive::Append
                | Primitive::Concat
                | Primitive::Set
                | Primitive::Slice
                | Primitive::Reverse
                | Primitive::Length
                | Primitive::TypeOf
                | Primitive::WithValues,
            ),
            _,
        ) => return ANY,
        (Some(Primitive::Omit | Primitive::Tally), 0) => return Demand { form: Form::Boxed, ..ANY },
        (Some(Primitive::Suspend | Primitive::Resume | Primitive::Collect), _) => Form::Boxed,
        _ if hands_back(&function.returns, place) => Form::Boxed,
        _ if function.cost == Cost::Linear && !parameter.updated => Form::Converted,
        _ => Form::QuicklyConverted,
    };
    Demand { form, is_whole: !parameter.unread }
}

/// Whether it is a list of doubles, which sort by themselves.
fn has_doubles(list: Type, classes: &Classes) -> bool {
    list.list.is_some_and(|id| classes[id].parts().all(|item| item.is_within(Kinds::FLOAT)))
}

/// Whether the result may be, or hold, the argument at `place` or its items.
fn hands_back(returns: &Returns, place: usize) -> bool {
    match *returns {
        Returns::Argument(own) | Returns::ItemOf(own) => own == place,
        Returns::ListOf(inner) | Returns::Only(inner, _) => hands_back(inner, place),
        Returns::Either(left, right) => hands_back(left, place) || hands_back(right, place),
        Returns::RecordOf(fields) => fields.iter().any(|(_, field)| hands_back(field, place)),
        Returns::Boolean | Returns::Float | Returns::Value(_) | Returns::GroupsOf(_) => false,
    }
}
