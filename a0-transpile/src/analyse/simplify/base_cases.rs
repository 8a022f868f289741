//! Partial inlining: splits a recursive function into its base cases, which are inlined, and the rest. A call that
//! ends the recursion, as half of those on a tree do, then costs no frame and no check.
//!
//! ```text
//! fn depth(tree)                                      fn depth(tree)
//!   if tree == null then 0 else 1 + depth(tree.left)    if tree == null then 0 else depth_step(tree)
//! ```

use crate::ir::{Block, Function, Jump, Operand, Operation, Program, Role, Site, Statement};
use std::collections::HashMap;

/// The most statements that are copied to each call.
const WEIGHT: usize = 16;

/// Says whether it has split any.
pub fn split_off(program: &mut Program) -> bool {
    let cycles: Vec<_> = program.functions.iter().map(|function| function.cycle).collect();
    for (id, cycle) in cycles.iter().enumerate().filter(|(_, cycle)| cycle.is_some()) {
        let recurses = |block: &Block| block.callees().iter().any(|&callee| cycles[callee] == *cycle);
        let (number, function) = (program.functions.len(), &mut program.functions[id]);
        let weight = function.body.weight();
        let is_source = function.role == Role::Source;
        let Some(step) =
            step(&mut function.body, &recurses, weight.saturating_sub(WEIGHT)).filter(|_| is_source)
        else {
            continue;
        };
        let variables = &mut program.variables;
        let free: Vec<_> =
            step.free().into_iter().filter(|&each| variables[each].constant.is_none()).collect();
        let Some(exit) = step.exit else { continue };
        let [value, result] = [(); 2].map(|()| variables.add(""));
        let operands = free.iter().copied().map(Operand::from).collect();
        let statements = vec![Statement::new(value, Operation::Call(number), operands, Site::default())];
        let call = Block { parameters: Vec::new(), statements, exit: Some(Jump::to(exit.target, value)) };

        let mut body = std::mem::replace(step, call);
        body.parameters = free.iter().map(|&variable| variables.copy(variable)).collect();
        let own: HashMap<_, _> = free.into_iter().zip(body.parameters.clone()).collect();
        body.retarget(exit.target, result);
        body.rewrite(&mut |block| {
            block
                .operands_mut()
                .for_each(|each| each.variable = *own.get(&each.variable).unwrap_or(&each.variable));
        });
        function.role = Role::BaseCases;
        let step = Function::new(function.name.clone(), body, result, Role::Source, function.site);
        program.functions.push(step);
    }
    let is_split = program.functions.len() > cycles.len();
    program.summarise();
    is_split
}

/// The innermost branch that holds all the recursion, and at least `least` statements.
fn step<'a>(block: &'a mut Block, recurses: &impl Fn(&Block) -> bool, least: usize) -> Option<&'a mut Block> {
    let (statement, place) = recursive_branch(block, recurses, least)?;
    let branch = &mut block.statements[statement].blocks[place];
    if recursive_branch(branch, recurses, least).is_some() {
        step(branch, recurses, least)
    } else {
        Some(branch)
    }
}

fn recursive_branch(
    block: &Block,
    recurses: &impl Fn(&Block) -> bool,
    least: usize,
) -> Option<(usize, usize)> {
    let (last, before) = block.statements.split_last()?;
    let before = Block { statements: before.to_vec(), ..Block::default() };
    let place = last.blocks.iter().position(recurses).filter(|_| last.operation == Operation::If)?;
    let is_alone = !recurses(&last.blocks[1 - place]) && !recurses(&before) && !last.jumps_out();
    (is_alone && last.blocks[place].weight() >= least).then_some((block.statements.len() - 1, place))
}
