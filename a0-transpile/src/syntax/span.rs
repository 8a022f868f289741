//! Positions in the source.

/// A stretch of source.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    site: [u32; 4],
}

impl Span {
    /// Start line, start column, end line and exclusive end column, in characters from 1.
    pub fn site(self) -> [u32; 4] {
        self.site
    }
}
