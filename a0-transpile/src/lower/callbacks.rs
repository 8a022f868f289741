//! What the arguments `fn` and `by` do with an item: a lambda, a function's name, or a field's name.

use super::Lowering;
use super::expressions::{fail, field, is_null};
use super::loops::{Events, Input};
use crate::builtins;
use crate::ir::{Expected, Fault, FunctionId, Operation, Site, Variable};
use crate::lower::tree::{Expression, Sink, Stage, Statement};
use crate::syntax::ast;

/// A call of a function of the library that becomes a loop.
#[derive(Clone)]
pub struct Call<'a> {
    pub function: &'static builtins::Function,
    pub source: &'a ast::Record,
    /// One for each parameter. The first is `in`, and once it has run, the others are inert.
    pub values: Vec<Expression>,
    /// What runs before the loop. It stays empty unless `in` has been bound.
    pub before: Vec<Statement>,
    pub site: Site,
}

impl<'a> Call<'a> {
    pub fn value(&self, name: &str) -> Expression {
        self.function.place_of(name).map_or_else(Expression::null, |place| self.values[place].clone())
    }

    pub fn lambda(&self, name: &str) -> Option<&'a ast::Lambda> {
        self.source.entries.iter().rfind(|entry| entry.is_named(name))?.value.as_lambda()
    }

    /// Whether the argument is left out, where that is known.
    pub fn is_absent(&self, name: &str) -> Option<bool> {
        if self.lambda(name).is_some() {
            Some(false)
        } else {
            self.value(name).as_constant().map(a0_runtime::Value::is_null)
        }
    }

    /// A call of one of the runtime's functions, at this call's site.
    pub fn step<const N: usize>(&self, name: &str, operands: [Expression; N]) -> Expression {
        Expression::builtin(name, operands).at(self.site)
    }

    /// What `in` must be. A0 0.5.2 has errors of their own for `map`, `reduce` and `filter`.
    fn expected(&self) -> Option<Expected> {
        Some(match self.function.name {
            "map" => Expected::MapList,
            "reduce" => Expected::ReduceList,
            "filter" if self.is_absent("fn") != Some(true) => Expected::FilterList,
            "walk" => return None,
            name @ ("map_values" | "map_keys") => Expected::Record(name),
            name => Expected::List(name),
        })
    }
}

pub enum Callback<'a> {
    Lambda(&'a ast::Lambda),
    Function(FunctionId),
    /// The function of a computed name, and how many parameters it has.
    Named {
        name: Expression,
        parameters: Expression,
    },
    /// The field of this name; for `null`, the item itself.
    Field(Expression),
}

impl Lowering {
    /// Runs and checks `in` now, and returns a way to read it.
    pub(super) fn checked_input(&mut self, call: &mut Call<'_>) -> Expression {
        let (value, site) = (call.values[0].take(), call.site);
        call.values[0] = match call.expected() {
            Some(expected) => self.expect("list", value, expected, site, &mut call.before),
            None => self.variables.hoist("value", value, &mut call.before),
        };
        call.values[0].clone()
    }

