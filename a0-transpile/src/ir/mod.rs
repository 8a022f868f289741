//! The intermediate representation: closed functions in A-normal form.
//!
//! Every operand is a variable, and a constant is a variable that no statement defines. A statement defines one
//! variable, and may hold blocks. A block ends with a jump that gives a variable its value: that of a statement
//! around the block, which it thus leaves; the state of a loop, which starts the next round; or the function's result.
#![allow(missing_docs, reason = "public only to our own crates")]
#![expect(clippy::must_use_candidate, clippy::return_self_not_must_use, reason = "likewise")]

pub mod call_graph;
mod classes;
mod effects;
mod headers;
mod layout;
mod operation;
mod print;
mod range;
mod reading;
mod types;
mod variables;
mod walk;
mod writer;

pub use a0_runtime::__private::{Expected, Fault, Site};
pub use classes::{Cell, Class, ClassId, Classes, Shape};
pub use effects::Effects;
pub use headers::Headers;
pub use layout::{Layout, Struct};
pub use operation::{Arithmetic, Check, Comparison, Operation, Projection, Source, Tool};
pub use range::Range;
pub use reading::{Gives, Reading};
pub use types::Type;
pub use variables::{Definition, Variable, Variables};
pub use writer::Writer;

use std::rc::Rc;

/// A record's key.
pub type Key = Rc<str>;

/// An index into [`Program::functions`].
pub type FunctionId = usize;

/// The function that holds the top-level statements.
pub const MAIN: FunctionId = 0;

#[derive(Clone)]
pub struct Program {
    pub functions: Vec<Function>,
    pub variables: Variables,
    pub headers: Rc<Headers>,
    /// What the types refer to, once they have been inferred.
    pub classes: Classes,
    /// What the layouts refer to, once they have been chosen.
    pub structs: Vec<Struct>,
}

#[derive(Clone)]
pub struct Function {
    pub name: Key,
    /// Its parameters are those of the function.
    pub body: Block,
    /// A jump to it returns.
    pub result: Variable,
    pub role: Role,
    /// Where the source declares it.
    pub site: Site,
    /// Names the group of functions that call each other, if this is in one.
    pub cycle: Option<usize>,
    /// It may run more than once in a run.
    pub repeats: bool,
    /// It starts by checking the stack and the time.
    pub is_guarded: bool,
    /// What a call of it may do.
    pub effects: Effects,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// A function of the source.
    Source,
    /// A recursive one that has handed all its recursion to another, and is inlined.
    BaseCases,
    /// A piece of another's body, which is never inlined.
    Part,
}

#[derive(Clone, Default)]
pub struct Block {
    pub parameters: Vec<Variable>,
    pub statements: Vec<Statement>,
    /// There is none if the last statement never ends normally.
    pub exit: Option<Jump>,
}

#[derive(Clone)]
pub struct Statement {
    pub variable: Variable,
    pub operation: Operation,
    pub operands: Vec<Operand>,
    pub blocks: Vec<Block>,
    /// Where its error is reported.
    pub site: Site,
    /// The operation is proved to accept its operands, so it can at most meet a limit.
    pub is_total: bool,
}

#[derive(Clone, Copy)]
pub struct Jump {
    pub target: Variable,
    pub value: Operand,
}

#[derive(Clone, Copy)]
pub struct Operand {
    pub variable: Variable,
    /// What is known of the variable at this use.
    pub ty: Type,
    /// This use takes the value, or the part that it reads, and leaves nothing there.
    pub is_moved: bool,
}

impl From<Variable> for Operand {
    fn from(variable: Variable) -> Self {
        Self { variable, ty: Type::ANY, is_moved: false }
    }
}

impl Jump {
    pub fn to(target: Variable, value: impl Into<Operand>) -> Self {
        Self { target, value: value.into() }
    }
}

impl Statement {
    pub fn new(variable: Variable, operation: Operation, operands: Vec<Operand>, site: Site) -> Self {
        Self { variable, operation, operands, blocks: Vec::new(), site, is_total: false }
    }

    pub fn with_blocks(self, blocks: impl Into<Vec<Block>>) -> Self {
        Self { blocks: blocks.into(), ..self }
    }

    pub fn total(self) -> Self {
        Self { is_total: true, ..self }
    }

    pub fn is_loop(&self) -> bool {
        matches!(self.operation, Operation::Loop(_))
    }
}

impl Function {
    pub fn new(name: Key, body: Block, result: Variable, role: Role, site: Site) -> Self {
        let effects = Effects::NONE;
        Self { name, body, result, role, site, cycle: None, repeats: true, is_guarded: false, effects }
    }
}
