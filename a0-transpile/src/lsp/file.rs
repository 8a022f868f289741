//! One version of a file. What is known of it is worked out when it is first needed.

use super::lines::{Encoding, Lines};
use super::protocol::{self, Location, Position, TextEdit, Uri};
use super::uri;
use crate::check::index::Index;
use crate::source::Source;
use crate::syntax::draft::Draft;
use std::cell::OnceCell;
use std::ops::Range;
use std::path::PathBuf;

pub struct File {
    pub uri: Uri,
    /// Only an open file has one.
    pub version: Option<i32>,
    /// A new buffer has none.
    pub path: Option<PathBuf>,
    /// The same without links, which tells whether two are one file.
    pub real: Option<PathBuf>,
    pub text: String,
    pub lines: Lines,
    encoding: Encoding,
    source: OnceCell<Source>,
    parsed: OnceCell<Draft>,
    repaired: OnceCell<Draft>,
    index: OnceCell<Index>,
}

impl File {
    pub fn new(uri: Uri, version: Option<i32>, text: String, encoding: Encoding) -> Self {
        let path = uri::to_path(&uri);
        let real = path.as_ref().map(|path| path.canonicalize().unwrap_or_else(|_| path.clone()));
        let lines = Lines::of(&text, encoding);
        let (source, parsed, repaired, index) = Default::default();
        Self { uri, version, path, real, text, lines, encoding, source, parsed, repaired, index }
    }

    /// The file after replacing each of these stretches, which are in order.
    pub fn edited(&self, stretches: &[Range<usize>], new: &str) -> Self {
        let (mut text, mut copied) = (String::with_capacity(self.text.len()), 0);
        for stretch in stretches {
            text.extend([&self.text[copied..stretch.start], new]);
            copied = stretch.end;
        }
        Self::new(self.uri.clone(), self.version, text + &self.text[copied..], self.encoding)
    }

    pub fn is(&self, other: &Self) -> bool {
        self.uri == other.uri || self.real.is_some() && self.real == other.real
    }

    /// A byte-order mark becomes as many spaces as it has bytes, so that offsets hold.
    pub fn source(&self) -> &Source {
        self.source.get_or_init(|| match self.text.strip_prefix('\u{feff}') {
            Some(rest) => Source::new(format!("   {rest}")),
            None => Source::new(&self.text),
        })
    }

    /// As the compiler reads it.
    pub fn parsed(&self) -> &Draft {
        self.parsed.get_or_init(|| Draft::read(self.source()))
    }

    /// As its writer probably means it.
    pub fn draft(&self) -> &Draft {
        let parsed = self.parsed();
        if parsed.errors.is_empty() { parsed } else { self.repaired.get_or_init(|| parsed.repaired()) }
    }

    pub fn index(&self) -> &Index {
        self.index.get_or_init(|| Index::of(&self.draft().program, &self.text))
    }

    pub fn offset(&self, position: Position) -> usize {
        self.lines.offset(&self.text, position, self.encoding)
    }

    pub fn stretch(&self, protocol::Range { start, end }: protocol::Range) -> Range<usize> {
        let (start, end) = (self.offset(start), self.offset(end));
        start.min(end)..start.max(end)
    }

    pub fn range(&self, stretch: Range<usize>) -> protocol::Range {
        protocol::Range { start: self.lines.position(stretch.start), end: self.lines.position(stretch.end) }
    }

    pub fn location(&self, stretch: Range<usize>) -> Location {
        Location { uri: self.uri.clone(), range: self.range(stretch) }
    }

    pub fn edit(&self, stretch: Range<usize>, new: impl Into<String>) -> TextEdit {
        TextEdit { range: self.range(stretch), new_text: new.into() }
    }

    pub fn line_end(&self) -> &'static str {
        let first = self.lines.line(0).unwrap_or_default();
        if self.text[first.end..].starts_with("\r\n") { "\r\n" } else { "\n" }
    }
}
