//! Arithmetic beyond the operators.

use super::declaration::*;

pub const FUNCTIONS: &[Function] = &[
    function("math.max")
        .takes(&[read("in", LIST)])
        .gives(Either(&Only(&ItemOf(0), NUMBER), &Value(FLOAT)))
        .summary("The largest of a non-empty list of numbers. NaN is skipped.")
        .sample("math.max { in: [3, 7, 5] }", "7"),
    function("math.min")
        .takes(&[read("in", LIST)])
        .gives(Either(&Only(&ItemOf(0), NUMBER), &Value(FLOAT)))
        .summary("The smallest of a non-empty list of numbers. NaN is skipped.")
        .sample("math.min { in: [3, 7, 5] }", "3"),
];
