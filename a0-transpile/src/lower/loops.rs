//! Lowering `for`, `filter` and `loop`, and any loop over a list, to a pipeline of one stage.

use super::Lowering;
use super::expressions::{add, field};
use crate::ir::{Expected, Operation, Site};
use crate::lower::tree::{Exit, Expression, Sink, Stage, Statement};
use crate::syntax::ast;

/// A list to iterate, with the error and site for anything else.
pub struct Input {
    pub list: Expression,
    pub expected: Expected,
    pub site: Site,
}

/// The start and end events of a loop over a list, and the name that they give.
pub enum Events {
    None,
    Block([&'static str; 2], Expression),
    Callback([&'static str; 2], Expression),
}

impl Lowering {
    pub(super) fn for_block(&mut self, source: &ast::Iteration, site: Site) -> Expression {
        let input = self.input(source, Expected::ForList);
        let (item, body) = self.block_binding(&source.binding, &source.body);
        let events = Events::Block(["for_start", "for_end"], Expression::constant(&source.binding.text));
        self.iterate(input, Stage::new(item, body, site), Sink::Collect, &events)
    }

    pub(super) fn filter_block(&mut self, source: &ast::Iteration, site: Site) -> Expression {
        let input = self.input(source, Expected::FilterList);
        let (item, body) = self.block_binding(&source.binding, &source.body);
        let keep = self.test(Expression::apply(Operation::Verdict, [body]), site);
        let events =
            Events::Block(["filter_start", "filter_end"], Expression::constant(&source.binding.text));
        self.iterate(
            input,
            Stage::new(item, Expression::read(item), site).keeping(keep, Exit::Never),
            Sink::Collect,
            &events,
        )
    }

    fn input(&mut self, source: &ast::Iteration, expected: Expected) -> Input {
        Input { list: self.expression(&source.input), expected, site: source.input.span.site() }
    }

    pub(super) fn loop_block(
        &mut self,
        source: &ast::Iteration,
        times: Option<&ast::Expression>,
        test: Option<&ast::Lambda>,
        site: Site,
    ) -> Expression {
        let mut statements = Vec::new();
        let mut initial = self.expression(&source.input);
        if !initial.is_inert() {
            initial = self.variables.hoist("initial", initial, &mut statements);
        }
        let mut times = times.map(|times| self.expression(times));
        let (state, body) = self.block_binding(&source.binding, &source.body);
        let mut stage = Stage::new(self.variables.add("round"), body, site);
        let tested = if self.trace { self.variables.add(&source.binding.text) } else { state };
        if let Some(test) = test {
            let result = self.lambda(test, &[tested]);
            stage = stage.keeping(self.test(result, test.body.span.site()), Exit::WhenDropped);
        }
        // No run lasts for 2^64 rounds.
        let rounds = |times: Option<Expression>| {
            Expression::apply(Operation::Times, [times.unwrap_or_else(|| Expression::constant(f64::MAX))])
                .at(site)
        };
        if !self.trace {
            return Expression::block(
                statements,
                Expression::pipeline(rounds(times), stage, Sink::Fold { state, initial }),
            );
        }
        times = times.map(|times| self.variables.hoist("times", times, &mut statements));
        statements.push(Statement::run(rounds(times.clone())));
        let data = [
            ("times", times.clone().unwrap_or_else(Expression::null)),
            ("as", Expression::constant(&source.binding.text)),
        ];
        self.event("loop_start", site, data, &mut statements);

        // The last event tells how many rounds ran, so the state counts them.
        let counting = self.variables.add("counting");
        let pair =
            |state, rounds| Expression::record(vec![("state".into(), state), ("rounds".into(), rounds)]);
        let current = Expression::read(counting);
        for (code, own) in
            stage.keep.iter_mut().map(|keep| (keep, tested)).chain([(&mut stage.output, state)])
        {
            *code = Expression::block(vec![Statement::bind(own, field(&current, "state"))], code.take());
        }
        let next = add(field(&current, "rounds"), Expression::constant(1));
        stage.output = pair(stage.output, next);
        let sink = Sink::Fold { state: counting, initial: pair(initial, Expression::constant(0)) };
        let end =
            self.variables.hoist("end", Expression::pipeline(rounds(times), stage, sink), &mut statements);
        self.event("loop_end", site, [("iterations", field(&end, "rounds"))], &mut statements);
        Expression::block(statements, field(&end, "state"))
    }

    pub(super) fn iterate(&mut self, input: Input, stage: Stage, sink: Sink, events: &Events) -> Expression {
        let items = |list| Expression::apply(Operation::Items(input.expected), [list]).at(input.site);
        let (Events::Block(names, name) | Events::Callback(names, name), true) = (events, self.trace) else {
            return Expression::pipeline(items(input.list), stage, sink);
        };
        let (site, mut statements, mut end) = (stage.site, Vec::new(), Vec::new());
        let list = self.expect("list", input.list, input.expected, input.site, &mut statements);
        let length = self.variables.hoist(
            "length",
            Expression::builtin("len", [list.clone()]).at(site),
            &mut statements,
        );
        if matches!(events, Events::Block(..)) {
            self.event(
                names[0],
                site,
                [("listLength", length.clone()), ("as", name.clone())],
                &mut statements,
            );
            self.event(names[1], site, [("iterations", length)], &mut end);
        } else {
            self.event(
                names[0],
                site,
                [("fn", name.clone()), ("listLength", length.clone())],
                &mut statements,
            );
            self.event(names[1], site, [("fn", name.clone()), ("iterations", length)], &mut end);
        }
        let result =
            self.variables.hoist("result", Expression::pipeline(items(list), stage, sink), &mut statements);
        statements.append(&mut end);
        Expression::block(statements, result)
    }
}
