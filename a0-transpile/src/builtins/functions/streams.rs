//! What the streamed form of a program calls. No program can name them.

use super::declaration::*;

const SLOT: Parameter = read("slot", NUMBER);
const ITEMS: Parameter = updated("in", LIST);

const fn stream(name: &'static str) -> Function {
    Function { cost: Cost::Turn, ..function(name).feature("main") }
}

pub const FUNCTIONS: &[Function] = &[
    stream("stream.advance").gives(Boolean),
    stream("stream.batch").takes(&[read("input", ANY).unread()]).gives(Only(&Argument(0), LIST)),
    stream("stream.leave"),
    stream("stream.resume").primitive(Primitive::Resume).takes(&[SLOT, read("initial", ANY).unread()]),
    stream("stream.suspend").primitive(Primitive::Suspend).takes(&[SLOT, updated("state", ANY).unread()]),
    stream("stream.collect").primitive(Primitive::Collect).takes(&[SLOT, ITEMS.unread()]),
    stream("stream.print").primitive(Primitive::Collect).takes(&[SLOT, ITEMS]),
    stream("stream.collected").primitive(Primitive::Collected).takes(&[SLOT]).gives(ListOf(&Value(ANY))),
    stream("stream.enumerate")
        .takes(&[SLOT, ITEMS.unread()])
        .gives(ListOf(&RecordOf(&[("index", Value(FLOAT)), ("value", ItemOf(1))]))),
    stream("stream.slice")
        .takes(&[SLOT, ITEMS.unread(), read("from", ANY), read("to", ANY)])
        .gives(ListOf(&ItemOf(1))),
    stream("stream.distinct").takes(&[SLOT, ITEMS]).gives(ListOf(&ItemOf(1))),
    stream("stream.unique").takes(&[SLOT, ITEMS.unread(), read("keys", LIST)]).gives(ListOf(&ItemOf(1))),
];
