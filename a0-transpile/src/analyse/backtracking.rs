//! Backtracking in place. A recursive function that updates a list for a call, and needs the old list afterwards, would
//! copy it. So it borrows the list mutably, changes the item, and changes it back when the new list is dead.
//!
//! ```text
//! fn solve(grid)                                  fn solve(grid: &mut List<i64>)
//!   loop[items] … with state, digit                 loop[items] … with state, digit
//!     next = replace grid, cell, digit    =>          old = exchange grid, cell, digit
//!     %1 = call[solve] next                           %1 = call[solve] grid
//!                                                     %2 = exchange grid, cell, old
//! ```
//!
//! A use that may keep the list, or a part of it, gets a clone. The next exchange then copies, as any update would.

use crate::builtins::Kinds;
use crate::ir::{Block, FunctionId, Layout, Operand, Operation, Program, Site, Statement, Variable};
use crate::source::stack::deeper;
use std::collections::{BTreeSet, VecDeque};
use std::mem;

pub fn undo_updates(program: &mut Program) {
    let parameters: Vec<_> =
        program.functions.iter().map(|function| function.body.parameters.clone()).collect();
    let recursive = (0..parameters.len()).filter(|&id| program.functions[id].cycle.is_some());
    let mut lent: Vec<(FunctionId, Variable)> = Vec::new();
    for id in recursive.filter(|_| !program.headers.is_async) {
        for &list in &parameters[id] {
            let (body, mut versions) = (&program.functions[id].body, BTreeSet::from([list]));
            body.each_statement(&mut |own| {
                let is_version =
                    own.operation == Operation::Replace && versions.contains(&own.operands[0].variable);
                versions.extend(is_version.then_some(own.variable));
            });
            if program.variables[list].ty.is_within(Kinds::LIST)
                && versions.len() > 1
                && backtracks(body, &versions, false, id)
            {
                lent.push((id, list));
            }
        }
    }
    for &(_, list) in &lent {
        program.variables[list].is_lent = true;
    }
    for (id, list) in lent {
        let mut body = mem::take(&mut program.functions[id].body);
        Lender { program, parameters: &parameters, list, version: list, is_caught: false }.block(&mut body);
        program.functions[id].body = body;
    }
}

/// Whether the function `id` calls itself on one of the `versions` of a list, and needs one of them afterwards.
fn backtracks(block: &Block, versions: &BTreeSet<Variable>, is_read_later: bool, id: FunctionId) -> bool {
    let reads_any = |statement: &Statement| !statement.free().is_disjoint(versions);
    let last_read = block.statements.iter().rposition(reads_any);
    block.statements.iter().enumerate().any(|(place, statement)| {
        let is_kept = is_read_later || statement.is_loop() || last_read > Some(place);
        is_kept && statement.callee() == Some(id) && reads_any(statement)
            || statement.blocks.iter().any(|inner| deeper(|| backtracks(inner, versions, is_kept, id)))
    })
}

struct Lender<'a> {
    program: &'a mut Program,
    parameters: &'a [Vec<Variable>],
    /// The parameter.
    list: Variable,
    /// The variable whose value it now has.
    version: Variable,
    /// An error here would leave a change behind for a `catch` to see.
    is_caught: bool,
}

