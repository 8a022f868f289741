//! Lowering calls: named arguments become positional ones.

use super::Lowering;
use crate::builtins;
use crate::ir::{Expression, FunctionId, Lazy, Operation, Site, Statement, Tool};
use crate::syntax::ast;

/// The value for each parameter with its site, after the statements that must run first.
pub struct Arguments {
    pub statements: Vec<Statement>,
    values: Vec<(Expression, Site)>,
}

impl Arguments {
    /// The values, of which there must be `N`.
    fn take<const N: usize>(&mut self) -> [(Expression, Site); N] {
        std::array::from_fn(|index| (self.values[index].0.take(), self.values[index].1))
    }

    fn apply(self, operation: Operation, site: Site) -> Expression {
        let operands: Vec<_> = self.values.into_iter().map(|(value, _)| value).collect();
        Expression::block(self.statements, Expression::apply(operation, operands).at(site))
    }
}

impl Lowering {
    pub(super) fn call(&mut self, name: &str, source: &ast::Record, site: Site) -> Expression {
        if let Some(function) = self.visible.get(name) {
            let signature = self.signatures[function].clone();
            let parameters: Vec<&str> = signature.iter().map(|name| &**name).collect();
            let call = self.arguments(&parameters, source).apply(Operation::Call(function), site);
            return self.traced_call(function, call, site);
        }
        let function = builtins::function(name).expect("the checks found every function");
        let parameters: Vec<&str> = function.parameters.iter().map(|parameter| parameter.name).collect();
        let mut arguments = self.arguments(&parameters, source);
        let has_rules = self.judge.is_some() || self.headers.empty_is_falsy;
        let result = match name {
            "eq" => return arguments.apply(Operation::Equal, site),
            "not" => {
                let [(value, site)] = arguments.take();
                Expression::apply(Operation::Not, [self.test(value, site)])
            }
            "and" => self.eager(Operation::Both, arguments.take()),
            "or" => self.eager(Operation::Either, arguments.take()),
            "coalesce" => {
                let [value, default] = self.run_all(&parameters, &mut arguments);
                Expression::lazy(Lazy::Coalesce, value, default)
            }
            "map" => {
                let [list, callback] = self.run_all(&parameters, &mut arguments);
                self.map_call(list, &callback, site)
            }
            "filter" => {
                let [list, callback, key] = self.run_all(&parameters, &mut arguments);
                self.filter_call(list, &callback, &key, site)
            }
            "reduce" => {
                let [list, callback, initial] = self.run_all(&parameters, &mut arguments);
                self.reduce_call(list, &callback, initial, site)
            }
            "any" | "all" if has_rules => {
                let [(list, _)] = arguments.take();
                self.quantifier(name == "all", list, site)
            }
            _ => return arguments.apply(Operation::Builtin(function), site),
        };
        Expression::block(arguments.statements, result)
    }

    pub(super) fn traced_call(&mut self, function: FunctionId, call: Expression, site: Site) -> Expression {
        let name = self.functions[function].name.clone();
        self.between(["fn_call_start", "fn_call_end"], site, ("fn", &name), call)
    }

    pub(super) fn tool(&mut self, name: &str, arguments: &ast::Record, site: Site) -> Expression {
        let tool = builtins::tool(name).map_or_else(
            || Tool::Host {
                name: name.into(),
                effect: self.headers.tools.iter().any(|(tool, effect)| tool == name && *effect),
            },
            Tool::Builtin,
        );
        Expression::apply(Operation::Tool(tool, arguments.span.site()), [self.record(arguments)]).at(site)
    }

    pub(super) fn evidence(&mut self, fatal: bool, source: &ast::Record, site: Site) -> Expression {
        let parameters = ["that", "msg", "details"];
        let mut arguments = self.arguments(&parameters, source);
        let tested_site = arguments.values[0].1;
        let [that, message, details] = self.run_all(&parameters, &mut arguments);
        let holds = self.test(that, tested_site);
        let evidence = Expression::apply(Operation::Evidence { fatal }, [holds, message, details]).at(site);
        Expression::block(arguments.statements, evidence)
    }

    /// The values, arranged so that once the first has run, the others have too or are inert.
    fn run_all<const N: usize>(&mut self, parameters: &[&str], arguments: &mut Arguments) -> [Expression; N] {
        let mut values = arguments.take().map(|(value, _)| value);
        if !values[1..].iter().all(Expression::is_inert) {
            for (name, value) in parameters.iter().zip(&mut values) {
                *value = self.variables.hoist(name, value.take(), &mut arguments.statements);
            }
        }
        values
    }

    fn arguments(&mut self, parameters: &[&str], source: &ast::Record) -> Arguments {
        let whole = source.span.site();
        let mut statements = Vec::new();
        if source.entries.iter().any(|entry| entry.name().is_none()) {
            let record = self.record(source);
            let record = self.variables.hoist("arguments", record, &mut statements);
            let field =
                |name: &&str| (Expression::apply(Operation::Lookup((*name).into()), [record.clone()]), whole);
            return Arguments { statements, values: parameters.iter().map(field).collect() };
        }

        let name = |entry: &ast::Entry| entry.name().map_or("", |key| key.text.as_str()).to_owned();
        let written: Vec<_> = source
            .entries
            .iter()
            .map(|entry| (name(entry), self.expression(&entry.value), entry.value.span.site()))
            .collect();
        let place = |name: &str| parameters.iter().position(|parameter| *parameter == name);
        // Arguments stay in the call only if each one counts, and they would run in the written order.
        let mut given = vec![false; parameters.len()];
        let mut reached = 0;
        let in_order = written.iter().all(|(name, value, _)| match place(name) {
            Some(index) if std::mem::replace(&mut given[index], true) => false,
            Some(index) => value.is_inert() || std::mem::replace(&mut reached, index) <= index,
            None => value.is_inert(),
        });
        let mut values = vec![(Expression::null(), whole); parameters.len()];
        for (name, mut value, site) in written {
            if !in_order {
                value = self.variables.hoist(&name, value, &mut statements);
            }
            if let Some(index) = place(&name) {
                values[index] = (value, site);
            }
        }
        Arguments { statements, values }
    }
}
