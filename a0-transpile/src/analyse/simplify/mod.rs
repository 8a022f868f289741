//! The simplifier: inlining, constant folding, value numbering and scalar replacement, in one walk that copies
//! each function. It also expands the list library into loops, which [`fusion`] then joins.
//!
//! ```text
//! record = record[x y] a, 2           %1 = add a, 2
//! x = field[x] record           =>    %2 = multiply %1, %1
//! y = field[y] record
//! %1 = add x, y
//! %2 = add x, y
//! %3 = multiply %1, %2
//! ```

mod base_cases;
mod case_of_case;
pub mod dead_code;
mod folding;
mod fusion;
mod library;
mod parameters;
mod paths;

use super::scoped::Scoped;
use crate::builtins::Kinds;
use crate::ir::{
    Block, Effects, Function, FunctionId, Jump, Operation, Program, Role, Site, Statement, Type, Variable,
    Variables, Writer,
};
use crate::source::stack::deeper;
use std::collections::HashMap;
use std::mem;

/// The most statements that are copied to each call. Such a helper often serves callers of different types, which
/// would otherwise get one layout.
const SMALL: usize = 24;
/// The most statements that move into the loop that holds a function's only call.
const LARGE: usize = 200;
/// A function of this many statements takes no more by inlining, since rustc's time grows faster than its size.
const FULL: usize = 600;
/// Each round can fuse one more level of nested lists.
const ROUNDS: usize = 4;
/// A constant of more values than this is always a `Value`, and is not copied to each use.
pub const LARGE_CONSTANT: usize = 256;

pub fn simplify(program: &mut Program) {
    for round in 0..ROUNDS {
        parameters::propagate_constants(program);
        simplify_once(program);
        let is_split = round == 0 && base_cases::split_off(program);
        let has_changed = fusion::fuse(program, false) || case_of_case::duplicate(program);
        if !has_changed && !is_split && round > 0 {
            return;
        }
    }
    simplify_once(program);
}

/// Fuses the loops that had to wait until it was known which can fail, and says whether there were any.
pub fn fuse_again(program: &mut Program) -> bool {
    let rounds =
        (0..ROUNDS).take_while(|_| fusion::fuse(program, true).then(|| simplify_once(program)).is_some());
    rounds.count() > 0
}

fn simplify_once(program: &mut Program) {
    let mut calls = vec![0; program.functions.len()];
    for function in &program.functions {
        function
            .body
            .each_statement(&mut |statement| statement.callee().into_iter().for_each(|id| calls[id] += 1));
    }
    for id in program.callees_first() {
        let Program { functions, variables, .. } = &mut *program;
        let Function { body, result, .. } = &functions[id];
        let mut simplifier = Simplifier {
            functions,
            variables,
            calls: &calls,
            statements: Vec::new(),
            site: Site::default(),
            call_site: Site::default(),
            copies: HashMap::from([(*result, *result)]),
            definitions: HashMap::new(),
            available: Scoped::default(),
            kinds: Scoped::default(),
            conditions: Scoped::default(),
            weight: body.weight(),
            loops: 0,
        };
        let mut body = simplifier.copy_block(body);
        dead_code::prune(&mut body, functions, variables);
        functions[id].body = body;
    }
    program.summarise();
    dead_code::remove_unused_parameters(program);
}

/// An operation with its operands.
type Application = (Operation, Vec<Variable>);

struct Simplifier<'a> {
    functions: &'a [Function],
    variables: &'a mut Variables,
    /// How often each function is called.
    calls: &'a [usize],
    statements: Vec<Statement>,
    site: Site,
    /// That of the call which is being inlined. A statement with no site of its own takes it.
    call_site: Site,
    /// What each variable of the code that is being copied has become.
    copies: HashMap<Variable, Variable>,
    /// What gave each new variable. For a function of the library that became a loop, it is still that call.
    definitions: HashMap<Variable, Application>,
    available: Scoped<Application, Variable>,
    kinds: Scoped<Variable, Kinds>,
    /// The outcome of each test that a branch around has made.
    conditions: Scoped<Variable, bool>,
    weight: usize,
    loops: usize,
}

