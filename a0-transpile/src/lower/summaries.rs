//! The functions that add up or group items, as folds.

use super::Lowering;
use super::callbacks::{Call, Callback};
use super::expressions::{add, field, is_null};
use crate::ir::{Arithmetic, Expected, Operation, Variable};
use crate::lower::tree::{Expression, Lazy, Sink, Stage, Statement};

impl Lowering {
    pub(super) fn summary(&mut self, call: &mut Call<'_>) -> Expression {
        match call.function.name {
            "sum" | "mean" | "quantile" => self.statistic(call),
            "min_by" | "max_by" => self.extreme(call),
            "reduce_by" => self.reduce_by(call),
            _ => self.grouped(call),
        }
    }

    /// A fold over the keys that are not `null`. `next` gets the state, the key and the item.
    fn fold_keys(
        &mut self,
        call: &mut Call<'_>,
        is_optional: bool,
        initial: Expression,
        next: impl FnOnce(&Call<'_>, [Expression; 3]) -> Expression,
    ) -> Expression {
        let (callback, state) = (self.selector(call, is_optional), self.variables.add(call.function.name));
        let ((item, key), mut statements) = (self.on_item(&callback, call.site), Vec::new());
        let key = self.variables.hoist("key", key, &mut statements);
        let next = next(call, [Expression::read(state), key.clone(), Expression::read(item)]);
        let output =
            Expression::block(statements, Expression::choice(is_null(key), Expression::read(state), next));
        self.over(call, &callback, Stage::new(item, output, call.site), Sink::Fold { state, initial })
    }

    fn statistic(&mut self, call: &mut Call<'_>) -> Expression {
        let (name, zero) = (call.function.name, Expression::constant(0));
        let tally = |total, count| Expression::record(vec![("total".into(), total), ("count".into(), count)]);
        let initial = match name {
            "sum" => zero.clone(),
            "mean" => tally(zero.clone(), zero.clone()),
            _ => Expression::list(Vec::new()),
        };
        let state = self.fold_keys(call, true, initial, |call, [state, number, _]| {
            let check =
                Expression::apply(Operation::Expect(Expected::Number(name)), [number.clone()]).at(call.site);
            let next = match name {
                "sum" => add(state, number),
                "mean" => tally(
                    add(field(&state, "total"), number),
                    add(field(&state, "count"), Expression::constant(1)),
                ),
                _ => call.step("append", [state, number]),
            };
            Expression::block(vec![Statement::run(check)], next)
        });
        match name {
            "sum" => state,
            "mean" => {
                let state = self.variables.hoist("tally", state, &mut call.before);
                let [total, count] = ["total", "count"].map(|key| field(&state, key));
                let is_empty = Expression::apply(Operation::Equal, [count.clone(), zero]);
                Expression::choice(
                    is_empty,
                    Expression::null(),
                    Expression::apply(Operation::Arithmetic(Arithmetic::Divide), [total, count])
                        .at(call.site),
                )
            }
            _ => call.step("step.quantile", [state, call.value("at")]),
        }
    }

    fn extreme(&mut self, call: &mut Call<'_>) -> Expression {
        let best = |key, item| Expression::record(vec![("key".into(), key), ("item".into(), item)]);
        let state = self.fold_keys(
            call,
            false,
            best(Expression::null(), Expression::null()),
            |call, [state, key, item]| {
                let mut order = [key.clone(), field(&state, "key")];
                if call.function.name == "max_by" {
                    order.reverse();
                }
                let precedes =
                    if call.lambda("by").is_some() { "step.lambda_key_precedes" } else { "step.precedes" };
                let is_better =
                    Expression::lazy(Lazy::Or, is_null(field(&state, "key")), call.step(precedes, order));
                Expression::choice(is_better, best(key, item), state)
            },
        );
        field(&state, "item")
    }

    fn grouped(&mut self, call: &mut Call<'_>) -> Expression {
        let callback = self.selector(call, call.function.name == "count_by");
        let ((item, key), groups) = (self.on_item(&callback, call.site), self.variables.add("groups"));
        let next = match call.function.name {
            "count_by" => call.step("step.tally", [Expression::read(groups), key]),
            "group_by" => call.step("step.group", [Expression::read(groups), key, Expression::read(item)]),
            _ => call.step(
                "set",
                [Expression::read(groups), call.step("step.key", [key]), Expression::read(item)],
            ),
        };
        self.fold_groups(call, &callback, Stage::new(item, next, call.site), groups)
    }

    fn reduce_by(&mut self, call: &mut Call<'_>) -> Expression {
        let (selector, reducer) = (self.selector(call, false), self.callback(call, 2));
        let ((item, key), mut statements) = (self.on_item(&selector, call.site), Vec::new());
        let key = self.variables.hoist("key", call.step("step.key", [key]), &mut statements);
        let (groups, state) = (self.variables.add("groups"), self.parameter(&reducer, 1, 2));
        let place = [Expression::read(groups), key.clone()];
        let earlier = Expression::apply(Operation::At, place.clone()).at(call.site);
        statements.push(Statement::bind(
            state,
            Expression::choice(call.step("contains", place), earlier, call.value("init")),
        ));
        let next = self.invoke(&reducer, &[state, item], call.site);
        let next = self.variables.hoist("next", next, &mut statements);
        let output = Expression::block(statements, call.step("set", [Expression::read(groups), key, next]));
        self.fold_groups(call, &reducer, Stage::new(item, output, call.site), groups)
    }

    fn fold_groups(
        &mut self,
        call: &mut Call<'_>,
        callback: &Callback<'_>,
        stage: Stage,
        state: Variable,
    ) -> Expression {
        self.over(call, callback, stage, Sink::Fold { state, initial: Expression::record(Vec::new()) })
    }
}
