//! Lowering every loop to a pipeline of one stage.

use super::Lowering;
use super::expressions::{choices, fail};
use crate::builtins::Kinds;
use crate::ir::{
    Expected, Expression, Fault, FunctionId, Lazy, Node, Operation, Pipeline, Sink, Site, Stage, Statement,
    Variable,
};
use crate::syntax::ast;

/// A list to iterate, with the error and site for anything else.
#[derive(Clone)]
struct Input {
    list: Expression,
    expected: Expected,
    site: Site,
}

/// The start and end events of a loop over a list, and what they say besides its length.
enum Events<'a> {
    None,
    Block([&'static str; 2], &'a str),
    Callback([&'static str; 2], FunctionId),
}

fn stage(item: Variable, keep: Option<Expression>, output: Expression, site: Site) -> Stage {
    Stage { item, keep, output, site, counted: true, waits: false }
}

fn pipeline(source: Expression, stage: Stage, sink: Sink) -> Expression {
    Expression::new(Node::Pipeline(Box::new(Pipeline { source, stages: vec![stage], sink })))
}

impl Lowering {
    pub(super) fn for_block(&mut self, source: &ast::Iteration, site: Site) -> Expression {
        let input = Input {
            list: self.expression(&source.input),
            expected: Expected::ForList,
            site: source.input.span.site(),
        };
        let (item, body) = self.block_binding(&source.binding, &source.body);
        let events = Events::Block(["for_start", "for_end"], &source.binding.text);
        self.iterate(input, stage(item, None, body, site), Sink::Collect, &events)
    }

    pub(super) fn filter_block(&mut self, source: &ast::Iteration, site: Site) -> Expression {
        let input = Input {
            list: self.expression(&source.input),
            expected: Expected::FilterList,
            site: source.input.span.site(),
        };
        let (item, body) = self.block_binding(&source.binding, &source.body);
        let stage = self.passing(item, body, site);
        self.iterate(
            input,
            stage,
            Sink::Collect,
            &Events::Block(["filter_start", "filter_end"], &source.binding.text),
        )
    }

    pub(super) fn loop_block(
        &mut self,
        source: &ast::Iteration,
        times: &ast::Expression,
        site: Site,
    ) -> Expression {
        let mut statements = Vec::new();
        let mut initial = self.expression(&source.input);
        if !initial.is_inert() {
            initial = self.variables.hoist("initial", initial, &mut statements);
        }
        let mut times = self.expression(times);
        let (state, body) = self.block_binding(&source.binding, &source.body);
        let stage = stage(self.variables.add("round"), None, body, site);
        let rounds = |times| Expression::apply(Operation::Times, [times]).at(site);
        if !self.trace {
            return Expression::block(
                statements,
                pipeline(rounds(times), stage, Sink::Fold { state, initial }),
            );
        }
        times = self.variables.hoist("times", times, &mut statements);
        statements.push(Statement::run(rounds(times.clone())));
        self.event(
            "loop_start",
            site,
            [("times", times.clone()), ("as", Expression::constant(&source.binding.text))],
            &mut statements,
        );
        let result = self.variables.hoist(
            "result",
            pipeline(rounds(times.clone()), stage, Sink::Fold { state, initial }),
            &mut statements,
        );
        self.event("loop_end", site, [("iterations", times)], &mut statements);
        Expression::block(statements, result)
    }

    pub(super) fn map_call(&mut self, list: Expression, callback: &Expression, site: Site) -> Expression {
        self.with_callback(
            Input { list, expected: Expected::MapList, site },
            callback,
            |this, input, function| {
                let (item, call) = this.call_with_item(function, site);
                this.iterate(
                    input,
                    stage(item, None, call, site),
                    Sink::Collect,
                    &Events::Callback(["map_start", "map_end"], function),
                )
            },
        )
    }

    pub(super) fn reduce_call(
        &mut self,
        list: Expression,
        callback: &Expression,
        initial: Expression,
        site: Site,
    ) -> Expression {
        self.with_callback(
            Input { list, expected: Expected::ReduceList, site },
            callback,
            move |this, input, function| {
                let [state, item] = if let [state, item] = &*this.signatures[function].clone() {
                    [state, item].map(|name| this.variables.add(name))
                } else {
                    let mut statements = Vec::new();
                    this.expect("list", input.list, input.expected, site, &mut statements);
                    let name = Expression::constant(&*this.functions[function].name);
                    return Expression::block(statements, fail(Fault::ReduceParameters, name, site));
                };
                let call = Expression::apply(Operation::Call(function), [state, item].map(Expression::read))
                    .at(site);
                let stage = stage(item, None, this.traced_call(function, call, site), site);
                let sink = Sink::Fold { state, initial: initial.clone() };
                this.iterate(input, stage, sink, &Events::Callback(["reduce_start", "reduce_end"], function))
            },
        )
    }

    pub(super) fn filter_call(
        &mut self,
        mut list: Expression,
        callback: &Expression,
        key: &Expression,
        site: Site,
    ) -> Expression {
        let known_null = |value: &Expression| value.as_constant().map(a0_runtime::Value::is_null);
        let is_null =
            |value: &Expression| Expression::apply(Operation::HasKind(Kinds::NULL), [value.clone()]);
        let mut statements = Vec::new();
        let result = match (known_null(callback), known_null(key)) {
            (Some(true), _) => self.filter_by(list, key, site),
            (Some(false), Some(true)) => self.filter_with(list, callback, site),
            _ => {
                list = self.variables.hoist("list", list, &mut statements);
                let by_key = (is_null(callback), self.filter_by(list.clone(), key, site));
                let by_callback = (is_null(key), self.filter_with(list, callback, site));
                choices(vec![by_key, by_callback], fail(Fault::FilterWithBoth, key.clone(), site))
            }
        };
        Expression::block(statements, result)
    }

    fn filter_with(&mut self, list: Expression, callback: &Expression, site: Site) -> Expression {
        self.with_callback(
            Input { list, expected: Expected::FilterList, site },
            callback,
            |this, input, function| {
                let (item, call) = this.call_with_item(function, site);
                let stage = this.passing(item, call, site);
                this.iterate(input, stage, Sink::Collect, &Events::None)
            },
        )
    }

    fn filter_by(&mut self, mut list: Expression, key: &Expression, site: Site) -> Expression {
        let mut statements = Vec::new();
        let item = self.variables.add("item");
        let field = if let Some(key) = key.as_text() {
            Expression::apply(Operation::Lookup(key.into()), [Expression::read(item)])
        } else {
            list = self.expect("list", list, Expected::FilterByList, site, &mut statements);
            let key = self.expect("key", key.clone(), Expected::FilterKey, site, &mut statements);
            Expression::apply(Operation::LookupComputed, [Expression::read(item), key])
        };
        let stage = Stage {
            counted: false,
            ..stage(item, Some(self.test(field, site)), Expression::read(item), site)
        };
        let input = Input { list, expected: Expected::FilterByList, site };
        Expression::block(statements, self.iterate(input, stage, Sink::Collect, &Events::None))
    }

    /// `any` or `all` under `rules`. It tests no item after the one that decides.
    pub(super) fn quantifier(&mut self, all: bool, list: Expression, site: Site) -> Expression {
        let (expected, operator) =
            if all { (Expected::AllList, Lazy::And) } else { (Expected::AnyList, Lazy::Or) };
        let [state, item] = ["verdict", "item"].map(|name| self.variables.add(name));
        let verdict =
            Expression::lazy(operator, Expression::read(state), self.test(Expression::read(item), site));
        let stage = Stage { counted: false, ..stage(item, None, verdict, site) };
        self.iterate(
            Input { list, expected, site },
            stage,
            Sink::Fold { state, initial: Expression::constant(all) },
            &Events::None,
        )
    }

    /// A stage that keeps the items for which `result` passes.
    fn passing(&mut self, item: Variable, result: Expression, site: Site) -> Stage {
        let keep = self.test(Expression::apply(Operation::Verdict, [result]), site);
        stage(item, Some(keep), Expression::read(item), site)
    }

    /// A callback's call on one item, whose fields are the arguments unless there is one parameter.
    fn call_with_item(&mut self, function: FunctionId, site: Site) -> (Variable, Expression) {
        let signature = self.signatures[function].clone();
        let mut statements = Vec::new();
        let item = self.variables.add(if signature.len() == 1 { &signature[0] } else { "item" });
        let arguments = if signature.len() == 1 {
            vec![Expression::read(item)]
        } else {
            let record =
                self.expect("item", Expression::read(item), Expected::CallbackItem, site, &mut statements);
            signature
                .into_iter()
                .map(|name| Expression::apply(Operation::Lookup(name), [record.clone()]))
                .collect()
        };
        let call = Expression::apply(Operation::Call(function), arguments).at(site);
        (item, Expression::block(statements, self.traced_call(function, call, site)))
    }

    /// The loop for the function that `name` names; for a computed name, a loop for each candidate.
    fn with_callback(
        &mut self,
        mut input: Input,
        name: &Expression,
        build: impl Fn(&mut Self, Input, FunctionId) -> Expression,
    ) -> Expression {
        if let Some(function) = name.as_text().and_then(|name| self.visible.get(name)) {
            return build(self, input, function);
        }
        let mut statements = Vec::new();
        input.list = self.expect("list", input.list, input.expected, input.site, &mut statements);
        let name = self.expect("name", name.clone(), Expected::CallbackName, input.site, &mut statements);
        let is_named =
            |text: &str| Expression::apply(Operation::Equal, [name.clone(), Expression::constant(text)]);

        let mut candidates: Vec<_> =
            self.visible.iter().map(|(text, function)| (is_named(text), function)).collect();
        // Only a function's body can run after declarations that stand below it.
        for (text, later) in self.undeclared.iter_mut().filter(|_| self.function_depth > 0) {
            let flag = *later.flag.get_or_insert_with(|| self.variables.add(&format!("{text}_declared")));
            let declared = Expression::apply(Operation::Truthy, [Expression::read(flag)]);
            candidates.push((Expression::lazy(Lazy::And, declared, is_named(text)), later.function));
        }
        let arms = candidates
            .into_iter()
            .map(|(chosen, function)| (chosen, build(self, input.clone(), function)))
            .collect();
        Expression::block(statements, choices(arms, fail(Fault::UnknownCallback, name, input.site)))
    }

    fn iterate(&mut self, input: Input, stage: Stage, sink: Sink, events: &Events<'_>) -> Expression {
        let items = |list| Expression::apply(Operation::Items(input.expected), [list]).at(input.site);
        if !self.trace {
            return pipeline(items(input.list), stage, sink);
        }
        let (site, mut statements) = (stage.site, Vec::new());
        let list = self.expect("list", input.list, input.expected, input.site, &mut statements);
        let length = Expression::apply(Operation::builtin("len"), [list.clone()]).at(site);
        let length = self.variables.hoist("length", length, &mut statements);
        let mut end = Vec::new();
        match *events {
            Events::None => {}
            Events::Block(names, binding) => {
                self.event(
                    names[0],
                    site,
                    [("listLength", length.clone()), ("as", Expression::constant(binding))],
                    &mut statements,
                );
                self.event(names[1], site, [("iterations", length)], &mut end);
            }
            Events::Callback(names, function) => {
                let name = Expression::constant(&*self.functions[function].name);
                self.event(
                    names[0],
                    site,
                    [("fn", name.clone()), ("listLength", length.clone())],
                    &mut statements,
                );
                self.event(names[1], site, [("fn", name), ("iterations", length)], &mut end);
            }
        }
        let result = self.variables.hoist("result", pipeline(items(list), stage, sink), &mut statements);
        statements.append(&mut end);
        Expression::block(statements, result)
    }
}
