//! The standard library, one row for each function.
//!
//! A row describes a function of the runtime's `stdlib` module, whose name has `_` for each `.`.
//! That function takes one argument for each parameter: a `&Value`, or a `Value` if it is `updated`.
//! It returns a `Result` unless the row is `infallible`, and in it `f64`, `bool` or `Value`, as
//! [`Returns`] says. The first group of rows has no such functions: lowering turns them into
//! operators and loops.

use super::Kinds;

/// A function of the standard library.
#[derive(Debug)]
pub struct Function {
    pub name: &'static str,
    pub parameters: &'static [Parameter],
    pub returns: Returns,
    pub failure: Failure,
    /// Not in A0 0.5.2, so a program may define its own function of this name.
    pub extension: bool,
    /// The manual's description, in Markdown.
    pub summary: &'static str,
}

#[derive(Debug)]
pub struct Parameter {
    pub name: &'static str,
    /// Any other kind is an error.
    pub accepts: Kinds,
    /// The function takes the value, and reuses its memory when nothing else holds it.
    pub updated: bool,
}

/// When a function raises an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failure {
    Never,
    /// For an argument of the wrong kind, or past a limit.
    OnKinds,
    /// Also for some arguments of the right kinds.
    OnValues,
}

/// What a function gives. The analyses trust it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Returns {
    /// A Rust `bool`.
    Boolean,
    /// A Rust `f64`.
    Float,
    /// A value of one of these kinds.
    Value(Kinds),
    /// A list whose items have these kinds.
    ListOf(Kinds),
    /// A list of items of the first argument.
    SameItems,
    /// A list of the items of both arguments.
    BothItems,
    /// A list of the first argument's items, and the second argument.
    ItemsAndValue,
    /// An item of the first argument, or `null`.
    ItemOrNull,
    /// A number among the first argument's items, or an infinity.
    NumberItem,
}

impl Function {
    const fn infallible(mut self) -> Self {
        self.failure = Failure::Never;
        self
    }

    /// Promises that arguments of the right kinds never fail, which lets the analyses move a call.
    const fn total(mut self) -> Self {
        self.failure = Failure::OnKinds;
        self
    }

    const fn extension(mut self) -> Self {
        self.extension = true;
        self
    }
}

const fn row(
    name: &'static str,
    parameters: &'static [Parameter],
    returns: Returns,
    summary: &'static str,
) -> Function {
    Function { name, parameters, returns, failure: Failure::OnValues, extension: false, summary }
}

const fn read(name: &'static str, accepts: Kinds) -> Parameter {
    Parameter { name, accepts, updated: false }
}

const fn updated(name: &'static str, accepts: Kinds) -> Parameter {
    Parameter { name, accepts, updated: true }
}

/// The function of this name.
#[must_use]
pub fn function(name: &str) -> Option<&'static Function> {
    FUNCTIONS.iter().find(|function| function.name == name)
}

const ANY: Kinds = Kinds::ANY;
const NULL: Kinds = Kinds::NULL;
const NUMBER: Kinds = Kinds::NUMBER;
const STRING: Kinds = Kinds::STRING;
const LIST: Kinds = Kinds::LIST;
const RECORD: Kinds = Kinds::RECORD;

