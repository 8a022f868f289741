//! Semantic tokens.

use super::symbols::Symbol;
use crate::check::index::{Mention, Sort, Target};
use crate::lsp::file::File;
use crate::lsp::protocol::{Position, SemanticToken, SemanticTokens};
use crate::lsp::workspace::Workspace;
use crate::syntax::token::{Kind, KindSet, Token};
use std::collections::{BTreeMap, HashSet};
use std::ops::Range;
use std::rc::Rc;

pub const TYPES: [&str; 10] = [
    "keyword",
    "string",
    "number",
    "comment",
    "operator",
    "variable",
    "parameter",
    "function",
    "namespace",
    "property",
];
pub const MODIFIERS: [&str; 2] = ["declaration", "defaultLibrary"];
const DECLARATION: u32 = 1;
const LIBRARY: u32 = 2;

const PUNCTUATION: KindSet =
    KindSet::OPENER.with(KindSet::CLOSER).with(KindSet::of(&[Kind::Comma, Kind::Colon, Kind::Dot]));

pub fn classify(workspace: &Workspace, file: &Rc<File>) -> SemanticTokens {
    let draft = file.draft();
    let headers: HashSet<_> = draft.program.headers.iter().map(|header| header.span.range().start).collect();
    // By where each starts. What a name means outranks how it is spelt.
    let mut classes = BTreeMap::new();
    let mut add = |range: Range<usize>, class| {
        classes.extend((!range.is_empty()).then_some((range.start, (range.end, class))));
    };
    for comment in &draft.comments {
        add(comment.range(), ("comment", 0));
    }
    for (at, token) in draft.tokens.iter().enumerate() {
        let name = if headers.contains(&token.span.range().start) {
            Some("keyword")
        } else {
            by_spelling(&draft.tokens, at)
        };
        if let Some(name) = name {
            add(token.span.range(), (name, 0));
        }
    }
    for mention in &file.index().mentions {
        add(mention.range.clone(), by_meaning(workspace, file, mention));
    }
    let (mut data, mut previous, mut covered) = (Vec::new(), Position::default(), 0);
    for (start, (end, (name, modifiers))) in classes {
        if start < covered {
            continue;
        }
        covered = end;
        // Not every editor takes a token of several lines.
        for line in
            (file.lines.number(start)..=file.lines.number(end)).filter_map(|number| file.lines.line(number))
        {
            let range = file.range(start.max(line.start)..end.min(line.end));
            let Position { line, character } = range.start;
            if range.end.character > character {
                data.push(SemanticToken {
                    delta_line: line - previous.line,
                    delta_start: character - if line == previous.line { previous.character } else { 0 },
                    length: range.end.character - character,
                    token_type: (0..)
                        .zip(TYPES)
                        .find(|(_, each)| *each == name)
                        .map_or(0, |(number, _)| number),
                    token_modifiers_bitset: modifiers,
                });
                previous = range.start;
            }
        }
    }
    SemanticTokens { result_id: None, data }
}

fn by_spelling(tokens: &[Token], at: usize) -> Option<&'static str> {
    let kind = |at: usize| tokens.get(at).map_or(Kind::End, |token| token.kind);
    let (before, after) = (kind(at.wrapping_sub(1)), kind(at + 1));
    let is_key = matches!(before, Kind::OpenBrace | Kind::Comma) && matches!(after, Kind::Colon | Kind::Dot);
    Some(match kind(at) {
        word if KindSet::WORD.has(word) && (before.is_dot() || is_key) => "property",
        Kind::Name => match &*tokens[at].text {
            "in" => "keyword",
            "ok" | "err" if after == Kind::OpenBrace => "keyword",
            _ => return None,
        },
        word if word.is_keyword() || word == Kind::Call => "keyword",
        Kind::String | Kind::RawString | Kind::Interpolation | Kind::Text | Kind::InterpolationEnd => {
            "string"
        }
        Kind::Number => "number",
        other if PUNCTUATION.has(other) => return None,
        _ => "operator",
    })
}

fn by_meaning(workspace: &Workspace, file: &Rc<File>, mention: &Mention) -> (&'static str, u32) {
    match &mention.target {
        Target::Function(_) | Target::Tool(_) => ("function", LIBRARY),
        Target::Argument(_) => ("parameter", 0),
        target => Symbol::named(workspace, file, target).map_or(("property", 0), |symbol| {
            let name = match symbol.declaration().sort {
                Sort::Variable => "variable",
                Sort::Parameter => "parameter",
                Sort::Function(_) => "function",
                Sort::Module(_) => "namespace",
            };
            let declares = symbol.declaration().range == mention.range && symbol.file.is(file);
            (name, if declares { DECLARATION } else { 0 })
        }),
    }
}