impl Writer for Simplifier<'_> {
    fn variables(&mut self) -> &mut Variables {
        self.variables
    }

    fn statements(&mut self) -> &mut Vec<Statement> {
        &mut self.statements
    }

    fn site(&self) -> Site {
        self.site
    }

    fn scoped<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let marks = [self.available.mark(), self.kinds.mark(), self.conditions.mark()];
        let result = work(self);
        self.available.restore(marks[0]);
        self.kinds.restore(marks[1]);
        self.conditions.restore(marks[2]);
        result
    }

    fn write(&mut self, statement: Statement) -> Variable {
        let operands: Vec<_> = statement.operands.iter().map(|operand| operand.variable).collect();
        let (variable, key) = (statement.variable, (statement.operation.clone(), operands));
        if !statement.blocks.is_empty() {
            self.kinds.extend((key.0 == Operation::Build).then_some((variable, Kinds::LIST)));
            self.statements.push(statement);
            return variable;
        }
        if let Some(&known) = self.available.get(&key) {
            return self.known(known);
        }
        let simpler = self
            .fold_constants(&key.0, &key.1)
            .or_else(|| deeper(|| self.expand(&key.0, &key.1, statement.is_total)));
        let effects = Effects::own(&statement, self.functions, self.variables);
        let result = simpler.unwrap_or_else(|| self.keep(statement, &key));
        if result >= variable && self.variables[result].constant.is_none() {
            self.definitions.entry(result).or_insert_with(|| key.clone());
        }
        if key.0 != Operation::Push && !effects.meets(Effects::COUNTS | Effects::ACTS | Effects::PINNED) {
            self.available.insert(key, result);
        }
        result
    }
}

