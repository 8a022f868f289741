//! Expressions.

use crate::ir::{Key, Operation, Site, Variable};
use a0_runtime::Value;

#[derive(Clone, Debug)]
pub struct Expression {
    pub node: Node,
    /// Where an error of this expression is reported.
    pub site: Site,
}

#[derive(Clone, Debug)]
pub enum Node {
    Constant(Value),
    Read(Variable),
    Block(Vec<Statement>, Box<Expression>),
    /// A boolean, and the two branches.
    If(Box<[Expression; 3]>),
    Lazy(Lazy, Box<[Expression; 2]>),
    Try(Box<Try>),
    Pipeline(Box<Pipeline>),
    /// Runs the operands from left to right, then the operation.
    Apply(Operation, Vec<Expression>),
}

#[derive(Clone, Debug)]
pub struct Statement {
    pub variable: Option<Variable>,
    pub value: Expression,
}

/// An operator that may skip its right side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lazy {
    And,
    Or,
    Coalesce,
}

#[derive(Clone, Debug)]
pub struct Try {
    pub body: Expression,
    pub error: Variable,
    pub handler: Expression,
}

/// Any loop.
#[derive(Clone, Debug)]
pub struct Pipeline {
    /// An operation that gives the items.
    pub source: Expression,
    pub stage: Stage,
    pub sink: Sink,
}

#[derive(Clone, Debug)]
pub struct Stage {
    pub item: Variable,
    /// A boolean. The item goes no further if it is false.
    pub keep: Option<Expression>,
    /// What the sink gets.
    pub output: Expression,
    pub site: Site,
    /// Whether its rounds count towards `maxIterations`.
    pub counted: bool,
    pub exit: Exit,
}

/// When a stage ends its loop before the items do. Only that of a fold may.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    Never,
    /// At the first item that it does not keep.
    WhenDropped,
    /// After the first item that it keeps.
    WhenKept,
}

impl Stage {
    /// A stage that keeps every item, and whose rounds count.
    pub fn new(item: Variable, output: Expression, site: Site) -> Self {
        Self { item, keep: None, output, site, counted: true, exit: Exit::Never }
    }

    #[must_use]
    pub fn keeping(self, keep: Expression, exit: Exit) -> Self {
        Self { keep: Some(keep), exit, ..self }
    }
}

#[derive(Clone, Debug)]
pub enum Sink {
    /// Makes a list of the outputs.
    Collect,
    /// Each output replaces `state`, which starts as `initial` after the source has run.
    Fold { state: Variable, initial: Expression },
}

impl Statement {
    pub fn bind(variable: Variable, value: Expression) -> Self {
        Self { variable: Some(variable), value }
    }

    pub fn run(value: Expression) -> Self {
        Self { variable: None, value }
    }
}

impl Expression {
    pub fn new(node: Node) -> Self {
        Self { node, site: Site::default() }
    }

    pub fn constant(value: impl Into<Value>) -> Self {
        Self::new(Node::Constant(value.into()))
    }

    pub fn null() -> Self {
        Self::constant(Value::NULL)
    }

    pub fn read(variable: Variable) -> Self {
        Self::new(Node::Read(variable))
    }

    pub fn apply(operation: Operation, operands: impl Into<Vec<Self>>) -> Self {
        Self::new(Node::Apply(operation, operands.into()))
    }

    /// A call of a function of the standard library, or of a step of one.
    pub fn builtin(name: &str, operands: impl Into<Vec<Self>>) -> Self {
        Self::apply(Operation::builtin(name), operands)
    }

    pub fn pipeline(source: Self, stage: Stage, sink: Sink) -> Self {
        Self::new(Node::Pipeline(Box::new(Pipeline { source, stage, sink })))
    }

    /// A list, which is a constant if its items are.
    pub fn list(items: Vec<Self>) -> Self {
        match items.iter().map(Self::as_constant).collect::<Option<Value>>() {
            Some(list) => Self::constant(list),
            None => Self::apply(Operation::List, items),
        }
    }

    /// A record of distinct keys, which is a constant if its values are.
    pub fn record(fields: Vec<(Key, Self)>) -> Self {
        let constants = fields.iter().map(|(key, value)| Some((key, value.as_constant()?)));
        if let Some(record) = constants.collect::<Option<Value>>() {
            return Self::constant(record);
        }
        let (keys, values): (Vec<_>, Vec<_>) = fields.into_iter().unzip();
        Self::apply(Operation::Record(keys.into()), values)
    }

    /// `statements`, then `result`.
    pub fn block(mut statements: Vec<Statement>, result: Self) -> Self {
        if let Node::Read(variable) = result.node
            && let Some(last) = statements.pop_if(|last| last.variable == Some(variable))
        {
            return Self::block(statements, last.value);
        }
        if statements.is_empty() {
            return result;
        }
        let result = match result.node {
            Node::Block(more, result) => {
                statements.extend(more);
                result
            }
            _ => Box::new(result),
        };
        Self::new(Node::Block(statements, result))
    }

    pub fn choice(condition: Self, then: Self, otherwise: Self) -> Self {
        Self::new(Node::If(Box::new([condition, then, otherwise])))
    }

    pub fn lazy(operator: Lazy, left: Self, right: Self) -> Self {
        Self::new(Node::Lazy(operator, Box::new([left, right])))
    }

    #[must_use]
    pub fn at(mut self, site: Site) -> Self {
        self.site = site;
        self
    }

    /// The statements of a block and its result. Anything else is a block without statements.
    pub fn into_block(self) -> (Vec<Statement>, Self) {
        match self.node {
            Node::Block(statements, result) => (statements, *result),
            _ => (Vec::new(), self),
        }
    }

    /// Moves the expression out, and leaves `null`.
    pub fn take(&mut self) -> Self {
        std::mem::replace(self, Self::null())
    }

    pub fn as_constant(&self) -> Option<&Value> {
        match &self.node {
            Node::Constant(value) => Some(value),
            _ => None,
        }
    }

    pub fn as_text(&self) -> Option<&str> {
        self.as_constant()?.as_str()
    }

    /// What gives the value of a block, however nested. Anything else gives its own.
    pub fn tail(&self) -> &Self {
        if let Node::Block(_, result) = &self.node { result.tail() } else { self }
    }

    /// The statements that run first and the expression after them, without a `let` that only names that.
    pub fn flattened(&self) -> (Vec<&Statement>, &Self) {
        let (mut statements, mut result) = (Vec::<&Statement>::new(), self);
        loop {
            match &result.node {
                Node::Block(more, inner) => {
                    statements.extend(more);
                    result = inner;
                }
                Node::Read(read)
                    if let Some(last) = statements.pop_if(|last| last.variable == Some(*read)) =>
                {
                    result = &last.value;
                }
                _ => return (statements, result),
            }
        }
    }

    /// The operands, if this applies the standard library function `name`.
    pub fn as_builtin(&self, name: &str) -> Option<&[Self]> {
        match &self.node {
            Node::Apply(Operation::Builtin(function), operands) if function.name == name => Some(operands),
            _ => None,
        }
    }

    /// Whether it costs nothing and cannot fail, so that it may run at any time and any number of times.
    pub fn is_trivial(&self) -> bool {
        matches!(self.node, Node::Constant(_) | Node::Read(_))
    }

    /// Whether it only puts trivial values together, so that nothing can tell when or if it runs.
    pub fn is_inert(&self) -> bool {
        match &self.node {
            Node::Apply(Operation::List | Operation::Record(_), operands) => {
                operands.iter().all(Self::is_inert)
            }
            _ => self.is_trivial(),
        }
    }
}
