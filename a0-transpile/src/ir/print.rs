//! The text of a program, for `a0 transpile --emit ir` and for the tests of each pass.
//!
//! ```text
//! fn total(items.1: List<i64>) -> i64
//!   sum.2: i64 = loop[items] 0, items.1
//!     with state.3, item.4
//!       %5: i64 = add! state.3, item.4
//!       state.3 <- %5
//!   return sum.2
//! ```
//!
//! `!` marks an operation that cannot fail, `&` a variable that is borrowed, and `move` a use that takes its value.

use super::{Block, Layout, Operand, Operation, Program, Statement, Tool, Variable};
use crate::source::stack::deeper;
use heck::ToSnakeCase;
use std::collections::HashMap;
use std::fmt::{self, Display, Formatter};

impl Display for Program {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let printer = |result| Printer { program: self, result, numbers: HashMap::new() };
        for (id, definition) in self.structs.iter().enumerate() {
            let members = definition.members.iter().map(|(key, member)| format!("{key}: {}", layout(member)));
            let shared = if definition.is_shared { "shared " } else { "" };
            writeln!(out, "{shared}struct S{id} {{ {} }}", members.collect::<Vec<_>>().join(", "))?;
        }
        for (id, function) in self.functions.iter().enumerate() {
            let mut printer = printer(function.result);
            let (parameters, result) =
                (printer.definitions(&function.body), &self.variables[function.result].layout);
            let result =
                if *result == Layout::Value { String::new() } else { format!(" -> {}", layout(result)) };
            let gap = if id == 0 && self.structs.is_empty() { "" } else { "\n" };
            writeln!(out, "{gap}fn {}({parameters}){result}", function.name)?;
            printer.block(&function.body, 2, out)?;
        }
        Ok(())
    }
}

struct Printer<'a> {
    program: &'a Program,
    result: Variable,
    /// Variables are numbered as they appear, so that a change elsewhere leaves a function's text as it is.
    numbers: HashMap<Variable, usize>,
}

impl Printer<'_> {
    fn name(&mut self, variable: Variable) -> String {
        let (definition, next) = (&self.program.variables[variable], self.numbers.len() + 1);
        if let Some(constant) = &definition.constant {
            let number = constant.as_f64().filter(|number| !number.is_finite());
            return number.map_or_else(|| constant.to_string(), |number| number.to_string());
        }
        let number = self.numbers.entry(variable).or_insert(next);
        if definition.name.is_empty() {
            format!("%{number}")
        } else {
            format!("{}.{number}", definition.name)
        }
    }

    fn definition(&mut self, variable: Variable) -> String {
        let (definition, name) = (&self.program.variables[variable], self.name(variable));
        match (&definition.layout, definition.is_borrowed) {
            (own, _) if definition.is_lent => format!("{name}: &mut {}", layout(own)),
            (Layout::Value, false) => name,
            (own, is_borrowed) => format!("{name}: {}{}", if is_borrowed { "&" } else { "" }, layout(own)),
        }
    }

    fn definitions(&mut self, block: &Block) -> String {
        block.parameters.iter().map(|&parameter| self.definition(parameter)).collect::<Vec<_>>().join(", ")
    }

    fn operand(&mut self, operand: &Operand) -> String {
        format!("{}{}", if operand.is_moved { "move " } else { "" }, self.name(operand.variable))
    }

    fn block(&mut self, block: &Block, indent: usize, out: &mut Formatter<'_>) -> fmt::Result {
        for statement in &block.statements {
            deeper(|| self.statement(statement, indent, out))?;
        }
        match &block.exit {
            Some(jump) if jump.target == self.result => {
                writeln!(out, "{:indent$}return {}", "", self.operand(&jump.value))
            }
            Some(jump) => {
                writeln!(out, "{:indent$}{} <- {}", "", self.name(jump.target), self.operand(&jump.value))
            }
            None => Ok(()),
        }
    }

    fn statement(&mut self, statement: &Statement, indent: usize, out: &mut Formatter<'_>) -> fmt::Result {
        let (variable, operation) =
            (self.definition(statement.variable), self.operation(&statement.operation));
        let operands: Vec<_> = statement.operands.iter().map(|operand| self.operand(operand)).collect();
        let total = if statement.is_total && statement.blocks.is_empty() { "!" } else { "" };
        let line = format!("{variable} = {operation}{total} {}", operands.join(", "));
        writeln!(out, "{:indent$}{}", "", line.trim_end())?;
        for (place, block) in statement.blocks.iter().enumerate() {
            let heading = match (&statement.operation, place) {
                (Operation::If, 0) => "then".to_owned(),
                (Operation::If, _) => "else".to_owned(),
                (Operation::Try, 1) => format!("catch {}", self.definitions(block)),
                _ if block.parameters.is_empty() => "do".to_owned(),
                _ => format!("with {}", self.definitions(block)),
            };
            writeln!(out, "{:indent$}  {heading}", "")?;
            self.block(block, indent + 4, out)?;
        }
        Ok(())
    }

    fn operation(&mut self, operation: &Operation) -> String {
        let word =
            |variant: &dyn fmt::Debug| format!("{variant:?}").split(['(', ' ']).take(1).collect::<String>();
        let word = |variant: &dyn fmt::Debug| word(variant).to_snake_case();
        let detail = match operation {
            Operation::Builtin(function) => return function.name.to_owned(),
            Operation::Arithmetic(operator) => return word(operator),
            Operation::Compare(comparison) => return word(comparison),
            Operation::Math(primitive) => return word(primitive),
            Operation::Extreme { is_max } => return if *is_max { "max" } else { "min" }.to_owned(),
            Operation::Evidence { fatal } => return if *fatal { "assert" } else { "check_that" }.to_owned(),
            Operation::Call(callee) => self.program.functions[*callee].name.to_string(),
            Operation::Tool(Tool::Builtin(tool), _) => tool.name.to_owned(),
            Operation::Tool(Tool::Host { name: key, .. }, _)
            | Operation::Field(key)
            | Operation::Lookup(key)
            | Operation::Arm(key)
            | Operation::HasKey(key) => key.to_string(),
            Operation::Record(keys) | Operation::Update(keys) | Operation::Reshape(keys) => keys.join(" "),
            Operation::Loop(source) => word(source),
            Operation::Once(own_loop) => self.name(*own_loop),
            Operation::Check(check) => self.operation(&check.blamed),
            Operation::Expect(expected) => expected.kind().to_string(),
            Operation::HasKind(kinds) => kinds.describe(),
            Operation::Fail(fault) => word(fault),
            Operation::Trace(event) => (*event).to_owned(),
            Operation::Member(place) => place.to_string(),
            Operation::Rust(reading) => reading.index.to_string(),
            _ => return word(operation),
        };
        format!("{}[{detail}]", word(operation))
    }
}

fn layout(own: &Layout) -> String {
    match own {
        Layout::Unit => "()".to_owned(),
        Layout::Boolean => "bool".to_owned(),
        Layout::Integer => "i64".to_owned(),
        Layout::Float => "f64".to_owned(),
        Layout::Option(inner) => format!("{}?", layout(inner)),
        Layout::List(item) => format!("List<{}>", layout(item)),
        Layout::Builder(item) => format!("Builder<{}>", layout(item)),
        Layout::Dictionary(item) => format!("Dictionary<{}>", layout(item)),
        Layout::Struct(id) => format!("S{id}"),
        Layout::Value | Layout::Word | Layout::Pending => format!("{own:?}"),
    }
}
