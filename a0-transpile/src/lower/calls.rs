//! Lowering calls: named arguments become positional ones.

use super::Lowering;
use super::callbacks::Call;
use crate::builtins;
use crate::ir::{FunctionId, Operation, Site, Tool};
use crate::lower::tree::{Expression, Lazy, Statement};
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
    /// `piped` is what a pipe hands to the call. It runs first.
    pub(super) fn call(
        &mut self,
        name: &str,
        source: &ast::Record,
        piped: Option<Expression>,
        site: Site,
    ) -> Expression {
        if let Some(function) = self.visible.get(name) {
            let signature = self.signatures[function].clone();
            let parameters: Vec<&str> = signature.iter().map(|name| &**name).collect();
            let mut statements = Vec::new();
            let piped = piped.map(|piped| {
                if self.trace { self.variables.hoist("piped", piped, &mut statements) } else { piped }
            });
            let call = self.arguments(&parameters, source, piped).apply(Operation::Call(function), site);
            return Expression::block(statements, self.traced_call(function, call, site));
        }
        let function = builtins::function(name).expect("the checks found every function");
        let parameters: Vec<&str> = function.parameters.iter().map(|parameter| parameter.name).collect();
        let mut arguments = self.arguments(&parameters, source, piped);
        let result = match name {
            "eq" => return arguments.apply(Operation::Equal, site),
            "not" => {
                let [(value, site)] = arguments.take();
                Expression::apply(Operation::Not, [self.test(value, site)])
            }
            "and" => self.eager(Lazy::And, arguments.take()),
            "or" => self.eager(Lazy::Or, arguments.take()),
            "coalesce" => {
                self.run_all(&parameters, &mut arguments);
                let [(value, _), (default, _)] = arguments.take();
                Expression::lazy(Lazy::Coalesce, value, default)
            }
            _ if function.lowered => {
                self.run_all(&parameters, &mut arguments);
                let values = arguments.values.into_iter().map(|(value, _)| value).collect();
                self.library_call(Call { function, source, values, before: Vec::new(), site })
            }
            _ => return arguments.apply(Operation::Builtin(function), site),
        };
        Expression::block(arguments.statements, result)
    }

    pub(super) fn traced_call(&mut self, function: FunctionId, call: Expression, site: Site) -> Expression {
        let name = Expression::constant(&*self.functions[function].name);
        self.between(["fn_call_start", "fn_call_end"], site, ("fn", name), call)
    }

    pub(super) fn tool(&mut self, name: &str, arguments: &ast::Record, site: Site) -> Expression {
        let tool = match self.headers.tools.iter().find(|(declared, _)| declared == name) {
            Some((_, effect)) => Tool::Host { name: name.into(), effect: *effect },
            None => Tool::Builtin(builtins::tool(name).expect("the checks found every tool")),
        };
        Expression::apply(Operation::Tool(tool, arguments.span.site()), [self.record(arguments)]).at(site)
    }

    pub(super) fn evidence(&mut self, fatal: bool, source: &ast::Record, site: Site) -> Expression {
        let parameters = builtins::EVIDENCE_ARGUMENTS;
        let mut arguments = self.arguments(&parameters, source, None);
        self.run_all(&parameters, &mut arguments);
        let [(that, tested_site), (message, _), (details, _)] = arguments.take();
        let holds = self.test(that, tested_site);
        let evidence = Expression::apply(Operation::Evidence { fatal }, [holds, message, details]).at(site);
        Expression::block(arguments.statements, evidence)
    }

    /// Arranges the values so that once the first has run, the others have too or are inert.
    fn run_all(&mut self, parameters: &[&str], Arguments { statements, values }: &mut Arguments) {
        if !values[1..].iter().all(|(value, _)| value.is_inert()) {
            for (name, (value, _)) in parameters.iter().zip(values) {
                *value = self.variables.hoist(name, value.take(), statements);
            }
        }
    }

    fn arguments(
        &mut self,
        parameters: &[&str],
        source: &ast::Record,
        piped: Option<Expression>,
    ) -> Arguments {
        let whole = source.span.site();
        let mut statements = Vec::new();
        let piped_name = builtins::piped_parameter(parameters).map_or("", |place| parameters[place]);
        if source.entries.iter().any(|entry| entry.name().is_none()) {
            let mut piped = piped.map(|piped| self.variables.hoist("piped", piped, &mut statements));
            let record = self.record(source);
            let record = self.variables.hoist("arguments", record, &mut statements);
            let field = |name: &&str| {
                let lookup = || Expression::apply(Operation::Lookup((*name).into()), [record.clone()]);
                (piped.take_if(|_| *name == piped_name).unwrap_or_else(lookup), whole)
            };
            return Arguments { statements, values: parameters.iter().map(field).collect() };
        }

        let name = |entry: &ast::Entry| entry.name().map_or("", |key| key.text.as_str()).to_owned();
        let piped = piped.map(|piped| (piped_name.to_owned(), piped, whole));
        let written = source
            .entries
            .iter()
            .map(|entry| (name(entry), self.expression(&entry.value), entry.value.span.site()));
        let written: Vec<_> = piped.into_iter().chain(written).collect();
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
