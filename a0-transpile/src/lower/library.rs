//! The functions of the library that take a lambda, as loops.

use super::Lowering;
use super::callbacks::{Call, Callback};
use super::expressions::{fail, is_null};
use crate::ir::{Fault, Operation};
use crate::lower::tree::{Exit, Expression, Sink, Stage, Statement};

impl Lowering {
    pub(super) fn library_call(&mut self, mut call: Call<'_>) -> Expression {
        let result = match call.function.name {
            "map" => self.mapped(&mut call),
            "flat_map" => Expression::builtin("flat", [self.mapped(&mut call)]).at(call.site),
            "filter" => self.either(&mut call, "fn", Self::filter_by, |this, call| {
                this.either(call, "by", Self::filter_with, |_, call| {
                    Expression::block(
                        vec![Statement::run(call.values[0].take())],
                        fail(Fault::FilterWithBoth, call.value("by"), call.site),
                    )
                })
            }),
            "count" => {
                let every = |this: &mut Self, call: &mut Call<'_>| {
                    this.results(call, &Callback::Field(Expression::null()))
                };
                Expression::builtin("len", [self.either(&mut call, "fn", every, Self::filter_with)])
                    .at(call.site)
            }
            "reduce" => self.reduce(&mut call),
            "any" | "all" => self.either(
                &mut call,
                "fn",
                |this, call| this.search(call, &Callback::Field(Expression::null())),
                Self::search_with,
            ),
            "find" => self.either(
                &mut call,
                "key",
                |this, call| this.either(call, "fn", Self::find_by_key, Self::search_with),
                Self::find_by_key,
            ),
            "sort" | "unique" => self.with_keys(&mut call),
            "map_values" | "map_keys" => self.map_fields(&mut call),
            "walk" => self.walk(&mut call),
            _ => self.summary(&mut call),
        };
        Expression::block(call.before, result)
    }

    /// One of two meanings, by whether the argument `name` is left out.
    fn either(
        &mut self,
        call: &mut Call<'_>,
        name: &str,
        without: impl FnOnce(&mut Self, &mut Call<'_>) -> Expression,
        with: impl FnOnce(&mut Self, &mut Call<'_>) -> Expression,
    ) -> Expression {
        match call.is_absent(name) {
            Some(true) => return without(self, call),
            Some(false) => return with(self, call),
            None => call.values[0] = self.variables.hoist("list", call.values[0].take(), &mut call.before),
        }
        let [mut absent, mut given] = [0, 1].map(|_| Call { before: Vec::new(), ..call.clone() });
        absent.values[call.function.place_of(name).unwrap_or_default()] = Expression::null();
        let (without, with) = (without(self, &mut absent), with(self, &mut given));
        Expression::choice(
            is_null(call.value(name)),
            Expression::block(absent.before, without),
            Expression::block(given.before, with),
        )
    }

    fn mapped(&mut self, call: &mut Call<'_>) -> Expression {
        let callback = self.callback(call, 1);
        self.results(call, &callback)
    }

    pub(super) fn results(&mut self, call: &mut Call<'_>, callback: &Callback<'_>) -> Expression {
        let (item, result) = self.on_item(callback, call.site);
        self.over(call, callback, Stage::new(item, result, call.site), Sink::Collect)
    }

    fn filter_with(&mut self, call: &mut Call<'_>) -> Expression {
        let callback = self.callback(call, 1);
        self.passing(call, &callback)
    }

    fn filter_by(&mut self, call: &mut Call<'_>) -> Expression {
        let callback = self.selector(call, false);
        self.passing(call, &callback)
    }

    fn passing(&mut self, call: &mut Call<'_>, callback: &Callback<'_>) -> Expression {
        let (item, test) = self.on_tested_item(callback, call.site);
        let stage = Stage::new(item, Expression::read(item), call.site).keeping(test, Exit::Never);
        self.over(call, callback, stage, Sink::Collect)
    }

    fn reduce(&mut self, call: &mut Call<'_>) -> Expression {
        let callback = self.callback(call, 2);
        let [state, item] = [1, 0].map(|back| self.parameter(&callback, back, 2));
        let stage = Stage::new(item, self.invoke(&callback, &[state, item], call.site), call.site);
        self.over(call, &callback, stage, Sink::Fold { state, initial: call.value("init") })
    }

    fn search_with(&mut self, call: &mut Call<'_>) -> Expression {
        let callback = self.callback(call, 1);
        self.search(call, &callback)
    }

    /// `any`, `all` or `find`, which stop at the first item that decides.
    fn search(&mut self, call: &mut Call<'_>, callback: &Callback<'_>) -> Expression {
        let (item, test) = self.on_tested_item(callback, call.site);
        let (name, decides, initial, output) = match call.function.name {
            "any" => ("any", test, Expression::constant(false), Expression::constant(true)),
            "all" => (
                "all",
                Expression::apply(Operation::Not, [test]),
                Expression::constant(true),
                Expression::constant(false),
            ),
            _ => ("found", test, Expression::null(), Expression::read(item)),
        };
        let sink = Sink::Fold { state: self.variables.add(name), initial };
        self.over(call, callback, Stage::new(item, output, call.site).keeping(decides, Exit::WhenKept), sink)
    }

    #[expect(clippy::unused_self, reason = "`either` takes methods")]
    fn find_by_key(&mut self, call: &mut Call<'_>) -> Expression {
        let list = call.values[0].take();
        call.step("step.find", [list, call.value("key"), call.value("value")])
    }

    /// `sort` or `unique`. A lambda gives all the keys first.
    fn with_keys(&mut self, call: &mut Call<'_>) -> Expression {
        let is_sort = call.function.name == "sort";
        let Some(lambda) = call.lambda("by") else {
            let list = call.values[0].take();
            return if is_sort {
                call.step("sort", [list, call.value("by")])
            } else {
                call.step("step.distinct", [list])
            };
        };
        let list = self.checked_input(call);
        let keys = self.results(call, &Callback::Lambda(lambda));
        let keys = self.variables.hoist("keys", keys, &mut call.before);
        call.step(if is_sort { "step.sort" } else { "step.unique" }, [list, keys])
    }

    fn map_fields(&mut self, call: &mut Call<'_>) -> Expression {
        let (record, callback) = (self.checked_input(call), self.callback(call, 1));
        let (parts, step) = if call.function.name == "map_keys" {
            ("keys", "step.with_keys")
        } else {
            ("values", "step.with_values")
        };
        call.values[0] = call.step(parts, [record.clone()]);
        let results = self.results(call, &callback);
        let results = self.variables.hoist(parts, results, &mut call.before);
        call.step(step, [record, results])
    }

    /// The state is a stack of results, of which each value takes those of its contents.
    fn walk(&mut self, call: &mut Call<'_>) -> Expression {
        let (root, callback) = (self.checked_input(call), self.callback(call, 1));
        call.values[0] = call.step("step.leaves_first", [root]);
        let [done, node] = ["done", "node"].map(|name| self.variables.add(name));
        let (item, result) = self.on_item(&callback, call.site);
        let mut statements =
            vec![Statement::bind(item, call.step("step.rebuilt", [node, done].map(Expression::read)))];
        let result = self.variables.hoist("result", result, &mut statements);
        let next = call.step("step.finished", [Expression::read(done), Expression::read(node), result]);
        let stage = Stage::new(node, Expression::block(statements, next), call.site);
        let done = self.over(
            call,
            &callback,
            stage,
            Sink::Fold { state: done, initial: Expression::list(Vec::new()) },
        );
        Expression::apply(Operation::At, [done, Expression::constant(0)]).at(call.site)
    }
}
