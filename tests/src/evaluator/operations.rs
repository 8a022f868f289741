//! The operations that only turn values into a value. Each is the runtime's own function on `Value`s.

use super::library::{self, Returned};
use super::{Stop, facts, interned};
use a0_runtime::__private::{self as rt, Part, stdlib};
use a0_runtime::{Kind, Value};
use a0_transpile::__private::builtins::{Kinds, Primitive};
use a0_transpile::__private::ir::{
    Arithmetic, Check, Comparison, Layout, Operation, Program, Projection, Statement, Struct,
};

/// Applies `operation`, which is that of `statement` or the one that it blames.
pub fn apply(
    program: &Program,
    statement: &Statement,
    operation: &Operation,
    mut values: Vec<Value>,
) -> Result<Value, Stop> {
    require(meets_precondition(operation, &values), "it gets operands that it cannot take")?;
    let layout = &program.variables[statement.variable].layout;
    Ok(match operation {
        Operation::Builtin(declared) => {
            let function = library::function(declared.name);
            let function =
                function.ok_or_else(|| Stop::Fault(format!("the evaluator lacks {}", declared.name)))?;
            function(&mut values.into_iter(), statement.site)?
        }
        Operation::Check(check) => return checked(program, statement, check, values),
        Operation::Convert if *layout.present() == Layout::Float => facts::stored(values.remove(0), layout),
        Operation::Convert | Operation::Copy | Operation::Present | Operation::Some => values.remove(0),
        Operation::Outline => outline(program, statement, 0, values.remove(0)),
        Operation::Drop => Value::NULL,
        Operation::Member(place) => facts::member(&values[0], struct_of(program, statement), *place).clone(),
        Operation::Reshape(keys) => {
            let Layout::Struct(id) = layout else { return Err(Stop::Fault("it gives no struct".into())) };
            let old = values[0].as_record().into_iter().flat_map(|record| record.iter().map(|(key, _)| key));
            let field = |key| Some((key, values[program.structs[*id].place_of(key)? + 1].clone()));
            let fields: Option<Value> = old.chain(keys.iter().map(|key| &**key)).map(field).collect();
            fields.ok_or_else(|| Stop::Fault("its struct lacks a key".into()))?
        }
        Operation::List => values.into(),
        Operation::Record(keys) => keys.iter().zip(values).collect(),
        Operation::Plus
        | Operation::Merge
        | Operation::Update(_)
        | Operation::PutIndex
        | Operation::Prepend
        | Operation::Replace
        | Operation::SortByColumns => update(statement, operation, values)?,
        _ => read(operation, &values)?,
    })
}

pub fn require(holds: bool, complaint: &str) -> Result<(), Stop> {
    if holds { Ok(()) } else { Err(Stop::Fault(complaint.into())) }
}

/// Whether the operands are what the compiler must have proved or checked before it uses this operation.
fn meets_precondition(operation: &Operation, values: &[Value]) -> bool {
    let is = |place: usize, kind| values[place].kind() == kind;
    let is_below = |length: usize| values[1].as_u64().is_some_and(|position| position < length as u64);
    match operation {
        Operation::Not => is(0, Kind::Boolean),
        Operation::Present | Operation::Member(_) => !values[0].is_null(),
        Operation::Math(_) => is(0, Kind::Number),
        Operation::FloorQuotient => {
            is(0, Kind::Number) && values[1].as_f64().is_some_and(|divisor| divisor != 0.0)
        }
        Operation::Merge => (0..values.len()).all(|place| is(place, Kind::Record)),
        Operation::Update(_) | Operation::Reshape(_) => is(0, Kind::Record),
        Operation::Prepend | Operation::SortByColumns | Operation::CheckPosition => is(0, Kind::List),
        Operation::Replace => is(0, Kind::List) && rt::check_position(&values[0], &values[1]).is_ok(),
        Operation::Arm(key) => values[0].get(key).is_some(),
        Operation::Element => values[0].as_list().is_some_and(|items| is_below(items.len())),
        Operation::KeyAt | Operation::ValueAt => {
            values[0].as_record().is_some_and(|record| is_below(record.len()))
        }
        _ => true,
    }
}

/// The operations that take their first operand.
fn update(statement: &Statement, operation: &Operation, mut values: Vec<Value>) -> rt::Result<Value> {
    let mut first = values.remove(0);
    match operation {
        Operation::Plus => rt::plus(first, &values[0]),
        Operation::Merge => Ok(values.iter().fold(first, rt::merge)),
        Operation::Update(keys) => {
            for (key, value) in keys.iter().zip(values) {
                *first.entry(&Value::from(&**key)) = value;
            }
            Ok(first)
        }
        Operation::PutIndex => rt::put_index(first, &[Part::Value(&values[0])], values[1].clone()),
        Operation::Prepend => rt::prepend(first, values.remove(0)),
        Operation::Replace => Ok(rt::replace(first, &values[0], values[1].clone())),
        _ => rt::sort_by_columns(first, &values.iter().collect::<Vec<_>>(), statement.site),
    }
}

