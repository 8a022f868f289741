//! The syntax tree. Operator chains are flat, so its depth is bounded by the nesting limit.

#![allow(missing_docs, reason = "only this crate reads the tree, and most fields are named by the grammar")]

use super::Span;
use super::links::Links;

/// A whole source file or macro body.
#[derive(Clone, Debug)]
pub struct Program {
    pub headers: Vec<Header>,
    pub statements: Vec<Statement>,
    /// For each `$` of a macro body, the number of its Rust value. A name that comes again has the same.
    pub embedded: Vec<usize>,
    pub span: Span,
    /// The `#` comments, in order.
    pub comments: Vec<Span>,
    pub notes: Vec<Note>,
    pub links: Links,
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
    /// A statement that was probably meant as part of the one before, as in `f(x)`, with the hint for it.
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
    Export(Vec<Name>),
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
    /// The `$` with this index: `$name` or `$(expression)`.
    Embedded(usize),
    /// `$"text {value}"`.
    Interpolation(Vec<Piece>),
    List(Vec<ListItem>),
    Record(Record),
    Variable(String),
    /// `base.a[i]?.b`, for a variable or any other primary.
    Access {
        base: Box<Expression>,
        steps: Vec<Step>,
    },
    /// The checks allow it only as an argument that takes one, and as the test of a `loop`.
    Lambda(Box<Lambda>),
    /// `source |> f { … } |> g`.
    Pipe {
        source: Box<Expression>,
        stages: Vec<Stage>,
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
    /// `if (a) { … } else if (b) { … } else { … }`, with a branch for each `if`.
    IfBlock {
        branches: Vec<Branch>,
        otherwise: Block,
    },
    For(Box<Iteration>),
    Filter(Box<Iteration>),
    /// It has `times`, the `test` of `while`, or both.
    Loop {
        iteration: Box<Iteration>,
        times: Option<Box<Expression>>,
        test: Option<Box<Expression>>,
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

#[derive(Clone, Debug)]
pub struct Entry {
    pub key: Key,
    pub value: Expression,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Key {
    /// `name: value` or `"name": value`.
    Name(Name),
    /// `[key]: value`, which only a record literal may hold.
    Computed(Box<Expression>),
    /// `...value`.
    Spread,
}

impl Entry {
    /// The key, if it is written out.
    #[must_use]
    pub fn name(&self) -> Option<&Name> {
        if let Key::Name(name) = &self.key { Some(name) } else { None }
    }

    #[must_use]
    pub fn is_named(&self, text: &str) -> bool {
        self.name().is_some_and(|name| name.text == text)
    }
}

/// `value`, or `...value`.
#[derive(Clone, Debug)]
pub struct ListItem {
    pub is_spread: bool,
    pub value: Expression,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Piece {
    /// With escapes and doubled braces decoded.
    Text(String),
    Value(Expression),
}

#[derive(Clone, Debug)]
pub struct Step {
    /// With `?.`: a `null` before this step is the value of the whole chain.
    pub is_optional: bool,
    pub selector: Selector,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Selector {
    Field(Name),
    Index(Expression),
}

impl Step {
    /// The name, if the step is a plain `.name`.
    #[must_use]
    pub fn field(&self) -> Option<&Name> {
        match &self.selector {
            Selector::Field(name) if !self.is_optional => Some(name),
            _ => None,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Lambda {
    pub parameters: Vec<Name>,
    pub body: Expression,
}

impl Expression {
    #[must_use]
    pub fn as_lambda(&self) -> Option<&Lambda> {
        if let ExpressionKind::Lambda(lambda) = &self.kind { Some(lambda) } else { None }
    }
}

/// A call in a pipe. Without braces, its arguments are empty, and so is their span.
#[derive(Clone, Debug)]
pub struct Stage {
    pub name: Name,
    pub arguments: Record,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Branch {
    pub condition: Expression,
    pub body: Block,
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
