//! `grid[row][column] = item` is spelt as two updates, of which the first takes the row out and the second puts
//! it back. As one operation it leaves the row where it is.

use crate::ir::{Expression, Native, Node, Operation, Passing, Statement, Variable};
use std::collections::HashMap;

const PASSING: &[Passing] = &[Passing::Updated, Passing::Read, Passing::Read, Passing::Stored];

pub fn join(body: &mut Expression) {
    let reads = body.reads();
    body.rewrite(&mut |code| {
        if let Node::Block(statements, result) = &mut code.node {
            let mut kept = Vec::new();
            for mut statement in std::mem::take(statements) {
                join_with_last(&mut kept, &mut statement.value, &reads);
                kept.push(statement);
            }
            join_with_last(&mut kept, result, &reads);
            *code = Expression::block(kept, result.take());
        } else if let Some(joined) = as_update(code).and_then(|(_, [_, _, row])| joined(code, row)) {
            *code = joined;
        }
    });
}

/// Joins an update with one of its row that has a `let`, just before it.
fn join_with_last(kept: &mut Vec<Statement>, outer: &mut Expression, reads: &HashMap<Variable, usize>) {
    if let Some((_, [_, _, row])) = as_update(outer)
        && let Node::Read(row) = row.node
        && let Some(last) =
            kept.last().filter(|last| last.variable == Some(row) && reads.get(&row) == Some(&1))
        && let Some(joined) = joined(outer, &last.value)
    {
        *outer = joined;
        kept.pop();
    }
}

fn as_update(code: &Expression) -> Option<(Native, &[Expression; 3])> {
    let Node::Apply(Operation::Native(native @ Native { name: "set_item" | "put_item", .. }), operands) =
        &code.node
    else {
        return None;
    };
    Some((*native, operands[..].try_into().ok()?))
}

fn joined(outer: &Expression, inner: &Expression) -> Option<Expression> {
    let ((_, [grid, row, _]), (native, [old, column, item])) = (as_update(outer)?, as_update(inner)?);
    let Node::Apply(Operation::Present, found) = &old.node else { return None };
    let Node::Apply(Operation::Element { from_end }, place) = &found[0].node else { return None };
    // Both updates must count from the end alike, which only `set` does.
    let is_path = native.name == "put_item";
    let counts_alike =
        as_update(outer)?.0.name == native.name && (*from_end != is_path || row.ty.range?.low >= 0);
    (counts_alike && place[0].is_same_as(grid) && place[1].is_same_as(row) && place[0].ty.is_typed_list())
        .then(|| {
            let native = Native {
                name: if is_path { "put_inner_item" } else { "set_inner_item" },
                ..native.passing(PASSING)
            };
            Expression::native(native, [grid, row, column, item].map(Expression::clone), outer.ty.clone())
        })
}
