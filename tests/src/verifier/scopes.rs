//! Definitions, uses, jumps and calls.

use super::{arity, name};
use a0_transpile::__private::ir::{Block, Function, Jump, Layout, Operation, Program, Statement, Variable};

pub fn verify(program: &Program, function: &Function, has_layouts: bool) -> Result<(), String> {
    let mut scopes = Scopes { program, has_layouts, states: Vec::new(), targets: Vec::new() };
    scopes.targets.push(Target { variable: function.result, operation: None });
    scopes.block(&function.body)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Undefined,
    InScope,
    OutOfScope,
}

struct Target<'a> {
    variable: Variable,
    /// That of the statement which defines the variable, if one does.
    operation: Option<&'a Operation>,
}

struct Scopes<'a> {
    program: &'a Program,
    has_layouts: bool,
    states: Vec<State>,
    targets: Vec<Target<'a>>,
}

impl<'a> Scopes<'a> {
    fn state(&mut self, variable: Variable) -> &mut State {
        let index = variable.index();
        if index >= self.states.len() {
            self.states.resize(2 * index + 1, State::Undefined);
        }
        &mut self.states[index]
    }

    fn define(&mut self, variable: Variable) -> Result<(), String> {
        if self.program.variables[variable].constant.is_some() {
            return Err(format!("the constant {} is defined", name(self.program, variable)));
        }
        match std::mem::replace(self.state(variable), State::InScope) {
            State::Undefined => Ok(()),
            _ => Err(format!("{} is defined twice", name(self.program, variable))),
        }
    }

    fn read(&mut self, variable: Variable) -> Result<(), String> {
        if self.program.variables[variable].constant.is_some() || *self.state(variable) == State::InScope {
            return Ok(());
        }
        Err(format!("{} is used out of scope", name(self.program, variable)))
    }

    fn block(&mut self, block: &'a Block) -> Result<(), String> {
        for &parameter in &block.parameters {
            self.define(parameter)?;
        }
        for statement in &block.statements {
            self.statement(statement)?;
        }
        match block.exit {
            Some(jump) => self.jump(jump)?,
            None if block.statements.is_empty() => return Err("an empty block has no exit".into()),
            None => {}
        }
        let defined = block.statements.iter().map(|statement| &statement.variable).chain(&block.parameters);
        defined.for_each(|&variable| *self.state(variable) = State::OutOfScope);
        Ok(())
    }

    fn jump(&mut self, Jump { target, value }: Jump) -> Result<(), String> {
        self.read(value.variable)?;
        let Some(found) = self.targets.iter().rfind(|each| each.variable == target) else {
            return Err(format!("a jump goes to {}, which is not around it", name(self.program, target)));
        };
        let [given, wanted] =
            [value.variable, target].map(|variable| &self.program.variables[variable].layout);
        match (found.operation, given) {
            (Some(Operation::Build), Layout::Builder(item))
                if wanted.item().unwrap_or(&Layout::Value) == &**item =>
            {
                Ok(())
            }
            _ => self.agree("a jump", value.variable, target),
        }
    }

    /// Checks that the value of `from` needs no conversion on its way into `to`.
    fn agree(&self, what: &str, from: Variable, to: Variable) -> Result<(), String> {
        let [given, wanted] = [from, to].map(|variable| &self.program.variables[variable].layout);
        if !self.has_layouts || given == wanted {
            return Ok(());
        }
        Err(format!("{what} gives the layout {given:?} to {}, which has {wanted:?}", name(self.program, to)))
    }

    fn statement(&mut self, statement: &'a Statement) -> Result<(), String> {
        let Statement { variable, operation, operands, blocks, .. } = statement;
        self.counts(statement)?;
        for operand in operands {
            self.read(operand.variable)?;
        }
        match operation {
            Operation::Call(callee) => {
                for (argument, &parameter) in
                    operands.iter().zip(&self.program.functions[*callee].body.parameters)
                {
                    self.agree("a call", argument.variable, parameter)?;
                }
            }
            Operation::Loop(_) | Operation::Deferred => {
                self.agree("the first state", operands[0].variable, blocks[0].parameters[0])?;
                self.agree("the last state", blocks[0].parameters[0], *variable)?;
            }
            Operation::Once(own_loop) => {
                let is_own = |target: &Target<'_>| {
                    target.variable == *own_loop && matches!(target.operation, Some(Operation::Loop(_)))
                };
                if !self.targets.iter().any(is_own) {
                    return Err(format!("a `once` is outside its loop {}", name(self.program, *own_loop)));
                }
            }
            _ => {}
        }
        let outer = self.targets.len();
        self.targets.push(Target { variable: *variable, operation: Some(operation) });
        if statement.is_loop() {
            self.targets.push(Target { variable: blocks[0].parameters[0], operation: None });
        }
        for block in blocks {
            self.block(block)?;
        }
        self.targets.truncate(outer);
        self.define(*variable)
    }

    fn counts(&self, statement: &Statement) -> Result<(), String> {
        let Statement { operation, operands, blocks, .. } = statement;
        if statement.callee().is_some_and(|callee| callee >= self.program.functions.len()) {
            return Err(format!("{operation:?} names no function"));
        }
        let takes = |operation| arity::operands(self.program, statement, operation).contains(&operands.len());
        if !takes(operation) || matches!(operation, Operation::Check(check) if !takes(&check.blamed)) {
            return Err(format!("{operation:?} has {} operands", operands.len()));
        }
        let parameters = blocks.iter().map(|block| block.parameters.len());
        if !parameters.clone().eq(arity::blocks(operation).iter().copied()) {
            return Err(format!(
                "{operation:?} has blocks with {:?} parameters",
                parameters.collect::<Vec<_>>()
            ));
        }
        Ok(())
    }
}
