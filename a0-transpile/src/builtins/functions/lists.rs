//! Building, searching and ordering lists.

use super::declaration::*;

pub const FUNCTIONS: &[Function] = &[
    function("map")
        .takes(&[read("in", LIST), read("fn", STRING).or_lambda(1)])
        .gives(ListOf(&Value(ANY)))
        .lowered()
        .summary("The result of `fn` for each item.")
        .sample("map { in: [1, 2], fn: n => n * 2 }", "[2,4]"),
    function("flat_map")
        .takes(&[read("in", LIST), read("fn", STRING).or_lambda(1)])
        .gives(ListOf(&Value(ANY)))
        .extension()
        .lowered()
        .summary("`flat` of the results of `fn`.")
        .sample("flat_map { in: [1, 2], fn: n => [n, -n] }", "[1,-1,2,-2]"),
    function("filter")
        .takes(&[read("in", LIST), read("fn", STRING.or(NULL)).or_lambda(1), read("by", STRING.or(NULL))])
        .gives(ListOf(&ItemOf(0)))
        .lowered()
        .summary("The items that pass `fn`, or the records whose field `by` is truthy.")
        .sample(r#"filter { in: [{ on: true }, { on: false }], by: "on" }"#, r#"[{"on":true}]"#),
    function("reduce")
        .takes(&[read("in", LIST), read("fn", STRING).or_lambda(2), read("init", ANY)])
        .gives(Value(ANY))
        .lowered()
        .summary("Folds the items into `init` with `fn`, which takes the accumulator and an item.")
        .sample("reduce { in: [1, 2], init: 0, fn: (total, n) => total + n }", "3"),
    function("any")
        .takes(&[read("in", LIST), read("fn", STRING.or(NULL)).or_lambda(1)])
        .gives(Boolean)
        .extension()
        .lowered()
        .summary("Whether any item passes `fn`, or without it is truthy. It stops at the first that does.")
        .sample("any { in: [1, 5], fn: n => n > 2 }", "true"),
    function("all")
        .takes(&[read("in", LIST), read("fn", STRING.or(NULL)).or_lambda(1)])
        .gives(Boolean)
        .extension()
        .lowered()
        .summary("Whether every item does; `true` for `[]`. It stops at the first that does not.")
        .sample("all { in: [0, 1] }", "false"),
    function("len")
        .quick()
        .primitive(Primitive::Length)
        .takes(&[read("in", LIST.or(STRING).or(RECORD))])
        .gives(Float)
        .total()
        .summary("The number of items, characters or fields.")
        .sample(r#"len { in: "héllo" }"#, "5"),
    function("append")
        .quick()
        .primitive(Primitive::Append)
        .takes(&[updated("in", LIST), updated("value", ANY)])
        .gives(ListOf(&Either(&ItemOf(0), &Argument(1))))
        .total()
        .summary("The list with `value` added at its end.")
        .sample("append { in: [1], value: 2 }", "[1,2]"),
    function("concat")
        .quick()
        .primitive(Primitive::Concat)
        .takes(&[updated("a", LIST), read("b", LIST)])
        .gives(ListOf(&Either(&ItemOf(0), &ItemOf(1))))
        .total()
        .summary("The items of `a`, then those of `b`.")
        .sample("concat { a: [1], b: [2, 3] }", "[1,2,3]"),
    function("flat")
        .primitive(Primitive::Flat)
        .takes(&[updated("in", LIST)])
        .gives(ListOf(&Value(ANY)))
        .total()
        .summary("The list with its inner lists opened, one level deep.")
        .sample("flat { in: [[1, [2]], 3] }", "[1,[2],3]"),
    function("range")
        .primitive(Primitive::Range)
        .takes(&[read("from", NUMBER), read("to", NUMBER)])
        .gives(ListOf(&Value(FLOAT)))
        .summary("The whole numbers from `from` up to but not including `to`.")
        .sample("range { from: 1, to: 4 }", "[1,2,3]"),
    function("sort")
        .primitive(Primitive::Sort)
        .warns()
        .takes(&[updated("in", LIST), read("by", STRING.or(LIST).or(NULL)).or_lambda(1)])
        .gives(ListOf(&ItemOf(0)))
        .lowered()
        .summary(
            "The items in order, by the lambda, key or list of keys `by` if given. It is stable. Strings \
             come first, then numbers, lists, `false`, `null`, `true` and records. Lists and records \
             go by their JSON text, so `[10]` comes before `[9]`. But a list that a lambda gives is several \
             keys: they decide one after another, and a prefix comes first.",
        )
        .sample(r#"sort { in: [10, 9, "a"] }"#, r#"["a",9,10]"#),
    function("find")
        .takes(&[
            read("in", LIST),
            read("key", STRING.or(NULL)),
            read("value", ANY),
            read("fn", ANY).or_lambda(1),
        ])
        .gives(Either(&ItemOf(0), &Value(NULL)))
        .lowered()
        .summary(
            "The first record whose field `key` equals `value`; without `key`, the first item that \
             passes `fn`. If there is none, `null`.",
        )
        .sample("find { in: [1, 5, 9], fn: n => n > 2 }", "5"),
    function("pluck")
        .primitive(Primitive::Pluck)
        .takes(&[read("in", LIST), read("key", STRING)])
        .gives(ListOf(&Value(ANY)))
        .total()
        .summary("Each record's field `key`; `null` for a missing field or an item that is no record.")
        .sample(r#"pluck { in: [{ id: 1 }, {}], key: "id" }"#, "[1,null]"),
    function("unique")
        .takes(&[updated("in", LIST), read("by", ANY).or_lambda(1)])
        .gives(ListOf(&ItemOf(0)))
        .lowered()
        .summary(
            "The first of each set of equal items, or of items for which the lambda `by` gives equal keys.",
        )
        .sample("unique { in: [2, 1, 2] }", "[2,1]"),
    function("slice")
        .quick()
        .primitive(Primitive::Slice)
        .takes(&[
            updated("in", LIST.or(STRING)),
            read("from", NUMBER.or(NULL)).whole(),
            read("to", NUMBER.or(NULL)).whole(),
        ])
        .gives(Only(&Argument(0), LIST.or(STRING)))
        .extension()
        .summary(
            "The items or characters from `from` up to but not including `to`. A negative position counts \
             from the end, and one past an end is that end.",
        )
        .sample("slice { in: [1, 2, 3, 4], from: 1, to: -1 }", "[2,3]"),
    function("reverse")
        .primitive(Primitive::Reverse)
        .takes(&[updated("in", LIST.or(STRING))])
        .gives(Only(&Argument(0), LIST.or(STRING)))
        .total()
        .extension()
        .summary("The items or characters, last first.")
        .sample("reverse { in: [1, 2, 3] }", "[3,2,1]"),
    function("index_of")
        .primitive(Primitive::IndexOf)
        .takes(&[read("in", LIST.or(STRING)), read("value", ANY)])
        .gives(Value(FLOAT.or(NULL)))
        .extension()
        .summary("The position of the first item that equals `value`, or of a substring, or `null`.")
        .sample(r#"index_of { in: "héllo", value: "l" }"#, "2"),
    function("enumerate")
        .primitive(Primitive::Enumerate)
        .takes(&[updated("in", LIST)])
        .gives(ListOf(&RecordOf(&[("index", Value(FLOAT)), ("value", ItemOf(0))])))
        .total()
        .extension()
        .summary("An `{ index, value }` record for each item.")
        .sample(r#"enumerate { in: ["a"] }"#, r#"[{"index":0,"value":"a"}]"#),
    function("zip")
        .primitive(Primitive::Zip)
        .takes(&[read("a", LIST), read("b", LIST)])
        .gives(ListOf(&ListOf(&Either(&ItemOf(0), &ItemOf(1)))))
        .total()
        .extension()
        .summary("Pairs of the items at each position, as many as the shorter list has.")
        .sample(r#"zip { a: [1, 2, 3], b: ["a", "b"] }"#, r#"[[1,"a"],[2,"b"]]"#),
    function("chunk")
        .primitive(Primitive::Chunk)
        .takes(&[updated("in", LIST), read("size", NUMBER).whole_from(1.0)])
        .gives(ListOf(&ListOf(&ItemOf(0))))
        .extension()
        .summary("Lists of `size` items, the last perhaps shorter.")
        .sample("chunk { in: [1, 2, 3], size: 2 }", "[[1,2],[3]]"),
    function("repeat")
        .quick()
        .primitive(Primitive::Repeat)
        .takes(&[read("in", ANY), read("times", NUMBER).whole_from(0.0)])
        .gives(ListOf(&Argument(0)))
        .extension()
        .summary("A list of `times` copies of `in`.")
        .sample("repeat { in: 0, times: 3 }", "[0,0,0]"),
];
