//! Reading and writing the formats of data.

use super::declaration::*;

pub const FUNCTIONS: &[Function] = &[function("parse.json")
    .takes(&[read("in", STRING)])
    .gives(Value(ANY))
    .summary("The value of a JSON text. The last of a repeated key counts.")
    .sample(r#"parse.json { in: "[1, null]" }"#, "[1,null]")];
