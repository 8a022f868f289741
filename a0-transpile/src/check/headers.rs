//! The headers, and what they declare.

use super::Checker;
use crate::builtins::{self, capabilities};
use crate::diagnostic::{Code, listed, quoted};
use crate::syntax::ast::{Expression, ExpressionKind, HeaderKind, Program, Record, StatementKind};
use crate::syntax::{self, Span};
use std::collections::{BTreeMap, HashSet};

pub const BUDGETS: [&str; 5] =
    ["timeMs", "maxToolCalls", "maxBytesWritten", "maxIterations", "maxMemoryBytes"];
pub const RULES: [&str; 3] = ["lenientCompare", "emptyIsFalsy", "recordTruthiness"];

#[derive(Default)]
pub struct Declared<'a> {
    /// The host's tools, and whether each has effects.
    pub tools: BTreeMap<&'a str, bool>,
    /// The capabilities, each with its place until a tool uses it.
    capabilities: BTreeMap<&'a str, Option<Span>>,
    /// The function that `recordTruthiness` names.
    pub truthiness: Option<&'a str>,
}

impl Declared<'_> {
    pub fn capabilities(&self) -> impl Iterator<Item = &str> {
        self.capabilities.keys().copied()
    }

    /// Marks a capability as used, if it is declared.
    pub fn use_capability(&mut self, name: &str) -> bool {
        self.capabilities.get_mut(name).map(Option::take).is_some()
    }
}

/// The key, the value and the span of each pair. The parser lets no spread into a header.
fn pairs(record: &Record) -> impl Iterator<Item = (&str, &Expression, Span)> {
    record.entries.iter().filter_map(|entry| Some((entry.name()?.text.as_str(), &entry.value, entry.span)))
}

impl<'a> Checker<'a> {
    pub(super) fn headers(&mut self, program: &'a Program) {
        let mut seen = HashSet::new();
        for header in &program.headers {
            let (word, instead) = match &header.kind {
                HeaderKind::Cap(_) => continue,
                HeaderKind::Import { path, alias } => {
                    self.import(program, path, alias, header.span);
                    continue;
                }
                HeaderKind::Budget(record) => {
                    self.budget(record);
                    ("budget", None)
                }
                HeaderKind::Input(names) => {
                    for name in names {
                        self.variable(name, name.span);
                    }
                    ("input", Some("read the data with a tool"))
                }
                HeaderKind::Export(_) => ("export", Some("keep the program in one file")),
                HeaderKind::Tools(record) => {
                    self.tools(record);
                    ("tools", Some("use only the built-in tools"))
                }
                HeaderKind::Rules(record) => {
                    self.rules(record, program);
                    ("rules", Some("spell the tests out where they are made"))
                }
            };
            if let Some(instead) = instead {
                self.extension(header.span, &format!("the `{word}` header"), instead);
            }
            if !seen.insert(word) {
                let code = if instead.is_some() { Code::Header } else { Code::DuplicateBudget };
                self.error(
                    code,
                    header.span,
                    format!("this is a second `{word}` header"),
                    "merge it into the first",
                );
            }
        }
        // Last, because `cap` may come before the `tools` that it names.
        for header in &program.headers {
            if let HeaderKind::Cap(record) = &header.kind {
                self.capabilities(record, program);
            }
        }
        self.imported_capabilities(program);
    }

    fn capabilities(&mut self, record: &'a Record, program: &Program) {
        let is_imported =
            |name| program.links.imports.values().any(|module| module.capabilities.contains(name));
        for (name, value, span) in pairs(record) {
            let known = capabilities().into_iter().chain(self.declared.tools.keys().copied());
            if !capabilities().contains(&name)
                && !self.declared.tools.contains_key(name)
                && !is_imported(name)
            {
                let hint = builtins::tool(name)
                    .map(|tool| match tool.capability {
                        Some(capability) => format!("the tool `{name}` needs the capability `{capability}`"),
                        None => format!("the tool `{name}` needs none"),
                    })
                    .or_else(|| self.did_you_mean(name, known))
                    .unwrap_or_else(|| {
                        format!("the capabilities are {}, and the names in `tools`", listed(capabilities()))
                    });
                self.error(
                    Code::UnknownCapability,
                    span,
                    format!("there is no capability {}", quoted(name)),
                    hint,
                );
            }
            if builtins::TOOLS.iter().any(|tool| tool.extension && tool.capability == Some(name))
                && !self.declared.tools.contains_key(name)
            {
                self.extension(span, &format!("the capability `{name}`"), "remove it");
            }
            if matches!(value.kind, ExpressionKind::Boolean(true)) {
                self.declared.capabilities.entry(name).or_insert(Some(span));
            } else {
                let message = format!("the capability {} must be the literal `true`", quoted(name));
                self.error(
                    Code::CapabilityValue,
                    value.span,
                    message,
                    "write `true`, or leave the capability out",
                );
            }
        }
    }

