//! No path uses a variable after a use that has moved it whole.

use super::name;
use a0_transpile::__private::ir::{
    Block, Effects, Function, Operand, Operation, Program, Statement, Variable,
};
use std::collections::{BTreeMap, BTreeSet};

/// The variables that some path to a point has moved.
type Moved = BTreeSet<Variable>;

pub fn verify(program: &Program, function: &Function) -> Result<(), String> {
    Moves { program, arrivals: BTreeMap::new(), failures: Moved::new() }.block(&function.body, Moved::new())
}

/// Whether the operand at `place` gives up all of its value, and not only the part that is read.
pub fn moves_whole(statement: &Statement, place: usize) -> bool {
    let operation = &statement.operation;
    statement.operands[place].is_moved
        && (place > 0
            || !operation.is_projection()
            || matches!(operation, Operation::Present | Operation::Some))
}

struct Moves<'a> {
    program: &'a Program,
    /// What has been moved on the way to each target.
    arrivals: BTreeMap<Variable, Moved>,
    /// The same for the innermost handler of errors.
    failures: Moved,
}

impl Moves<'_> {
    fn read(&self, operand: &Operand, moved: &Moved) -> Result<(), String> {
        if moved.contains(&operand.variable) {
            return Err(format!("{} is used after a move", name(self.program, operand.variable)));
        }
        Ok(())
    }

    fn block(&mut self, block: &Block, mut moved: Moved) -> Result<(), String> {
        for statement in &block.statements {
            moved = self.statement(statement, moved)?;
        }
        if let Some(jump) = &block.exit {
            self.read(&jump.value, &moved)?;
            moved.extend(jump.value.is_moved.then_some(jump.value.variable));
            self.arrivals.entry(jump.target).or_default().extend(moved);
        }
        Ok(())
    }

    fn statement(&mut self, statement: &Statement, mut moved: Moved) -> Result<Moved, String> {
        let Statement { variable, operation, operands, blocks, .. } = statement;
        for (place, operand) in operands.iter().enumerate() {
            self.read(operand, &moved)?;
            moved.extend(moves_whole(statement, place).then_some(operand.variable));
        }
        let effects = Effects::own(statement, &self.program.functions, &self.program.variables);
        if effects.meets(Effects::ERRORS) {
            self.failures.extend(&moved);
        }
        let mut after = match operation {
            _ if blocks.is_empty() => return Ok(moved),
            Operation::Try => {
                let failures = self.attempt(&blocks[0], moved)?;
                self.block(&blocks[1], failures)?;
                Moved::new()
            }
            Operation::Deferred => &self.attempt(&blocks[0], moved.clone())? | &moved,
            Operation::Loop(_) => {
                self.rounds(&blocks[0], &moved)?;
                moved
            }
            _ => {
                blocks.iter().try_for_each(|block| self.block(block, moved.clone()))?;
                Moved::new()
            }
        };
        after.extend(self.arrivals.remove(variable).unwrap_or_default());
        Ok(after)
    }

    /// Gives what may have been moved when `body` fails.
    fn attempt(&mut self, body: &Block, moved: Moved) -> Result<Moved, String> {
        let outer = std::mem::take(&mut self.failures);
        self.block(body, moved)?;
        Ok(std::mem::replace(&mut self.failures, outer))
    }

    fn rounds(&mut self, body: &Block, moved: &Moved) -> Result<(), String> {
        self.block(body, moved.clone())?;
        let (again, own) = (self.arrivals.remove(&body.parameters[0]).unwrap_or_default(), body.defined());
        match again.difference(moved).find(|variable| !own.contains(variable)) {
            Some(&lost) => {
                Err(format!("{} is used after a move in the round before", name(self.program, lost)))
            }
            None => Ok(()),
        }
    }
}
