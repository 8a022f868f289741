//! Reading and writing the formats of data.

use super::declaration::*;

pub const FUNCTIONS: &[Function] = &[
    function("parse.json")
        .takes(&[read("in", STRING)])
        .gives(Value(ANY))
        .summary("The value of a JSON text. The last of a repeated key counts.")
        .sample(r#"parse.json { in: "[1, null]" }"#, "[1,null]"),
    function("to_json")
        .takes(&[read("in", ANY), read("pretty", BOOLEAN.or(NULL))])
        .gives(Value(STRING))
        .total()
        .extension()
        .summary("The JSON text of a value: compact, or with `pretty: true` indented by two.")
        .sample("to_json { in: [1, null] }", r#""[1,null]""#),
    function("parse.kv")
        .takes(&[read("in", STRING)])
        .gives(Value(RECORD))
        .extension()
        .summary(
            "A record of strings from logfmt. A value may be in double quotes, and a bare key is `true`.",
        )
        .sample(r#"parse.kv { in: "a=1 b=\"x y\" dry" }"#, r#"{"a":"1","b":"x y","dry":true}"#),
];