    pub(super) fn unused_capabilities(&mut self) {
        for (name, unused) in std::mem::take(&mut self.declared.capabilities) {
            if let Some(span) = unused {
                let message = format!("no tool uses the capability {}", quoted(name));
                self.warn(
                    Code::UnusedCapability,
                    span,
                    message,
                    "remove it, and the program needs less to be allowed",
                );
            }
        }
    }

    fn budget(&mut self, record: &Record) {
        for (name, value, span) in pairs(record) {
            if !BUDGETS.contains(&name) {
                self.unknown_field(Code::UnknownBudget, span, "budget", name, &BUDGETS);
            } else if name == "maxMemoryBytes" {
                self.extension(span, "the budget `maxMemoryBytes`", "limit the memory of the process");
            }
            if !matches!(&value.kind, ExpressionKind::Number(digits) if digits.bytes().all(|byte| byte.is_ascii_digit()))
            {
                let message = format!("the budget {} must be an integer literal", quoted(name));
                self.error(Code::BudgetType, value.span, message, "write digits alone, such as `1000`");
            }
        }
    }

    fn tools(&mut self, record: &'a Record) {
        for (name, value, span) in pairs(record) {
            let mode = if let ExpressionKind::String(mode) = &value.kind { mode.as_str() } else { "" };
            if !matches!(mode, "read" | "effect") {
                let hint =
                    "write `\"read\"`, or `\"effect\"` for a tool that changes something and so needs `do`";
                self.error(Code::Header, value.span, format!("the tool {} needs a mode", quoted(name)), hint);
            }
            let (fault, hint) = if builtins::tool(name).is_some_and(|tool| !tool.extension) {
                ("is a built-in tool", "remove it from `tools`; a host can still replace it")
            } else if !syntax::is_path(name) {
                (
                    "cannot be a tool's name",
                    "use names joined by dots, as in `db.query`, and no keyword first",
                )
            } else if self.declared.tools.insert(name, mode == "effect").is_some() {
                ("is declared twice", "remove one")
            } else {
                continue;
            };
            self.error(Code::Header, span, format!("{} {fault}", quoted(name)), hint);
        }
    }

    fn rules(&mut self, record: &'a Record, program: &Program) {
        let mut seen = HashSet::new();
        for (name, value, span) in pairs(record) {
            if !RULES.contains(&name) {
                self.unknown_field(Code::Header, span, "rule", name, &RULES);
            } else if !seen.insert(name) {
                self.error(Code::Header, span, format!("the rule `{name}` is set twice"), "remove one");
            } else if name == "recordTruthiness" {
                self.record_truthiness(value, program);
            } else if !matches!(value.kind, ExpressionKind::Boolean(_)) {
                let message = format!("the rule `{name}` must be the literal `true` or `false`");
                self.error(Code::Header, value.span, message, format!("write `{name}: true`"));
            }
        }
    }

    fn record_truthiness(&mut self, value: &'a Expression, program: &Program) {
        if let ExpressionKind::String(wanted) = &value.kind
            && let Some(first) = program.statements.first()
            && let StatementKind::Function { name, parameters, .. } = &first.kind
            && name.text == *wanted
            && parameters.len() == 1
        {
            self.declared.truthiness = Some(wanted);
            return;
        }
        let message =
            "`recordTruthiness` must name the program's first statement, a function with one parameter";
        let hint = "write `recordTruthiness: \"name\"`, and right after the headers `fn name { record } { return … }`";
        self.error(Code::Header, value.span, message, hint);
    }

    fn unknown_field(&mut self, code: Code, span: Span, noun: &str, name: &str, known: &[&str]) {
        let known = known.iter().copied();
        let hint = self
            .did_you_mean(name, known.clone())
            .unwrap_or_else(|| format!("the {noun}s are {}", listed(known)));
        self.error(code, span, format!("there is no {noun} {}", quoted(name)), hint);
    }
}
