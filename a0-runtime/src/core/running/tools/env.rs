//! `env.get`.

use super::{Call, Role, Shape, Tool};
use crate::error::Result;
use crate::host::Capability;
use crate::host::grants::outside_scope;
use crate::value::Value;

/// `env.get`.
pub static ENV_GET: Tool = Tool {
    role: Role::Secret,
    required: &[("name", Shape::Text)],
    optional: &[("secret", Shape::Boolean)],
    check_scope: Some(check_scope),
    perform: Some(get),
    ..Tool::host("env.get", false)
};

fn check_scope(call: &Call<'_>) -> Result<()> {
    let name = call.text("name");
    if call.grants.reaches_variable(name) {
        Ok(())
    } else {
        Err(outside_scope(Capability::EnvGet, name, name))
    }
}

#[expect(clippy::unnecessary_wraps, reason = "every tool has this signature")]
fn get(call: &Call<'_>) -> Result<Value> {
    // The system would take what follows `=` for the start of the value.
    let name = Some(call.text("name")).filter(|name| !name.contains('='));
    Ok(name.and_then(std::env::var_os).as_deref().map(std::ffi::OsStr::to_string_lossy).into())
}
