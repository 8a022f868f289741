//! Divisions that probably leave nothing over.

use super::address;
use crate::ir::{Arithmetic, Expression, Node, Operation};
use std::collections::HashSet;

/// Those that divide a number, or what is left of it, by the divisor of a remainder of that number.
pub fn even(body: &Expression) -> Vec<usize> {
    let pair = |left: &Expression, right: &Expression| left.description().zip(right.description());
    let mut remainders = HashSet::new();
    body.walk(&mut |expression| {
        if let Node::Apply(Operation::Arithmetic(Arithmetic::Remainder), sides) = &expression.node {
            remainders.extend(pair(&sides[0], &sides[1]));
        }
    });
    let (mut rounded, mut found) = (HashSet::new(), Vec::new());
    body.walk(&mut |expression| match &expression.node {
        Node::Apply(Operation::Builtin(function), operands) if function.name.starts_with("math.") => {
            rounded.extend(operands.first().map(address));
        }
        Node::Apply(Operation::Arithmetic(Arithmetic::Divide), sides)
            if !rounded.contains(&address(expression)) =>
        {
            let reduced =
                matches!(sides[0].node, Node::Apply(Operation::Arithmetic(Arithmetic::Subtract), _))
                    .then(|| sides[0].children()[0]);
            let mut pairs =
                reduced.into_iter().chain([&sides[0]]).filter_map(|dividend| pair(dividend, &sides[1]));
            found.extend(pairs.any(|pair| remainders.contains(&pair)).then(|| address(expression)));
        }
        _ => {}
    });
    found
}
