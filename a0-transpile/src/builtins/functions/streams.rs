//! What the streamed form of a program calls. No program can name them.
//!
//! Each may wait for its batch's turn, so the analyses treat them as they treat tools.

use super::declaration::*;

const SLOT: Parameter = read("slot", NUMBER);
const ITEMS: Parameter = updated("in", LIST);

const fn stream(name: &'static str) -> Function {
    function(name).feature("main")
}

pub const FUNCTIONS: &[Function] = &[
    stream("stream.advance").gives(Boolean),
    stream("stream.batch").takes(&[read("input", ANY)]).gives(ListOf(&Value(ANY))),
    stream("stream.leave"),
    stream("stream.resume").takes(&[SLOT, read("initial", ANY)]),
    stream("stream.suspend").takes(&[SLOT, updated("state", ANY)]),
    stream("stream.collect").takes(&[SLOT, ITEMS]),
    stream("stream.print").takes(&[SLOT, ITEMS]),
    stream("stream.collected").takes(&[SLOT]).gives(ListOf(&Value(ANY))),
    stream("stream.enumerate").takes(&[SLOT, ITEMS]).gives(ListOf(&Value(RECORD))),
    stream("stream.slice")
        .takes(&[SLOT, ITEMS, read("from", ANY), read("to", ANY)])
        .gives(ListOf(&ItemOf(1))),
    stream("stream.distinct").takes(&[SLOT, ITEMS]).gives(ListOf(&ItemOf(1))),
    stream("stream.unique").takes(&[SLOT, ITEMS, read("keys", LIST)]).gives(ListOf(&ItemOf(1))),
];
