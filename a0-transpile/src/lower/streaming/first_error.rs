//! Gives a `catch` the error that it would get without streaming.
//!
//! Without streaming, each step goes through all the items before the next one starts. So the first step that
//! fails decides, even if a later one fails on an earlier batch. The pass therefore only notes an error, and goes
//! on. After the pass, the error of the earliest step is raised where that step's statement stood.

use super::Streamer;
use crate::ir::{Comparison, Expected, Operation, Variables};
use crate::lower::tree::{Expression, Node, Statement, Try};

/// The slots of one `try`.
#[derive(Clone)]
pub struct FirstError {
    /// The number of the earliest step that has failed.
    step: Expression,
    /// What `catch` makes of its first error.
    noted: Expression,
    /// The same, once it is raised.
    raised: Expression,
}

fn resume(slot: &Expression, initial: Expression) -> Expression {
    Expression::builtin("stream.resume", [slot.clone(), initial])
}

fn suspend(slot: &Expression, state: Expression) -> Statement {
    Statement::run(Expression::builtin("stream.suspend", [slot.clone(), state]))
}

fn only(statements: Vec<Statement>) -> Expression {
    Expression::block(statements, Expression::null())
}

impl FirstError {
    pub fn new(streamer: &mut Streamer<'_>) -> Self {
        Self { step: streamer.slot(), noted: streamer.slot(), raised: streamer.slot() }
    }

    /// Whether the step of this number or an earlier one has failed.
    fn has_failed(&self, step: usize, variables: &mut Variables) -> Expression {
        let mut statements = Vec::new();
        let first =
            variables.hoist("failed", resume(&self.step, Expression::constant(f64::MAX)), &mut statements);
        statements.push(suspend(&self.step, first.clone()));
        let test = Expression::apply(
            Operation::Compare(Comparison::LessOrEqual),
            [first, Expression::constant(step)],
        );
        Expression::block(statements, test)
    }

    /// Runs the statements of a step and of all later ones, and notes the step's error.
    /// A step that `may_not_end` waits to hear that no earlier batch has failed.
    pub fn guard(
        &self,
        step: usize,
        statements: Vec<Statement>,
        may_not_end: bool,
        variables: &mut Variables,
    ) -> Statement {
        let error = variables.add("error");
        let note = vec![
            suspend(&self.step, Expression::constant(step)),
            suspend(&self.noted, Expression::read(error)),
        ];
        let handler = Expression::choice(self.has_failed(step, variables), Expression::null(), only(note));
        let attempt = Expression::new(Node::Try(Box::new(Try { body: only(statements), error, handler })));
        Statement::run(if may_not_end {
            Expression::choice(self.has_failed(step, variables), Expression::null(), attempt)
        } else {
            attempt
        })
    }

    /// Fails if the step has. Any error will do, since the handler takes the noted one in its place.
    pub fn raise(&self, step: usize, variables: &mut Variables) -> Statement {
        let fail = Expression::apply(Operation::Expect(Expected::ForList), [Expression::null()]);
        let raise =
            vec![suspend(&self.raised, resume(&self.noted, Expression::null())), Statement::run(fail)];
        Statement::run(Expression::choice(self.has_failed(step, variables), only(raise), Expression::null()))
    }

    /// Makes the handler of `attempt` see an error that was raised.
    pub fn hand_over(&self, attempt: &mut Try, variables: &mut Variables) {
        let caught = variables.add("caught");
        let error = std::mem::replace(&mut attempt.error, caught);
        let taken = Statement::bind(error, resume(&self.raised, Expression::read(caught)));
        attempt.handler = Expression::block(vec![taken], attempt.handler.take());
    }
}
