//! Sorts the statements of a region into those before, in and after the loop over the batches.

use super::steps::{self, Step};
use super::{Obstacle, Reason, Streamer};
use crate::ir::{Operation, Site, Variable};
use crate::lower::tree::{Exit, Expression, Node, Sink, Stage, Statement, Summary};
use crate::source::stack::deeper;
use std::collections::{HashMap, HashSet};

/// `region`, with one pass over the input in it.
pub fn around(streamer: &mut Streamer<'_>, mut region: Expression, is_result: bool) -> Expression {
    let (input, batch) = (streamer.input, streamer.variables.add("batch"));
    region.rename(&HashMap::from([(input, batch)]));
    // The input is named, so that what is read of a batch counts as read of it.
    let body = vec![Statement::bind(batch, Expression::builtin("stream.batch", [Expression::read(input)]))];
    let mut pass = Pass {
        streamer,
        streams: HashMap::from([(batch, batch)]),
        results: HashSet::new(),
        wholes: HashMap::new(),
        before: Vec::new(),
        body,
        guards: Vec::new(),
        after: Vec::new(),
        has_acted: false,
    };
    let result = pass.flattened(region);
    let mut result = pass.hoisted(result);
    if let Node::Read(list) = result.node
        && is_result
        && !pass.has_acted
        && pass.streams.contains_key(&list)
    {
        result = pass.collected("stream.print", list);
    }
    pass.build_lists(&mut result, Reason::NeedsAll);
    pass.streamer.gains |= !pass.wholes.contains_key(&batch);
    pass.finish(result)
}

struct Pass<'a, 'program> {
    streamer: &'a mut Streamer<'program>,
    /// The variables that hold a batch's share of a list, each with the first name of that list.
    streams: HashMap<Variable, Variable>,
    /// The variables that can be bound only after the loop.
    results: HashSet<Variable>,
    /// For each list that must be built after all, the variable that holds it.
    wholes: HashMap<Variable, Variable>,
    before: Vec<Statement>,
    body: Vec<Statement>,
    /// Where each step starts in `body`, and whether it may not end, if a `catch` reads its error.
    guards: Vec<(usize, bool)>,
    /// Each with whether it could as well run before the loop. It does if a later step turns up.
    after: Vec<(Statement, bool)>,
    has_acted: bool,
}

impl Pass<'_, '_> {
    fn streams_in(&self, expression: &Expression) -> Vec<Variable> {
        Summary::of(expression).free().filter(|variable| self.streams.contains_key(variable)).collect()
    }

    /// What is left of `expression` when the parts of it that always run have become statements.
    fn flattened(&mut self, mut expression: Expression) -> Expression {
        if self.streams_in(&expression).is_empty() {
            return expression;
        }
        let parts: Vec<&mut Expression> = match &mut expression.node {
            Node::Block(statements, result) => {
                for Statement { variable, value } in std::mem::take(statements) {
                    let value = deeper(|| self.flattened(value));
                    self.place(Statement { variable, value });
                }
                return deeper(|| self.flattened(result.take()));
            }
            Node::Apply(_, operands) => operands.iter_mut().collect(),
            Node::If(parts) => vec![&mut parts[0]],
            Node::Lazy(_, sides) => vec![&mut sides[0]],
            Node::Pipeline(pipeline) => {
                let initial =
                    if let Sink::Fold { initial, .. } = &mut pipeline.sink { Some(initial) } else { None };
                pipeline.source.children_mut().into_iter().chain(initial).collect()
            }
            Node::Constant(_) | Node::Read(_) | Node::Try(_) => Vec::new(),
        };
        for part in parts {
            let value = deeper(|| self.flattened(part.take()));
            *part = self.hoisted(value);
        }
        expression
    }

    fn hoisted(&mut self, value: Expression) -> Expression {
        if matches!(value.node, Node::Constant(_) | Node::Read(_)) {
            return value;
        }
        let variable = self.streamer.variables.add("part");
        self.place(Statement::bind(variable, value));
        Expression::read(variable)
    }

