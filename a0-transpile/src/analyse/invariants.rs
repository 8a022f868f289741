//! Loop-invariant code motion, for costly code that no round of a loop changes. It still runs where it is first
//! reached, so errors keep their order, and a loop without rounds pays nothing.
//!
//! ```text
//! loop[items] … with state, x                     rounds = loop[items] … with state, x
//!   sorted = sort prices                  =>        sorted = once[rounds] do (%1 = sort prices; sorted <- %1)
//! ```

use crate::ir::{Block, Effects, Function, Jump, Operation, Program, Site, Statement, Variable, Variables};
use crate::source::stack::deeper;
use std::collections::HashMap;

pub fn lift(program: &mut Program) {
    for id in 0..program.functions.len() {
        let mut body = std::mem::take(&mut program.functions[id].body);
        let Program { functions, variables, .. } = &mut *program;
        Lifter { functions, variables, loops: Vec::new(), depths: HashMap::new() }.block(&mut body);
        program.functions[id].body = body;
    }
}

struct Lifter<'a> {
    functions: &'a [Function],
    variables: &'a mut Variables,
    /// The loops around the code, from the outermost.
    loops: Vec<Variable>,
    /// How many of them can change each variable.
    depths: HashMap<Variable, usize>,
}

impl Lifter<'_> {
    fn block(&mut self, block: &mut Block) {
        self.depths.extend(block.parameters.iter().map(|&parameter| (parameter, self.loops.len())));
        for statement in &mut block.statements {
            let (depth, is_costly) = self.depth(statement);
            self.depths.insert(statement.variable, depth);
            let is_lifted = is_costly && depth < self.loops.len();
            // What is inside runs once too, so only its own loops count for it.
            let hidden = if is_lifted { self.loops.split_off(depth) } else { Vec::new() };
            self.loops.extend(statement.is_loop().then_some(statement.variable));
            statement.blocks.iter_mut().for_each(|inner| deeper(|| self.block(inner)));
            self.loops.pop_if(|_| statement.is_loop());
            if let Some(&outermost) = hidden.first() {
                self.wrap(statement, outermost);
            }
            self.loops.extend(hidden);
        }
    }

    /// How many loops can change its value, and whether it is worth keeping.
    fn depth(&self, statement: &Statement) -> (usize, bool) {
        if self.loops.is_empty() {
            return (0, false);
        }
        let effects = Effects::of(statement, self.functions, self.variables);
        let is_pinned = Effects::own(statement, self.functions, self.variables).meets(Effects::PINNED);
        if is_pinned || effects.meets(Effects::COUNTS | Effects::ACTS) || statement.jumps_out() {
            return (self.loops.len(), false);
        }
        let depths = statement.free().into_iter().filter_map(|variable| self.depths.get(&variable).copied());
        let ty = self.variables[statement.variable].ty;
        // An update of what the next round needs too makes a copy.
        let is_costly = effects.meets(Effects::COSTLY) || statement.operation.is_update();
        (depths.max().unwrap_or(0), is_costly && !ty.is_never() && !ty.is_builder)
    }

    fn wrap(&mut self, statement: &mut Statement, outermost: Variable) {
        let (kept, own) = (statement.variable, self.variables.copy(statement.variable));
        let once = Statement::new(kept, Operation::Once(outermost), Vec::new(), Site::default());
        let mut inner = std::mem::replace(statement, once);
        inner.variable = own;
        self.variables[own].is_named = false;
        for block in &mut inner.blocks {
            block.retarget(kept, own);
            block.rewrite(&mut |block| {
                let nested =
                    block.statements.iter_mut().filter(|nested| nested.operation == Operation::Once(kept));
                nested.for_each(|nested| nested.operation = Operation::Once(own));
            });
        }
        let value = crate::ir::Operand { ty: self.variables[own].ty, ..own.into() };
        statement.blocks = vec![Block {
            parameters: Vec::new(),
            statements: vec![inner],
            exit: Some(Jump::to(kept, value)),
        }];
    }
}
