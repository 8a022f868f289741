//! Finds the typed dictionaries whose updates are not proved to be in place.
//!
//! An update can find its value shared only if that, or something that holds it, is cloned. A clone outside any loop
//! costs at most one copy, so only the others count.

use super::borrowing::is_owned;
use super::passing::Passing;
use crate::builtins::Primitive;
use crate::ir::{ClassId, Layout, Operand, Operation, Program};
use std::collections::{BTreeSet, HashSet};

pub fn shared_dictionaries(program: &Program) -> Vec<ClassId> {
    let parameters: Vec<_> =
        program.functions.iter().map(|function| function.body.parameters.clone()).collect();
    let (mut updates, mut clones, mut fresh) = (Vec::<Operand>::new(), Vec::<Operand>::new(), HashSet::new());
    for function in &program.functions {
        function.body.each_repeated(function.repeats, &mut |statement, repeats| {
            let first = statement.operands.first().copied();
            if statement.is_loop()
                && first.is_some_and(|state| program.variables[state.variable].constant.is_some())
            {
                fresh.insert(statement.blocks[0].parameters[0]);
            }
            let jumps = statement
                .blocks
                .iter()
                .filter(|_| repeats || statement.is_loop())
                .filter_map(|block| block.exit);
            clones.extend(jumps.filter(|jump| is_owned(jump.target, program)).map(|jump| jump.value));
            if !repeats {
                return;
            }
            let is_consumed =
                |place| matches!(program.passing(statement, place, &parameters), Passing::Consumed(_));
            clones.extend(
                statement
                    .operands
                    .iter()
                    .enumerate()
                    .filter(|(place, _)| is_consumed(*place))
                    .map(|(_, own)| *own),
            );
            let is_read = statement.operation.is_projection()
                || statement.operation == Operation::Loop(crate::ir::Source::Items);
            let part = statement
                .blocks
                .first()
                .and_then(|body| body.parameters.get(1).copied())
                .unwrap_or(statement.variable);
            if is_read && is_owned(part, program) && !statement.operands.iter().any(|base| base.is_moved) {
                clones.push(Operand { ty: program.variables[part].ty, ..part.into() });
            }
            let is_dictionary =
                |first: &Operand| matches!(program.variables[first.variable].layout, Layout::Dictionary(_));
            updates.extend(first.filter(|first| {
                is_dictionary(first) && statement.operation.primitive() == Some(Primitive::Set)
            }));
        });
        clones.extend(function.body.exit.filter(|_| function.repeats).map(|jump| jump.value));
    }
    clones.retain(|operand| !operand.is_moved && program.is_tracked(operand.variable));
    // A fold that starts from a constant, and never clones its state, has the only reference to that.
    updates.retain(|own| {
        !fresh.contains(&own.variable) || clones.iter().any(|clone| clone.variable == own.variable)
    });
    if updates.is_empty() {
        return Vec::new();
    }
    let cloned: BTreeSet<_> = clones.iter().flat_map(|clone| program.classes.reachable(clone.ty)).collect();
    updates
        .iter()
        .filter_map(|own| own.ty.record)
        .map(|id| program.classes.find(id))
        .filter(|id| cloned.contains(id))
        .collect()
}
