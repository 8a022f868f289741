//! Completion. A letter is typed at the cursor first, so that there is always a word to look around.

use super::hover::{self, Description};
use super::paths;
use super::symbols::Symbol;
use crate::builtins::{self, TOOLS};
use crate::check::headers::{BUDGETS, RULES};
use crate::check::index::{Declaration, Sort, Target};
use crate::lsp::file::File;
use crate::lsp::mending::Types;
use crate::lsp::protocol::{
    CompletionItem, CompletionItemKind as Item, CompletionItemTextEdit, Documentation, MarkupContent,
    MarkupKind,
};
use crate::lsp::workspace::Workspace;
use crate::syntax::ast::StatementKind;
use crate::syntax::token::{Kind, KindSet, Token};
use std::collections::HashSet;
use std::rc::Rc;

const VALUES: &str = "if for filter loop match try call? do assert check true false null";
const STATEMENTS: &str = "let return fn else catch";
const HEADERS: &str = "cap budget import input export tools rules";

struct Offer {
    name: String,
    kind: Item,
    description: Description,
    /// What is typed after the name.
    suffix: &'static str,
}

fn offer(name: &str, kind: Item, description: Description) -> Offer {
    Offer { name: name.to_owned(), kind, description, suffix: "" }
}

fn plain<'a>(names: impl IntoIterator<Item = &'a str>, kind: Item, suffix: &'static str) -> Vec<Offer> {
    names.into_iter().map(|name| Offer { suffix, ..offer(name, kind, Description::default()) }).collect()
}

fn declared(file: &File, declaration: &Declaration) -> Offer {
    let kind = match declaration.sort {
        Sort::Variable | Sort::Parameter => Item::Variable,
        Sort::Function(_) => Item::Function,
        Sort::Module(_) => Item::Module,
    };
    offer(&declaration.name.text, kind, hover::declaration(file, declaration))
}

pub fn complete(workspace: &Workspace, original: &Rc<File>, offset: usize) -> Vec<CompletionItem> {
    let file = Rc::new(original.edited(std::slice::from_ref(&(offset..offset)), "_"));
    let tokens = &file.draft().tokens;
    let Some(at) = file.draft().token_at(offset).filter(|at| tokens[*at].kind == Kind::Name) else {
        return Vec::new();
    };
    let cursor = Cursor { workspace, file: &file, tokens, at, first: paths::name_start(tokens, at), offset };
    let (typed, mut seen) = (tokens[at].span.range().start..offset, HashSet::new());
    let offers = cursor.offers().into_iter().filter(|each| {
        !each.name.is_empty() && seen.insert((each.name.clone(), each.kind == Item::Function))
    });
    let client = workspace.client;
    let documentation = |words: String| {
        if client.has_markdown_completions {
            Documentation::MarkupContent(MarkupContent { kind: MarkupKind::Markdown, value: words })
        } else {
            Documentation::String(hover::plain_text(&words))
        }
    };
    let item =
        |(place, Offer { name, kind, description: (code, words), suffix }): (usize, Offer)| CompletionItem {
            kind: Some(if kind == Item::Constant && !client.has_constant_items { Item::Value } else { kind }),
            detail: Some(code).filter(|code| !code.is_empty() && *code != name),
            documentation: (!words.is_empty()).then(|| documentation(words)),
            sort_text: Some(format!("{place:05}")),
            text_edit: Some(CompletionItemTextEdit::TextEdit(
                original.edit(typed.clone(), format!("{name}{suffix}")),
            )),
            label: name,
            ..CompletionItem::default()
        };
    offers.enumerate().map(item).collect()
}

struct Cursor<'a> {
    workspace: &'a Workspace,
    file: &'a Rc<File>,
    tokens: &'a [Token],
    /// The word, and the first of the dotted name that it ends.
    at: usize,
    first: usize,
    offset: usize,
}

