//! Runs blocks and statements, and checks each value against what the compiler says of it.

use super::operations::{self, require};
use super::{Evaluator, Stop, facts, interned, moved};
use crate::passes::Pass;
use crate::verifier::moves_whole;
use a0_runtime::__private::{self as rt, At, Pending, Run, stdlib};
use a0_runtime::Value;
use a0_transpile::__private::ir::{
    Block, Effects, FunctionId, Layout, Operand, Operation, Program, Site, Source, Statement, Tool, Variable,
};
use std::mem;

/// A run whose calls nest deeper is skipped.
const CALLS: usize = 200;

pub struct Machine<'a, 'b> {
    evaluator: &'a Evaluator<'a>,
    program: &'a Program,
    run: &'a mut Run<'b>,
    /// How many more statements and rounds it may run.
    steps: u64,
    depth: usize,
    frame: Frame<'a>,
    /// The lists that are being built. A builder is an index into these, since generated code too has only one each.
    builders: Vec<Vec<Value>>,
    /// A pending is the text of an index into these, since its type is that of a string.
    pendings: Vec<Pending>,
}

#[derive(Default)]
struct Frame<'a> {
    slots: &'a [usize],
    /// A variable that has been moved has no value.
    values: Vec<Option<Value>>,
    /// The value of each `once` that has run, after its loop and its variable.
    cells: Vec<(Variable, Variable, Value)>,
}

impl<'a, 'b> Machine<'a, 'b> {
    pub fn new(evaluator: &'a Evaluator<'a>, run: &'a mut Run<'b>, steps: u64) -> Self {
        let (program, frame) = (&evaluator.snapshot.program, Frame::default());
        Self { evaluator, program, run, steps, depth: 0, frame, builders: Vec::new(), pendings: Vec::new() }
    }

    pub fn call(&mut self, id: FunctionId, arguments: Vec<Value>) -> Result<Value, Stop> {
        if self.depth == CALLS {
            return Err(Stop::Limit);
        }
        let (function, (slots, count)) = (&self.program.functions[id], &self.evaluator.slots[id]);
        let frame = Frame { slots, values: vec![None; *count], cells: Vec::new() };
        let caller = mem::replace(&mut self.frame, frame);
        self.depth += 1;
        let lent = function
            .body
            .parameters
            .iter()
            .zip(&arguments)
            .filter(|(own, _)| self.program.variables[**own].is_lent);
        let lent: Vec<_> = lent.map(|(&parameter, list)| (parameter, list.to_string())).collect();
        let result = self.enter(&function.body, arguments, function.result);
        let is_restored =
            lent.into_iter().all(|(own, text)| self.slot(own).as_ref().map(Value::to_string) == Some(text));
        self.depth -= 1;
        self.frame = caller;
        require(is_restored || result.is_err(), "a list that was lent comes back changed")?;
        self.checked(function.result, result?)
    }

    fn is_after(&self, pass: Pass) -> bool {
        self.evaluator.snapshot.pass >= pass
    }

    fn slot(&mut self, variable: Variable) -> &mut Option<Value> {
        &mut self.frame.values[self.frame.slots[variable.index()]]
    }

    /// `value` as `variable` holds it.
    fn checked(&self, variable: Variable, value: Value) -> Result<Value, Stop> {
        let definition = &self.program.variables[variable];
        let (name, ty, layout) = (&definition.name, &definition.ty, &definition.layout);
        if self.is_after(Pass::Flow) && !facts::has_type(self.program, &value, ty, facts::DEPTH) {
            return Err(Stop::Fault(format!("a value is outside its type: `{name}` is {value}, of {ty:?}")));
        }
        self.laid_out(value, layout)
    }

    fn laid_out(&self, value: Value, layout: &Layout) -> Result<Value, Stop> {
        if matches!(layout, Layout::Value) {
            return Ok(value);
        }
        if !facts::fits(self.program, &value, layout, facts::DEPTH) {
            return Err(Stop::Fault(format!("a value does not fit its layout: {value} in {layout:?}")));
        }
        Ok(facts::stored(value, layout))
    }

    fn define(&mut self, variable: Variable, value: Value) -> Result<(), Stop> {
        *self.slot(variable) = Some(self.checked(variable, value)?);
        Ok(())
    }

    fn read(&mut self, operand: &Operand, takes: bool) -> Result<Value, Stop> {
        let definition = &self.program.variables[operand.variable];
        let (name, ty, layout) = (&definition.name, &operand.ty, &definition.layout);
        let value = match &definition.constant {
            Some(constant) if *layout.present() == Layout::Float => {
                Some(self.laid_out(facts::stored(constant.clone(), layout), layout)?)
            }
            Some(constant) => Some(self.laid_out(constant.clone(), layout)?),
            None if takes => self.slot(operand.variable).take(),
            None => self.slot(operand.variable).clone(),
        };
        let Some(value) = value else { return Err(Stop::Fault(format!("`{name}` is used after a move"))) };
        if self.is_after(Pass::Flow) && !facts::has_type(self.program, &value, ty, 0) {
            return Err(Stop::Fault(format!(
                "an operand is outside its type: `{name}` is {value}, of {ty:?}"
            )));
        }
        Ok(value)
    }

