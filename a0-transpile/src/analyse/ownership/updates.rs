//! Finds the reads of lists and records that lead to an update, for the passes that clear their way.
//! Until the moves are decided, `moved` marks them.

use super::demand::Demands;
use super::places::{Place, Places};
use crate::builtins::Kinds;
use crate::ir::{Expression, Node, Passing};

pub fn mark(body: &mut Expression, parameters: &[Vec<Passing>]) {
    let updated = Demands::of(body, parameters).updated;
    body.rewrite(&mut |part| part.moved = updated.contains(&std::ptr::from_ref(part).addr()));
}

pub fn unmark(body: &mut Expression) {
    body.rewrite(&mut |part| part.moved = false);
}

pub fn is_updated(read: &Expression) -> bool {
    read.moved && read.ty.kinds.meets(Kinds::LIST | Kinds::RECORD)
}

/// The places that `code` updates.
pub fn places(code: &Expression) -> Vec<Place> {
    let mut root = code;
    while let Node::Apply(operation, operands) = &root.node
        && operation.is_access()
    {
        root = &operands[0];
    }
    if is_updated(root) && code.ty.kinds.meets(Kinds::LIST | Kinds::RECORD) {
        return Places::default().place(code).into_iter().collect();
    }
    crate::source::stack::deeper(|| code.children().into_iter().flat_map(places).collect())
}
