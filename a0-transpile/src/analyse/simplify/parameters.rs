//! Constant propagation between functions: a parameter that always gets one constant becomes that constant.
//!
//! Most such parameters are top-level `let`s that a function captures, such as a table or a pattern.

use crate::ir::{MAIN, Program, Variable};
use std::collections::HashMap;

pub fn propagate_constants(program: &mut Program) {
    let mut arguments = Vec::new();
    for function in &program.functions {
        function.body.each_statement(&mut |statement| {
            let parameters =
                statement.callee().into_iter().flat_map(|id| &program.functions[id].body.parameters);
            arguments.extend(parameters.zip(&statement.operands).map(|(&to, from)| (to, from.variable)));
        });
    }
    // A parameter is missing until it gets an argument, and is `None` once it has got two different ones.
    let mut values: HashMap<Variable, Option<Variable>> = HashMap::new();
    let is_parameter: std::collections::HashSet<_> =
        arguments.iter().map(|(parameter, _)| *parameter).collect();
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for &(parameter, argument) in &arguments {
            let value = match values.get(&argument) {
                Some(value) => *value,
                None if is_parameter.contains(&argument) => continue,
                None => program.variables[argument].constant.as_ref().map(|_| argument),
            };
            let met = values.get(&parameter).map_or(value, |known| known.filter(|_| *known == value));
            has_changed |= values.insert(parameter, met) != Some(met);
        }
    }
    for function in &mut program.functions[MAIN + 1..] {
        function.body.rewrite(&mut |block| {
            for operand in block.operands_mut() {
                operand.variable =
                    values.get(&operand.variable).copied().flatten().unwrap_or(operand.variable);
            }
        });
    }
}