#[rustfmt::skip]
pub static FUNCTIONS: &[Function] = {
    use Returns::{Boolean, BothItems, Float, ItemOrNull, ItemsAndValue, ListOf, NumberItem, SameItems, Value};
    &[
        // Lowering turns these into operators and loops.
        row("eq", &[read("a", ANY), read("b", ANY)], Boolean, "Whether `a` and `b` are deeply equal."),
        row("not", &[read("in", ANY)], Boolean, "Whether `in` is falsy."),
        row("and", &[read("a", ANY), read("b", ANY)], Boolean, "Whether both are truthy. Both arguments run."),
        row("or", &[read("a", ANY), read("b", ANY)], Boolean, "Whether either is truthy. Both arguments run."),
        row("coalesce", &[read("in", ANY), read("default", ANY)], Value(ANY), "`in`, or `default` if `in` is `null`. Both arguments run."),
        row("map", &[read("in", LIST), read("fn", STRING)], ListOf(ANY), "The results of the function named `fn` for each item."),
        row("filter", &[read("in", LIST), read("fn", STRING.or(NULL)), read("by", STRING.or(NULL))], SameItems, "The items that pass the function named `fn`, or the records whose field `by` is truthy."),
        row("reduce", &[read("in", LIST), read("fn", STRING), read("init", ANY)], Value(ANY), "Folds the items into `init` with the function named `fn`, which takes the accumulator and an item."),

        row("contains", &[read("in", ANY), read("value", ANY)], Boolean, "Whether `value` is a substring of a string, an item of a list or a key of a record; otherwise `false`.").infallible(),
        row("typeof", &[read("in", ANY)], Value(STRING), "`\"null\"`, `\"boolean\"`, `\"number\"`, `\"string\"`, `\"list\"` or `\"record\"`.").infallible(),
        row("to_bool", &[read("in", ANY), read("value", ANY)], Boolean, "`in`, or `value` when `in` is `null`, as a boolean. `null` and `0` are `false`. A string must be an integer or one of `true t yes y false f no n`, in any letter case.").extension(),
        row("any", &[read("in", LIST)], Boolean, "Whether any item is truthy; `false` for `[]`.").total().extension(),
        row("all", &[read("in", LIST)], Boolean, "Whether every item is truthy; `true` for `[]`.").total().extension(),

        row("len", &[read("in", LIST.or(STRING).or(RECORD))], Float, "The number of items, characters or fields.").total(),
        row("append", &[updated("in", LIST), updated("value", ANY)], ItemsAndValue, "The list with `value` added at its end.").total(),
        row("concat", &[updated("a", LIST), read("b", LIST)], BothItems, "The items of `a`, then those of `b`.").total(),
        row("flat", &[updated("in", LIST)], ListOf(ANY), "The list with its inner lists opened, one level deep.").total(),
        row("range", &[read("from", NUMBER), read("to", NUMBER)], ListOf(Kinds::FLOAT), "The whole numbers from `from` up to but not including `to`."),
        row("sort", &[updated("in", LIST), read("by", STRING.or(LIST).or(NULL))], SameItems, "The items in order, by the key or list of keys `by` if given. It is stable. Strings come first, then numbers, lists, `false`, `null`, `true` and records."),
        row("find", &[read("in", LIST), read("key", STRING), read("value", ANY)], ItemOrNull, "The first record whose field `key` equals `value`, or `null`.").total(),
        row("pluck", &[read("in", LIST), read("key", STRING)], ListOf(ANY), "Each record's field `key`; `null` for a missing field or an item that is no record.").total(),
        row("unique", &[updated("in", LIST)], SameItems, "The first of each set of equal items.").total(),
        row("math.max", &[read("in", LIST)], NumberItem, "The largest of a non-empty list of numbers. NaN is skipped."),
        row("math.min", &[read("in", LIST)], NumberItem, "The smallest of a non-empty list of numbers. NaN is skipped."),

        row("join", &[read("in", LIST), read("sep", STRING.or(NULL))], Value(STRING), "The items' texts, with `sep` between them.").total(),
        row("str.concat", &[read("parts", LIST)], Value(STRING), "The items' texts, one after another.").total(),
        row("str.split", &[read("in", STRING), read("sep", STRING)], ListOf(STRING), "The pieces between each `sep`, empty ones included. An empty `sep` gives the characters.").total(),
        row("str.starts", &[read("in", STRING), read("value", STRING)], Boolean, "Whether `in` starts with `value`.").total(),
        row("str.ends", &[read("in", STRING), read("value", STRING)], Boolean, "Whether `in` ends with `value`.").total(),
        row("str.replace", &[read("in", STRING), read("from", STRING), read("to", STRING)], Value(STRING), "`in` with every `from` replaced by `to`, literally.").total(),
        row("str.template", &[read("in", STRING), read("vars", RECORD)], Value(STRING), "`in` with each `{key}` replaced by the text of that field of `vars`. A missing or `null` field stays as written.").total(),
        row("parse.json", &[read("in", STRING)], Value(ANY), "The value of a JSON text. The last of a repeated key counts."),

        row("keys", &[read("in", RECORD)], ListOf(STRING), "The keys, in order.").total(),
        row("values", &[read("in", RECORD)], ListOf(ANY), "The values, in order.").total(),
        row("entries", &[read("in", RECORD)], ListOf(RECORD), "A `{ key, value }` record for each field.").total(),
        row("merge", &[updated("a", RECORD), read("b", RECORD)], Value(RECORD), "`{ ...a, ...b }`.").total(),
        row("get", &[read("in", ANY), read("path", STRING)], Value(ANY), "The value at a path such as `\"users[0].name\"`, or `null`.").total(),
        row("put", &[updated("in", ANY), read("path", STRING), updated("value", ANY)], Value(ANY), "A copy with `value` at `path`. Missing levels are created."),
        row("patch", &[updated("in", ANY), read("ops", LIST)], Value(ANY), "A copy changed by a JSON Patch (RFC 6902)."),
    ]
};
