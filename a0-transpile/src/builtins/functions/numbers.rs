//! Arithmetic beyond the operators, and numbers as text.

use super::declaration::*;

/// An exact 64-bit integer stays exact.
const ROUNDED: Returns = Either(&Only(&Argument(0), NUMBER), &Value(FLOAT));

pub const FUNCTIONS: &[Function] = &[
    function("math.max")
        .primitive(Primitive::Max)
        .takes(&[read("in", LIST)])
        .gives(Either(&Only(&ItemOf(0), NUMBER), &Value(FLOAT)))
        .summary("The largest of a non-empty list of numbers. NaN is skipped.")
        .sample("math.max { in: [3, 7, 5] }", "7"),
    function("math.min")
        .primitive(Primitive::Min)
        .takes(&[read("in", LIST)])
        .gives(Either(&Only(&ItemOf(0), NUMBER), &Value(FLOAT)))
        .summary("The smallest of a non-empty list of numbers. NaN is skipped.")
        .sample("math.min { in: [3, 7, 5] }", "3"),
    function("math.abs")
        .quick()
        .primitive(Primitive::Absolute)
        .takes(&[read("in", NUMBER)])
        .gives(Float)
        .total()
        .extension()
        .summary("The number without its sign.")
        .sample("math.abs { in: -2.5 }", "2.5"),
    function("math.floor")
        .quick()
        .primitive(Primitive::Floor)
        .takes(&[read("in", NUMBER)])
        .gives(ROUNDED)
        .total()
        .extension()
        .summary("The nearest whole number that is not greater.")
        .sample("math.floor { in: -2.5 }", "-3"),
    function("math.ceil")
        .quick()
        .primitive(Primitive::Ceiling)
        .takes(&[read("in", NUMBER)])
        .gives(ROUNDED)
        .total()
        .extension()
        .summary("The nearest whole number that is not less.")
        .sample("math.ceil { in: 2.1 }", "3"),
    function("math.round")
        .quick()
        .primitive(Primitive::Round)
        .takes(&[read("in", NUMBER), read("digits", NUMBER.or(NULL)).whole_between(0.0, 15.0)])
        .gives(ROUNDED)
        .extension()
        .summary(
            "Rounded to 0 to 15 decimal places, by default 0. Halves go away from zero, judged on the \
             number as it prints.",
        )
        .sample("math.round { in: 1.005, digits: 2 }", "1.01"),
    function("math.sqrt")
        .quick()
        .primitive(Primitive::SquareRoot)
        .takes(&[read("in", NUMBER)])
        .gives(Float)
        .total()
        .extension()
        .summary("The square root; NaN for a negative number.")
        .sample("math.sqrt { in: 9 }", "3"),
    function("math.exp")
        .quick()
        .takes(&[read("in", NUMBER)])
        .gives(Float)
        .total()
        .extension()
        .summary("e to the power of `in`.")
        .sample("math.exp { in: 0 }", "1"),
    function("math.pow")
        .quick()
        .primitive(Primitive::Power)
        .takes(&[read("in", NUMBER), read("exponent", NUMBER)])
        .gives(Float)
        .total()
        .extension()
        .summary("`in` to the power of `exponent`.")
        .sample("math.pow { in: 2, exponent: 10 }", "1024"),
    function("math.log")
        .quick()
        .takes(&[read("in", NUMBER), read("base", NUMBER.or(NULL))])
        .gives(Float)
        .total()
        .extension()
        .summary("The logarithm, by default the natural one. Bases 2 and 10 are exact on their powers.")
        .sample("math.log { in: 1000, base: 10 }", "3"),
    function("to_number")
        .takes(&[read("in", NUMBER.or(STRING).or(BOOLEAN).or(NULL))])
        .gives(Value(NUMBER.or(NULL)))
        .extension()
        .summary(
            "The decimal number that a string spells, with any white space around it; 1 or 0 for a \
             boolean; `null` for `null` and a blank string.",
        )
        .sample(r#"to_number { in: " 08.50 " }"#, "8.5"),
    function("to_string")
        .primitive(Primitive::ToString)
        .takes(&[read("in", ANY), read("digits", NUMBER.or(NULL)).whole_between(0.0, 15.0)])
        .gives(Value(STRING))
        .extension()
        .summary(
            "The text of a value. With `digits`, a number rounded as by `math.round`, with exactly that \
             many decimals.",
        )
        .sample("to_string { in: 2.5, digits: 2 }", r#""2.50""#),
];
