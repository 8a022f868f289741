//! Liveness of variables and of their parts, from the end of a function to its start. It marks the last uses as moves,
//! and frees what is dead before more work is done.

use super::Copying;
use super::borrowing::{Modes, is_owned};
use super::passing::{Passing, Step};
use crate::builtins::Kinds;
use crate::ir::{Block, Effects, FunctionId, Layout, Operand, Operation, Program, Site, Statement, Variable};
use crate::source::stack::deeper;
use std::collections::{BTreeMap, BTreeSet, HashMap};

/// The parts of a value that are still to be read.
#[derive(Clone)]
enum Parts {
    /// None of them is computed. With none at all, the value itself must still be there.
    Only(BTreeSet<Step>),
    AllBut(BTreeSet<Step>),
}

impl Parts {
    const ALL: Self = Self::AllBut(BTreeSet::new());

    fn of(passing: &Passing) -> Self {
        match passing {
            Passing::Shell => Self::Only(BTreeSet::new()),
            Passing::Part(step @ (Step::Key(_) | Step::Member(_))) => Self::Only([step.clone()].into()),
            Passing::Consumed(replaced) => Self::AllBut(replaced.iter().cloned().collect()),
            Passing::Part(_) | Passing::Read => Self::ALL,
        }
    }

    fn has(&self, step: &Step) -> bool {
        match (self, step) {
            (Self::Only(steps), Step::Computed(..)) => !steps.is_empty(),
            (Self::Only(steps), _) => steps.contains(step),
            (Self::AllBut(steps), _) => !steps.contains(step),
        }
    }

    fn union(self, other: &Self) -> Self {
        match (self, other) {
            (Self::Only(own), Self::Only(more)) => Self::Only(&own | more),
            (Self::AllBut(own), _) => Self::AllBut(own.into_iter().filter(|step| !other.has(step)).collect()),
            (own, _) => other.clone().union(&own),
        }
    }
}

#[derive(Clone, Default)]
struct Live {
    /// The owned variables, each with the site of a later use.
    owned: BTreeMap<Variable, (Parts, Site)>,
    references: BTreeSet<Variable>,
    /// Whether a loop, a call or an update is still to come.
    has_work: bool,
}

impl Live {
    fn add(&mut self, variable: Variable, parts: &Parts, site: Site) {
        let (parts, site) = match self.owned.remove(&variable) {
            Some((known, later)) => (known.union(parts), if site == Site::default() { later } else { site }),
            None => (parts.clone(), site),
        };
        self.owned.insert(variable, (parts, site));
    }

    fn merge(&mut self, other: &Self) {
        other.owned.iter().for_each(|(variable, (parts, site))| self.add(*variable, parts, *site));
        self.references.extend(&other.references);
        self.has_work |= other.has_work;
    }

    fn remove(&mut self, variable: Variable) {
        self.owned.remove(&variable);
        self.references.remove(&variable);
    }
}

/// Gives the updates that may copy. Without them, it has changed `modes`, and must start again.
pub fn mark(
    body: &mut Block,
    id: FunctionId,
    program: &mut Program,
    modes: &mut Modes<'_>,
) -> Option<Vec<Copying>> {
    let mut split = BTreeSet::new();
    body.each_statement(&mut |statement| {
        let takes_member =
            matches!(statement.operation, Operation::Member(_)) && is_owned(statement.variable, program);
        split.extend(
            statement
                .operands
                .first()
                .filter(|_| takes_member && program.moves_freely(statement))
                .map(|base| base.variable),
        );
    });
    let mut liveness = Liveness {
        targets: HashMap::from([(program.functions[id].result, Live::default())]),
        repeats: program.functions[id].repeats,
        program,
        modes,
        split,
        handler: Live::default(),
        in_loop: Live::default(),
        copies: Vec::new(),
        is_stale: false,
    };
    liveness.block(body);
    (!liveness.is_stale).then_some(liveness.copies)
}

