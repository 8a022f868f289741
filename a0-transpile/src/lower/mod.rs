//! From a checked syntax tree to the intermediate representation, by way of a [`tree`].
//!
//! This is where the language's meaning is spelt out: the order of arguments and checks, the
//! `rules`, callbacks and trace events. It is the same with the analyses on and off.

mod callbacks;
mod calls;
mod captures;
mod dispatch;
mod expressions;
mod headers;
mod library;
mod literals;
pub mod long_bodies;
mod loops;
mod modules;
mod normalise;
mod operators;
pub mod rust_values;
mod scope;
pub mod streaming;
mod summaries;
pub mod tree;

pub use normalise::normalise;

use crate::ir::{FunctionId, Headers, Key, MAIN, Operation, Site, Variable, Variables};
use crate::lower::tree::{Expression, Function, Program, Statement};
use crate::syntax::ast::{self, StatementKind};
use captures::Declarations;
use dispatch::Dispatch;
use scope::Scope;

/// Lowers `program`, with the fine-grained trace events if `trace` is set.
pub fn lower(program: &ast::Program, trace: bool) -> Program {
    let mut variables = Variables::default();
    let mut lowering = Lowering {
        declarations: Declarations::new(&mut variables),
        functions: vec![Function::new("program", [], Expression::null())],
        signatures: vec![Vec::new()],
        variables,
        headers: headers::read(program),
        bound: Scope::default(),
        visible: Scope::default(),
        dispatch: Dispatch::default(),
        embedded: Vec::new(),

        judge: None,

        trace,
    };
    let mut parameters: Vec<Variable> =
        lowering.headers.inputs.clone().iter().map(|name| lowering.bind(name)).collect();
    let count = program.embedded.iter().max().map_or(0, |last| last + 1);
    let values: Vec<_> = (0..count).map(|_| lowering.variables.add("embedded")).collect();
    lowering.embedded = program.embedded.iter().map(|value| values[*value]).collect();
    parameters.extend(values);
    let body = lowering.files(program);
    lowering.functions[MAIN] = Function::new("program", parameters, body);

    let Lowering { mut functions, variables, headers, declarations, .. } = lowering;
    captures::pass_as_arguments(&mut functions, &declarations);
    Program { functions, variables, headers }
}

struct Lowering {
    functions: Vec<Function>,
    /// The parameter names of each function.
    signatures: Vec<Vec<Key>>,
    variables: Variables,
    headers: Headers,
    bound: Scope<Variable>,
    visible: Scope<FunctionId>,
    dispatch: Dispatch,
    declarations: Declarations,
    embedded: Vec<Variable>,

    /// The function of `recordTruthiness`, once its own body is behind us.
    judge: Option<FunctionId>,

    trace: bool,
}

impl Lowering {
    fn bind(&mut self, name: &str) -> Variable {
        let variable = self.variables.declare(name);
        self.bound.insert(name, variable);
        variable
    }

    fn reserve(&mut self, name: &str, parameters: &[ast::Name]) -> FunctionId {
        self.functions.push(Function::new(name, [], Expression::null()));
        self.signatures.push(parameters.iter().map(|parameter| parameter.text.as_str().into()).collect());
        self.functions.len() - 1
    }

    /// Lowers `block` with `names` bound in it, and returns their variables too.
    fn block_with(&mut self, names: &[ast::Name], block: &ast::Block) -> (Vec<Variable>, Expression) {
        let marks = (self.bound.mark(), self.visible.mark());
        let variables = names.iter().map(|name| self.bind(&name.text)).collect();
        let body = self.statements(&block.statements, false);
        self.bound.restore(marks.0);
        self.visible.restore(marks.1);
        (variables, body)
    }

    fn block(&mut self, block: &ast::Block) -> Expression {
        self.block_with(&[], block).1
    }

    fn block_binding(&mut self, name: &ast::Name, block: &ast::Block) -> (Variable, Expression) {
        let (variables, body) = self.block_with(std::slice::from_ref(name), block);
        (variables[0], body)
    }

    fn top_level_statements(&mut self, source: &[ast::Statement]) -> Expression {
        self.dispatch = Dispatch::default();
        for statement in source {
            if let StatementKind::Function { name, parameters, .. } = &statement.kind {
                let function = self.reserve(&name.text, parameters);
                self.dispatch.functions.insert(name.text.clone(), function);
            }
        }
        self.statements(source, true)
    }

    fn statements(&mut self, source: &[ast::Statement], top_level: bool) -> Expression {
        let mut statements = Vec::new();
        let mut result = Expression::null();
        for statement in source {
            let site = statement.span.site();
            self.event("stmt_start", site, [], &mut statements);
            match &statement.kind {
                StatementKind::Function { name, parameters, body } => {
                    let function = if top_level {
                        self.dispatch.functions[&name.text]
                    } else {
                        self.reserve(&name.text, parameters)
                    };
                    statements
                        .extend(top_level.then(|| self.declarations.mark(function, &mut self.variables)));
                    self.define(function, &name.text, parameters, body);
                    self.functions[function].site = site;
                    if top_level && self.headers.record_truthiness.as_ref() == Some(&name.text) {
                        self.judge = Some(function);
                    }
                }
                StatementKind::Let { name, value } => {
                    let value = self.expression(value);
                    statements.push(Statement::bind(self.bind(&name.text), value));
                }
                StatementKind::Expression { value, target } => {
                    let nest =
                        |value, key: &ast::Name| Expression::record(vec![(key.text.as_str().into(), value)]);
                    let value = target.iter().skip(1).rev().fold(self.expression(value), nest);
                    statements.push(Statement {
                        variable: target.first().map(|name| self.bind(&name.text)),
                        value,
                    });
                }
                StatementKind::Return(value) => {
                    result = self.expression(value);
                    if self.trace {
                        result = self.variables.hoist("result", result, &mut statements);
                    }
                }
            }
            self.event("stmt_end", site, [], &mut statements);
        }

        Expression::block(statements, result)
    }

    fn define(&mut self, function: FunctionId, name: &str, parameters: &[ast::Name], body: &ast::Block) {
        self.visible.insert(name, function);

        let (parameters, body) = self.block_with(parameters, body);

        self.functions[function] = Function::new(name, parameters, body);
    }

    /// Adds a fine-grained trace event, if they are wanted.
    fn event<const N: usize>(
        &self,
        name: &'static str,
        site: Site,
        data: [(&str, Expression); N],
        statements: &mut Vec<Statement>,
    ) {
        if self.trace {
            let fields = data.into_iter().map(|(key, value)| (key.into(), value)).collect();
            let data = if N == 0 { Expression::null() } else { Expression::record(fields) };
            statements.push(Statement::run(Expression::apply(Operation::Trace(name), [data]).at(site)));
        }
    }

    /// `body` between two events that have the same data.
    fn between(
        &mut self,
        events: [&'static str; 2],
        site: Site,
        data: (&str, Expression),
        body: Expression,
    ) -> Expression {
        if !self.trace {
            return body;
        }
        let mut statements = Vec::new();
        self.event(events[0], site, [data.clone()], &mut statements);
        let result = self.variables.hoist("result", body, &mut statements);
        self.event(events[1], site, [data], &mut statements);
        Expression::block(statements, result)
    }
}
