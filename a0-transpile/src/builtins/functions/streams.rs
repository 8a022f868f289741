//! What the streamed form of a program calls. No program can name them.
//!
//! Each may wait for its batch's turn, so the analyses treat them as they treat tools.

use super::declaration::*;

const SLOT: Parameter = read("slot", NUMBER);
const ITEMS: Parameter = updated("in", LIST);

pub const FUNCTIONS: &[Function] = &[
    function("stream.advance").gives(Boolean),
    function("stream.batch").takes(&[read("input", ANY)]).gives(ListOf(&Value(ANY))),
    function("stream.leave"),
    function("stream.resume").takes(&[SLOT, read("initial", ANY)]),
    function("stream.suspend").takes(&[SLOT, updated("state", ANY)]),
    function("stream.collect").takes(&[SLOT, ITEMS]),
    function("stream.print").takes(&[SLOT, ITEMS]),
    function("stream.collected").takes(&[SLOT]).gives(ListOf(&Value(ANY))),
    function("stream.enumerate").takes(&[SLOT, ITEMS]).gives(ListOf(&Value(RECORD))),
    function("stream.slice")
        .takes(&[SLOT, ITEMS, read("from", ANY), read("to", ANY)])
        .gives(ListOf(&ItemOf(1))),
    function("stream.distinct").takes(&[SLOT, ITEMS]).gives(ListOf(&ItemOf(1))),
    function("stream.unique").takes(&[SLOT, ITEMS, read("keys", LIST)]).gives(ListOf(&ItemOf(1))),
];
