//! Computes equal pure expressions once. The first stays where it is, so errors keep their order.

use super::inlining::flatten;
use crate::analyse::facts::reach::Reaches;
use crate::builtins::{Kinds, Returns};
use crate::ir::{Expression, Function, Node, Operation, Program, Statement, Variable, Variables};
use crate::source::stack::deeper;
use std::collections::HashMap;

pub fn share(Program { functions, variables, headers }: &mut Program) {
    let reaches = Reaches::of(functions);
    let is_worth = |part: &Expression| {
        let builds = matches!(&part.node, Node::Apply(Operation::Builtin(function), _) if may_build_a_list(function.returns));
        matches!(part.node, Node::Apply(..))
            && reaches.is_costly(part)
            && !builds
            && reaches.may_skip_repeats(part, headers.may_count_rounds())
    };
    for Function { body, .. } in functions {
        let mut counts: HashMap<String, usize> = HashMap::new();
        body.walk(&mut |part| {
            if let Some(description) = is_worth(part).then(|| part.description()).flatten() {
                *counts.entry(description).or_default() += 1;
            }
        });
        counts.retain(|_, count| *count > 1);
        if !counts.is_empty() {
            body.rewrite(&mut |part| {
                if is_worth(part)
                    && part.description().is_some_and(|description| counts.contains_key(&description))
                {
                    let shared = variables.add("shared");
                    *part = Expression::new(Node::Block(
                        vec![Statement::bind(shared, part.take())],
                        Box::new(Expression::read(shared)),
                    ));
                }
            });
            flatten(body, variables);
        }
        name_tags(body, &mut Vec::new(), variables);
        let is_shared = |part: &Expression| {
            is_part(part) && reaches.may_skip_repeats(part, headers.may_count_rounds()) || is_worth(part)
        };
        reuse(body, &mut HashMap::new(), &is_shared);
    }
}

/// The field of a variable that a condition compares with a literal.
fn tag_of(condition: &mut Expression) -> Option<&mut Expression> {
    let Node::Apply(Operation::Equal | Operation::Truthy, operands) = &mut condition.node else {
        return None;
    };
    match &mut operands[..] {
        [test] => tag_of(test),
        [tag, text] if text.as_text().is_some() => {
            matches!(&tag.node, Node::Apply(Operation::Field(_), record) if record[0].is_trivial())
                .then_some(tag)
        }
        _ => None,
    }
}

/// Gives a `let` to the field by which a chain of `if`s chooses, so that it is found once and then matched.
fn name_tags(code: &mut Expression, named: &mut Vec<String>, variables: &mut Variables) {
    let (mut statements, outer) = (Vec::new(), named.len());
    if let Node::If(parts) = &mut code.node
        && let [condition, _, otherwise] = &mut **parts
        && let Node::If(next) = &mut otherwise.node
        && let (Some(tag), Some(again)) = (tag_of(condition), tag_of(&mut next[0]))
        && let Some(description) =
            tag.description().filter(|own| tag.is_same_as(again) && !named.contains(own))
    {
        *tag = variables.hoist("tag", tag.take(), &mut statements);
        named.push(description);
    }
    deeper(|| code.children_mut().into_iter().for_each(|child| name_tags(child, named, variables)));
    named.truncate(outer);
    if !statements.is_empty() {
        *code = Expression::block(statements, code.take());
    }
}

/// Two lists that are made alike are often updated apart, and then sharing one saves nothing.
fn may_build_a_list(returns: Returns) -> bool {
    matches!(returns, Returns::ListOf(_))
        || matches!(returns, Returns::Value(kinds) if kinds.meets(Kinds::LIST))
}

/// Reading a part again would keep it shared, and force a copy where it is updated.
fn is_part(value: &Expression) -> bool {
    matches!(&value.node, Node::Apply(operation, _) if operation.is_access())
}

/// Replaces what a `let` in scope has already computed.
fn reuse(
    code: &mut Expression,
    known: &mut HashMap<String, Variable>,
    is_shared: &impl Fn(&Expression) -> bool,
) {
    let replace = |code: &mut Expression, known: &HashMap<String, Variable>| {
        if !known.is_empty()
            && matches!(code.node, Node::Apply(..))
            && let Some(variable) = code.description().and_then(|description| known.get(&description))
        {
            *code = Expression::read(*variable).at(code.site);
        }
    };
    replace(code, known);
    deeper(|| match &mut code.node {
        Node::Block(statements, result) => {
            let mut added = Vec::new();
            for Statement { variable, value } in statements {
                reuse(value, known, is_shared);
                if let Some((variable, description)) =
                    variable.zip(is_shared(value).then(|| value.description()).flatten())
                {
                    known.insert(description.clone(), variable);
                    added.push(description);
                }
            }
            reuse(result, known, is_shared);
            for description in &added {
                known.remove(description);
            }
        }
        _ => code.children_mut().into_iter().for_each(|child| reuse(child, known, is_shared)),
    });
    replace(code, known);
}