    /// The argument `fn`, which gets `count` values.
    pub(super) fn callback<'a>(&mut self, call: &mut Call<'a>, count: usize) -> Callback<'a> {
        if let Some(lambda) = call.lambda("fn") {
            return Callback::Lambda(lambda);
        }
        let (name, site) = (call.value("fn"), call.site);
        let known = name.as_text().and_then(|name| self.visible.get(name));
        if let Some(function) =
            known.filter(|&function| count == 1 || self.signatures[function].len() == count)
        {
            return Callback::Function(function);
        }
        self.checked_input(call);
        let expected = if call.function.extension || call.function.name == "find" {
            Expected::Name(call.function.name, "fn")
        } else {
            Expected::CallbackName
        };
        let name = self.expect("name", name, expected, site, &mut call.before);
        let parameters = self.dispatch(&name, &[], site);
        let parameters = self.variables.hoist("parameters", parameters, &mut call.before);
        if count == 2 {
            call.before.push(unless_equal(&parameters, 2, fail(Fault::ReduceParameters, name.clone(), site)));
        }
        Callback::Named { name, parameters }
    }

    /// The argument `by`.
    pub(super) fn selector<'a>(&mut self, call: &mut Call<'a>, is_optional: bool) -> Callback<'a> {
        if let Some(lambda) = call.lambda("by") {
            return Callback::Lambda(lambda);
        }
        let key = call.value("by");
        if key.as_text().is_some() || is_optional && call.is_absent("by") == Some(true) {
            return Callback::Field(key);
        }
        self.checked_input(call);
        let key = self.variables.hoist("key", key, &mut call.before);
        let check = Operation::Expect(Expected::Name(call.function.name, "by"));
        let given = if is_optional {
            Expression::lazy(super::tree::Lazy::Coalesce, key.clone(), Expression::constant(""))
        } else {
            key.clone()
        };
        call.before.push(Statement::run(Expression::apply(check, [given]).at(call.site)));
        Callback::Field(key)
    }

    /// A variable for the callback's last value but `back`, named as its parameter is.
    pub(super) fn parameter(&mut self, callback: &Callback<'_>, back: usize, count: usize) -> Variable {
        let name = match callback {
            Callback::Lambda(lambda) => &lambda.parameters[count - 1 - back].text,
            Callback::Function(function) if self.signatures[*function].len() == count => {
                &*self.signatures[*function][count - 1 - back]
            }
            _ => ["item", "state"][back],
        };
        self.variables.declare(name)
    }

    /// A new item, and the callback's result for it.
    pub(super) fn on_item(&mut self, callback: &Callback<'_>, site: Site) -> (Variable, Expression) {
        let item = self.parameter(callback, 0, 1);
        (item, self.invoke(callback, &[item], site))
    }

    /// A new item, and whether it passes. A lambda's test is plain, and a function's looks into a record.
    pub(super) fn on_tested_item(&mut self, callback: &Callback<'_>, site: Site) -> (Variable, Expression) {
        let (item, result) = self.on_item(callback, site);
        let test = match callback {
            Callback::Lambda(lambda) => self.test(result, lambda.body.span.site()),
            Callback::Field(_) => self.test(result, site),
            _ => self.test(Expression::apply(Operation::Verdict, [result]), site),
        };
        (item, test)
    }

    pub(super) fn invoke(
        &mut self,
        callback: &Callback<'_>,
        variables: &[Variable],
        site: Site,
    ) -> Expression {
        let reads: Vec<_> = variables.iter().copied().map(Expression::read).collect();
        let is_record =
            Expression::apply(Operation::Expect(Expected::CallbackItem), [reads[0].clone()]).at(site);
        match callback {
            Callback::Lambda(lambda) => self.lambda(lambda, variables),
            Callback::Function(function) => {
                let (check, call) = match &reads[..] {
                    [item] => (self.signatures[*function].len() != 1, self.call_with_item(*function, item)),
                    _ => (false, Expression::apply(Operation::Call(*function), reads)),
                };
                Expression::block(
                    check.then(|| Statement::run(is_record)).into_iter().collect(),
                    self.traced_call(*function, call.at(site), site),
                )
            }
            Callback::Named { name, parameters } => {
                let is_record = Expression::block(vec![Statement::run(is_record)], Expression::null());
                let check = (reads.len() == 1).then(|| unless_equal(parameters, 1, is_record));
                let call = self.dispatch(name, &reads, site);
                let call = self.between(["fn_call_start", "fn_call_end"], site, ("fn", name.clone()), call);
                Expression::block(check.into_iter().collect(), call)
            }
            Callback::Field(key) => match (key.as_text(), key.as_constant(), reads[0].clone()) {
                (Some(key), _, item) => field(&item, key),
                (_, Some(_), item) => item,
                (_, _, item) => {
                    let field = Expression::apply(Operation::LookupComputed, [item.clone(), key.clone()]);
                    Expression::choice(is_null(key.clone()), item, field)
                }
            },
        }
    }

    /// The lambda's body, with its parameters standing for `variables`.
    pub(super) fn lambda(&mut self, lambda: &ast::Lambda, variables: &[Variable]) -> Expression {
        let mark = self.bound.mark();
        for (parameter, variable) in lambda.parameters.iter().zip(variables) {
            self.bound.insert(&parameter.text, *variable);
        }
        let body = self.expression(&lambda.body);
        self.bound.restore(mark);
        body
    }

    /// The loop over `in`. Its rounds count if they call the program's own code.
    pub(super) fn over(
        &mut self,
        call: &mut Call<'_>,
        callback: &Callback<'_>,
        stage: Stage,
        sink: Sink,
    ) -> Expression {
        let name = match callback {
            Callback::Function(function) => Expression::constant(&*self.functions[*function].name),
            Callback::Named { name, .. } => name.clone(),
            _ => Expression::constant("=>"),
        };
        let events = match call.function.name {
            "map" => Events::Callback(["map_start", "map_end"], name),
            "reduce" => Events::Callback(["reduce_start", "reduce_end"], name),
            _ => Events::None,
        };
        let expected = call.expected().filter(|expected| !matches!(expected, Expected::Record(_)));
        let input = Input {
            list: call.values[0].take(),
            expected: expected.unwrap_or(Expected::ForList),
            site: call.site,
        };
        self.iterate(
            input,
            Stage { counted: !matches!(callback, Callback::Field(_)), ..stage },
            sink,
            &events,
        )
    }
}

fn unless_equal(value: &Expression, number: usize, otherwise: Expression) -> Statement {
    let is_equal = Expression::apply(Operation::Equal, [value.clone(), Expression::constant(number)]);
    Statement::run(Expression::choice(is_equal, Expression::null(), otherwise))
}