    fn step(&mut self) -> Result<(), Stop> {
        if self.steps == 0 {
            return Err(Stop::Steps);
        }
        self.steps -= 1;
        Ok(self.run.poll()?)
    }

    /// Runs a block, and gives the value that it jumps to `target` with.
    fn enter(
        &mut self,
        block: &Block,
        arguments: impl IntoIterator<Item = Value>,
        target: Variable,
    ) -> Result<Value, Stop> {
        for (&parameter, argument) in block.parameters.iter().zip(arguments) {
            self.define(parameter, argument)?;
        }
        match self.block(block) {
            Ok((to, value)) | Err(Stop::Jump(to, value)) if to == target => Ok(value),
            Ok((to, value)) => Err(Stop::Jump(to, value)),
            Err(stop) => Err(stop),
        }
    }

    /// Gives the target and the value of its exit.
    fn block(&mut self, block: &Block) -> Result<(Variable, Value), Stop> {
        for statement in &block.statements {
            if let Err(stop) = self.statement(statement) {
                return Err(stop.within(statement));
            }
        }
        let Some(jump) = &block.exit else {
            return Err(Stop::Fault("a block that has no exit reaches its end".into()));
        };
        Ok((jump.target, self.read(&jump.value, jump.value.is_moved)?))
    }

    fn statement(&mut self, statement: &Statement) -> Result<(), Stop> {
        self.step()?;
        let mut values = Vec::with_capacity(statement.operands.len());
        for operand in &statement.operands {
            values.push(self.read(operand, operand.is_moved && moves_whole(statement, values.len()))?);
        }
        let value = if statement.blocks.is_empty() {
            self.simple(statement, values).map_err(|stop| self.failure(statement, stop))?
        } else {
            self.compound(statement, values)?
        };
        self.define(statement.variable, value)
    }

    /// Gives an error its site, unless the compiler has said that the statement cannot fail.
    fn failure(&self, statement: &Statement, stop: Stop) -> Stop {
        let Stop::Error(error) = stop else { return stop };
        let effects = Effects::own(statement, &self.program.functions, &self.program.variables);
        let is_known = statement.callee().is_none() || self.is_after(Pass::Flow);
        if is_known && !effects.meets(Effects::ERRORS.without(Effects::LIMIT)) {
            return Stop::Fault(format!("a statement that cannot fail has failed: {error}"));
        }
        match statement.operation {
            Operation::Tool(..)
            | Operation::Evidence { .. }
            | Operation::Trace(_)
            | Operation::Raise { .. } => Stop::Error(error),
            _ if statement.site == Site::default() => Stop::Error(error),
            _ => Stop::Error(Err::<(), _>(error).at(statement.site).unwrap_err()),
        }
    }

    fn simple(&mut self, statement: &Statement, mut values: Vec<Value>) -> Result<Value, Stop> {
        let site = statement.site;
        match &statement.operation {
            Operation::Call(callee) => return self.call(*callee, values),
            Operation::Tool(Tool::Host { name, effect }, arguments_site) => {
                let tool = rt::Tool::host(interned(name), *effect);
                return Ok(self.run.call(&tool, &values[0], site, *arguments_site)?);
            }
            Operation::Tool(Tool::Builtin(_), _) => return Err(Stop::Limit),
            Operation::Evidence { fatal } => {
                let record = if *fatal { Run::assert } else { Run::check };
                return Ok(record(self.run, boolean(&values[0])?, &values[1], &values[2], site)?);
            }
            Operation::Trace(event) if self.run.is_tracing() => self.run.trace(event, site, &values[0])?,
            Operation::Count => self.run.iterate()?,
            Operation::Trace(_) | Operation::Poll | Operation::Afford => {}
            Operation::Pending => {
                self.pendings.push(Pending::default());
                return Ok((self.pendings.len() - 1).to_string().into());
            }
            Operation::Raise { counts: true } => {
                self.run.settle(&mut self.pendings[pending(&values[0])?], site)?;
            }
            Operation::Raise { counts: false } => self.pendings[pending(&values[0])?].raise()?,
            Operation::Exchange => {
                let mut list = values.remove(0);
                let old = rt::exchange(&mut list, &values[0], values[1].clone());
                *self.slot(statement.operands[0].variable) = Some(list);
                return Ok(old);
            }
            Operation::Push => {
                let builder = self.builder(&values[0])?;
                self.builders[builder].push(values.remove(1));
                return Ok(values.remove(0));
            }
            operation if self.is_after(Pass::Ownership) && operation.is_projection() => {
                return self.projection(statement, values);
            }
            // The optimiser may turn such a call into a loop, which then takes a step for each item.
            operation @ Operation::Builtin(_) if !operation.is_update() => {
                let result = operations::apply(self.program, statement, operation, values)?;
                self.steps =
                    self.steps.saturating_sub(result.as_list().map_or(0, |items| items.len() as u64));
                return Ok(result);
            }
            operation => return operations::apply(self.program, statement, operation, values),
        }
        Ok(Value::NULL)
    }

