//! What a constant pattern says of its groups.

use crate::builtins::Kinds;
use crate::ir::{Expression, Type};
use a0_runtime::__private::patterns;

/// The type of the record of a match's groups.
pub fn groups(pattern: &Expression) -> Type {
    let Some(Ok(syntax)) = pattern.as_text().map(patterns::read) else { return Type::of(Kinds::RECORD) };
    let field = |group: &patterns::Group| {
        let kinds = if group.is_optional { Kinds::STRING | Kinds::NULL } else { Kinds::STRING };
        (group.key.as_str().into(), Type::of(kinds))
    };
    Type::record(syntax.groups.iter().map(field).collect()).boxed()
}