struct Liveness<'a, 'b> {
    program: &'a mut Program,
    modes: &'a mut Modes<'b>,
    /// The structs whose members may have been moved out, and which Rust then frees itself.
    split: BTreeSet<Variable>,
    /// What is live after a jump to each target.
    targets: HashMap<Variable, Live>,
    /// What is live after an error.
    handler: Live,
    /// What the loops around read, which stays live throughout them.
    in_loop: Live,
    repeats: bool,
    copies: Vec<Copying>,
    is_stale: bool,
}

impl Liveness<'_, '_> {
    /// Gives what is live at its start.
    fn block(&mut self, block: &mut Block) -> Live {
        let mut live = self.in_loop.clone();
        if let Some(jump) = &mut block.exit {
            live.merge(&self.targets[&jump.target]);
            let is_lent = self.program.variables[jump.target].is_borrowed
                && !self.modes.loans[&jump.target].contains(&(jump.target, None));
            let passing = if is_lent { Passing::Read } else { Passing::Consumed(Vec::new()) };
            self.pass(&mut jump.value, &passing, Site::default(), &mut live);
        }
        let mut statements = Vec::new();
        for mut statement in std::mem::take(&mut block.statements).into_iter().rev() {
            let (after, is_last) = (self.in_use(&live), block.exit.is_none() && statements.is_empty());
            let has_work = live.has_work;
            live.remove(statement.variable);
            deeper(|| self.statement(&mut statement, &mut live));
            if has_work && !is_last && (statement.blocks.is_empty() || statement.is_loop()) {
                let moved = |variable| {
                    statement.operands.iter().any(|operand| operand.variable == variable && operand.is_moved)
                };
                let is_whole = !statement.operation.is_projection() || self.program.moves_freely(&statement);
                let mut dead = self.in_use(&live);
                dead.retain(|&variable| !(after.contains(&variable) || moved(variable) && is_whole));
                statements.extend(self.drops(dead));
            }
            statements.push(statement);
        }
        block.statements = statements.into_iter().rev().collect();
        block.parameters.iter().for_each(|&parameter| live.remove(parameter));
        live
    }

    fn statement(&mut self, statement: &mut Statement, live: &mut Live) {
        let effects = Effects::own(statement, &self.program.functions, &self.program.variables);
        if effects.meets(Effects::ERRORS) {
            live.merge(&self.handler);
        }
        if !statement.blocks.is_empty() {
            // What the result borrows from must outlive each arm, since it is freed after them.
            let mut after = live.clone();
            let is_lent = matches!(statement.operation, Operation::If | Operation::Scope)
                && self.modes.loans.contains_key(&statement.variable);
            after.references.extend(is_lent.then_some(statement.variable));
            self.targets.insert(statement.variable, after);
            self.blocks(statement, live);
            live.remove(statement.variable);
        }
        live.has_work |=
            statement.is_loop() || statement.callee().is_some() || statement.operation.is_update();
        let parameters = &self.modes.wanted.parameters;
        let mut passings: Vec<_> = (0..statement.operands.len())
            .map(|place| self.program.passing(statement, place, parameters))
            .collect();
        let part = match statement.operation {
            Operation::Loop(_) => statement.blocks[0]
                .parameters
                .get(1)
                .filter(|_| self.modes.wanted.by_loop(statement))
                .map(|item| (1, *item)),
            _ => statement.operation.is_projection().then_some((0, statement.variable)),
        };
        let part = part.filter(|&(_, part)| is_owned(part, self.program));
        if let Some((place, _)) = part.filter(|&(place, _)| {
            passings[place] == Passing::Read && (place == 1 || self.program.moves_freely(statement))
        }) {
            passings[place] = Passing::Consumed(Vec::new());
        }
        // What is only read is read while the statement runs, and so after the others have been moved.
        let site = statement.site;
        for (operand, passing) in statement.operands.iter_mut().zip(&passings) {
            if !matches!(passing, Passing::Consumed(_))
                && part.is_none_or(|_| !matches!(passing, Passing::Part(_)))
            {
                self.pass(operand, passing, site, live);
            }
        }
        let later = statement.operands.first().and_then(|first| self.later_use(first.variable, live));
        for (operand, passing) in statement.operands.iter_mut().zip(&passings).rev() {
            if matches!(passing, Passing::Consumed(_)) {
                self.pass(operand, passing, site, live);
            }
        }
        if let (Some(_), Some(Passing::Part(step))) = (part, passings.first()) {
            self.take(statement, step, !effects.meets(Effects::FAILS), live);
        }
        if let Some((_, part)) = part.filter(|&(place, _)| !statement.operands[place].is_moved) {
            self.is_stale |= self.modes.extracted.remove(&part);
        }
        self.note_copy(statement, later);
    }

