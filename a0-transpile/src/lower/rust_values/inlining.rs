//! Puts the body of a function in place of its call, since a function takes only `Value`s and no place.

use crate::ir::{FunctionId, Role, Variable, Variables};
use crate::lower::tree::{Expression, Function, Node, Reaches, Sink};
use std::collections::HashMap;

/// The functions that may be inlined, by their ids.
pub fn templates(functions: &[Function]) -> HashMap<FunctionId, Function> {
    let reaches = Reaches::of(functions);
    let is_plain =
        |(id, function): &(_, &Function)| function.role == Role::Source && !reaches.is_recursive(*id);
    functions
        .iter()
        .enumerate()
        .skip(1)
        .filter(is_plain)
        .map(|(id, function)| (id, function.clone()))
        .collect()
}

/// A copy of the body with variables of its own, after the arguments.
pub fn instance(function: &Function, arguments: Vec<Expression>, variables: &mut Variables) -> Expression {
    let (mut body, mut statements, mut values) = (function.body.clone(), Vec::new(), HashMap::new());
    for (&parameter, argument) in function.parameters.iter().zip(arguments) {
        let name = variables[parameter].name.clone();
        values.insert(parameter, variables.hoist(&name, argument, &mut statements));
    }
    rebind(&mut body, variables);
    body.rewrite(&mut |expression| {
        if let Node::Read(variable) = expression.node
            && let Some(value) = values.get(&variable)
        {
            let site = if matches!(value.node, Node::Read(_)) { expression.site } else { value.site };
            *expression = value.clone().at(site);
        }
    });
    Expression::block(statements, body)
}

/// Gives a copy of some code new variables for all that it binds.
fn rebind(code: &mut Expression, variables: &mut Variables) {
    let mut names = HashMap::new();
    let mut renew = |variable: &mut Variable| {
        let renewed = variables.copy(*variable);
        names.insert(std::mem::replace(variable, renewed), renewed);
    };
    code.rewrite(&mut |expression| match &mut expression.node {
        Node::Block(statements, _) => {
            statements.iter_mut().filter_map(|statement| statement.variable.as_mut()).for_each(&mut renew);
        }
        Node::Try(attempt) => renew(&mut attempt.error),
        Node::Pipeline(pipeline) => {
            renew(&mut pipeline.stage.item);
            if let Sink::Fold { state, .. } = &mut pipeline.sink {
                renew(state);
            }
        }
        _ => {}
    });
    code.rename(&names);
}
