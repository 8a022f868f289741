//! What each name in a file means, noted during the checks' own walk. It reads no other file.

use super::Checker;
use super::scope::{Namespace, Role};
use crate::builtins::{self, Function};
use crate::syntax::Span;
use crate::syntax::ast::{Expression, ExpressionKind, HeaderKind, Name, Program, Record, Step};
use std::collections::{HashMap, HashSet};
use std::ops::Range;

#[derive(Default)]
pub struct Index {
    pub declarations: Vec<Declaration>,
    /// In source order, with those in the declarations.
    pub mentions: Vec<Mention>,
    /// The numbers of the declarations that `export` names.
    pub exports: Vec<usize>,
    /// Each expression, outer ones first, and the latest declaration that it sees.
    scopes: Vec<(Range<usize>, Option<usize>)>,
}

pub struct Declaration {
    pub name: Name,
    /// Of the name, without any quotes.
    pub range: Range<usize>,
    pub sort: Sort,
    /// The latest one that was in scope before it.
    earlier: Option<usize>,
}

pub enum Sort {
    Variable,
    Parameter,
    Function(Vec<Name>),
    /// With its path.
    Module(String),
}

pub struct Mention {
    pub range: Range<usize>,
    pub target: Target,
}

#[derive(Clone, PartialEq, Eq)]
pub enum Target {
    /// The declaration of this number.
    Declared(usize),
    /// An export of the module whose alias has this number.
    Export(usize, String),
    Function(&'static str),
    Tool(String),
    /// A key among the arguments of this callee.
    Argument(Box<Self>),
}

impl Index {
    pub fn of(program: &Program, text: &str) -> Self {
        let paths = program.imports().map(|(_, path, alias)| (alias.span, &*path.text)).collect();
        let recorder = Recorder { text, paths, ..Recorder::default() };
        let checker = Checker { index: Some(recorder), ..Checker::default() }.over(program);
        let mut index = checker.index.unwrap_or_default().index;
        index.mentions.sort_by_key(|mention| mention.range.start);
        index
    }

    /// The mention under a cursor, which may stand at its end.
    pub fn mention_at(&self, offset: usize) -> Option<&Mention> {
        let after = self.mentions.partition_point(|mention| mention.range.start <= offset);
        self.mentions[..after].last().filter(|mention| offset <= mention.range.end)
    }

    /// The declarations that an expression at `offset` can name, innermost first.
    pub fn visible_at(&self, offset: usize) -> impl Iterator<Item = &Declaration> {
        let latest = self.scopes.iter().rfind(|(range, _)| range.contains(&offset)).and_then(|scope| scope.1);
        let mut seen = HashSet::new();
        std::iter::successors(latest, |number| self.declarations[*number].earlier)
            .map(|number| &self.declarations[number])
            .filter(move |each| seen.insert((&each.name.text, matches!(each.sort, Sort::Function(_)))))
    }
}

#[derive(Default)]
pub(super) struct Recorder<'a> {
    index: Index,
    text: &'a str,
    /// By the span of each alias.
    paths: HashMap<Span, &'a str>,
    numbers: HashMap<Span, usize>,
    aliases: HashMap<&'a str, usize>,
}

impl Recorder<'_> {
    /// Where `word` ends the stretch `span`, which may have quotes or a qualifier.
    fn locate(&self, word: &str, span: Span) -> Range<usize> {
        let whole = span.range();
        let start = self.text[whole.clone()].rfind(word).map(|offset| whole.start + offset);
        start.map_or(whole, |start| start..start + word.len())
    }

    fn mention(&mut self, word: &str, span: Span, target: Target) {
        if !word.is_empty() {
            self.index.mentions.push(Mention { range: self.locate(word, span), target });
        }
    }

    fn number(&self, name: Option<&Name>) -> Option<usize> {
        self.numbers.get(&name?.span).copied()
    }
}

impl<'a> Checker<'a> {
    pub(super) fn index_binding(&mut self, name: &'a Name, role: Role<'a>) {
        let Some(recorder) = &mut self.index else { return };
        let number = recorder.index.declarations.len();
        let sort = match role {
            Role::Variable => Sort::Variable,
            Role::Parameter => Sort::Parameter,
            Role::Function(parameters, _) => Sort::Function(parameters.to_vec()),
            Role::Module(_) => {
                recorder.aliases.insert(&name.text, number);
                Sort::Module(recorder.paths.get(&name.span).copied().unwrap_or_default().to_owned())
            }
        };
        let (range, earlier) =
            (recorder.locate(&name.text, name.span), recorder.number(self.scopes.latest()));
        recorder.index.declarations.push(Declaration { name: name.clone(), range, sort, earlier });
        recorder.numbers.insert(name.span, number);
        recorder.mention(&name.text, name.span, Target::Declared(number));
    }