    fn blocks(&mut self, statement: &mut Statement, live: &mut Live) {
        let (outer, mut starts) = ((self.handler.clone(), self.in_loop.clone(), self.repeats), Vec::new());
        match statement.operation {
            Operation::Try => {
                starts.push(self.block(&mut statement.blocks[1]));
                self.handler.merge(&starts[0]);
                starts = vec![self.block(&mut statement.blocks[0]), starts.remove(0)];
            }
            Operation::Loop(_) | Operation::Once(_) => {
                self.read_throughout(statement, live);
                (self.in_loop, self.repeats) = (Live { has_work: false, ..live.clone() }, true);
                self.targets
                    .extend(statement.blocks[0].parameters.first().map(|&state| (state, Live::default())));
                self.targets.insert(statement.variable, Live::default());
                starts.extend([self.block(&mut statement.blocks[0]), live.clone()]);
            }
            Operation::Deferred => {
                self.handler.merge(live);
                starts.extend([self.block(&mut statement.blocks[0]), live.clone()]);
            }
            _ => starts.extend(statement.blocks.iter_mut().map(|block| self.block(block))),
        }
        (self.handler, self.in_loop, self.repeats) = outer;
        *live = Live::default();
        for start in &starts {
            live.merge(start);
        }
        if statement.operation == Operation::If {
            for (block, start) in statement.blocks.iter_mut().zip(&starts).filter(|(_, start)| start.has_work)
            {
                let drops = self.drops(&self.in_use(live) - &self.in_use(start));
                block.statements.splice(0..0, drops);
            }
        }
    }

    /// Makes live all that a loop reads from outside.
    fn read_throughout(&mut self, statement: &Statement, live: &mut Live) {
        let (body, program, parameters) =
            (&statement.blocks[0], &*self.program, &self.modes.wanted.parameters);
        let (defined, mut reads) = (body.defined(), Vec::new());
        body.each_block(&mut |block| {
            reads.extend(block.exit.map(|jump| (jump.value, Passing::Read)));
            for inner in &block.statements {
                reads.extend(
                    inner
                        .operands
                        .iter()
                        .enumerate()
                        .map(|(place, operand)| (*operand, program.passing(inner, place, parameters))),
                );
            }
            // An exit to a target further out needs what is live there.
            block
                .exit
                .iter()
                .filter_map(|jump| self.targets.get(&jump.target))
                .for_each(|there| live.merge(there));
        });
        let lends_items = body
            .parameters
            .get(1)
            .is_some_and(|&item| !is_owned(item, program) || !self.modes.wanted.by_loop(statement));
        let sources = statement
            .operands
            .iter()
            .skip(1)
            .filter(|_| lends_items && statement.operation != Operation::Loop(crate::ir::Source::Each));
        reads.extend(sources.map(|source| (*source, Passing::Read)));
        for (mut operand, passing) in
            reads.into_iter().filter(|(operand, _)| !defined.contains(&operand.variable))
        {
            let passing = if matches!(passing, Passing::Consumed(_)) { Passing::Read } else { passing };
            self.pass(&mut operand, &passing, Site::default(), live);
        }
        live.merge(&self.handler);
        live.merge(&self.in_loop);
    }

