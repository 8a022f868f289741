//! The syntax tree. Operator chains are flat, so its depth is bounded by the nesting limit.

#![allow(missing_docs, reason = "only this crate reads the tree, and most fields are named by the grammar")]

use super::Span;

/// A whole source file or macro body.
#[derive(Clone, Debug)]
pub struct Program {
    pub headers: Vec<Header>,
    pub statements: Vec<Statement>,
    /// How many Rust values a macro body embeds with `$`.
    pub embedded: usize,
    pub span: Span,
    /// The `#` comments, in order.
    pub comments: Vec<Span>,
    pub notes: Vec<Note>,
}

/// Something in the spelling that the tree does not show and the checks need.
#[derive(Clone, Copy, Debug)]
pub struct Note {
    pub kind: NoteKind,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NoteKind {
    /// Syntax that A0 0.5.2 lacks, and how to do without it.
    Extension { what: &'static str, instead: &'static str },
    /// The operator `in` before `-` or `{`, where A0 0.5.2 reads a name that starts a statement.
    DoubtfulIn,
    /// A statement that was probably meant as part of the one before, as in `x[0]`, with the hint for it.
    Habit(&'static str),
}

#[derive(Clone, Debug)]
pub struct Header {
    pub kind: HeaderKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum HeaderKind {
    Cap(Record),
    Budget(Record),
    Import { path: Name, alias: Name },
    Input(Vec<Name>),
    Tools(Record),
    Rules(Record),
}

/// A name, a dotted name, or the content of a string that serves as one.
#[derive(Clone, Debug)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Block {
    pub statements: Vec<Statement>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Statement {
    pub kind: StatementKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum StatementKind {
    Function {
        name: Name,
        parameters: Vec<Name>,
        body: Block,
    },
    Let {
        name: Name,
        value: Expression,
    },
    Return(Expression),
    /// `value`, or `value -> a.b.c` when `target` is not empty.
    Expression {
        value: Expression,
        target: Vec<Name>,
    },
}

/// Parentheses leave no node: `(e)` is `e`, with the span of `e`.
#[derive(Clone, Debug)]
pub struct Expression {
    pub kind: ExpressionKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ExpressionKind {
    Null,
    Boolean(bool),
    /// The literal as it is spelt, without a sign.
    Number(String),
    /// The content, with escapes decoded.
    String(String),
    /// The Rust value with this index, from `$name` or `$(expression)`.
    Embedded(usize),
    List(Vec<Expression>),
    Record(Record),
    Variable(String),
    /// `base.a.b`, for a variable or any other primary.
    Fields {
        base: Box<Expression>,
        fields: Vec<Name>,
    },
    Call {
        name: Name,
        arguments: Record,
    },
    /// `do tool { … }` when `effect`, else `call? tool { … }`.
    Tool {
        effect: bool,
        name: Name,
        arguments: Record,
    },
    /// `assert { … }` when `fatal`, else `check { … }`.
    Evidence {
        fatal: bool,
        arguments: Record,
    },
    Prefix {
        operator: PrefixOperator,
        operand: Box<Expression>,
    },
    /// Operators of one precedence level, which all have the whole chain's span.
    Chain {
        first: Box<Expression>,
        rest: Vec<Link>,
    },
    /// `value in from..to`, and the `!in` and `..=` forms.
    InRange(Box<InRange>),
    /// `a ? b : c ? d : e`, with an arm for each `?`.
    Conditional {
        arms: Vec<ConditionalArm>,
        otherwise: Box<Expression>,
    },
    IfRecord(Box<IfRecord>),
    IfBlock {
        condition: Box<Expression>,
        then: Block,
        otherwise: Block,
    },
    For(Box<Iteration>),
    Filter(Box<Iteration>),
    Loop {
        iteration: Box<Iteration>,
        times: Box<Expression>,
    },
    Match {
        subject: Box<Expression>,
        ok: Box<Arm>,
        err: Box<Arm>,
    },
    Try {
        body: Block,
        catch: Box<Arm>,
    },
}

#[derive(Clone, Debug)]
pub struct Record {
    pub entries: Vec<Entry>,
    pub span: Span,
}

/// `key: value`, or `...value` when there is no key.
#[derive(Clone, Debug)]
pub struct Entry {
    pub key: Option<Name>,
    pub value: Expression,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PrefixOperator {
    Negate,
    Not,
    Truthy,
}

#[derive(Clone, Debug)]
pub struct Link {
    pub operator: Operator,
    pub operator_span: Span,
    pub operand: Expression,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    In,
    NotIn,
    /// `??` or `?:`.
    Coalesce,
    /// `&&`.
    And,
    /// `||`.
    Or,
    /// `&`.
    EagerAnd,
    /// `|`.
    EagerOr,
}

#[derive(Clone, Debug)]
pub struct InRange {
    pub value: Expression,
    pub negated: bool,
    pub operator_span: Span,
    pub from: Expression,
    pub to: Expression,
    pub inclusive: bool,
}

#[derive(Clone, Debug)]
pub struct ConditionalArm {
    pub condition: Expression,
    pub then: Expression,
}

#[derive(Clone, Debug)]
pub struct IfRecord {
    pub condition: Expression,
    pub then: Expression,
    pub otherwise: Expression,
    pub layout: FieldLayout,
}

/// How the record after `if`, `for`, `filter` or `loop` was written, for the formatter.
#[derive(Clone, Debug)]
pub struct FieldLayout {
    /// The key and the whole entry of each field that counts, in canonical order.
    pub used: Vec<(Name, Span)>,
    /// Unknown fields and all but the last of a repeated one, which are neither checked nor run.
    pub ignored: Vec<Entry>,
    pub span: Span,
}

/// The `in`, the `as` and the block of `for`, `filter` or `loop`.
#[derive(Clone, Debug)]
pub struct Iteration {
    pub input: Expression,
    pub binding: Name,
    pub body: Block,
    pub layout: FieldLayout,
}

/// A block with one name bound in it: an arm of `match`, or a `catch`.
#[derive(Clone, Debug)]
pub struct Arm {
    pub binding: Name,
    pub body: Block,
    /// From its `ok`, `err` or `catch`.
    pub span: Span,
}
