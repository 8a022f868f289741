//! A0 0.5.2 indexes a list with a path built from `"["`, a number and `"]"`. Where a `let` builds that
//! path, this moves the building to the `get` or `put`, which then needs none.

use crate::ir::{Expression, Node, Operation, Statement, Variable, Variables};
use std::collections::HashMap;

/// The indexes of a path such as `str.concat { parts: ["[", i, "][", j, "]"] }`.
fn holes(path: &mut Expression) -> Option<Vec<&mut Expression>> {
    path.as_builtin("str.concat")?;
    let Node::Apply(Operation::List, parts) = &mut path.children_mut().pop()?.node else { return None };
    bracketed(parts)
}

/// The indexes among the parts of such a path.
pub fn bracketed(parts: &mut [Expression]) -> Option<Vec<&mut Expression>> {
    bracketed_places(&parts.iter().collect::<Vec<_>>())?;
    Some(parts.iter_mut().skip(1).step_by(2).collect())
}

pub fn bracketed_places(parts: &[&Expression]) -> Option<Vec<usize>> {
    let last = parts.len().checked_sub(1).filter(|last| *last > 0 && last % 2 == 0)?;
    let bracket = |index| match index {
        0 => "[",
        _ if index == last => "]",
        _ => "][",
    };
    let fits =
        parts.iter().enumerate().step_by(2).all(|(index, part)| part.as_text() == Some(bracket(index)));
    fits.then(|| (1..last).step_by(2).collect())
}

/// Replaces each `let` of such a path that only `get` and `put` read by a `let` for each index.
pub fn move_to_uses(body: &mut Expression, variables: &mut Variables) {
    let mut other_reads: HashMap<Variable, isize> = HashMap::new();
    body.rewrite(&mut |expression| {
        if let Node::Read(variable) = expression.node {
            *other_reads.entry(variable).or_default() += 1;
        } else if let Some(Node::Read(variable)) = path_operand(expression).map(|path| &path.node) {
            *other_reads.entry(*variable).or_default() -= 1;
        }
    });
    let mut paths: HashMap<Variable, Expression> = HashMap::new();
    body.rewrite(&mut |expression| {
        let Node::Block(statements, result) = &mut expression.node else { return };
        let mut kept: Vec<Statement> = Vec::new();
        for mut statement in std::mem::take(statements) {
            if let Some(variable) =
                statement.variable.filter(|variable| other_reads.get(variable) == Some(&0))
                && let Some(holes) = holes(&mut statement.value)
            {
                for hole in holes {
                    *hole = variables.hoist("index", hole.take(), &mut kept);
                }
                paths.insert(variable, statement.value);
            } else {
                kept.push(statement);
            }
        }
        *expression = Expression::block(kept, result.take());
    });
    body.rewrite(&mut |expression| {
        if let Node::Read(variable) = expression.node
            && let Some(path) = paths.get(&variable)
        {
            *expression = path.clone();
        }
    });
}

fn path_operand(call: &Expression) -> Option<&Expression> {
    call.as_builtin("get").or_else(|| call.as_builtin("put")).map(|operands| &operands[1])
}