    pub(super) fn index_expression(&mut self, expression: &'a Expression) {
        let Some(mut recorder) = self.index.take() else { return };
        recorder.index.scopes.push((expression.span.range(), recorder.number(self.scopes.latest())));
        match &expression.kind {
            ExpressionKind::Variable(name) => {
                self.index_name(&mut recorder, Namespace::Variables, name, expression.span);
            }
            ExpressionKind::Access { base, steps } => {
                if let ExpressionKind::Variable(name) = &base.kind
                    && let Some(number) =
                        self.index_name(&mut recorder, Namespace::Variables, name, base.span)
                    && matches!(recorder.index.declarations[number].sort, Sort::Module(_))
                    && let Some(Name { text, span }) = steps.first().and_then(Step::field)
                {
                    recorder.mention(text, *span, Target::Export(number, text.clone()));
                }
            }
            ExpressionKind::Call { name, arguments } => self.index_call(&mut recorder, name, arguments),
            ExpressionKind::Pipe { stages, .. } => {
                for stage in stages {
                    self.index_call(&mut recorder, &stage.name, &stage.arguments);
                }
            }
            ExpressionKind::Tool { name, .. } => {
                recorder.mention(&name.text, name.span, Target::Tool(name.text.clone()));
            }
            _ => {}
        }
        self.index = Some(recorder);
    }

    /// The names in the headers, which see the whole top level.
    pub(super) fn index_headers(&mut self, program: &'a Program) {
        let Some(mut recorder) = self.index.take() else { return };
        for header in &program.headers {
            match &header.kind {
                HeaderKind::Export(names) => {
                    for Name { text, span } in names {
                        let mut namespaces = [Namespace::Functions, Namespace::Variables].into_iter();
                        let number =
                            namespaces.find_map(|each| self.index_name(&mut recorder, each, text, *span));
                        recorder.index.exports.extend(number);
                    }
                }
                HeaderKind::Rules(rules) => self.index_callbacks(&mut recorder, rules, "recordTruthiness"),
                _ => {}
            }
        }
        self.index = Some(recorder);
    }

    fn index_name(
        &self,
        recorder: &mut Recorder,
        namespace: Namespace,
        name: &'a str,
        span: Span,
    ) -> Option<usize> {
        let number = recorder.number(self.scopes.find(namespace, name).map(|binding| binding.name))?;
        recorder.mention(name, span, Target::Declared(number));
        Some(number)
    }

    fn index_callee(&self, recorder: &mut Recorder, name: &'a str, span: Span) -> Option<Target> {
        if let Some(number) = self.index_name(recorder, Namespace::Functions, name, span) {
            return Some(Target::Declared(number));
        }
        let (word, target) = if let Some((alias, member)) = name.split_once('.')
            && let Some(&number) = recorder.aliases.get(alias)
        {
            let start = recorder.locate(name, span).start;
            recorder
                .index
                .mentions
                .push(Mention { range: start..start + alias.len(), target: Target::Declared(number) });
            (member, Target::Export(number, member.to_owned()))
        } else {
            (name, Target::Function(builtins::function(name)?.name))
        };
        recorder.mention(word, span, target.clone());
        Some(target)
    }

    fn index_call(&self, recorder: &mut Recorder, name: &'a Name, arguments: &'a Record) {
        let Some(callee) = self.index_callee(recorder, &name.text, name.span) else { return };
        for key in arguments.entries.iter().filter_map(|entry| entry.name()) {
            recorder.mention(&key.text, key.span, Target::Argument(Box::new(callee.clone())));
        }
        let calls_back = |function: &Function| function.place_of("fn").is_some();
        if matches!(callee, Target::Function(name) if builtins::function(name).is_some_and(calls_back)) {
            self.index_callbacks(recorder, arguments, "fn");
        }
    }

    fn index_callbacks(&self, recorder: &mut Recorder, record: &'a Record, key: &str) {
        for entry in record.entries.iter().filter(|entry| entry.is_named(key)) {
            if let ExpressionKind::String(name) = &entry.value.kind {
                self.index_callee(recorder, name, entry.value.span);
            }
        }
    }
}
