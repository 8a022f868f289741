//! Questions about any value.

use super::declaration::*;

pub const FUNCTIONS: &[Function] = &[
    function("eq")
        .takes(&[read("a", ANY), read("b", ANY)])
        .gives(Boolean)
        .lowered()
        .summary("Whether `a` and `b` are deeply equal.")
        .sample("eq { a: { x: 1, y: 2 }, b: { y: 2, x: 1 } }", "true"),
    function("not")
        .takes(&[read("in", ANY)])
        .gives(Boolean)
        .lowered()
        .summary("Whether `in` is falsy.")
        .sample(r#"not { in: "" }"#, "true"),
    function("and")
        .takes(&[read("a", ANY), read("b", ANY)])
        .gives(Boolean)
        .lowered()
        .summary("Whether both are truthy. Both arguments run.")
        .sample("and { a: 1, b: null }", "false"),
    function("or")
        .takes(&[read("a", ANY), read("b", ANY)])
        .gives(Boolean)
        .lowered()
        .summary("Whether either is truthy. Both arguments run.")
        .sample("or { a: 1, b: null }", "true"),
    function("coalesce")
        .takes(&[read("in", ANY), read("default", ANY)])
        .gives(Value(ANY))
        .lowered()
        .summary("`in`, or `default` if `in` is `null`. Both arguments run.")
        .sample("coalesce { in: null, default: 5 }", "5"),
    function("contains")
        .quick()
        .primitive(Primitive::Contains)
        .takes(&[read("in", ANY), read("value", ANY)])
        .gives(Boolean)
        .infallible()
        .summary(
            "Whether `value` is a substring of a string, an item of a list or a key of a record; \
             otherwise `false`.",
        )
        .sample("contains { in: [1, 2], value: 2 }", "true"),
    function("typeof")
        .quick()
        .primitive(Primitive::TypeOf)
        .takes(&[read("in", ANY)])
        .gives(Value(STRING))
        .infallible()
        .summary("`\"null\"`, `\"boolean\"`, `\"number\"`, `\"string\"`, `\"list\"` or `\"record\"`.")
        .sample("typeof { in: [] }", r#""list""#),
    function("to_bool")
        .takes(&[read("in", ANY), read("value", ANY)])
        .gives(Boolean)
        .extension()
        .summary(
            "`in`, or `value` when `in` is `null`, as a boolean. `null` and `0` are `false`. A \
             string must be an integer or one of `true t yes y false f no n`, in any letter case.",
        )
        .sample(r#"to_bool { in: "Yes" }"#, "true"),
];