    fn projection(&mut self, statement: &Statement, values: Vec<Value>) -> Result<Value, Stop> {
        let (base, key) = (&statement.operands[0], values.get(1).cloned().unwrap_or_default());
        let part = operations::apply(self.program, statement, &statement.operation, values)?;
        require(!moved::is_hole(&part), "a part is used after a move")?;
        if base.is_moved
            && !part.is_null()
            && let Some(owner) = self.slot(base.variable).take()
        {
            *self.slot(base.variable) = Some(moved::without_part(self.program, statement, &owner, &key));
        }
        Ok(part)
    }

    /// Generated code can reach only the builder of the innermost list.
    fn builder(&self, value: &Value) -> Result<usize, Stop> {
        let builder = value.as_u64().and_then(|index| usize::try_from(index).ok());
        let is_innermost =
            |index: &usize| index + 1 == self.builders.len() || !self.is_after(Pass::Representation);
        builder
            .filter(is_innermost)
            .ok_or_else(|| Stop::Fault(format!("{value} is not the innermost builder")))
    }

    fn compound(&mut self, statement: &Statement, mut values: Vec<Value>) -> Result<Value, Stop> {
        let (variable, blocks) = (statement.variable, &statement.blocks);
        match statement.operation {
            Operation::If => self.enter(&blocks[usize::from(!boolean(&values[0])?)], None, variable),
            Operation::Try => match self.enter(&blocks[0], None, variable) {
                Err(Stop::Error(error)) => {
                    let caught = self.run.catch(error)?;
                    self.enter(&blocks[1], Some(caught), variable)
                }
                ended => ended,
            },
            Operation::Loop(source) => {
                self.frame.cells.retain(|cell| cell.0 != variable);
                let mut state = values.remove(0);
                for item in items(source, values).map_err(|stop| self.failure(statement, stop))? {
                    self.step()?;
                    state = match self.enter(&blocks[0], [state, item], blocks[0].parameters[0]) {
                        Err(Stop::Jump(target, value)) if target == variable => return Ok(value),
                        ended => ended?,
                    };
                }
                Ok(state)
            }
            Operation::Build => {
                let own = self.builders.len();
                self.builders.push(Vec::new());
                let full =
                    self.enter(&blocks[0], Some(own.into()), variable).and_then(|full| self.builder(&full));
                let items = self.builders.remove(own);
                require(full? == own, "it ends with the builder of another list")?;
                Ok(items.into())
            }
            Operation::Deferred => {
                let (pending, state) = (pending(&values[1])?, values.remove(0));
                if !self.pendings[pending].admits() {
                    return Ok(state);
                }
                match self.enter(&blocks[0], Some(state.clone()), variable) {
                    Err(Stop::Error(error)) => self.pendings[pending].keep(error),
                    ended => return ended,
                }
                Ok(state)
            }
            Operation::Once(own_loop) => {
                if let Some((.., known)) = self.frame.cells.iter().find(|cell| cell.1 == variable) {
                    return Ok(known.clone());
                }
                let value = self.enter(&blocks[0], None, variable)?;
                self.frame.cells.push((own_loop, variable, value.clone()));
                Ok(value)
            }
            _ => self.enter(&blocks[0], None, variable),
        }
    }
}

fn boolean(value: &Value) -> Result<bool, Stop> {
    value.as_bool().ok_or_else(|| Stop::Fault(format!("a condition is no boolean: {value}")))
}

fn pending(value: &Value) -> Result<usize, Stop> {
    value
        .as_str()
        .and_then(|index| index.parse().ok())
        .ok_or_else(|| Stop::Fault(format!("{value} is no pending")))
}

fn items(source: Source, values: Vec<Value>) -> Result<Box<dyn Iterator<Item = Value>>, Stop> {
    let list = match source {
        Source::Forever => return Ok(Box::new(std::iter::repeat(Value::NULL))),
        Source::Count => {
            let count = values[0].as_i64().ok_or_else(|| Stop::Fault("its count is not whole".into()))?;
            return Ok(Box::new((0..count).map(Value::from)));
        }
        Source::Flattened if values[0].as_list().is_none() => values.into(),
        Source::Items | Source::Flattened => values[0].clone(),
        Source::Each => values.into(),
        Source::Split => stdlib::str_split(&values[0], &values[1])?,
        Source::Lines => stdlib::str_lines(&values[0])?,
    };
    require(list.as_list().is_some(), "it goes through what is no list")?;
    Ok(Box::new(rt::into_items(list)))
}
