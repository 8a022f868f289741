//! Whether a value is what the compiler has inferred: of its type, and fit for its layout.

use super::moved;
use a0_runtime::{__private as rt, Kind, Value};
use a0_transpile::__private::builtins::Kinds;
use a0_transpile::__private::ir::{Class, Layout, Program, Range, Shape, Struct, Type};

/// How many levels of a list or a record are checked where it is defined. Deeper parts are checked when they are read.
pub const DEPTH: usize = 3;

/// How many items at each end are checked, so that a loop that extends a list stays linear.
const ENDS: usize = 4;

pub fn kinds(value: &Value) -> Kinds {
    match value.kind() {
        Kind::Null => Kinds::NULL,
        Kind::Boolean => Kinds::BOOLEAN,
        Kind::Number if rt::is_float(value) => Kinds::FLOAT,
        Kind::Number => Kinds::NUMBER.without(Kinds::FLOAT),
        Kind::String => Kinds::STRING,
        Kind::List => Kinds::LIST,
        Kind::Record => Kinds::RECORD,
    }
}

/// Whether `ty` allows `value`, and its parts down to `depth`.
pub fn has_type(program: &Program, value: &Value, ty: &Type, depth: usize) -> bool {
    if ty.is_builder || moved::is_hole(value) {
        return true;
    }
    let kinds = kinds(value);
    ty.kinds.meets(kinds)
        && match kinds {
            Kinds::NULL => true,
            Kinds::BOOLEAN => ty.booleans[usize::from(value.is_truthy())],
            Kinds::STRING => {
                ty.bytes == Type::LONG || value.as_str().is_some_and(|text| text.len() <= ty.bytes.into())
            }
            Kinds::LIST | Kinds::RECORD => {
                let class = if kinds == Kinds::LIST { ty.list } else { ty.record };
                depth == 0
                    || class.is_none_or(|id| is_in_class(program, value, &program.classes[id], depth - 1))
            }
            _ => value.as_f64().is_some_and(|number| is_in_range(program, number, &ty.range)),
        }
}

/// Inference may forget the sign of a zero where no host can see it.
fn is_in_range(program: &Program, number: f64, range: &Range) -> bool {
    if number.is_nan() {
        return range.has_nan;
    }
    range.has(number)
        && (range.has_fractions || number.is_infinite() || number.fract() == 0.0)
        && (range.has_negative_zero || !program.headers.is_hosted || !is_negative_zero(number))
}

fn is_negative_zero(number: f64) -> bool {
    number == 0.0 && number.is_sign_negative()
}

fn is_in_class(program: &Program, value: &Value, class: &Class, depth: usize) -> bool {
    if let Some(item) = &class.item {
        return all_ends(value, &|part| has_type(program, part, &item.ty, depth));
    }
    let has_member = |key: &str, part| {
        class.members.get(key).map_or(class.is_open, |cell| has_type(program, part, &cell.ty, depth))
    };
    class.shapes.as_ref().is_none_or(|shapes| has_shape(value, shapes))
        && match (value.as_list(), value.as_record()) {
            _ if class.is_open && class.members.is_empty() => true,
            (Some(items), _) => {
                items.iter().enumerate().all(|(place, item)| has_member(&place.to_string(), item))
            }
            (_, record) => {
                record.is_some_and(|record| record.iter().all(|(key, field)| has_member(key, field)))
            }
        }
}

fn has_shape(value: &Value, shapes: &[Shape]) -> bool {
    shapes.iter().any(|shape| match value.as_record() {
        Some(record) => record.iter().map(|(key, _)| key).eq(shape.iter().map(|key| &**key)),
        None => value.as_list().is_some_and(|items| items.len() == shape.len()),
    })
}

/// Whether `test` holds for the first and the last parts of a list or a record.
fn all_ends(value: &Value, test: &dyn Fn(&Value) -> bool) -> bool {
    fn ends<'a>(
        mut parts: impl DoubleEndedIterator<Item = &'a Value>,
        test: &dyn Fn(&Value) -> bool,
    ) -> bool {
        parts.by_ref().take(ENDS).all(test) && parts.rev().take(ENDS).all(test)
    }
    match value.as_record() {
        Some(record) => ends(record.iter().map(|(_, field)| field), test),
        None => ends(value.as_list().unwrap_or_default().iter(), test),
    }
}

/// Whether `layout` can hold `value`, and its parts down to `depth`.
pub fn fits(program: &Program, value: &Value, layout: &Layout, depth: usize) -> bool {
    let items_fit = |item| depth == 0 || all_ends(value, &|part| fits(program, part, item, depth - 1));
    match layout {
        Layout::Value | Layout::Builder(_) | Layout::Pending => true,
        _ if moved::is_hole(value) => true,
        Layout::Unit => value.is_null(),
        Layout::Boolean => value.as_bool().is_some(),
        Layout::Integer => {
            value.as_f64().is_some_and(|number| is_in_range(program, number, &Range::EXACT))
                && rt::is_float(value)
        }
        Layout::Float => rt::is_float(value),
        Layout::Word => value.as_str().is_some_and(|text| text.len() <= Type::WORD.into()),
        Layout::Option(inner) => value.is_null() || fits(program, value, inner, depth),
        Layout::List(item) => value.kind() == Kind::List && items_fit(item),
        Layout::Dictionary(item) => value.kind() == Kind::Record && items_fit(item),
        Layout::Struct(id) => {
            let own = &program.structs[*id];
            let member_fits =
                |place: usize| fits(program, member(value, own, place), &own.members[place].1, depth - 1);
            value.kind() == if own.is_tuple { Kind::List } else { Kind::Record }
                && has_shape(value, &own.shapes)
                && (depth == 0 || (0..own.members.len()).all(member_fits))
        }
    }
}

/// The field or the item that stands for a member of a struct.
pub fn member<'a>(value: &'a Value, own: &Struct, place: usize) -> &'a Value {
    if own.is_tuple { &value[place] } else { &value[&*own.members[place].0] }
}

/// What is left of a number in `layout`: an `i64` has one zero, and an `f64` rounds an exact integer.
pub fn stored(value: Value, layout: &Layout) -> Value {
    match (layout.present(), value.as_f64()) {
        (Layout::Integer, Some(number)) if is_negative_zero(number) => rt::number(0.0),
        (Layout::Float, Some(number)) => rt::number(number),
        _ => value,
    }
}
