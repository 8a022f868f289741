//! What each operation accepts, and when it is sure to succeed.

use crate::builtins::{Failure, Kinds, Primitive, Returns};
use crate::ir::{Arithmetic, Operation, Type};

const SEQUENCE: Kinds = Kinds::LIST.or(Kinds::STRING);

/// For each operand, the kinds that it has if the operation succeeds.
pub fn accepts(operation: &Operation, types: &[Type]) -> Vec<Kinds> {
    let only_if = |kinds: Kinds, is_possible: bool| if is_possible { kinds } else { Kinds::NONE };
    // A position goes with one of `sequences`, and a string with a record.
    let keyed = |sequences: Kinds| {
        let by_position = types[0].may_be(sequences) && types[1].may_be(Kinds::NUMBER);
        let by_key = types[0].may_be(Kinds::RECORD) && types[1].may_be(Kinds::STRING);
        let base = only_if(sequences, by_position) | only_if(Kinds::RECORD, by_key);
        vec![base, only_if(Kinds::NUMBER, by_position) | only_if(Kinds::STRING, by_key), Kinds::ANY]
    };
    let mut accepted = match operation {
        Operation::Arithmetic(_)
        | Operation::Negate
        | Operation::FloorQuotient
        | Operation::Extreme { .. }
        | Operation::RangeLength
        | Operation::Times => vec![Kinds::NUMBER; 2],
        Operation::Plus | Operation::Compare(_) => {
            let shared = |kinds| only_if(kinds, types.iter().all(|ty| ty.may_be(kinds)));
            vec![shared(Kinds::NUMBER) | shared(Kinds::STRING); 2]
        }
        Operation::Field(_) => vec![Kinds::RECORD],
        Operation::Expect(expected) => vec![Kinds::of(expected.kind())],
        Operation::Check(check) => check.accepts.clone(),
        Operation::Fail(_) => vec![Kinds::NONE],
        Operation::At => keyed(SEQUENCE),
        Operation::Builtin(function) if function.primitive == Some(Primitive::Set) => keyed(Kinds::LIST),
        Operation::Builtin(function) => {
            function.parameters.iter().map(|parameter| parameter.accepts).collect()
        }
        Operation::Parse(_) => vec![Kinds::STRING],
        _ => Vec::new(),
    };
    accepted.resize(types.len(), Kinds::ANY);
    accepted
}

/// Whether the operation can at most meet a limit, on operands of these types.
pub fn is_total(operation: &Operation, types: &[Type]) -> bool {
    let all = |kinds| types.iter().all(|ty| ty.is_within(kinds));
    let is_whole = |ty: &Type| ty.is_within(Kinds::FLOAT) && ty.range.is_whole();
    let fits = types.iter().zip(accepts(operation, types)).all(|(ty, accepted)| ty.is_within(accepted));
    fits && match operation {
        Operation::Arithmetic(Arithmetic::Divide | Arithmetic::Remainder) => !types[1].range.has(0.0),
        Operation::Plus | Operation::Compare(_) => all(Kinds::NUMBER) || all(Kinds::STRING),
        Operation::At => is_whole(&types[1]) || types[1].is_within(Kinds::STRING),
        Operation::Index => types[1].is_within(Kinds::FLOAT),
        Operation::Times => types[0].is_position(),
        Operation::RangeLength => {
            #[expect(clippy::cast_precision_loss, reason = "the limit is far below 2^53")]
            let is_short = types[1].range.high - types[0].range.low <= a0_runtime::__private::ITEMS as f64;
            types.iter().all(is_whole) && is_short
        }
        Operation::Builtin(function) => match function.primitive {
            Some(Primitive::Set) => types[0].is_within(Kinds::RECORD) && types[1].is_within(Kinds::STRING),
            Some(Primitive::Slice) => types[1..].iter().all(|ty| is_whole(&ty.present())),
            Some(Primitive::Round) => types[1].is_within(Kinds::NULL),
            Some(Primitive::Put) => true,
            _ => function.failure != Failure::OnValues,
        },
        Operation::Fail(_) | Operation::Parse(_) => false,
        _ => true,
    }
}

/// The kinds of its result, whatever its operands are.
pub fn gives(operation: &Operation) -> Kinds {
    match operation {
        Operation::Compare(_)
        | Operation::Equal
        | Operation::Truthy
        | Operation::Filled
        | Operation::Not
        | Operation::HasKind(_)
        | Operation::SameKind
        | Operation::HasKey(_)
        | Operation::IsPosition => Kinds::BOOLEAN,
        Operation::Arithmetic(_)
        | Operation::Negate
        | Operation::FloorQuotient
        | Operation::RangeLength
        | Operation::Times => Kinds::FLOAT,
        Operation::Extreme { .. } => Kinds::NUMBER,
        Operation::Concatenate | Operation::KeyAt => Kinds::STRING,
        Operation::List | Operation::Prepend | Operation::SortByColumns => Kinds::LIST,
        Operation::Record(_) | Operation::Merge | Operation::Update(_) => Kinds::RECORD,
        Operation::Builtin(function) => match function.returns {
            Returns::Boolean => Kinds::BOOLEAN,
            Returns::Float => Kinds::FLOAT,
            Returns::Value(kinds) | Returns::Only(_, kinds) => kinds,
            Returns::ListOf(_) => Kinds::LIST,
            _ => Kinds::ANY,
        },
        _ => Kinds::ANY,
    }
}
