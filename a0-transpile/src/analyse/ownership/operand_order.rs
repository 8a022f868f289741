//! In `put { in: r, path: k, value: f { r: r } }`, `r` is read after it would be moved.
//! Running the other operands first makes the update the last use.

use super::demand;
use super::places::Places;
use crate::analyse::facts::effects::{Effect, effect};
use crate::ir::{Expression, Node, Passing, Statement, Variables};

pub fn delay_updated_operands(body: &mut Expression, parameters: &[Vec<Passing>], variables: &mut Variables) {
    let places = Places::default();
    body.rewrite(&mut |expression| {
        let Node::Apply(operation, operands) = &mut expression.node else { return };
        let is_read_later = |index: usize| {
            let operand = &operands[index];
            let updated = demand::of_operand(operation, index, operands.len(), Passing::Read, parameters)
                == Passing::Updated;
            let Some(place) = places.place(operand).filter(|_| updated && is_repeatable(operand)) else {
                return false;
            };
            // Two trivial parts of one variable are either apart or the same, and order changes neither.
            let competes = |later: &Expression| {
                later.mentions(place.root) && (!later.is_trivial() || place.steps.is_empty())
            };
            operands[index + 1..].iter().any(competes)
        };
        let Some(delayed) = (0..operands.len()).find(|&index| is_read_later(index)) else { return };

        let mut statements = Vec::new();
        for (index, operand) in operands.iter_mut().enumerate() {
            if index == delayed {
                // Its error, if it has one, must still come first.
                if effect(operand, &|_| Effect::Acts) != Effect::None {
                    statements.push(Statement::run(operand.clone()));
                }
            } else if !matches!(operand.node, Node::Constant(_) | Node::Read(_)) {
                let variable = variables.add("value");
                let read = Expression::read(variable).typed(operand.ty.clone());
                statements.push(Statement::bind(variable, std::mem::replace(operand, read)));
            }
        }
        *expression = Expression::block(statements, expression.take());
    });
}

/// Whether a place's computed steps are trivial.
fn is_repeatable(place: &Expression) -> bool {
    match &place.node {
        Node::Apply(_, operands) => {
            is_repeatable(&operands[0]) && operands[1..].iter().all(Expression::is_trivial)
        }
        _ => true,
    }
}