    fn place(&mut self, Statement { variable, mut value }: Statement) {
        self.has_acted |= self.streamer.acts(&value);
        let needs_result = Summary::of(&value).free().any(|free| self.results.contains(&free));
        let is_stream = |variable: Variable| self.streams.contains_key(&variable);
        let reason = match steps::classify(&value, &is_stream) {
            // Another name for a list costs nothing, wherever it stands.
            Some(Step::Alias(list)) => {
                let variable = variable.unwrap_or_else(|| self.streamer.variables.add("unused"));
                self.streams.insert(variable, self.streams[&list]);
                return self.body.push(Statement::bind(variable, Expression::read(list)));
            }
            Some(Step::Check) => return self.body.push(Statement::run(value)),
            Some(_) if self.has_acted => Reason::Acts,
            Some(_) if needs_result && self.streamer.first_error.is_some() => Reason::NeedsLaterValue,
            Some(_) if needs_result => Reason::NeedsResult,
            Some(step) => return self.add_step(step, variable, value),
            None => Reason::NeedsAll,
        };
        // A `catch` would see it fail ahead of the statements that it passes.
        let stays = self.streamer.first_error.is_some()
            && !value.is_inert()
            && self.after.iter().any(|(_, is_free)| !is_free);
        let is_free = !self.build_lists(&mut value, reason) && !needs_result && !self.has_acted && !stays;
        self.results.extend(variable.filter(|_| !is_free));
        self.after.push((Statement { variable, value }, is_free));
    }

    fn add_step(&mut self, step: Step, variable: Option<Variable>, value: Expression) {
        self.before
            .extend(self.after.extract_if(.., |(_, is_free)| *is_free).map(|(statement, _)| statement));
        if steps::holds_items(&value) {
            self.note(&value, Reason::NeedsAll);
        }
        if let Some(first_error) = &self.streamer.first_error {
            self.after.push((first_error.raise(self.guards.len(), self.streamer.variables), false));
            self.guards.push((self.body.len(), self.streamer.reaches.of_code(&value).may_not_end));
        }
        let variable = variable.unwrap_or_else(|| self.streamer.variables.add("unused"));
        if matches!(step, Step::Stage | Step::Ordered(_)) {
            self.streams.insert(variable, variable);
            let value = steps::stage(self.streamer, step, value);
            self.body.push(Statement::bind(variable, value));
        } else {
            let result = steps::sink(self.streamer, step, value, &mut self.body);
            self.results.insert(variable);
            self.after.push((Statement::bind(variable, result), false));
        }
    }

    /// Makes `expression` read the whole of each list that it names, and says whether it names any.
    fn build_lists(&mut self, expression: &mut Expression, reason: Reason) -> bool {
        let lists = self.streams_in(expression);
        for &list in &lists {
            let mut user = &*expression;
            expression.walk(&mut |inner| {
                if inner.site != Site::default()
                    && inner.mentions(list)
                    && !matches!(inner.node, Node::Read(_))
                {
                    user = inner;
                }
            });
            self.note(user, reason);
            let first_name = self.streams[&list];
            if !self.wholes.contains_key(&first_name) {
                let (whole, value) =
                    (self.streamer.variables.add("whole"), self.collected("stream.collect", first_name));
                self.wholes.insert(first_name, whole);
                self.after.push((Statement::bind(whole, value), false));
            }
            expression.rename(&HashMap::from([(list, self.wholes[&first_name])]));
        }
        !lists.is_empty()
    }

    /// Hands each batch of `list` to `function`, and gives what is left of them after the loop.
    fn collected(&mut self, function: &str, list: Variable) -> Expression {
        let slot = self.streamer.slot();
        self.body.push(Statement::run(Expression::builtin(function, [slot.clone(), Expression::read(list)])));
        Expression::builtin("stream.collected", [slot])
    }

    fn note(&mut self, user: &Expression, reason: Reason) {
        let site = if let Node::Pipeline(pipeline) = &user.node { pipeline.stage.site } else { user.site };
        if self.streamer.obstacles.iter().all(|obstacle| obstacle.site != site) {
            self.streamer.obstacles.push(Obstacle { site, reason });
        }
    }

    fn finish(mut self, result: Expression) -> Expression {
        if let Some(first_error) = &self.streamer.first_error {
            for (step, &(start, may_not_end)) in self.guards.iter().enumerate().rev() {
                let statements = self.body.split_off(start);
                self.body.push(first_error.guard(step, statements, may_not_end, self.streamer.variables));
            }
        }
        let [round, state] = ["round", "pass"].map(|name| self.streamer.variables.add(name));
        let stage = Stage::new(round, Expression::block(self.body, Expression::read(state)), Site::default());
        let stage = Stage {
            counted: false,
            ..stage.keeping(Expression::builtin("stream.advance", []), Exit::WhenDropped)
        };
        let rounds = Expression::apply(Operation::Times, [Expression::constant(f64::MAX)]);
        let mut statements = self.before;
        statements.push(Statement::run(Expression::pipeline(
            rounds,
            stage,
            Sink::Fold { state, initial: Expression::null() },
        )));
        statements.extend(self.after.into_iter().map(|(statement, _)| statement));
        Expression::block(statements, result)
    }
}