impl Cursor<'_> {
    /// The kind and the text of the token that stands `distance` before `at`.
    fn before(&self, at: usize, distance: usize) -> (Kind, &str) {
        self.tokens.get(at.wrapping_sub(distance)).map_or((Kind::End, ""), |token| (token.kind, &token.text))
    }

    fn offers(&self) -> Vec<Offer> {
        let whole = match (self.before(self.first, 2), self.before(self.first, 1).0) {
            (_, Kind::Let | Kind::Fn | Kind::Arrow | Kind::As) => return Vec::new(),
            (_, Kind::Dot | Kind::OptionalDot) => return self.fields(),
            (_, Kind::Do) => self.tools(true),
            (_, Kind::Call) | ((_, "call"), Kind::Question) => self.tools(false),
            (_, Kind::Pipe) => self
                .names()
                .into_iter()
                .filter(|each| matches!(each.kind, Item::Function | Item::Module))
                .collect(),
            (_, Kind::OpenBrace | Kind::Comma) if let Some(keys) = self.keys() => keys,
            _ if self.first < self.at => {
                return self.fields().into_iter().chain(self.rests(self.names())).collect();
            }
            _ => self.names().into_iter().chain(self.keywords()).collect(),
        };
        self.rests(whole)
    }

    /// Of the names that start as the cursor's does, what is left after its last dot.
    fn rests(&self, mut offers: Vec<Offer>) -> Vec<Offer> {
        let words = self.tokens[self.first..self.at].iter().step_by(2);
        let qualifier: String = words.flat_map(|word| [&*word.text, "."]).collect();
        offers.retain_mut(|each| {
            each.name.starts_with(&qualifier) && each.name.drain(..qualifier.len()).count() == qualifier.len()
        });
        offers
    }

    /// What is in scope, innermost first, and then the library.
    fn names(&self) -> Vec<Offer> {
        let (mut offers, mut aliases) = (Vec::new(), HashSet::new());
        for declaration in self.file.index().visible_at(self.offset) {
            offers.push(declared(self.file, declaration));
            let Sort::Module(path) = &declaration.sort else { continue };
            aliases.insert(&*declaration.name.text);
            let Some(module) = self.workspace.imported(self.file, path) else { continue };
            for number in &module.index().exports {
                let export = declared(&module, &module.index().declarations[*number]);
                offers.push(Offer { name: format!("{}.{}", declaration.name.text, export.name), ..export });
            }
        }
        let is_hidden = |name: &str| name.split_once('.').is_some_and(|(group, _)| aliases.contains(group));
        let library = builtins::functions().filter(|function| !is_hidden(function.name));
        offers
            .extend(library.map(|function| offer(function.name, Item::Function, hover::function(function))));
        offers
    }

    fn keywords(&self) -> Vec<Offer> {
        let program = &self.file.draft().program;
        let starts_line =
            self.at == 0 || self.tokens[self.at - 1].span.site()[2] < self.tokens[self.at].span.site()[0];
        let may_start =
            starts_line || matches!(self.before(self.at, 1).0, Kind::OpenBrace | Kind::CloseBrace);
        let is_first = program
            .statements
            .first()
            .is_none_or(|first| first.span.range().start >= self.tokens[self.at].span.range().start);
        let groups = [(VALUES, true), (STATEMENTS, may_start), (HEADERS, is_first)];
        plain(groups.iter().filter(|group| group.1).flat_map(|group| group.0.split(' ')), Item::Keyword, "")
    }

    fn fields(&self) -> Vec<Offer> {
        let is_variable = |each: &Declaration| {
            each.name.text == self.tokens[self.first].text && !matches!(each.sort, Sort::Function(_))
        };
        // Inference is the slow part, and `str.` needs none.
        if !self.before(self.first, 1).0.is_dot()
            && !self.file.index().visible_at(self.offset).any(is_variable)
        {
            return Vec::new();
        }
        let Some(last) = self.at.checked_sub(2) else { return Vec::new() };
        let step = self.tokens[last + 1].span.range().start..self.tokens[self.at].span.range().end;
        let types = Types::of(self.workspace, &self.file.edited(&[step], ""));
        let ty = paths::type_of(&types, self.tokens, last);
        let fields =
            ty.iter().flat_map(crate::analyse::Description::fields).filter(|(key, _)| paths::is_word(key));
        fields
            .map(|(key, ty)| offer(&key, Item::Field, (paths::spelt(&ty.at_top()), String::new())))
            .collect()
    }

    fn tools(&self, with_effects: bool) -> Vec<Offer> {
        let hosts = self
            .file
            .draft()
            .program
            .tools()
            .filter(|entry| with_effects || !self.file.text[entry.value.span.range()].contains("effect"));
        let mut offers = plain(hosts.filter_map(|entry| Some(&*entry.name()?.text)), Item::Function, "");
        let built_in = TOOLS.iter().filter(|tool| with_effects || !tool.effect);
        offers.extend(built_in.map(|tool| offer(tool.name, Item::Function, hover::tool(tool))));
        offers
    }

    /// The keys that are still missing, if the cursor stands where a key or a new name does.
    fn keys(&self) -> Option<Vec<Offer>> {
        let open = paths::opener(self.tokens, self.first)
            .filter(|open| self.tokens[*open].kind == Kind::OpenBrace)?;
        let keys = |names: &[&str]| plain(names.iter().copied(), Item::Property, ": ");
        let start = paths::name_start(self.tokens, open.saturating_sub(1));
        let (kind, word) =
            if start + 1 == open { self.before(open, 1) } else { (self.before(open, 1).0, "") };
        let mut offers = match (self.before(start, 1).0, kind, word) {
            (
                _,
                Kind::CloseBrace
                | Kind::CloseParen
                | Kind::Else
                | Kind::Try
                | Kind::Text
                | Kind::Interpolation,
                _,
            ) => return None,
            (Kind::Fn, ..) => Vec::new(),
            (Kind::Match, ..) => plain(["ok", "err"], Item::Keyword, " "),
            (_, _, "cap") => {
                let hosts = self.file.draft().program.tools().filter_map(|entry| Some(&*entry.name()?.text));
                plain(builtins::capabilities().into_iter().chain(hosts), Item::Constant, ": true")
            }
            (_, _, "budget") => keys(&BUDGETS),
            (_, _, "rules") => keys(&RULES),
            (_, _, "export") => return Some(self.exportable()),
            (_, _, "if") => keys(&["cond", "then", "else"]),
            (_, _, "for") => keys(&["in", "as"]),
            (_, _, "loop") => keys(&["in", "as", "times", "while"]),
            (_, _, "assert" | "check") => keys(&builtins::EVIDENCE_ARGUMENTS),
            (before, _, "filter") if before != Kind::Pipe => keys(&["in", "as", "fn", "by"]),
            (before, kind, _) if KindSet::WORD.has(kind) => {
                self.arguments(open - 1, before == Kind::Pipe).unwrap_or_default()
            }
            _ => Vec::new(),
        };
        let given = self.given(open);
        offers.retain(|each| !given.contains(&each.name));
        if self
            .tokens
            .get(self.at + 1)
            .is_some_and(|next| next.kind == Kind::Colon && !next.span.range().is_empty())
        {
            for each in &mut offers {
                each.suffix = "";
            }
        }
        Some(offers)
    }

    /// The parameters of the callee whose name ends with the token at `last`.
    fn arguments(&self, last: usize, is_piped: bool) -> Option<Vec<Offer>> {
        let keys = |names: Vec<&str>| plain(names, Item::Property, ": ");
        let mut offers = match &self.file.index().mention_at(self.tokens[last].span.range().start)?.target {
            Target::Tool(name) => keys(builtins::tool(name)?.arguments.to_vec()),
            Target::Function(name) => {
                let described = |each: &builtins::Parameter| {
                    offer(each.name, Item::Property, (hover::parameter(each), String::new()))
                };
                builtins::function(name)?
                    .parameters
                    .iter()
                    .map(|each| Offer { suffix: ": ", ..described(each) })
                    .collect()
            }
            target => {
                let symbol = Symbol::named(self.workspace, self.file, target)?;
                let Sort::Function(parameters) = &symbol.declaration().sort else { return None };
                keys(parameters.iter().map(|name| &*name.text).collect())
            }
        };
        let names: Vec<&str> = offers.iter().map(|each| &*each.name).collect();
        if let Some(piped) = builtins::piped_parameter(&names).filter(|_| is_piped) {
            offers.remove(piped);
        }
        Some(offers)
    }

    /// The keys in the braces that start at `open`.
    fn given(&self, open: usize) -> HashSet<String> {
        let (mut depth, mut keys) = (0, HashSet::new());
        for (at, token) in self.tokens.iter().enumerate().skip(open) {
            depth += i32::from(KindSet::OPENER.has(token.kind)) - i32::from(KindSet::CLOSER.has(token.kind));
            if depth == 0 {
                break;
            } else if depth == 1 && token.kind == Kind::Colon {
                let words = self.tokens[paths::name_start(self.tokens, at - 1)..at].iter().step_by(2);
                keys.insert(words.map(|word| &*word.text).collect::<Vec<_>>().join("."));
            }
        }
        keys
    }

    fn exportable(&self) -> Vec<Offer> {
        let index = self.file.index();
        let top_level =
            self.file.draft().program.statements.iter().filter_map(|statement| match &statement.kind {
                StatementKind::Function { name, .. } | StatementKind::Let { name, .. } => {
                    index.mention_at(name.span.range().start)
                }
                _ => None,
            });
        let unexported = top_level.filter_map(|mention| match mention.target {
            Target::Declared(number) if !index.exports.contains(&number) => Some(&index.declarations[number]),
            _ => None,
        });
        unexported.map(|declaration| declared(self.file, declaration)).collect()
    }
}