impl Simplifier<'_> {
    /// Writes a statement as it is, and notes the kinds of its result and those that its operands have passed for.
    fn keep(&mut self, mut statement: Statement, (operation, operands): &Application) -> Variable {
        let types: Vec<_> = operands.iter().map(|&operand| self.type_of(operand)).collect();
        statement.is_total |= super::signature::is_total(operation, &types);
        for (&operand, accepted) in operands.iter().zip(super::signature::accepts(operation, &types)) {
            self.narrow(operand, accepted);
        }
        let variable = statement.variable;
        self.narrow(variable, super::signature::gives(operation));
        self.statements.push(statement);
        variable
    }

    /// All that this pass knows of a variable, which is little but its kinds.
    fn type_of(&self, variable: Variable) -> Type {
        let kinds = || Type::ANY.narrowed(self.kinds.get(&variable).copied().unwrap_or(Kinds::ANY));
        self.variables[variable].constant.as_ref().map_or_else(kinds, Type::of)
    }

    fn is_within(&self, variable: Variable, kinds: Kinds) -> bool {
        self.type_of(variable).is_within(kinds)
    }

    fn narrow(&mut self, variable: Variable, kinds: Kinds) {
        if !self.is_within(variable, kinds) {
            self.kinds.insert(variable, self.type_of(variable).kinds & kinds);
        }
    }

    /// The constant for a test whose outcome is known here, and else the variable itself.
    fn known(&mut self, variable: Variable) -> Variable {
        self.conditions.get(&variable).copied().map_or(variable, |holds| self.constant(holds))
    }

    /// Each use gets a constant list or record of its own, so that it can have its own layout.
    fn copy_operand(&mut self, variable: Variable) -> Variable {
        let copy = self.copies.get(&variable).copied().unwrap_or(variable);
        match &self.variables[copy].constant {
            Some(value) if Type::of(value).may_be(Kinds::LIST | Kinds::RECORD) && !is_large(value) => {
                self.variables.copy(copy)
            }
            _ => self.known(copy),
        }
    }

    fn renew(&mut self, variable: Variable) -> Variable {
        let copy = self.variables.copy(variable);
        self.copies.insert(variable, copy);
        copy
    }

    fn copy_block(&mut self, block: &Block) -> Block {
        let parameters = block.parameters.iter().map(|&parameter| self.renew(parameter)).collect();
        self.block(parameters, |this| this.copy_statements(block))
    }

    /// Writes the statements of `block`, and gives its exit.
    fn copy_statements(&mut self, block: &Block) -> Option<Jump> {
        for statement in &block.statements {
            self.site = if statement.site == Site::default() { self.call_site } else { statement.site };
            match self.copy_statement(statement) {
                Ok(value) => {
                    self.variables.inherit_name(value, statement.variable);
                    self.copies.insert(statement.variable, value);
                }
                Err(exit) => return exit,
            }
        }
        block.exit.map(|jump| Jump::to(self.copies[&jump.target], self.copy_operand(jump.value.variable)))
    }

    /// Gives its value, or the exit that it has turned out always to take.
    fn copy_statement(&mut self, statement: &Statement) -> Result<Variable, Option<Jump>> {
        let operands: Vec<_> =
            statement.operands.iter().map(|each| self.copy_operand(each.variable)).collect();
        match statement.operation {
            Operation::Scope => return self.splice(&statement.blocks[0], statement.variable),
            Operation::If if let Some(holds) = &self.variables[operands[0]].constant => {
                return self.splice(&statement.blocks[usize::from(!holds.is_truthy())], statement.variable);
            }
            Operation::Call(callee) if self.is_worth_inlining(callee) => {
                return self.inline(callee, operands);
            }
            _ => {}
        }
        let (operation, operands) = self.simpler_source(statement.operation.clone(), operands);
        let mut copy = Statement { is_total: statement.is_total, ..self.statement(operation, &operands) };
        self.copies.insert(statement.variable, copy.variable);
        self.loops += usize::from(statement.is_loop());
        for (place, block) in statement.blocks.iter().enumerate() {
            copy.blocks.push(self.scoped(|this| {
                if statement.operation == Operation::If {
                    this.assume(operands[0], place == 0);
                }
                this.copy_block(block)
            }));
        }
        self.loops -= usize::from(statement.is_loop());
        Ok(self.write(copy))
    }

    /// Writes a block that gives `target` its value, with no statement around it if only its end does so.
    fn splice(&mut self, block: &Block, target: Variable) -> Result<Variable, Option<Jump>> {
        let copy = self.renew(target);
        let ends_there = block.exit.is_some_and(|jump| jump.target == target);
        if block.jumps_to(target) > usize::from(ends_there) {
            let scope = Statement::new(copy, Operation::Scope, Vec::new(), Site::default());
            let block = self.block(Vec::new(), |this| this.copy_statements(block));
            return Ok(self.write(scope.with_blocks([block])));
        }
        match deeper(|| self.copy_statements(block)) {
            Some(jump) if ends_there && jump.target == copy => Ok(jump.value.variable),
            exit => Err(exit),
        }
    }

    fn is_worth_inlining(&self, callee: FunctionId) -> bool {
        let function = &self.functions[callee];
        let most = if self.calls[callee] == 1 && self.loops > 0 { LARGE } else { SMALL };
        match function.role {
            Role::Source => function.cycle.is_none() && self.weight < FULL && function.body.weight() <= most,
            Role::BaseCases => true,
            Role::Part => false,
        }
    }

    fn inline(&mut self, callee: FunctionId, arguments: Vec<Variable>) -> Result<Variable, Option<Jump>> {
        let Function { body, result, .. } = &self.functions[callee];
        self.weight += body.weight();
        let outer = mem::replace(&mut self.copies, body.parameters.iter().copied().zip(arguments).collect());
        let outer_site = mem::replace(&mut self.call_site, self.site);
        let value = self.splice(body, *result);
        (self.copies, self.call_site) = (outer, outer_site);
        value
    }

    fn assume(&mut self, condition: Variable, holds: bool) {
        self.conditions.insert(condition, holds);
        match self.definitions.get(&condition).cloned() {
            Some((Operation::Not, operands)) => self.assume(operands[0], !holds),
            Some((Operation::HasKind(kinds), operands)) => {
                self.narrow(operands[0], if holds { kinds } else { Kinds::ANY.without(kinds) });
            }
            _ => {}
        }
    }
}

/// Whether a constant holds more than [`LARGE_CONSTANT`] values.
pub fn is_large(constant: &a0_runtime::Value) -> bool {
    let (mut pending, mut count) = (vec![constant], 0);
    while let Some(value) = pending.pop().filter(|_| count <= LARGE_CONSTANT) {
        let fields = value.as_record().into_iter().flat_map(|record| record.iter().map(|(_, field)| field));
        pending.extend(value.as_list().into_iter().flatten().chain(fields).take(LARGE_CONSTANT + 1));
        count += 1;
    }
    count > LARGE_CONSTANT
}
