//! Taking records apart, and changing them.

use super::declaration::*;

pub const FUNCTIONS: &[Function] = &[
    function("keys")
        .primitive(Primitive::Keys)
        .takes(&[read("in", RECORD)])
        .gives(ListOf(&Value(STRING)))
        .total()
        .summary("The keys, in order.")
        .sample("keys { in: { b: 1, a: 2 } }", r#"["b","a"]"#),
    function("values")
        .primitive(Primitive::Values)
        .takes(&[read("in", RECORD)])
        .gives(ListOf(&Value(ANY)))
        .total()
        .summary("The values, in order.")
        .sample("values { in: { b: 1, a: 2 } }", "[1,2]"),
    function("entries")
        .primitive(Primitive::Entries)
        .takes(&[read("in", RECORD)])
        .gives(ListOf(&RecordOf(&[("key", Value(STRING)), ("value", Value(ANY))])))
        .total()
        .summary("A `{ key, value }` record for each field.")
        .sample("entries { in: { a: 1 } }", r#"[{"key":"a","value":1}]"#),
    function("set")
        .quick()
        .primitive(Primitive::Set)
        .takes(&[updated("in", LIST.or(RECORD)), read("key", STRING.or(NUMBER)), updated("value", ANY)])
        .gives(Value(LIST.or(RECORD)))
        .extension()
        .summary(
            "The record with the string `key` set, taken literally; or the list with the item at the \
             position `key` replaced, which must exist.",
        )
        .sample("set { in: [1, 2], key: -1, value: 0 }", "[1,0]"),
    function("map_values")
        .takes(&[read("in", RECORD), read("fn", STRING).or_lambda(1)])
        .gives(Value(RECORD))
        .extension()
        .lowered()
        .summary("The record with each value replaced by `fn` of it.")
        .sample("map_values { in: { a: 1 }, fn: n => n + 1 }", r#"{"a":2}"#),
    function("map_keys")
        .takes(&[read("in", RECORD), read("fn", STRING).or_lambda(1)])
        .gives(Value(RECORD))
        .extension()
        .lowered()
        .summary("The record with each key replaced by `fn` of it.")
        .sample("map_keys { in: { a: 1 }, fn: key => key + key }", r#"{"aa":1}"#),
    function("walk")
        .takes(&[read("in", ANY), read("fn", STRING).or_lambda(1)])
        .extension()
        .lowered()
        .summary("Every value inside `in`, and then `in`, replaced by `fn` of it, from the leaves up.")
        .sample("walk { in: [null, { a: null }], fn: value => value ?? 0 }", r#"[0,{"a":0}]"#),
    function("merge")
        .quick()
        .primitive(Primitive::Merge)
        .takes(&[updated("a", RECORD), read("b", RECORD)])
        .gives(Value(RECORD))
        .total()
        .summary("`{ ...a, ...b }`.")
        .sample("merge { a: { x: 1, y: 2 }, b: { x: 3 } }", r#"{"x":3,"y":2}"#),
    function("get")
        .quick()
        .primitive(Primitive::Get)
        .takes(&[read("in", ANY), read("path", STRING)])
        .gives(Value(ANY))
        .total()
        .summary("The value at a path such as `\"users[0].name\"`, or `null`.")
        .sample(r#"get { in: { a: [5, 6] }, path: "a[1]" }"#, "6"),
    function("put")
        .quick()
        .primitive(Primitive::Put)
        .takes(&[updated("in", ANY), read("path", STRING), updated("value", ANY)])
        .gives(Value(ANY))
        .summary("A copy with `value` at `path`. Missing levels are created.")
        .sample(r#"put { in: {}, path: "a.b", value: 1 }"#, r#"{"a":{"b":1}}"#),
    function("patch")
        .quick()
        .takes(&[updated("in", ANY), read("ops", LIST)])
        .gives(Value(ANY))
        .summary("A copy changed by a JSON Patch (RFC 6902).")
        .sample(r#"patch { in: { a: 1, b: 2 }, ops: [{ op: "remove", path: "/a" }] }"#, r#"{"b":2}"#),
    function("pick")
        .quick()
        .takes(&[read("in", RECORD), read("keys", LIST)])
        .gives(Value(RECORD))
        .extension()
        .summary("The fields that `keys` names, in the record's own order.")
        .sample(r#"pick { in: { a: 1, b: 2, c: 3 }, keys: ["c", "a"] }"#, r#"{"a":1,"c":3}"#),
    function("omit")
        .quick()
        .primitive(Primitive::Omit)
        .takes(&[updated("in", RECORD), read("keys", LIST)])
        .gives(Value(RECORD))
        .extension()
        .summary("The fields that `keys` does not name.")
        .sample(r#"omit { in: { a: 1, b: 2 }, keys: ["a"] }"#, r#"{"b":2}"#),
    function("from_entries")
        .takes(&[read("in", LIST)])
        .gives(Value(RECORD))
        .extension()
        .summary("A record from `{ key, value }` records. A number or boolean as a key stands for its text.")
        .sample(r#"from_entries { in: [{ key: "a", value: 1 }] }"#, r#"{"a":1}"#),
    function("merge_deep")
        .quick()
        .takes(&[updated("a", RECORD), read("b", RECORD)])
        .gives(Value(RECORD))
        .total()
        .extension()
        .summary("As `merge`, but two records under one key are merged in the same way.")
        .sample("merge_deep { a: { x: { p: 1 } }, b: { x: { q: 2 } } }", r#"{"x":{"p":1,"q":2}}"#),
    function("descendants")
        .takes(&[read("in", ANY)])
        .gives(ListOf(&Value(ANY)))
        .total()
        .extension()
        .summary("`in` and every value inside it, each before its own contents.")
        .sample("descendants { in: { a: [1] } }", r#"[{"a":[1]},[1],1]"#),
];