impl Lender<'_> {
    fn block(&mut self, block: &mut Block) {
        let mut statements = mem::take(&mut block.statements);
        if let Some(jump) = &mut block.exit {
            let value = jump.value.variable;
            if value == self.version
                || statements.iter().any(|own| own.variable == value && own.operation == Operation::Replace)
            {
                statements.push(self.cloning(&mut jump.value));
            }
        }
        block.statements = self.sequence(statements.into(), block.exit.is_some());
    }

    /// Unless the statements `end` normally, nothing may come after them.
    fn sequence(&mut self, mut rest: VecDeque<Statement>, end: bool) -> Vec<Statement> {
        let mut done = Vec::new();
        while let Some(statement) = rest.pop_front() {
            let is_update = statement.operation == Operation::Replace
                && statement.operands[0].variable == self.version
                && !self.is_caught;
            let length = is_update.then(|| lifetime(statement.variable, rest.make_contiguous()));
            let reads_old = |later: &Statement| later.free().contains(&self.version);
            match length.filter(|&length| !rest.range(..length).any(reads_old)) {
                Some(length) => {
                    let region = rest.drain(..length).collect();
                    self.exchange(statement, region, end || !rest.is_empty(), &mut done);
                }
                None => self.statement(statement, &mut done),
            }
        }
        done
    }

    /// Makes the `update` in place for the statements of `region`, and undoes it on each way out of them.
    fn exchange(
        &mut self,
        update: Statement,
        region: VecDeque<Statement>,
        end: bool,
        done: &mut Vec<Statement>,
    ) {
        let Statement { variable, mut operands, site, .. } = update;
        operands[0].variable = self.list;
        let outer = mem::replace(&mut self.version, variable);
        let mut region = Block { statements: deeper(|| self.sequence(region, end)), ..Block::default() };
        self.version = outer;
        let layout = self.program.variables[self.list].layout.item().cloned().unwrap_or(Layout::Value);
        let mut exchange = |item: Operand| {
            let old = self.program.variables.add(Operation::Exchange.result_name());
            self.program.variables[old].layout = layout.clone();
            Statement::new(old, Operation::Exchange, vec![operands[0], operands[1], item], site).total()
        };
        let (change, inside) = (exchange(operands[2]), region.defined());
        region.rewrite(&mut |block| {
            if block.exit.is_some_and(|jump| !inside.contains(&jump.target)) {
                block.statements.push(exchange(change.variable.into()));
            }
        });
        region.statements.extend(end.then(|| exchange(change.variable.into())));
        done.push(change);
        done.append(&mut region.statements);
    }

    fn statement(&mut self, mut statement: Statement, done: &mut Vec<Statement>) {
        let (version, list) = (self.version, self.list);
        let places: Vec<_> = (0..statement.operands.len())
            .filter(|&place| statement.operands[place].variable == version)
            .collect();
        for &place in &places {
            statement.operands[place].variable = list;
            let is_lent = statement
                .callee()
                .is_some_and(|id| self.program.variables[self.parameters[id][place]].is_lent);
            if statement.is_loop()
                || statement.operation == Operation::Some
                || is_lent && (self.is_caught || places.len() > 1)
            {
                done.push(self.cloning(&mut statement.operands[place]));
            }
        }
        let outer = self.is_caught;
        self.is_caught |= matches!(statement.operation, Operation::Try | Operation::Deferred);
        statement.blocks.iter_mut().for_each(|inner| deeper(|| self.block(inner)));
        self.is_caught = outer;
        let borrows = statement.operation.is_projection()
            && statement.operands[0].variable == list
            && !self.program.variables[statement.variable].layout.is_copy(&self.program.structs);
        let clone = borrows.then(|| {
            let (own, part) = (statement.variable, self.program.variables.copy(statement.variable));
            (statement.variable, self.program.variables[part].is_named) = (part, false);
            Statement::new(own, Operation::Copy, vec![part.into()], Site::default())
        });
        done.extend([statement].into_iter().chain(clone));
    }

    /// The statement that makes a clone, which then stands as the operand.
    fn cloning(&mut self, operand: &mut Operand) -> Statement {
        let (original, clone) = (*operand, self.program.variables.copy(operand.variable));
        (operand.variable, self.program.variables[clone].is_lent) = (clone, false);
        Statement::new(clone, Operation::Copy, vec![original], Site::default())
    }
}

/// How many of the statements it takes to reach the last use of `list`, and of each update of it.
fn lifetime(list: Variable, statements: &[Statement]) -> usize {
    let (mut versions, mut length) = (BTreeSet::from([list]), 0);
    for (place, statement) in statements.iter().enumerate() {
        if !statement.free().is_disjoint(&versions) {
            length = place + 1;
            versions.extend((statement.operation == Operation::Replace).then_some(statement.variable));
        }
    }
    length
}
