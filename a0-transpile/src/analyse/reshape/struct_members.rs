//! Gives each member its own variable where a struct is only built to be taken apart, as spread arguments and the
//! entries of `enumerate` are. A member that is only read can then be borrowed, where the struct would own a clone.

use crate::ir::{Expression, Function, Node, Operation, Stage, Statement, Variable, Variables};
use std::collections::HashMap;

pub fn split(Function { body, guesses, .. }: &mut Function, variables: &mut Variables) {
    let mut whole_reads = body.reads();
    body.walk(&mut |part| {
        if let Some((variable, _)) = member_read(part) {
            whole_reads.entry(variable).and_modify(|count| *count -= 1);
        }
    });
    let is_wanted = |variable: Variable, value: &Expression| {
        matches!(value.tail().node, Node::Apply(Operation::Record(_), _))
            && value.ty.members().is_some()
            && !value.ty.is_copy()
            && whole_reads.get(&variable) == Some(&0)
    };
    // Code that guesses does not count its rounds, so two stages are as good as one.
    if *guesses {
        body.rewrite(&mut |part| {
            if let Node::Pipeline(pipeline) = &mut part.node {
                join_stages(&mut pipeline.stages, is_wanted);
            }
        });
    }
    let mut members: HashMap<Variable, Vec<Variable>> = HashMap::new();
    body.rewrite(&mut |part| {
        let Node::Block(statements, _) = &mut part.node else { return };
        for Statement { variable, mut value } in std::mem::take(statements) {
            let Some(variable) = variable.filter(|variable| is_wanted(*variable, &value)) else {
                statements.push(Statement { variable, value });
                continue;
            };
            while let Node::Block(before, result) = value.node {
                statements.extend(before);
                value = *result;
            }
            let Node::Apply(Operation::Record(keys), values) = value.node else { continue };
            let names: Vec<_> = keys.iter().map(|key| variables.add(key)).collect();
            statements.extend(names.iter().zip(values).map(|(name, value)| Statement::bind(*name, value)));
            members.insert(variable, names);
        }
    });
    body.rewrite(&mut |part| {
        if let Some(member) =
            member_read(part).and_then(|(variable, place)| members.get(&variable)?.get(place))
        {
            let site = part.children()[0].site;
            (part.node, part.site) = (Node::Read(*member), site);
        }
    });
}

fn member_read(part: &Expression) -> Option<(Variable, usize)> {
    let Node::Apply(Operation::Member(place), operands) = &part.node else { return None };
    if let Node::Read(variable) = operands[0].node { Some((variable, *place)) } else { None }
}

/// Makes a `let` of each item that `is_wanted`, where no test stands between its stage and the one before.
fn join_stages(stages: &mut Vec<Stage>, is_wanted: impl Fn(Variable, &Expression) -> bool) {
    stages.dedup_by(|next, stage| {
        let joins = next.keep.is_none() && !next.waits && is_wanted(next.item, &stage.output);
        if joins {
            let item = Statement::bind(next.item, stage.output.take());
            stage.output = Expression::block(vec![item], next.output.take());
        }
        joins
    });
}
