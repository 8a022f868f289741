//! What a name is: a function's summary, a variable's type, and the comment above a declaration.

use super::paths;
use super::symbols::Symbol;
use crate::builtins::{self, Function, Parameter, Tool};
use crate::check::index::{Declaration, Mention, Sort, Target};
use crate::lsp::file::File;
use crate::lsp::protocol::{Contents, Hover, MarkupContent, MarkupKind};
use crate::lsp::workspace::Workspace;
use crate::syntax::tool_keyword;
use std::rc::Rc;

pub fn hover(workspace: &Workspace, file: &Rc<File>, offset: usize) -> Option<Hover> {
    let (range, (code, words)) =
        if let Some(mention) = file.index().mention_at(offset).filter(|each| offset < each.range.end) {
            (mention.range.clone(), describe(workspace, file, mention)?)
        } else {
            let (tokens, at) = (&file.draft().tokens, file.draft().token_at(offset)?);
            tokens[..at].last().filter(|before| before.kind.is_dot())?;
            let ty = paths::type_of(&workspace.types(file), tokens, at)?;
            (tokens[at].span.range(), (format!("{}: {}", tokens[at].text, paths::spelt(&ty)), String::new()))
        };
    let markdown = format!("```a0\n{code}\n```\n\n{words}").trim_end().to_owned();
    let contents = if workspace.client.has_markdown_hovers {
        MarkupContent { kind: MarkupKind::Markdown, value: markdown }
    } else {
        MarkupContent { kind: MarkupKind::PlainText, value: plain_text(&markdown) }
    };
    Some(Hover { contents: Contents::MarkupContent(contents), range: Some(file.range(range)) })
}

/// `markdown` without its fences, backticks and links.
pub fn plain_text(markdown: &str) -> String {
    let (mut lines, mut is_code) = (Vec::new(), false);
    for line in markdown.lines() {
        if line.starts_with("```") {
            is_code = !is_code;
        } else {
            lines.push(if is_code { line.to_owned() } else { without_links(line).replace('`', "") });
        }
    }
    lines.join("\n")
}

fn without_links(mut line: &str) -> String {
    let mut text = String::new();
    while let Some((before, after)) = line.split_once("](")
        && let Some(((start, label), (_, rest))) = before.rsplit_once('[').zip(after.split_once(')'))
    {
        text.extend([start, label]);
        line = rest;
    }
    text + line
}

/// A line of code, and words about it.
pub type Description = (String, String);

fn describe(workspace: &Workspace, file: &Rc<File>, mention: &Mention) -> Option<Description> {
    match &mention.target {
        Target::Function(name) => builtins::function(name).map(function),
        Target::Tool(name) => match file.draft().program.tools().find(|entry| entry.is_named(name)) {
            Some(entry) => Some((
                format!("tools {{ {} }}", &file.text[entry.span.range()]),
                "A tool of the Rust host.".into(),
            )),
            None => builtins::tool(name).map(tool),
        },
        Target::Argument(callee) if let Target::Function(name) = **callee => {
            let (callee, key) = (builtins::function(name)?, &file.text[mention.range.clone()]);
            Some((parameter(callee.parameters.iter().find(|each| each.name == key)?), callee.summary.into()))
        }
        _ => {
            let symbol = Symbol::of(workspace, file, mention)?;
            let (mut code, words) = declaration(&symbol.file, symbol.declaration());
            if matches!(symbol.declaration().sort, Sort::Variable | Sort::Parameter) {
                code.extend(
                    variable_type(workspace, file, mention).map(|ty| format!(": {}", paths::spelt(&ty))),
                );
            }
            Some((code, words))
        }
    }
}

/// The type at a mention that reads, and otherwise at the first that does.
fn variable_type(
    workspace: &Workspace,
    file: &Rc<File>,
    mention: &Mention,
) -> Option<crate::analyse::Description> {
    let (types, draft) = (workspace.types(file), file.draft());
    let symbol = Symbol::of(workspace, file, mention).filter(|symbol| symbol.file.is(file));
    let target = symbol.map(|symbol| Target::Declared(symbol.number));
    let others = file.index().mentions.iter().filter(|other| Some(&other.target) == target.as_ref());
    [mention]
        .into_iter()
        .chain(others)
        .find_map(|each| paths::type_of(&types, &draft.tokens, draft.token_at(each.range.start)?))
}

pub fn declaration(file: &File, Declaration { name, sort, range, .. }: &Declaration) -> Description {
    let code = match sort {
        Sort::Parameter => return (name.text.clone(), String::new()),
        Sort::Variable => name.text.clone(),
        Sort::Function(parameters) => {
            format!("fn {} {}", name.text, braced(parameters.iter().map(|each| each.text.clone())))
        }
        Sort::Module(path) => format!("import {} as {}", serde_json::Value::from(&**path), name.text),
    };
    let above = (0..file.lines.number(range.start)).rev().filter_map(|number| file.lines.line(number));
    let comments = above
        .map_while(|line| file.text[line].trim().strip_prefix('#').filter(|rest| !rest.starts_with('!')));
    let mut comments: Vec<_> = comments.map(str::trim).collect();
    comments.reverse();
    (code, comments.join("\n"))
}

pub fn function(function: &Function) -> Description {
    let code = format!("{} {}", function.name, braced(function.parameters.iter().map(parameter)));
    let (sample, result) = function.sample;
    (code, format!("{}\n\n```a0\n{sample}\n# {result}\n```", function.summary))
}

pub fn parameter(Parameter { name, accepts, lambda, .. }: &Parameter) -> String {
    let kinds = paths::spelt_with(*accepts, |_| None);
    match lambda {
        None => format!("{name}: {kinds}"),
        Some(1) if *name == "fn" => format!("{name}: x => …"),
        Some(1) => format!("{name}: (x => …) | {kinds}"),
        Some(_) => format!("{name}: (total, x) => …"),
    }
}

pub fn tool(tool: &Tool) -> Description {
    let arguments = braced(tool.arguments.iter().map(|name| (*name).to_owned()));
    let needs =
        tool.capability.map_or("no capability".to_owned(), |name| format!("`cap {{ {name}: true }}`"));
    let code = format!("{} {} {arguments}", tool_keyword(tool.effect), tool.name);
    (code, format!("A tool that needs {needs}. `a0 help tools` describes it."))
}

pub fn braced(items: impl Iterator<Item = String>) -> String {
    let items: Vec<_> = items.collect();
    if items.is_empty() { "{}".to_owned() } else { format!("{{ {} }}", items.join(", ")) }
}
