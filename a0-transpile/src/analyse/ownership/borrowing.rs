//! Borrow inference: which variables own their values, and whom the others borrow from.

use super::passing::{Passing, Step};
use crate::ir::{Block, MAIN, Operation, Program, Source, Statement, Variable};
use crate::source::stack::deeper;
use std::collections::{HashMap, HashSet};

/// What the program as a whole asks of its variables.
pub struct Wanted {
    /// The variables that are stored, updated or returned, or have a part that gains from being moved out.
    variables: HashSet<Variable>,
    /// The results of branches, which can be references if nothing wants them.
    joins: HashSet<Variable>,
    /// Those of each function.
    pub parameters: Vec<Vec<Variable>>,
}

impl Wanted {
    /// Whether a jump to `target` needs a value of its own.
    pub fn by_jump(&self, target: Variable) -> bool {
        !self.joins.contains(&target) || self.variables.contains(&target)
    }

    /// Whether a loop would rather take the items of its list than borrow them.
    pub fn by_loop(&self, statement: &Statement) -> bool {
        statement.operation == Operation::Loop(Source::Items)
            && self.variables.contains(&statement.blocks[0].parameters[1])
    }
}

/// A parameter is owned if the function may update it or hand it on to be updated. Otherwise a reference is as good,
/// and spares the caller a clone.
pub fn infer_parameters(program: &mut Program, take: bool) -> Wanted {
    let parameters: Vec<_> =
        program.functions.iter().map(|function| function.body.parameters.clone()).collect();
    let mut wanted = Wanted { variables: HashSet::new(), joins: HashSet::new(), parameters };
    for function in &program.functions {
        function.body.each_statement(&mut |statement| {
            wanted.joins.extend(
                matches!(statement.operation, Operation::If | Operation::Scope).then_some(statement.variable),
            );
        });
    }
    for &parameter in wanted.parameters.iter().flatten() {
        program.variables[parameter].is_borrowed = program.is_tracked(parameter);
    }
    let (order, mut has_changed) = (program.callees_first(), true);
    while std::mem::take(&mut has_changed) {
        for &id in &order {
            note(&program.functions[id].body, program, &mut wanted);
            for &parameter in wanted.parameters[id].iter().filter(|_| id != MAIN && take) {
                let definition = &program.variables[parameter];
                if definition.is_borrowed
                    && !definition.is_lent
                    && wanted.variables.contains(&parameter)
                    && program.is_updatable(definition.ty)
                {
                    program.variables[parameter].is_borrowed = false;
                    has_changed |= program.functions[id].cycle.is_some();
                }
            }
        }
    }
    wanted
}

fn note(block: &Block, program: &Program, wanted: &mut Wanted) {
    wanted
        .variables
        .extend(block.exit.filter(|jump| wanted.by_jump(jump.target)).map(|jump| jump.value.variable));
    for statement in block.statements.iter().rev() {
        statement.blocks.iter().for_each(|inner| deeper(|| note(inner, program, wanted)));
        let gains = |part: Variable| program.is_updatable(program.variables[part].ty);
        for (place, operand) in statement.operands.iter().enumerate() {
            let is_wanted = match (program.passing(statement, place, &wanted.parameters), place) {
                (Passing::Consumed(_), _) => true,
                (_, 0)
                    if statement.operation.is_projection()
                        && wanted.variables.contains(&statement.variable) =>
                {
                    program.moves_freely(statement) || gains(statement.variable)
                }
                (_, 1) if wanted.by_loop(statement) => gains(statement.blocks[0].parameters[1]),
                _ => false,
            };
            wanted
                .variables
                .extend((is_wanted && program.is_tracked(operand.variable)).then_some(operand.variable));
        }
    }
}

/// An owned variable, and the part of it that is lent, if that is known.
pub type Loan = (Variable, Option<Step>);

/// How the variables of one function hold their values.
pub struct Modes<'a> {
    pub wanted: &'a Wanted,
    /// The parts that are to be moved out of their owners. One that cannot be is borrowed after all.
    pub extracted: HashSet<Variable>,
    /// The parts that must own their value, since their owner is moved or changed while they are in use.
    pub detached: HashSet<Variable>,
    /// For each reference, what it points into. A parameter or a constant is not listed, since it outlives the call.
    pub loans: HashMap<Variable, Vec<Loan>>,
}

impl<'a> Modes<'a> {
    pub fn new(wanted: &'a Wanted) -> Self {
        Self { wanted, extracted: HashSet::new(), detached: HashSet::new(), loans: HashMap::new() }
    }

    /// Sets which variables of `block` are borrowed.
    pub fn assign(&mut self, block: &Block, program: &mut Program) {
        for statement in &block.statements {
            if matches!(statement.operation, Operation::Loop(Source::Items | Source::Flattened)) {
                self.assign_part(
                    statement.blocks[0].parameters[1],
                    (statement.operands[1].variable, None),
                    program,
                );
            }
            statement.blocks.iter().for_each(|inner| deeper(|| self.assign(inner, program)));
            let variable = statement.variable;
            match statement.operation {
                Operation::If | Operation::Scope => self.assign_join(statement, program),
                // Its cell is never moved, but ends with its loop, so it must not seem to outlive its block.
                Operation::Once(_) => self.set(variable, Some(vec![(variable, None)]), program),
                _ if statement.operation.is_projection() => {
                    self.assign_part(
                        variable,
                        (statement.operands[0].variable, program.step(statement)),
                        program,
                    );
                }
                _ => {}
            }
        }
    }

    fn set(&mut self, variable: Variable, loans: Option<Vec<Loan>>, program: &mut Program) {
        program.variables[variable].is_borrowed = loans.is_some() && program.is_tracked(variable);
        match loans.filter(|_| program.is_tracked(variable)) {
            Some(loans) => self.loans.insert(variable, loans),
            None => self.loans.remove(&variable),
        };
    }

    /// What a reference into `base` points into.
    fn loans_of(&self, (base, step): Loan, program: &Program) -> Vec<Loan> {
        if is_owned(base, program) {
            vec![(base, step)]
        } else {
            self.loans.get(&base).cloned().unwrap_or_default()
        }
    }

    fn assign_part(&mut self, part: Variable, loan: Loan, program: &mut Program) {
        let owns =
            self.detached.contains(&part) || self.extracted.contains(&part) && is_owned(loan.0, program);
        self.set(part, (!owns).then(|| self.loans_of(loan, program)), program);
    }

    /// The result of a branch is a reference if each arm's is, and nothing inside the branch owns those.
    fn assign_join(&mut self, statement: &Statement, program: &mut Program) {
        let (variable, mut loans) = (statement.variable, Vec::new());
        let mut can_borrow = program.is_tracked(variable)
            && !self.wanted.by_jump(variable)
            && !self.detached.contains(&variable);
        for block in statement.blocks.iter().take(if can_borrow { 2 } else { 0 }) {
            let (defined, known) = (block.defined(), loans.len());
            block.each_jump(&mut |jump| {
                loans.extend(
                    (jump.target == variable)
                        .then(|| self.loans_of((jump.value.variable, None), program))
                        .into_iter()
                        .flatten(),
                );
            });
            can_borrow &= loans[known..].iter().all(|(owner, _)| !defined.contains(owner));
        }
        self.set(variable, can_borrow.then_some(loans), program);
    }
}

pub fn is_owned(variable: Variable, program: &Program) -> bool {
    program.is_tracked(variable) && !program.variables[variable].is_borrowed
}
