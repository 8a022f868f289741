//! Items that get a line each, and the comments and blank lines between them.

use super::{Formatter, LITERAL_LINE_END};
use crate::source::Span;
use std::ops::Range;

/// The most characters of a pipe, or of a record or list from bracket to bracket, on one line.
const WIDEST: usize = 72;

/// A statement, a header, an arm, or an item of a list or record, already laid out.
pub struct Item {
    text: String,
    span: Span,
    /// Where it goes if the items are reordered.
    rank: usize,
    /// The lines before it: comments, and empty strings for blank lines.
    above: Vec<String>,
    beside: Option<String>,
}

impl Item {
    pub fn new(text: String, span: Span) -> Self {
        Self { text, span, rank: 0, above: Vec::new(), beside: None }
    }

    pub fn ranked(self, rank: usize) -> Self {
        Self { rank, ..self }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn add_blank_line_above(&mut self) {
        self.above.insert(0, String::new());
    }
}

/// The items between two brackets, with their comments.
pub struct Lines {
    /// The comment beside the opening bracket.
    opening: Option<String>,
    pub items: Vec<Item>,
    closing: Vec<String>,
    has_comments: bool,
}

impl Formatter<'_> {
    /// Gives the comments left in `whole` to the items. One that is inside an item but has no line
    /// of its own there, as in the middle of a sum, moves above the item.
    pub fn lines(&mut self, mut items: Vec<Item>, whole: Span) -> Lines {
        items.sort_by_key(|item| item.span.range().start);
        let Range { mut start, end } = whole.range();
        let has_comments = self.comments.range(start..end).next().is_some();
        let first = items.first().map_or(end, |item| item.span.range().start);
        let opening = self.comment_on_line(start..first, whole.site()[0]);
        for index in 0..items.len() {
            let next = items.get(index + 1).map_or(end, |next| next.span.range().start);
            let item = &mut items[index];
            let own = item.span.range();
            item.above = self.comment_lines(start..own.start);
            if self.follows_blank_line(own.start) {
                item.above.push(String::new());
            }
            item.above.extend(self.comment_lines(own.clone()).into_iter().filter(|line| !line.is_empty()));
            item.beside = self.comment_on_line(own.end..next, item.span.site()[2]);
            start = own.end;
        }
        items.sort_by_key(|item| item.rank);
        Lines { opening, items, closing: self.comment_lines(start..end), has_comments }
    }

    fn comment_on_line(&mut self, range: Range<usize>, line: u32) -> Option<String> {
        let (&offset, &span) =
            self.comments.range(range).next().filter(|(_, span)| span.site()[0] == line)?;
        self.comments.remove(&offset);
        Some(self.comment(span))
    }

    fn comment_lines(&mut self, range: Range<usize>) -> Vec<String> {
        let comments: Vec<_> = self.comments.extract_if(range, |_, _| true).collect();
        let lines = comments.into_iter().map(|(offset, span)| {
            self.follows_blank_line(offset).then(String::new).into_iter().chain([self.comment(span)])
        });
        lines.flatten().collect()
    }

    fn comment(&self, span: Span) -> String {
        self.spelling(span).trim_end_matches([' ', '\t']).to_owned()
    }

    fn follows_blank_line(&self, offset: usize) -> bool {
        let before = &self.source[..offset];
        let gap = &before[before.trim_end_matches([' ', '\t', '\r', '\n']).len()..];
        gap.matches('\n').count().max(gap.matches('\r').count()) > 1
    }
}

impl Lines {
    /// One item a line, each line indented and ended. Blank lines neither lead nor repeat.
    pub fn stacked(&self, indent: &str, separator: &str) -> String {
        let mut text = String::new();
        let mut push = |line: &str| {
            if !line.is_empty() {
                text.extend([indent, line, "\n"]);
            } else if !text.is_empty() && !text.ends_with("\n\n") {
                text.push('\n');
            }
        };
        for (index, item) in self.items.iter().enumerate() {
            item.above.iter().for_each(|line| push(line));
            let separator = if index + 1 < self.items.len() { separator } else { "" };
            format!("{}{separator}{}", item.text, beside(item.beside.as_deref()))
                .split('\n')
                .for_each(&mut push);
        }
        self.closing.iter().for_each(|line| push(line));
        text
    }

    pub fn block(&self) -> String {
        self.broken('{', "", '}')
    }

    pub fn list(&self) -> String {
        self.fitted(|items| format!("[{items}]")).unwrap_or_else(|| self.broken('[', ",", ']'))
    }

    pub fn record(&self) -> String {
        self.fitted(braced).unwrap_or_else(|| self.broken('{', ",", '}'))
    }

    /// A record that only a comment can break.
    pub fn short_record(&self) -> String {
        if self.has_comments { self.broken('{', ",", '}') } else { braced(&self.joined()) }
    }

    /// The items as the stages of a pipe.
    pub fn pipe(&self, source: &str) -> String {
        let line = self.items.iter().fold(source.to_owned(), |line, stage| line + " " + &stage.text);
        if self.fits(&line) {
            return line;
        }
        let mut stages = self.stacked("  ", "");
        stages.pop();
        format!("{source}{}\n{stages}", beside(self.opening.as_deref()))
    }

    fn fits(&self, line: &str) -> bool {
        !self.has_comments && line.chars().nth(WIDEST).is_none() && !line.contains(['\n', LITERAL_LINE_END])
    }

    fn joined(&self) -> String {
        self.items.iter().map(Item::text).collect::<Vec<_>>().join(", ")
    }

    fn fitted(&self, enclose: fn(&str) -> String) -> Option<String> {
        let line = enclose(&self.joined());
        self.fits(&line).then_some(line)
    }

    fn broken(&self, open: char, separator: &str, close: char) -> String {
        format!("{open}{}\n{}{close}", beside(self.opening.as_deref()), self.stacked("  ", separator))
    }
}

fn beside(comment: Option<&str>) -> String {
    comment.map(|comment| format!(" {comment}")).unwrap_or_default()
}

fn braced(items: &str) -> String {
    if items.is_empty() { "{}".to_owned() } else { format!("{{ {items} }}") }
}
