//! Moves a test without effects to its one use, if a condition may skip that use.
//! Rules are often written as a `let` for each test, with `and` and `or` at the end.

use crate::analyse::facts::effects::{Effect, effect, is_costly};
use crate::ir::{Expression, FunctionId, Node, Operation, Passing, Variable};

pub fn defer_tests(body: &mut Expression, of_function: &impl Fn(FunctionId) -> Effect) {
    body.rewrite(&mut |expression| {
        let Node::Block(statements, result) = &mut expression.node else { return };
        for index in (0..statements.len()).rev() {
            let (current, later) = statements[index..].split_first_mut().expect("the index is in range");
            let Some(variable) = current.variable.filter(|_| is_costly_test(&current.value)) else {
                continue;
            };
            let mut later: Vec<&mut Expression> =
                later.iter_mut().map(|statement| &mut statement.value).chain([&mut **result]).collect();
            if effect(&current.value, of_function) == Effect::None
                && is_read_once_before_any_update(&later, variable)
                && let Some(read) =
                    later.iter_mut().find_map(|value| conditional_read(value, variable, false))
            {
                *read = current.value.take();
                statements.remove(index);
            }
        }
        *expression = Expression::block(std::mem::take(statements), result.take());
    });
}

fn is_costly_test(value: &Expression) -> bool {
    let mut costly = false;
    if value.ty.is_boolean() {
        value.walk(&mut |part| {
            costly |= matches!(part.node, Node::Apply(Operation::Builtin(_) | Operation::Call(_), _))
                || is_costly(part);
        });
    }
    costly
}

/// A test that runs after an update would keep the old value alive, and force a copy.
fn is_read_once_before_any_update(later: &[&mut Expression], variable: Variable) -> bool {
    let (mut reads, mut updates) = (0, false);
    for value in later {
        value.walk(&mut |part| match &part.node {
            Node::Read(read) if *read == variable => reads += 1,
            Node::Apply(Operation::Call(_), _) => updates = true,
            Node::Apply(operation, operands) if !operands.is_empty() => {
                updates |= operation.passing(0, operands.len()) == Passing::Updated;
            }
            _ => {}
        });
    }
    reads == 1 && !updates
}

/// The read of `variable`, if it is outside any loop and some condition guards it.
fn conditional_read(
    expression: &mut Expression,
    variable: Variable,
    guarded: bool,
) -> Option<&mut Expression> {
    match expression.node {
        Node::Read(read) => return (guarded && read == variable).then_some(expression),
        Node::Pipeline(_) => return None,
        _ => {}
    }
    let branches = matches!(expression.node, Node::If(_) | Node::Lazy(..));
    let mut children = expression.children_mut().into_iter().enumerate();
    children.find_map(|(index, child)| conditional_read(child, variable, guarded || branches && index > 0))
}
