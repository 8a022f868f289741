//! Positions in the source.

use std::ops::Range;

/// A stretch of source.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Span {
    site: [u32; 4],
    // Editors may give every token of a macro the same line and column, so order comes from these.
    start: u32,
    end: u32,
}

impl Span {
    /// The start of a source, for a fault of the whole.
    pub(crate) const START: Self = Self { site: [1; 4], start: 0, end: 0 };

    pub(crate) fn new(site: [usize; 4], range: Range<usize>) -> Self {
        let narrow = |number| u32::try_from(number).unwrap_or(u32::MAX);
        Self { site: site.map(narrow), start: narrow(range.start), end: narrow(range.end) }
    }

    /// A place that the analyses name. They know no offsets.
    pub(crate) fn of_site(site: [u32; 4]) -> Self {
        Self { site, start: 0, end: 0 }
    }

    /// Start line, start column, end line and exclusive end column, in characters from 1.
    #[must_use]
    pub fn site(self) -> [u32; 4] {
        self.site
    }

    /// Byte offsets in text, and token numbers in a macro.
    #[must_use]
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// From the start of this span to the end of `last`.
    pub(crate) fn to(self, last: Self) -> Self {
        let site = [self.site[0], self.site[1], last.site[2], last.site[3]];
        Self { site, start: self.start, end: last.end }
    }

    /// The same stretch, in a numbering where this many lines come before its file.
    pub(crate) fn below(self, lines: u32) -> Self {
        let [line, column, end_line, end_column] = self.site;
        Self { site: [line + lines, column, end_line + lines, end_column], ..self }
    }

    /// Whether both end with the same token.
    pub(crate) fn ends_with(self, other: Self) -> bool {
        self.end == other.end
    }

    /// The empty span just before this one.
    pub(crate) fn before(self) -> Self {
        let [line, column, ..] = self.site;
        Self { site: [line, column, line, column], start: self.start, end: self.start }
    }

    /// The empty span just after this one.
    pub(crate) fn after(self) -> Self {
        let [.., line, column] = self.site;
        Self { site: [line, column, line, column], start: self.end, end: self.end }
    }
}
