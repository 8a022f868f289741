//! What a use leaves where it has moved a part out. The runtime leaves `null`, and only in a value that is not shared,
//! so a wrong move would often go unseen. Here it always leaves a hole, which no program can make.

use super::operations::key_of_member;
use a0_runtime::__private::{self as rt, Part, stdlib};
use a0_runtime::Value;
use a0_transpile::__private::ir::{Operation, Program, Statement};

const HOLE: &str = "\0a part that was moved out";

pub fn is_hole(value: &Value) -> bool {
    matches!(value.as_str(), Some(HOLE))
}

/// `base` with a hole for the part that `statement` has found in it. `key` is the second operand.
pub fn without_part(program: &Program, statement: &Statement, base: &Value, key: &Value) -> Value {
    let (own, hole) = (base.clone(), rt::text(HOLE));
    let holed = match &statement.operation {
        Operation::Field(key) | Operation::Lookup(key) | Operation::Arm(key) => {
            stdlib::set(own, &Value::from(&**key), hole)
        }
        Operation::Member(place) => stdlib::set(own, &key_of_member(program, statement, *place), hole),
        Operation::Index => rt::put_index(own, &[Part::Value(key)], hole),
        Operation::Builtin(_) => stdlib::put(own, key, hole),
        _ => stdlib::set(own, key, hole),
    };
    // A string keeps its characters.
    holed.unwrap_or_else(|_| base.clone())
}
