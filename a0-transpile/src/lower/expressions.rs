//! Lowering each form of expression.

use super::Lowering;
use crate::builtins::Kinds;
use crate::ir::{Arithmetic, Expected, Fault, Operation, Site};
use crate::lower::tree::{Expression, Node, Statement, Try};
use crate::source::stack::deeper;
use crate::syntax::ast::{self, ExpressionKind, PrefixOperator};
use a0_runtime::Value;

impl Lowering {
    pub(super) fn expression(&mut self, source: &ast::Expression) -> Expression {
        let imported = self.with_imported_variable(source);
        deeper(|| self.form(imported.as_ref().unwrap_or(source)))
    }

    fn form(&mut self, source: &ast::Expression) -> Expression {
        let site = source.span.site();
        match &source.kind {
            // A lambda is lowered by the call that takes it.
            ExpressionKind::Null | ExpressionKind::Lambda(_) => Expression::null(),
            ExpressionKind::Boolean(value) => Expression::constant(*value),
            ExpressionKind::Number(text) => number(text),
            ExpressionKind::String(text) => Expression::constant(text),
            ExpressionKind::Embedded(index) => Expression::read(self.embedded[*index]),
            ExpressionKind::Interpolation(pieces) => self.interpolation(pieces, site),
            ExpressionKind::List(items) => self.list(items, site),
            ExpressionKind::Record(record) => self.record(record),
            ExpressionKind::Variable(name) => {
                Expression::read(self.bound.get(name).expect("the checks found every variable")).at(site)
            }
            ExpressionKind::Access { base, steps } => {
                let base = self.expression(base);
                self.steps(base, steps, site)
            }
            ExpressionKind::Call { name, arguments } => self.call(&name.text, arguments, None, site),
            ExpressionKind::Pipe { source, stages } => {
                stages.iter().fold(self.expression(source), |piped, stage| {
                    self.call(&stage.name.text, &stage.arguments, Some(piped), stage.span.site())
                })
            }
            ExpressionKind::Tool { name, arguments, .. } => self.tool(&name.text, arguments, site),
            ExpressionKind::Evidence { fatal, arguments } => self.evidence(*fatal, arguments, site),
            ExpressionKind::Prefix { operator: PrefixOperator::Negate, operand } => match &operand.kind {
                // A sign on a literal is not arithmetic, so a 64-bit integer stays exact. With
                // parentheses between them, the spans end apart.
                ExpressionKind::Number(text) if operand.span.ends_with(source.span) => {
                    number(&format!("-{text}"))
                }
                _ => Expression::apply(Operation::Negate, [self.expression(operand)]).at(site),
            },
            ExpressionKind::Prefix { operator: PrefixOperator::Not, operand } => {
                Expression::apply(Operation::Not, [self.condition(operand)])
            }
            ExpressionKind::Prefix { operator: PrefixOperator::Truthy, operand } => self.condition(operand),
            ExpressionKind::Chain { first, rest } => self.chain(first, rest, site),
            ExpressionKind::InRange(range) => self.in_range(range, site),
            ExpressionKind::Conditional { arms, otherwise } => {
                let arms: Vec<_> = arms
                    .iter()
                    .map(|arm| (self.condition(&arm.condition), self.expression(&arm.then)))
                    .collect();
                choices(arms, self.expression(otherwise))
            }
            ExpressionKind::IfRecord(form) => Expression::choice(
                self.condition(&form.condition),
                self.expression(&form.then),
                self.expression(&form.otherwise),
            ),
            ExpressionKind::IfBlock { branches, otherwise } => {
                let arms = branches
                    .iter()
                    .map(|branch| (self.condition(&branch.condition), self.block(&branch.body)))
                    .collect();
                choices(arms, self.block(otherwise))
            }
            ExpressionKind::For(iteration) => self.for_block(iteration, site),
            ExpressionKind::Filter(iteration) => self.filter_block(iteration, site),
            ExpressionKind::Loop { iteration, times, test } => self.loop_block(
                iteration,
                times.as_deref(),
                test.as_deref().and_then(ast::Expression::as_lambda),
                site,
            ),
            ExpressionKind::Match { subject, ok, err } => {
                self.match_form(subject, [("ok", ok), ("err", err)], site)
            }
            ExpressionKind::Try { body, catch } => {
                let body = self.block(body);
                let (error, handler) = self.block_binding(&catch.binding, &catch.body);
                Expression::new(Node::Try(Box::new(Try { body, error, handler })))
            }
        }
    }

