//! The parts of each node, for passes that treat most nodes alike.

use super::ast::{
    Block, Expression, ExpressionKind, Key, Name, Piece, Program, Record, Selector, Statement, StatementKind,
};

/// A direct part of an expression or a statement.
#[derive(Clone, Copy)]
pub enum Child<'a> {
    Expression(&'a Expression),
    /// A block, and the names that are bound in it from its start.
    Block(&'a Block, &'a [Name]),
}

impl Program {
    /// Every statement at any depth, each before those inside it.
    pub(crate) fn all_statements(&self) -> Vec<&Statement> {
        fn gather<'a>(statements: &'a [Statement], all: &mut Vec<&'a Statement>) {
            for statement in statements {
                all.push(statement);
                inside(statement.child(), all);
            }
        }
        fn inside<'a>(node: Child<'a>, all: &mut Vec<&'a Statement>) {
            match node {
                Child::Block(block, _) => gather(&block.statements, all),
                Child::Expression(_) => node.children().into_iter().for_each(|child| inside(child, all)),
            }
        }
        let mut all = Vec::new();
        gather(&self.statements, &mut all);
        all
    }
}

impl Statement {
    pub(crate) fn child(&self) -> Child<'_> {
        match &self.kind {
            StatementKind::Function { parameters, body, .. } => Child::Block(body, parameters),
            StatementKind::Let { value, .. }
            | StatementKind::Return(value)
            | StatementKind::Expression { value, .. } => Child::Expression(value),
        }
    }
}

impl Record {
    fn values(&self) -> impl Iterator<Item = Child<'_>> {
        self.entries.iter().flat_map(|entry| {
            let key = if let Key::Computed(key) = &entry.key { Some(&**key) } else { None };
            key.into_iter().chain([&entry.value]).map(Child::Expression)
        })
    }
}

impl Expression {
    /// The parts that can run. That of a lambda is its body, where its parameters are bound.
    pub(crate) fn children(&self) -> Vec<Child<'_>> {
        use Child::Expression as Part;
        use ExpressionKind as Kind;
        let binding = |body, name| Child::Block(body, std::slice::from_ref(name));
        match &self.kind {
            Kind::Null
            | Kind::Boolean(_)
            | Kind::Number(_)
            | Kind::String(_)
            | Kind::Embedded(_)
            | Kind::Variable(_) => Vec::new(),
            Kind::Interpolation(pieces) => pieces
                .iter()
                .filter_map(|piece| if let Piece::Value(value) = piece { Some(Part(value)) } else { None })
                .collect(),
            Kind::List(items) => items.iter().map(|item| Part(&item.value)).collect(),
            Kind::Record(arguments)
            | Kind::Call { arguments, .. }
            | Kind::Tool { arguments, .. }
            | Kind::Evidence { arguments, .. } => arguments.values().collect(),
            Kind::Access { base, steps } => {
                let indexes = steps.iter().filter_map(|step| match &step.selector {
                    Selector::Field(_) => None,
                    Selector::Index(index) => Some(index),
                });
                [&**base].into_iter().chain(indexes).map(Part).collect()
            }
            Kind::Lambda(lambda) => vec![Part(&lambda.body)],
            Kind::Pipe { source, stages } => [Part(source)]
                .into_iter()
                .chain(stages.iter().flat_map(|stage| stage.arguments.values()))
                .collect(),
            Kind::Prefix { operand, .. } => vec![Part(operand)],
            Kind::Chain { first, rest } => {
                [&**first].into_iter().chain(rest.iter().map(|link| &link.operand)).map(Part).collect()
            }
            Kind::InRange(test) => vec![Part(&test.value), Part(&test.from), Part(&test.to)],
            Kind::Conditional { arms, otherwise } => arms
                .iter()
                .flat_map(|arm| [&arm.condition, &arm.then])
                .chain([&**otherwise])
                .map(Part)
                .collect(),
            Kind::IfRecord(form) => vec![Part(&form.condition), Part(&form.then), Part(&form.otherwise)],
            Kind::IfBlock { branches, otherwise } => branches
                .iter()
                .flat_map(|branch| [Part(&branch.condition), Child::Block(&branch.body, &[])])
                .chain([Child::Block(otherwise, &[])])
                .collect(),
            Kind::For(each) | Kind::Filter(each) => {
                vec![Part(&each.input), binding(&each.body, &each.binding)]
            }
            Kind::Loop { iteration: each, times, test } => {
                let fields = [Some(&each.input), times.as_deref(), test.as_deref()];
                fields.into_iter().flatten().map(Part).chain([binding(&each.body, &each.binding)]).collect()
            }
            Kind::Match { subject, ok, err } => {
                vec![Part(subject), binding(&ok.body, &ok.binding), binding(&err.body, &err.binding)]
            }
            Kind::Try { body, catch } => vec![Child::Block(body, &[]), binding(&catch.body, &catch.binding)],
        }
    }
}

impl<'a> Child<'a> {
    pub fn children(self) -> Vec<Child<'a>> {
        match self {
            Self::Expression(expression) => expression.children(),
            Self::Block(block, _) => block.statements.iter().map(Statement::child).collect(),
        }
    }
}
