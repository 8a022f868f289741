//! Finds which parts of a value from outside the program reads, so that the JSON reader and serde can skip the others.
//!
//! The classes of such a value are open, and have a member for each key that is read, wherever the value has gone.

use crate::analyse::representation::demands;
use crate::builtins::Primitive;
use crate::ir::{ClassId, Classes, MAIN, Operation, Program, Projection, Type};

/// Anything deeper is read whole.
const DEPTH: usize = 8;

/// Makes each `parse.json` build only what is read, and gives what is read of each parameter of the program.
pub fn narrow_reads(program: &mut Program) -> Vec<Projection> {
    let mut pending: Vec<ClassId> = Vec::new();
    demands::each(program, &mut |ty, demand, _| pending.extend(ty.classes().filter(|_| demand.is_whole)));
    let Program { functions, variables, classes, .. } = program;
    while let Some(id) = pending.pop() {
        if !std::mem::replace(&mut classes[id].is_whole, true) {
            pending.extend(classes[id].parts().flat_map(Type::classes));
        }
    }
    let read_of = |variable| projection(classes, variables[variable].ty, &mut Vec::new());
    for function in functions.iter_mut() {
        function.body.rewrite(&mut |block| {
            for statement in &mut block.statements {
                if statement.operation.primitive() == Some(Primitive::ParseJson)
                    && let read = read_of(statement.variable)
                    && read != Projection::All
                {
                    statement.operation = Operation::Parse(read);
                }
            }
        });
    }
    functions[MAIN].body.parameters.iter().copied().map(read_of).collect()
}

/// `path` holds the classes on the way to `ty`.
fn projection(classes: &Classes, ty: Type, path: &mut Vec<ClassId>) -> Projection {
    let Some((list, record)) = ty.list.zip(ty.record) else { return Projection::All };
    let mut inner = |id, ty| {
        if path.len() == DEPTH || path.contains(&classes.find(id)) {
            return Projection::All;
        }
        path.push(classes.find(id));
        let read = projection(classes, ty, path);
        path.pop();
        read
    };
    let has_few_keys = !classes[record].is_whole && classes[record].item.is_none();
    let members = &classes[record].members;
    match classes[list].item {
        _ if has_few_keys && !members.is_empty() => Projection::Fields(
            members.iter().map(|(key, cell)| (key.clone(), inner(record, cell.ty))).collect(),
        ),
        Some(item) if !classes[list].is_whole => match inner(list, item.ty) {
            Projection::All => Projection::All,
            item => Projection::Items(item.into()),
        },
        None if has_few_keys && !classes[list].is_whole && classes[list].members.is_empty() => {
            Projection::KIND
        }
        _ => Projection::All,
    }
}