/// The operations that only read their operands.
fn read(operation: &Operation, values: &[Value]) -> rt::Result<Value> {
    static PLACE: rt::Place = rt::Place::unknown();
    let (first, second) = (values.first().unwrap_or(&rt::NULL), values.get(1).unwrap_or(&rt::NULL));
    let number = |value: &Value| value.as_f64().unwrap_or_default();
    let position = || second.as_i64().unwrap_or_default();
    match operation {
        Operation::Expect(expected) => rt::expect(first, *expected).boxed(),
        Operation::Fail(fault) => rt::fail(first, *fault),
        Operation::Arithmetic(Arithmetic::Add) => rt::add(first, second).boxed(),
        Operation::Arithmetic(Arithmetic::Subtract) => rt::subtract(first, second).boxed(),
        Operation::Arithmetic(Arithmetic::Multiply) => rt::multiply(first, second).boxed(),
        Operation::Arithmetic(Arithmetic::Divide) => rt::divide(first, second).boxed(),
        Operation::Arithmetic(Arithmetic::Remainder) => rt::remainder(first, second).boxed(),
        Operation::Negate => rt::negate(first).boxed(),
        Operation::FloorQuotient => rt::floor_of_quotient(number(first), number(second)).boxed(),
        Operation::Math(Primitive::Absolute) => rt::absolute(number(first)).boxed(),
        Operation::Math(Primitive::Floor) => rt::floor(number(first)).boxed(),
        Operation::Math(Primitive::Ceiling) => rt::ceiling(number(first)).boxed(),
        Operation::Math(Primitive::Round) => rt::round(number(first)).boxed(),
        Operation::Math(Primitive::SquareRoot) => rt::square_root(number(first)).boxed(),
        Operation::Extreme { is_max: true } => rt::extreme::<true>(&values.iter().collect::<Vec<_>>()),
        Operation::Extreme { is_max: false } => rt::extreme::<false>(&values.iter().collect::<Vec<_>>()),
        Operation::Compare(Comparison::Less) => rt::less(first, second).boxed(),
        Operation::Compare(Comparison::LessOrEqual) => rt::less_or_equal(first, second).boxed(),
        Operation::Compare(Comparison::Greater) => rt::greater(first, second).boxed(),
        Operation::Compare(Comparison::GreaterOrEqual) => rt::greater_or_equal(first, second).boxed(),
        Operation::Equal => rt::equal(first, second).boxed(),
        Operation::Truthy => first.is_truthy().boxed(),
        Operation::Filled => rt::is_filled(first).boxed(),
        Operation::Not => (!first.is_truthy()).boxed(),
        Operation::HasKind(kinds) => kinds.meets(facts::kinds(first)).boxed(),
        Operation::SameKind => rt::same_kind(first, second).boxed(),
        Operation::HasKey(key) => first.get(key).is_some().boxed(),
        Operation::IsPosition => rt::is_position(first).boxed(),
        Operation::Concatenate => rt::concatenate(&values.iter().map(Part::Value).collect::<Vec<_>>()),
        Operation::Parse(read) => stdlib::parse_json(first).map(|whole| project(&whole, read)),
        Operation::Field(key) if first.kind() != Kind::Record => {
            rt::field(first, &rt::Field::new(interned(key), &[], &PLACE)).boxed()
        }
        Operation::Field(key) | Operation::Lookup(key) | Operation::Arm(key) => Ok(first[&**key].clone()),
        Operation::LookupComputed => rt::lookup_computed(first, second).boxed(),
        Operation::At => rt::at(first, second).boxed(),
        Operation::Index | Operation::Element => rt::index(first, &[Part::Value(second)]).boxed(),
        Operation::KeyAt => rt::key_at(first, position()).boxed(),
        Operation::ValueAt => rt::value_at(first, position()).boxed(),
        Operation::FirstKey => rt::first_key(first).boxed(),
        Operation::Verdict => rt::verdict(first).boxed(),
        Operation::RangeLength => rt::range_length(first, second).boxed(),
        Operation::Times => rt::rounds(first).boxed(),
        Operation::Length => rt::checked_length(first).boxed(),
        Operation::CheckPosition => rt::check_position(first, second).boxed(),
        _ => panic!("the evaluator cannot run {operation:?}"),
    }
}

/// As generated code does, this gives the blamed operation only the outlines of the operands.
fn checked(
    program: &Program,
    statement: &Statement,
    check: &Check,
    values: Vec<Value>,
) -> Result<Value, Stop> {
    let accepts = |(value, kinds): (&Value, &Kinds)| kinds.meets(facts::kinds(value));
    if values.iter().zip(&check.accepts).all(accepts) {
        return Ok(Value::NULL);
    }
    let outlines =
        values.into_iter().enumerate().map(|(place, value)| outline(program, statement, place, value));
    apply(program, statement, &check.blamed, outlines.collect())?;
    Err(Stop::Fault("it refuses operands that the operation which it blames accepts".into()))
}

fn outline(program: &Program, statement: &Statement, place: usize, value: Value) -> Value {
    if program.variables[statement.operands[place].variable].layout.is_container() && !value.is_null() {
        return rt::outline(Some(()), value.kind());
    }
    value
}

fn struct_of<'a>(program: &'a Program, statement: &Statement) -> &'a Struct {
    match program.variables[statement.operands[0].variable].layout {
        Layout::Struct(id) => &program.structs[id],
        ref other => panic!("a member is read of {other:?}"),
    }
}

/// The key or the position of the member that `statement` reads.
pub fn key_of_member(program: &Program, statement: &Statement, place: usize) -> Value {
    let own = struct_of(program, statement);
    if own.is_tuple { place.into() } else { Value::from(&*own.members[place].0) }
}

/// What a reader builds of `value` for a program that reads only this much.
#[must_use]
pub fn project(value: &Value, read: &Projection) -> Value {
    match (read, value.as_list(), value.as_record()) {
        (Projection::Items(read), Some(items), _) => items.iter().map(|item| project(item, read)).collect(),
        (Projection::Fields(fields), _, Some(record)) => {
            record.iter().filter_map(|(key, field)| Some((key, project(field, fields.get(key)?)))).collect()
        }
        _ => value.clone(),
    }
}
