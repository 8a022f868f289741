//! The grammar, as chumsky parsers over token kinds.
//!
//! The next tokens always decide which rule applies, and a rule that has begun never backtracks. So
//! parsing takes linear time, and an error is reported at the token that caused it.

mod brackets;
mod combinators;
mod context;
mod explain;
mod expressions;
mod forms;
pub mod habits;
mod operands;
pub mod precedence;
#[cfg(feature = "cli")]
pub mod repair;
mod statements;

use super::Child;
use super::ast::{Block, Expression, ExpressionKind, Program, Record};
use super::links::Links;
use super::token::{self, Kind, Token};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::stack;
use chumsky::prelude::*;
use combinators::Rule;
use context::Context;

/// The most chain links, branches, steps and stages along one path down the tree. Each is a level for the back end.
const MOST_LINKS: usize = 10_000;

/// The rules that the others recurse into.
struct Grammar<'a> {
    context: &'a Context,
    expression: Rule<'a, Expression>,
    record: Rule<'a, Record>,
    /// A record without computed keys.
    arguments: Rule<'a, Record>,
    block: Rule<'a, Block>,
}

impl<'a> Grammar<'a> {
    fn new(context: &'a Context, expression: Rule<'a, Expression>) -> Self {
        let record = expressions::record(context, expression.clone());
        let arguments =
            record.clone().map(|record| expressions::without_computed_keys(context, record)).boxed();
        let block = statements::block(context, &expression);
        Self { context, expression, record, arguments, block }
    }
}

pub fn parse(tokens: Vec<Token>) -> Result<Program, Vec<Diagnostic>> {
    let (program, errors) = parse_past_errors(token::pair_question_marks(tokens));
    if errors.is_empty() { Ok(program) } else { Err(errors) }
}

/// The statements that can be read from paired tokens, and the errors of the others.
pub fn parse_past_errors(tokens: Vec<Token>) -> (Program, Vec<Diagnostic>) {
    stack::with_room(|| {
        let context = Context::new(tokens);
        let (headers, statements) = run(&context).unwrap_or_default();
        let (embedded, span) =
            ((0..context.embedded_before(context.kinds.len())).collect(), context.whole_span());
        let (notes, mut errors) = context.finish();
        if errors.is_empty() {
            let refusal = statements.iter().find_map(|statement| overlong(statement.child(), 0));
            errors.extend(refusal.map(|refusal| refusal.with_hint("split it with `let`")));
        }
        let (comments, links) = (Vec::new(), Links::default());
        (Program { headers, statements, embedded, span, comments, notes, links }, errors)
    })
}

fn run(context: &Context) -> Option<statements::Parts> {
    let expression = recursive(|expression| Grammar::new(context, expression.boxed()).any_expression());
    let program = Grammar::new(context, expression.boxed()).program().then_ignore(just(Kind::End));
    let (parts, failures) = program.parse(&context.kinds).into_output_errors();
    for failure in failures {
        context.fail(failure, 0);
    }
    parts
}

fn overlong(node: Child<'_>, mut links: usize) -> Option<Diagnostic> {
    if let Child::Expression(expression) = node {
        links += match &expression.kind {
            ExpressionKind::Chain { rest, .. } => rest.len(),
            ExpressionKind::Conditional { arms, .. } => arms.len(),
            ExpressionKind::Access { steps, .. } => steps.len(),
            ExpressionKind::Pipe { stages, .. } => stages.len(),
            ExpressionKind::IfBlock { branches, .. } => branches.len() - 1,
            _ => 0,
        };
        if links > MOST_LINKS {
            let message = format!("this expression chains more than {MOST_LINKS} operators and fields");
            return Some(Diagnostic::new(Code::Limit, expression.span, message));
        }
    }
    node.children().into_iter().find_map(|child| overlong(child, links))
}