    /// Notes a use, which moves its value if it consumes that and is the last.
    fn pass(&mut self, operand: &mut Operand, passing: &Passing, site: Site, live: &mut Live) {
        let variable = operand.variable;
        if !is_owned(variable, self.program) {
            return live.references.extend(self.modes.loans.contains_key(&variable).then_some(variable));
        }
        operand.is_moved = matches!(passing, Passing::Consumed(_)) && !live.owned.contains_key(&variable);
        if operand.is_moved {
            self.detach(variable, None, live);
        }
        live.add(variable, &Parts::of(passing), site);
    }

    /// Moves a part out of its owner if nothing reads that place again. A read that may fail leaves it there.
    fn take(&mut self, statement: &mut Statement, step: &Step, is_sure: bool, live: &mut Live) {
        let (is_member, base) = (self.program.moves_freely(statement), statement.operands[0].variable);
        let is_dead = live.owned.get(&base).is_none_or(|(parts, _)| !parts.has(step));
        self.pass(&mut statement.operands[0], &Passing::Part(step.clone()), statement.site, live);
        let is_wanted = is_member || self.modes.extracted.contains(&statement.variable);
        if is_dead && is_sure && is_wanted && is_owned(base, self.program) {
            statement.operands[0].is_moved = true;
            self.detach(base, is_member.then_some(step), live);
        }
    }

    /// Makes the references into `owner`, or into this member of it, own their values.
    fn detach(&mut self, owner: Variable, member: Option<&Step>, live: &Live) {
        for reference in &live.references {
            let overlaps = |(lender, step): &_| {
                *lender == owner && member.zip(Option::as_ref(step)).is_none_or(|(own, lent)| own == lent)
            };
            if self.modes.loans[reference].iter().any(overlaps) {
                self.is_stale |= self.modes.detached.insert(*reference);
            }
        }
    }

    /// The owned variables that are live, or that a live reference points into.
    fn in_use(&self, live: &Live) -> BTreeSet<Variable> {
        let lenders = live
            .references
            .iter()
            .flat_map(|reference| &self.modes.loans[reference])
            .map(|(lender, _)| *lender);
        live.owned.keys().copied().chain(lenders).collect()
    }

    /// A dead value may share its content with one that is to be updated, and outside loops it may be large.
    fn drops(&mut self, dead: BTreeSet<Variable>) -> Vec<Statement> {
        let matters = |&variable: &Variable| {
            let ty = self.program.variables[variable].ty;
            let is_worth = if self.repeats {
                self.program.is_updatable(ty)
            } else {
                ty.may_be(Kinds::LIST | Kinds::RECORD | Kinds::STRING)
            };
            is_worth && is_owned(variable, self.program) && !self.split.contains(&variable)
        };
        let dead: Vec<_> = dead.into_iter().filter(matters).collect();
        let drop = |variable: Variable| {
            let (unit, operand) =
                (self.program.variables.add(""), Operand { is_moved: true, ..variable.into() });
            self.program.variables[unit].layout = Layout::Unit;
            Statement::new(unit, Operation::Drop, vec![operand], Site::default())
        };
        dead.into_iter().map(drop).collect()
    }

    /// Where the value of a variable, or of what it is a part of, is used again.
    fn later_use(&self, variable: Variable, live: &Live) -> Option<Site> {
        let lenders = self.modes.loans.get(&variable).into_iter().flatten().map(|(lender, _)| lender);
        [&variable].into_iter().chain(lenders).find_map(|owner| live.owned.get(owner)).map(|(_, site)| *site)
    }

    fn note_copy(&mut self, statement: &Statement, later: Option<Site>) {
        let is_copied = |first: &Operand| {
            !first.is_moved
                && first.ty.may_be(Kinds::LIST | Kinds::RECORD)
                && self.program.is_tracked(first.variable)
        };
        let updates =
            matches!(statement.operation, Operation::Replace | Operation::PutIndex | Operation::Update(_))
                || statement.operation.is_update()
                    && !Effects::own(statement, &self.program.functions, &self.program.variables)
                        .meets(Effects::COSTLY);
        if self.repeats
            && updates
            && statement.operands.first().is_some_and(is_copied)
            && statement.site != Site::default()
        {
            self.copies.push(Copying {
                update: statement.site,
                later: later.filter(|site| *site != Site::default()),
            });
        }
    }
}
