//! A0 0.5.2 indexes a list with a path that is put together from `"["`, a number and `"]"`. Where a `let` builds
//! such a path, this moves the building to the `get` or `put`, which then needs none.

use crate::ir::{Expression, Node, Operation, Statement, Summary, Variable, Variables};
use crate::source::stack::deeper;
use std::collections::HashMap;

/// Whether it only puts the texts of other values together, which fails for none of them.
fn assembles(code: &Expression) -> bool {
    let Node::Apply(operation, operands) = &code.node else { return false };
    match (operation, &operands[..]) {
        (Operation::Plus, sides) => {
            sides.iter().all(|side| side.as_text().is_some() || deeper(|| assembles(side)))
        }
        (Operation::Builtin(function), [first, rest @ ..]) => {
            let is_literal = matches!(first.node, Node::Apply(Operation::List, _));
            match (function.name, rest) {
                ("str.concat", []) => is_literal,
                ("join", [separator]) => is_literal && separator.as_text().is_some(),
                ("to_string", [option]) => option.as_constant().is_some_and(a0_runtime::Value::is_null),
                ("str.template", [variables]) => {
                    first.as_text().is_some()
                        && matches!(variables.node, Node::Apply(Operation::Record(_), _))
                }
                _ => false,
            }
        }
        _ => false,
    }
}

fn holds_parts(code: &Expression) -> bool {
    assembles(code) || matches!(code.node, Node::Apply(Operation::List | Operation::Record(_), _))
}

/// What a text is put together from.
pub fn pieces(code: &Expression) -> Vec<&Expression> {
    if holds_parts(code) {
        deeper(|| code.children().into_iter().flat_map(pieces).collect())
    } else {
        vec![code]
    }
}

fn parts_mut(code: &mut Expression) -> Vec<&mut Expression> {
    if holds_parts(code) {
        deeper(|| code.children_mut().into_iter().flat_map(parts_mut).collect())
    } else {
        vec![code]
    }
}

/// What is computed of a text that looks like a path with indexes, in any way to put one together.
pub fn holes(path: &Expression) -> Option<Vec<&Expression>> {
    let opens_hole =
        |part: &&Expression| part.as_text().is_some_and(|text| text.ends_with('[') || text.contains("[{"));
    let is_word = |part: &&Expression| part.as_text().is_none_or(|text| !text.contains([' ', ',', ':']));
    let parts = assembles(path).then(|| pieces(path))?;
    (parts.iter().any(opens_hole) && parts.iter().all(is_word))
        .then(|| parts.into_iter().filter(|part| part.as_constant().is_none()).collect())
}

fn is_dotted(path: &Expression) -> bool {
    assembles(path) && pieces(path).iter().any(|piece| piece.as_text() == Some("."))
}

/// Replaces each `let` of such a path that only `get` and `put` read by a `let` for each index.
pub fn move_to_uses(body: &mut Expression, variables: &mut Variables) {
    let mut other_reads: HashMap<Variable, isize> = HashMap::new();
    body.rewrite(&mut |expression| {
        if let Node::Read(variable) = expression.node {
            *other_reads.entry(variable).or_default() += 1;
        } else if let Some(Node::Read(variable)) = path_operand(expression).map(|path| &path.node) {
            *other_reads.entry(*variable).or_default() -= 1;
        } else if let Node::Try(attempt) = &expression.node {
            // Building a path can meet a limit, which a later `try` must not catch.
            Summary::of(&attempt.body)
                .free()
                .for_each(|variable| *other_reads.entry(variable).or_default() += 1);
        }
    });
    let mut paths: HashMap<Variable, Expression> = HashMap::new();
    body.rewrite(&mut |expression| {
        let Node::Block(statements, result) = &mut expression.node else { return };
        let mut kept: Vec<Statement> = Vec::new();
        for mut statement in std::mem::take(statements) {
            if let Some(variable) =
                statement.variable.filter(|variable| other_reads.get(variable) == Some(&0))
                && (holes(&statement.value).is_some() || is_dotted(&statement.value))
            {
                for part in parts_mut(&mut statement.value) {
                    *part = variables.hoist("index", part.take(), &mut kept);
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

pub fn path_operand(call: &Expression) -> Option<&Expression> {
    call.as_builtin("get").or_else(|| call.as_builtin("put")).map(|operands| &operands[1])
}
