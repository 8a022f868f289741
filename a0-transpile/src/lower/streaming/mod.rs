//! The form of a program for `--slurp`, which takes its first input a batch at a time.
//!
//! A batch is an ordinary list, so most steps of a chain run on it unchanged. [`pass`] sorts the statements
//! into those before, in and after one loop over the batches, and [`steps`] says how each kind of step runs in
//! that loop. Threads each run the program up to the end of the loop, so nothing before it may have an effect.

mod first_error;
mod folds;
mod pass;
mod steps;

use super::tree::Reaches;
use crate::ir::{MAIN, Site, Variable, Variables};
use crate::lower::tree::{Expression, Node, Program, Statement};
use crate::source::stack::deeper;
use first_error::FirstError;

/// A use of the input, or of a list that is made from it, for which all its items are held at once.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Obstacle {
    pub site: Site,
    pub reason: Reason,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    /// It is no step of a chain.
    NeedsAll,
    /// It needs the result of another chain.
    NeedsResult,
    /// In a `try`, it needs a value that may fail only once an earlier step has succeeded.
    NeedsLaterValue,
    /// A tool or evidence stands in it or before it.
    Acts,
}

/// Rewrites a lowered program that has an input, and says whether that spares it any list.
pub fn stream_input(program: &mut Program) -> (bool, Vec<Obstacle>) {
    let reaches = Reaches::of(&program.functions);
    let main = &mut program.functions[MAIN];
    let input = main.parameters[0];
    let mut streamer = Streamer {
        variables: &mut program.variables,
        reaches,
        input,
        slots: 0,
        first_error: None,
        gains: false,
        obstacles: Vec::new(),
    };
    if !main.body.mentions(input) {
        return (true, Vec::new());
    }
    streamer.region(&mut main.body, true);
    (streamer.gains, streamer.obstacles)
}

struct Streamer<'a> {
    variables: &'a mut Variables,
    reaches: Reaches,
    input: Variable,
    slots: usize,
    /// That of the nearest `try` around, if its handler reads the error.
    first_error: Option<FirstError>,
    /// Whether some pass does without the list of the input.
    gains: bool,
    obstacles: Vec<Obstacle>,
}

impl Streamer<'_> {
    /// Puts a pass into `expression`, which holds all the uses of the input that can run with it.
    /// It `is_result` if the program gives its value.
    fn region(&mut self, expression: &mut Expression, is_result: bool) {
        if !deeper(|| self.inner_region(expression, is_result)) {
            *expression = pass::around(self, expression.take(), is_result);
        }
    }

    /// A chain in a branch runs only with it, and its errors belong to a `try` around it. So if all uses are
    /// in such a place, the pass goes there.
    fn inner_region(&mut self, expression: &mut Expression, is_result: bool) -> bool {
        let children = expression.children();
        let users: Vec<usize> =
            (0..children.len()).filter(|&index| children[index].mentions(self.input)).collect();
        let (Some(&first), count) = (users.first(), children.len()) else { return false };
        let before = if matches!(expression.node, Node::If(_)) { first.min(1) } else { first };
        if children[..before].iter().any(|child| self.acts(child)) {
            return false;
        }
        match (&mut expression.node, &users[..]) {
            (Node::If(parts), _) if first > 0 => {
                for &index in &users {
                    self.region(&mut parts[index], is_result);
                }
            }
            (Node::Lazy(_, sides), [1]) => self.region(&mut sides[1], is_result),
            (Node::Try(attempt), [1]) => self.region(&mut attempt.handler, is_result),
            (Node::Try(attempt), [0]) => {
                let own = attempt.handler.mentions(attempt.error).then(|| FirstError::new(self));
                let outer = std::mem::replace(&mut self.first_error, own);
                self.region(&mut attempt.body, false);
                if let Some(own) = std::mem::replace(&mut self.first_error, outer) {
                    own.hand_over(attempt, self.variables);
                }
                let leave = Statement::run(Expression::builtin("stream.leave", []));
                attempt.handler = Expression::block(vec![leave], attempt.handler.take());
            }
            (Node::Pipeline(_), _) if first > 0 => return false,
            (_, [_, _, ..]) => return false,
            (node, _) => {
                let is_result = is_result && matches!(node, Node::Block(..)) && first + 1 == count;
                return deeper(|| self.inner_region(expression.children_mut().swap_remove(first), is_result));
            }
        }
        true
    }

    /// Whether `code` may call a tool or record evidence. The calls that a pass itself puts in do not count.
    fn acts(&self, code: &Expression) -> bool {
        let reach = self.reaches.of_code(code);
        reach.calls_a_tool || reach.records_evidence
    }

    /// The number of a place for state that lasts from batch to batch.
    fn slot(&mut self) -> Expression {
        self.slots += 1;
        Expression::constant(self.slots - 1)
    }
}
