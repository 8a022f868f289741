//! `log.write`.

use super::{Call, Role, Shape, Tool};
use crate::error::Result;
use crate::value::Value;

/// `log.write`.
pub static LOG_WRITE: Tool = Tool {
    role: Role::Log,
    required: &[("message", Shape::Any)],
    optional: &[("data", Shape::Any)],
    perform: Some(write),
    ..Tool::host("log.write", false)
};

#[expect(clippy::unnecessary_wraps, reason = "every tool has this signature")]
fn write(call: &Call<'_>) -> Result<Value> {
    let fields =
        ["message", "data"].into_iter().filter_map(|key| Some((key, call.arguments.get(key)?.clone())));
    (call.log)(&fields.collect());
    Ok(Value::NULL)
}
