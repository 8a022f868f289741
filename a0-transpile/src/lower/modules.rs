//! Lowering imported files. Their statements run first, and their exports become names such as `rates.table`.

use super::scope::Scope;
use super::{Lowering, headers};
use crate::ir::{FunctionId, Variable};
use crate::lower::tree::{Expression, Statement};
use crate::syntax::ast::{self, ExpressionKind, HeaderKind};
use std::mem;

#[derive(Default)]
struct Exports<'a> {
    variables: Vec<(&'a str, Variable)>,
    functions: Vec<(&'a str, FunctionId)>,
}

impl Lowering {
    /// The body of a program: its modules' statements, each module once, and then its own.
    pub(super) fn files(&mut self, main: &ast::Program) -> Expression {
        let (mut statements, mut exports) = (Vec::new(), Vec::new());
        let (inputs, declared) = (mem::take(&mut self.bound), mem::take(&mut self.headers));
        for module in &main.links.modules {
            self.headers = headers::read(&module.program);
            self.file(&module.program, &exports, &mut statements);
            exports.push(self.exports(&module.program));
            (self.bound, self.visible, self.judge) = (Scope::default(), Scope::default(), None);
        }
        (self.bound, self.headers) = (inputs, declared);
        let result = self.file(main, &exports, &mut statements);
        // The run has to know the host's tools of every file.
        self.headers
            .tools
            .extend(main.links.modules.iter().flat_map(|module| headers::read(&module.program).tools));
        Expression::block(statements, result)
    }

    /// Adds a file's statements to one block, where closing the functions expects all top-level variables.
    fn file(
        &mut self,
        file: &ast::Program,
        exports: &[Exports<'_>],
        statements: &mut Vec<Statement>,
    ) -> Expression {
        for (_, path, alias) in file.imports() {
            let Exports { variables, functions } = &exports[file.links.imports[&path.text].index];
            for (name, variable) in variables {
                self.bound.insert(&format!("{}.{name}", alias.text), *variable);
            }
            for (name, function) in functions {
                self.visible.insert(&format!("{}.{name}", alias.text), *function);
            }
        }
        let (own, result) = self.top_level_statements(&file.statements).into_block();
        statements.extend(own);
        result
    }

    fn exports<'a>(&self, module: &'a ast::Program) -> Exports<'a> {
        let mut exports = Exports::default();
        if let Some(HeaderKind::Export(names)) = module.export().map(|header| &header.kind) {
            for name in names.iter().map(|name| name.text.as_str()) {
                exports.variables.extend(self.bound.get(name).map(|variable| (name, variable)));
                exports.functions.extend(self.visible.get(name).map(|function| (name, function)));
            }
        }
        exports
    }

    /// If `source` starts with an alias and an export, the same with those two as one variable.
    pub(super) fn with_imported_variable(&self, source: &ast::Expression) -> Option<ast::Expression> {
        let ExpressionKind::Access { base, steps } = &source.kind else { return None };
        let ExpressionKind::Variable(alias) = &base.kind else { return None };
        let export = steps[0].field().filter(|_| self.bound.get(alias).is_none())?;
        let mut kind = ExpressionKind::Variable(format!("{alias}.{}", export.text));
        if steps.len() > 1 {
            let base = Box::new(ast::Expression { kind, span: base.span.to(export.span) });
            kind = ExpressionKind::Access { base, steps: steps[1..].to_vec() };
        }
        Some(ast::Expression { kind, span: source.span })
    }
}
