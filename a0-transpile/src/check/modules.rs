//! Imports, exports, and what a module may hold.

use super::Checker;
use super::scope::{Namespace, Role};
use crate::diagnostic::{Code, listed, quoted};
use crate::syntax::Span;
use crate::syntax::ast::{HeaderKind, Name, Program, Selector, StatementKind, Step};
use crate::syntax::links::{ExportedFunction, Interface, is_module_path};
use std::collections::HashSet;

/// What running some code may lead to. A module's `let` must do without tools and evidence.
#[derive(Clone, Copy, Default)]
pub struct Reach {
    /// It may call a tool or record evidence.
    pub acts: bool,
    /// It computes a callback's name, and so may call any function.
    pub any_function: bool,
}

impl Reach {
    pub fn add(&mut self, other: Self) {
        self.acts |= other.acts;
        self.any_function |= other.any_function;
    }
}

impl<'a> Checker<'a> {
    pub(super) fn import(&mut self, program: &'a Program, path: &Name, alias: &'a Name, span: Span) {
        let interface = program.links.imports.get(&path.text).map(|interface| &**interface);
        if interface.is_some() {
            self.extension(span, "`import`", "copy the functions that the program needs into it");
        } else if is_module_path(&path.text) {
            let hint = "compile the program from its file, with `Build`, `include_a0!` or the `a0` command";
            self.error(Code::ImportUnsupported, span, "source in a string cannot import files", hint);
        } else {
            let hint =
                "a module's path starts with `./` or `../` and ends in `.a0`, as in `\"./lib/rates.a0\"`";
            self.error(
                Code::ImportUnsupported,
                span,
                format!("{} cannot be imported", quoted(&path.text)),
                hint,
            );
        }
        self.has_acting_function |=
            interface.is_some_and(|module| module.functions.values().any(|function| function.acts));
        self.bind_once(alias, Role::Module(interface), span);
    }

    /// The main program answers for all that its modules can do.
    pub(super) fn imported_capabilities(&mut self, program: &'a Program) {
        for (header, path, _) in program.imports() {
            let needed =
                program.links.imports.get(&path.text).into_iter().flat_map(|module| &module.capabilities);
            for name in needed {
                if !self.declared.use_capability(name) && program.export().is_none() {
                    let message =
                        format!("this module needs the capability {}, which is not declared", quoted(name));
                    let hint = format!(
                        "add `cap {{ {name}: true }}` here too, so that the program's headers tell all that it can do"
                    );
                    self.error(Code::UndeclaredCapability, header.span, message, hint);
                }
            }
        }
    }

    /// For a name such as `rates.convert`, the module of that alias, if it was read, and the rest of the name.
    pub(super) fn qualified(&mut self, name: &'a str) -> Option<(Option<&'a Interface>, &'a str)> {
        let (alias, member) = name.split_once('.')?;
        Some((self.scopes.refer_to_module(alias)?, member))
    }

    pub(super) fn for_unexported_function(&self, module: &Interface, name: &str) -> String {
        if module.variables.contains(name) {
            return "it is a variable, but a name before `{` is a call, even across lines".to_owned();
        }
        self.for_unexported(name, module.functions.keys(), "functions")
    }

    /// Checks `alias.name`, where `steps` follow the alias.
    pub(super) fn imported_variable(&mut self, module: &Interface, alias: &str, steps: &[Step], span: Span) {
        let (message, hint) = match steps.first().map(|step| (step.is_optional, &step.selector)) {
            Some((false, Selector::Field(name))) if module.variables.contains(&name.text) => return,
            Some((false, Selector::Field(Name { text, .. }))) => (
                format!("{} exports no variable {}", quoted(alias), quoted(text)),
                if module.functions.contains_key(text) {
                    format!("it is a function: call it as `{alias}.{text} {{ … }}`")
                } else {
                    self.for_unexported(text, module.variables.iter(), "variables")
                },
            ),
            _ => (
                format!("{} is a module, not a value", quoted(alias)),
                format!("name one of its exports, as in `{alias}.name`"),
            ),
        };
        self.error(Code::Unbound, span, message, hint);
    }

    fn for_unexported<'b>(
        &self,
        name: &str,
        exported: impl Iterator<Item = &'b String> + Clone,
        noun: &str,
    ) -> String {
        let exported = exported.map(String::as_str);
        self.did_you_mean(name, exported.clone()).unwrap_or_else(|| {
            format!(
                "add it to the module's `export` header; the {noun} there are {}",
                listed(exported.take(20))
            )
        })
    }

    /// Checks the body of a module, and gives what it offers.
    pub(super) fn module(&mut self, program: &'a Program) -> Interface {
        for statement in &program.statements {
            self.reach = Reach::default();
            self.statement(statement);
            let (message, hint) = match statement.kind {
                StatementKind::Function { .. } => continue,
                StatementKind::Let { .. } if !self.acts(self.reach) => continue,
                StatementKind::Let { .. } => (
                    "a module's `let` may call no tool and record no evidence",
                    "make it a function, which the program calls when it wants that done",
                ),
                _ => (
                    "a module holds only `fn` and `let`",
                    "move this into a function, or remove the `export` header to make the file a program",
                ),
            };
            self.error(Code::Module, statement.span, message, hint);
        }
        let mut interface = Interface::default();
        let imported = program.links.imports.values().flat_map(|module| module.capabilities.iter().cloned());
        interface.capabilities = self.declared.capabilities().map(str::to_owned).chain(imported).collect();
        let mut seen = HashSet::new();
        for header in &program.headers {
            match &header.kind {
                HeaderKind::Export(names) => {
                    names
                        .iter()
                        .filter(|name| seen.insert(&name.text))
                        .for_each(|name| self.export(name, &mut interface));
                }
                HeaderKind::Input(_) | HeaderKind::Budget(_) => {
                    let hint = "inputs and budgets belong to the main program; pass values to the module's functions";
                    self.error(Code::Module, header.span, "a module cannot have this header", hint);
                }
                _ => {}
            }
        }
        interface
    }

    fn export(&mut self, Name { text, span }: &'a Name, interface: &mut Interface) {
        let role = self
            .scopes
            .refer(Namespace::Functions, text)
            .or_else(|| self.scopes.refer(Namespace::Variables, text));
        let hint = match role {
            Some(Role::Function(parameters, reach)) => {
                let function = ExportedFunction { parameters: parameters.to_vec(), acts: self.acts(reach) };
                interface.functions.insert(text.clone(), function);
                return;
            }
            Some(Role::Variable | Role::Parameter) => return interface.variables.extend([text.clone()]),
            Some(Role::Module(_)) => {
                format!("an import cannot be exported; pass a part on with `let name = {text}.name`")
            }
            None => {
                let known =
                    self.scopes.names(Namespace::Functions).chain(self.scopes.names(Namespace::Variables));
                self.did_you_mean(text, known)
                    .unwrap_or_else(|| "declare it with `fn` or `let` at the top level".to_owned())
            }
        };
        self.error(
            Code::Unbound,
            *span,
            format!("there is no function or variable {} to export", quoted(text)),
            hint,
        );
    }

    fn acts(&self, mut reach: Reach) -> bool {
        // Any test may call the function of `recordTruthiness`.
        let judge = self.declared.truthiness.and_then(|name| self.scopes.find(Namespace::Functions, name));
        if let Some(Role::Function(_, further)) = judge.map(|binding| binding.role) {
            reach.add(further);
        }
        reach.acts || reach.any_function && self.has_acting_function
    }
}
