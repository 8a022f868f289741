//! Reads a part again, one step at a time, just before a use that consumes it. By then the reads of its owner and the
//! tests that may keep the owner as it is are over, so the part can often be moved out.

use super::borrowing::Modes;
use super::passing::Passing;
use crate::analyse::scoped::Scoped;
use crate::analyse::simplify::dead_code;
use crate::ir::{Block, Operand, Operation, Program, Statement, Variable};
use crate::source::stack::deeper;
use std::collections::{HashMap, HashSet};

pub fn insert(body: &mut Block, program: &mut Program, modes: &mut Modes<'_>) {
    let mut extractor = Extractor { program, modes, parts: HashMap::new(), renamed: Scoped::default() };
    extractor.block(body, &mut HashSet::new());
    dead_code::prune(body, &program.functions, &program.variables);
}

struct Extractor<'a, 'b> {
    program: &'a mut Program,
    modes: &'a mut Modes<'b>,
    /// The statement that reads each part.
    parts: HashMap<Variable, Statement>,
    /// The part that has been read again in place of each.
    renamed: Scoped<Variable, Variable>,
}

impl Extractor<'_, '_> {
    /// `owners` are the variables that this round of the innermost loop has defined and not yet consumed.
    fn block(&mut self, block: &mut Block, owners: &mut HashSet<Variable>) {
        let mark = self.renamed.mark();
        owners.extend(
            block.parameters.iter().filter(|&&parameter| !self.program.variables[parameter].is_borrowed),
        );
        for mut statement in std::mem::take(&mut block.statements) {
            let takes_items = self.modes.wanted.by_loop(&statement);
            let item = statement
                .blocks
                .first()
                .and_then(|body| body.parameters.get(1).copied())
                .filter(|_| takes_items);
            self.modes.extracted.extend(item);
            let consumed: Vec<_> = (0..statement.operands.len())
                .filter(|&place| {
                    match self.program.passing(&statement, place, &self.modes.wanted.parameters) {
                        Passing::Consumed(_) => true,
                        _ => {
                            place == 1
                                && item.is_some_and(|item| {
                                    self.program.is_updatable(self.program.variables[item].ty)
                                })
                        }
                    }
                })
                .collect();
            for &place in &consumed {
                self.extract(statement.operands[place], owners, &mut block.statements);
            }
            statement
                .operands
                .iter_mut()
                .for_each(|operand| operand.variable = self.current(operand.variable));
            for &place in &consumed {
                owners.remove(&statement.operands[place].variable);
            }

            let before = (!statement.blocks.is_empty()).then(|| owners.clone());
            let is_repeated = statement.is_loop() || matches!(statement.operation, Operation::Once(_));
            for inner in &mut statement.blocks {
                let mut own = before.clone().filter(|_| !is_repeated).unwrap_or_default();
                deeper(|| self.block(inner, &mut own));
                // An arm that leaves consumes nothing for the code after the branch.
                let comes_back = inner.jumps_to(statement.variable) > 0;
                owners.retain(|owner| is_repeated || !comes_back || own.contains(owner));
            }
            if self.program.step(&statement).is_some() && statement.operation.is_projection()
                || self.program.moves_freely(&statement)
            {
                self.parts.insert(statement.variable, statement.clone());
            } else if !statement.operation.is_projection() {
                owners.insert(statement.variable);
            }
            block.statements.push(statement);
        }
        if let Some(jump) = &mut block.exit {
            if self.modes.wanted.by_jump(jump.target) {
                self.extract(jump.value, owners, &mut block.statements);
            }
            jump.value.variable = self.current(jump.value.variable);
        }
        self.renamed.restore(mark);
    }

    fn current(&self, variable: Variable) -> Variable {
        self.renamed.get(&variable).copied().unwrap_or(variable)
    }

    fn extract(&mut self, operand: Operand, owners: &mut HashSet<Variable>, statements: &mut Vec<Statement>) {
        let (mut chain, mut owner) = (Vec::new(), self.current(operand.variable));
        while let Some(part) = self.parts.get(&owner) {
            chain.push(part.clone());
            owner = self.current(part.operands[0].variable);
        }
        // Moving out of a list or a `Value` costs about as much as a clone, so it pays only before an update.
        let pays =
            chain.iter().all(|part| self.program.moves_freely(part)) || self.program.is_updatable(operand.ty);
        if !owners.contains(&owner) || !self.program.is_tracked(operand.variable) || !pays {
            return;
        }
        for mut part in chain.into_iter().rev() {
            part.operands.iter_mut().for_each(|operand| operand.variable = self.current(operand.variable));
            // The first read has shown that this one succeeds.
            if let Operation::Field(key) = &part.operation {
                part.operation = Operation::Lookup(key.clone());
            }
            let again = self.program.variables.copy(part.variable);
            self.renamed.insert(std::mem::replace(&mut part.variable, again), again);
            self.modes.extracted.insert(again);
            owners.insert(again);
            statements.push(part.total());
        }
    }
}
