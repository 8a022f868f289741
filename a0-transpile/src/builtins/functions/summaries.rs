//! Counting, adding up and grouping the items of a list.

use super::declaration::*;

const ITEMS: Parameter = read("in", LIST);
const BY: Parameter = read("by", STRING).or_lambda(1);
const MAYBE_BY: Parameter = read("by", STRING.or(NULL)).or_lambda(1);

pub const FUNCTIONS: &[Function] = &[
    function("count")
        .takes(&[ITEMS, read("fn", STRING.or(NULL)).or_lambda(1)])
        .gives(Float)
        .extension()
        .lowered()
        .summary("How many items pass `fn`, or without it how many there are.")
        .sample("count { in: [1, 5, 9], fn: n => n > 2 }", "2"),
    function("sum")
        .takes(&[ITEMS, MAYBE_BY])
        .gives(Float)
        .extension()
        .lowered()
        .summary("The numbers, added in order. `null`s are skipped.")
        .sample(r#"sum { in: [{ n: 1 }, { n: 2 }, {}], by: "n" }"#, "3"),
    function("mean")
        .takes(&[ITEMS, MAYBE_BY])
        .gives(Value(FLOAT.or(NULL)))
        .extension()
        .lowered()
        .summary("The mean of the numbers, or `null` if there are none. `null`s are skipped.")
        .sample("mean { in: [1, 2, null] }", "1.5"),
    function("quantile")
        .takes(&[ITEMS, read("at", NUMBER), MAYBE_BY])
        .gives(Value(NUMBER.or(NULL)))
        .extension()
        .lowered()
        .summary(
            "For `at` from 0 to 1, the number at that place among the sorted ones, interpolated \
             linearly. `null`s are skipped, and with no number it is `null`.",
        )
        .sample("quantile { in: [40, 10, 30, 20], at: 0.5 }", "25"),
    function("min_by")
        .takes(&[ITEMS, BY])
        .gives(Either(&ItemOf(0), &Value(NULL)))
        .extension()
        .lowered()
        .summary(
            "The first item with the least key in `sort`'s order, or `null`. `null` keys are skipped. A list \
             that a lambda gives is several keys.",
        )
        .sample(r#"min_by { in: ["pear", "fig"], by: word => len { in: word } }"#, r#""fig""#),
    function("max_by")
        .takes(&[ITEMS, BY])
        .gives(Either(&ItemOf(0), &Value(NULL)))
        .extension()
        .lowered()
        .summary("The same, with the greatest key.")
        .sample(r#"max_by { in: [{ n: 1 }, { n: 4 }], by: "n" }"#, r#"{"n":4}"#),
    function("group_by")
        .takes(&[ITEMS, BY])
        .gives(Value(RECORD))
        .extension()
        .lowered()
        .summary("A record from the text of each key to its items, in order of first appearance.")
        .sample("group_by { in: [1, 2, 3], by: n => n % 2 }", r#"{"1":[1,3],"0":[2]}"#),
    function("count_by")
        .takes(&[ITEMS, MAYBE_BY])
        .gives(Value(RECORD))
        .extension()
        .lowered()
        .summary("A record from the text of each key, by default the item, to its count.")
        .sample(r#"count_by { in: ["a", "b", "a"] }"#, r#"{"a":2,"b":1}"#),
    function("index_by")
        .takes(&[ITEMS, BY])
        .gives(Value(RECORD))
        .extension()
        .lowered()
        .summary("A record from the text of each key to its last item.")
        .sample(r#"index_by { in: [{ id: 7 }], by: "id" }"#, r#"{"7":{"id":7}}"#),
    function("reduce_by")
        .takes(&[ITEMS, BY, read("init", ANY), read("fn", STRING).or_lambda(2)])
        .gives(Value(RECORD))
        .extension()
        .lowered()
        .summary("A record from the text of each key to the `reduce` of its items.")
        .sample(
            "reduce_by { in: [1, 2, 3], by: n => n % 2, init: 0, fn: (total, n) => total + n }",
            r#"{"1":4,"0":2}"#,
        ),
];
