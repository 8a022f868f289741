//! Gives each member its own variable where a struct is only built to be taken apart, as spread arguments and the
//! entries of `enumerate` are. A member that is only read can then be borrowed, where the struct would own a clone.

use crate::ir::{
    Expression, Function, Key, Node, Operation, Parameter, Stage, Statement, Type, Variable, Variables,
};
use std::collections::HashMap;

/// A wider state is passed as it is.
const WIDTH: usize = 6;

pub fn split(functions: &mut [Function], variables: &mut Variables) {
    split_states(functions, variables);
    for function in functions {
        split_variables(function, variables);
    }
}

/// A state that a recursion takes and gives back goes member by member, and so in registers. In memory,
/// each call would copy it in wider pieces than it was written in, which stalls the processor.
fn split_states(functions: &mut [Function], variables: &mut Variables) {
    let mut states = HashMap::new();
    for (id, function) in functions.iter_mut().enumerate().filter(|(_, function)| function.cycle.is_some()) {
        let (result, parameters) = (function.body.ty.layout(), &mut function.parameters);
        let is_state = |ty: &Type| {
            ty.layout() == result
                && ty.fields().is_some()
                && ty.members().is_some_and(|members| members.len() <= WIDTH)
        };
        let Some(place) = parameters.iter().position(|parameter| is_state(&parameter.ty)) else { continue };
        let Parameter { variable, ty, .. } = parameters[place].clone();
        let members: Vec<_> = ty.members().into_iter().flat_map(|members| members.iter().cloned()).collect();
        let own: Vec<_> = members
            .iter()
            .map(|(key, ty)| Parameter { ty: ty.clone(), ..Parameter::new(variables.add(key)) })
            .collect();
        let reads: Vec<_> =
            own.iter().map(|own| Expression::read(own.variable).typed(own.ty.clone())).collect();
        let state =
            Expression::apply(Operation::Record(members.iter().map(|(key, _)| key.clone()).collect()), reads);
        function.body =
            Expression::block(vec![Statement::bind(variable, state.typed(ty))], function.body.take());
        parameters.splice(place..=place, own);
        states.insert(id, place);
    }
    for function in functions.iter_mut().filter(|_| !states.is_empty()) {
        function.body.rewrite(&mut |call| {
            let Node::Apply(Operation::Call(callee), arguments) = &mut call.node else { return };
            let (Some(&place), mut statements) = (states.get(callee), Vec::new()) else { return };
            for argument in &mut arguments[..=place] {
                *argument = variables.hoist("state", argument.take(), &mut statements);
            }
            let state = arguments[place].clone();
            let member = |(index, (_, ty)): (usize, &(Key, Type))| {
                Expression::apply(Operation::Member(index), [state.clone()]).typed(ty.clone())
            };
            let members: Vec<_> = state
                .ty
                .members()
                .into_iter()
                .flat_map(|members| members.iter())
                .enumerate()
                .map(member)
                .collect();
            arguments.splice(place..=place, members);
            *call = Expression::block(statements, call.take());
        });
    }
}

fn split_variables(Function { body, guesses, .. }: &mut Function, variables: &mut Variables) {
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
