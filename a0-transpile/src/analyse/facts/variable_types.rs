//! What inference knows of each mention of a variable, for an editor.

use crate::analyse::reshape::base_cases;
use crate::analyse::types;
use crate::ir::{Node, Program, Site, Type, call_graph};
use std::collections::HashMap;

/// The type at each site, over all the specialisations that reach it. Nothing is inlined, cut or pruned,
/// as that would lose mentions, and nothing is guessed.
pub fn variable_types(mut program: Program) -> HashMap<Site, Type> {
    call_graph::find_cycles(&mut program.functions);
    base_cases::split_off(&mut program.functions);
    let mut known = HashMap::new();
    for function in types::infer(&mut program, true) {
        function.body.walk(&mut |expression| {
            if matches!(expression.node, Node::Read(_)) {
                let ty = known.entry(expression.site).or_insert(Type::NEVER);
                *ty = ty.join(&expression.ty.boxed());
            }
        });
    }
    known
}
