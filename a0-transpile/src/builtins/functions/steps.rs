//! The steps of the loops that lowering makes of functions with lambdas. No program can name them.

use super::declaration::*;

const GROUPS: Parameter = updated("groups", RECORD);
const KEY: Parameter = read("key", ANY);

pub const FUNCTIONS: &[Function] = &[
    function("step.group")
        .quick()
        .primitive(Primitive::Group)
        .takes(&[GROUPS, KEY, updated("item", ANY)])
        .gives(Value(RECORD))
        .total(),
    function("step.tally")
        .quick()
        .primitive(Primitive::Tally)
        .takes(&[GROUPS, KEY])
        .gives(Value(RECORD))
        .total(),
    function("step.key").quick().primitive(Primitive::Key).takes(&[KEY]).gives(Value(STRING)).total(),
    function("step.computed_key")
        .quick()
        .primitive(Primitive::ComputedKey)
        .takes(&[read("key", STRING.or(NUMBER).or(BOOLEAN))])
        .gives(Value(STRING))
        .total(),
    function("step.precedes").warns().takes(&[read("a", ANY), read("b", ANY)]).gives(Boolean).total(),
    function("step.lambda_key_precedes")
        .warns()
        .takes(&[read("a", ANY), read("b", ANY)])
        .gives(Boolean)
        .total(),
    function("step.quantile")
        .takes(&[updated("numbers", LIST), read("at", NUMBER)])
        .gives(Value(NUMBER.or(NULL))),
    function("step.find")
        .primitive(Primitive::Find)
        .takes(&[read("in", LIST), read("key", STRING), read("value", ANY)])
        .gives(Either(&ItemOf(0), &Value(NULL)))
        .total(),
    function("step.distinct").takes(&[updated("in", LIST)]).gives(ListOf(&ItemOf(0))).total(),
    function("step.sort")
        .primitive(Primitive::SortByKeys)
        .warns()
        .takes(&[updated("in", LIST), read("keys", LIST)])
        .gives(ListOf(&ItemOf(0)))
        .total(),
    function("step.unique")
        .takes(&[updated("in", LIST).unread(), read("keys", LIST)])
        .gives(ListOf(&ItemOf(0)))
        .total(),
    function("step.with_values")
        .primitive(Primitive::WithValues)
        .takes(&[read("in", RECORD), updated("values", LIST)])
        .gives(Value(RECORD))
        .total(),
    function("step.with_keys").takes(&[read("in", RECORD), read("keys", LIST)]).gives(Value(RECORD)),
    function("step.leaves_first").takes(&[read("in", ANY)]).gives(ListOf(&Value(ANY))),
    function("step.rebuilt").quick().takes(&[read("node", ANY), read("done", LIST)]).total(),
    function("step.finished")
        .quick()
        .takes(&[updated("done", LIST), read("node", ANY), updated("result", ANY)])
        .gives(ListOf(&Value(ANY)))
        .total(),
];