    fn interpolation(&mut self, pieces: &[ast::Piece], site: Site) -> Expression {
        let parts = pieces.iter().map(|piece| match piece {
            ast::Piece::Text(text) => Expression::constant(text),
            ast::Piece::Value(value) => self.expression(value),
        });
        Expression::builtin("str.concat", [Expression::list(parts.collect())]).at(site)
    }

    /// `value` followed by `steps`. After a `?.` on `null`, none of the rest runs.
    fn steps(&mut self, mut value: Expression, steps: &[ast::Step], site: Site) -> Expression {
        let mut guards = Vec::new();
        for step in steps {
            if step.is_optional {
                let mut statements = Vec::new();
                value = self.variables.hoist("present", value, &mut statements);
                guards.push((statements, is_null(value.clone())));
            }
            value = match &step.selector {
                ast::Selector::Field(name) => {
                    Expression::apply(Operation::Field(name.text.as_str().into()), [value])
                }
                ast::Selector::Index(index) => {
                    Expression::apply(Operation::At, [value, self.expression(index)])
                }
            }
            .at(site);
        }
        guards.into_iter().rev().fold(value, |rest, (statements, is_null)| {
            Expression::block(statements, Expression::choice(is_null, Expression::null(), rest))
        })
    }

    fn match_form(
        &mut self,
        subject: &ast::Expression,
        arms: [(&str, &ast::Arm); 2],
        site: Site,
    ) -> Expression {
        let mut statements = Vec::new();
        let subject_site = subject.span.site();
        let subject = self.expression(subject);
        let subject = self.expect("subject", subject, Expected::MatchSubject, subject_site, &mut statements);
        let arms = arms.map(|(key, arm)| {
            let (variable, body) = self.block_binding(&arm.binding, &arm.body);
            let value = Expression::apply(Operation::Arm(key.into()), [subject.clone()]);
            let body = Expression::block(vec![Statement::bind(variable, value)], body);
            let present = Expression::apply(Operation::HasKey(key.into()), [subject.clone()]);
            (
                present,
                self.between(["match_start", "match_end"], site, ("arm", Expression::constant(key)), body),
            )
        });
        Expression::block(statements, choices(arms.into(), fail(Fault::NoArm, subject, subject_site)))
    }

    /// Runs `value` and checks its kind, and returns a way to read it.
    pub(super) fn expect(
        &mut self,
        name: &str,
        value: Expression,
        expected: Expected,
        site: Site,
        statements: &mut Vec<Statement>,
    ) -> Expression {
        let value = self.variables.hoist(name, value, statements);
        statements
            .push(Statement::run(Expression::apply(Operation::Expect(expected), [value.clone()]).at(site)));
        value
    }
}

/// The result of the first arm whose condition holds.
pub fn choices(arms: Vec<(Expression, Expression)>, otherwise: Expression) -> Expression {
    arms.into_iter()
        .rev()
        .fold(otherwise, |otherwise, (condition, then)| Expression::choice(condition, then, otherwise))
}

/// `+` of what is known to be two numbers.
pub fn add(left: Expression, right: Expression) -> Expression {
    Expression::apply(Operation::Arithmetic(Arithmetic::Add), [left, right])
}

/// The field of a record, and `null` for anything else.
pub fn field(record: &Expression, key: &str) -> Expression {
    Expression::apply(Operation::Lookup(key.into()), [record.clone()])
}

pub fn is_null(value: Expression) -> Expression {
    Expression::apply(Operation::HasKind(Kinds::NULL), [value])
}

pub fn fail(fault: Fault, culprit: Expression, site: Site) -> Expression {
    Expression::apply(Operation::Fail(fault), [culprit]).at(site)
}

fn number(text: &str) -> Expression {
    // Zero goes by the double, which keeps its sign.
    let exact = text.parse::<u64>().map(Value::from).or_else(|_| text.parse::<i64>().map(Value::from));
    let exact = exact.ok().filter(Value::is_truthy);
    Expression::constant(exact.unwrap_or_else(|| text.parse().unwrap_or(f64::NAN).into()))
}
