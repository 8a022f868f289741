//! Walking over statements and operands.

use super::{Block, FunctionId, Jump, Operand, Operation, Program, Statement, Variable};
use crate::source::stack::deeper;
use std::collections::{BTreeSet, HashMap, HashSet};

impl Block {
    /// Visits this block and all inside it, outer ones first.
    pub fn each_block<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        for inner in self.statements.iter().flat_map(|statement| &statement.blocks) {
            deeper(|| inner.each_block(visit));
        }
    }

    /// Visits all blocks inside this one, and then this one.
    pub fn rewrite(&mut self, visit: &mut impl FnMut(&mut Self)) {
        for inner in self.statements.iter_mut().flat_map(|statement| &mut statement.blocks) {
            deeper(|| inner.rewrite(visit));
        }
        visit(self);
    }

    pub fn each_statement<'a>(&'a self, visit: &mut impl FnMut(&'a Statement)) {
        self.each_block(&mut |block| block.statements.iter().for_each(&mut *visit));
    }

    /// As [`Self::each_statement`], and says whether each may run more than once, given that of this block.
    pub fn each_repeated<'a>(&'a self, repeats: bool, visit: &mut impl FnMut(&'a Statement, bool)) {
        for statement in &self.statements {
            visit(statement, repeats);
            for inner in &statement.blocks {
                deeper(|| inner.each_repeated(repeats || statement.is_loop(), visit));
            }
        }
    }

    pub fn each_jump(&self, visit: &mut impl FnMut(&Jump)) {
        self.each_block(&mut |block| block.exit.iter().for_each(&mut *visit));
    }

    /// The operands of its own statements and of its exit.
    pub fn operands(&self) -> impl Iterator<Item = &Operand> {
        let own = self.statements.iter().flat_map(|statement| &statement.operands);
        own.chain(self.exit.iter().map(|jump| &jump.value))
    }

    pub fn operands_mut(&mut self) -> impl Iterator<Item = &mut Operand> {
        let own = self.statements.iter_mut().flat_map(|statement| &mut statement.operands);
        own.chain(self.exit.iter_mut().map(|jump| &mut jump.value))
    }

    pub fn has(&self, test: &impl Fn(&Statement) -> bool) -> bool {
        self.statements.iter().any(|statement| {
            test(statement) || statement.blocks.iter().any(|inner| deeper(|| inner.has(test)))
        })
    }

    /// The number of its statements, at any depth.
    pub fn weight(&self) -> usize {
        let mut weight = 0;
        self.each_block(&mut |block| weight += block.statements.len());
        weight
    }

    /// How often each variable is an operand.
    pub fn uses(&self) -> HashMap<Variable, usize> {
        let mut uses = HashMap::new();
        self.each_block(&mut |block| {
            block.operands().for_each(|operand| *uses.entry(operand.variable).or_default() += 1);
        });
        uses
    }

    pub fn jumps_to(&self, target: Variable) -> usize {
        let mut count = 0;
        self.each_jump(&mut |jump| count += usize::from(jump.target == target));
        count
    }

    pub fn retarget(&mut self, from: Variable, to: Variable) {
        self.rewrite(&mut |block| {
            block.exit.iter_mut().filter(|jump| jump.target == from).for_each(|jump| jump.target = to);
        });
    }

    pub fn defined(&self) -> HashSet<Variable> {
        let mut defined = HashSet::new();
        self.each_block(&mut |block| {
            defined.extend(&block.parameters);
            defined.extend(block.statements.iter().map(|statement| statement.variable));
        });
        defined
    }

    /// The variables that it reads from outside, constants included.
    pub fn free(&self) -> BTreeSet<Variable> {
        let defined = self.defined();
        self.uses().into_keys().filter(|variable| !defined.contains(variable)).collect()
    }

    pub fn callees(&self) -> BTreeSet<FunctionId> {
        let mut callees = BTreeSet::new();
        self.each_statement(&mut |statement| callees.extend(statement.callee()));
        callees
    }
}

impl Statement {
    pub fn callee(&self) -> Option<FunctionId> {
        if let Operation::Call(callee) = self.operation { Some(callee) } else { None }
    }

    /// The variables that it reads from outside, constants included.
    pub fn free(&self) -> BTreeSet<Variable> {
        let own = self.operands.iter().map(|operand| operand.variable);
        own.chain(self.blocks.iter().flat_map(Block::free)).collect()
    }

    /// Whether it is a call that lends a list.
    pub fn lends(&self, program: &Program) -> bool {
        let parameters = self.callee().map_or(&[][..], |callee| &program.functions[callee].body.parameters);
        parameters.iter().any(|&parameter| program.variables[parameter].is_lent)
    }

    /// Whether it may jump to a target outside itself.
    pub fn jumps_out(&self) -> bool {
        self.blocks.iter().any(|block| {
            let (defined, mut found) = (block.defined(), false);
            block.each_jump(&mut |jump| {
                found |= jump.target != self.variable && !defined.contains(&jump.target);
            });
            found
        })
    }
}
