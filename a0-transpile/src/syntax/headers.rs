//! What the headers of a program say.

use super::ast::{Entry, Header, HeaderKind, Name, Program};

impl Program {
    /// The `export` header, which makes it a module.
    #[must_use]
    pub fn export(&self) -> Option<&Header> {
        self.headers.iter().find(|header| matches!(header.kind, HeaderKind::Export(_)))
    }

    /// The names of the `input` headers, in order.
    pub fn inputs(&self) -> impl Iterator<Item = &str> {
        self.input_names().map(|name| name.text.as_str())
    }

    /// The same, with their places.
    pub fn input_names(&self) -> impl Iterator<Item = &super::ast::Name> {
        self.headers.iter().flat_map(|header| match &header.kind {
            HeaderKind::Input(names) => names.as_slice(),
            _ => &[],
        })
    }

    /// The entries of the `cap` headers.
    pub fn capabilities(&self) -> impl Iterator<Item = &Entry> {
        self.headers.iter().flat_map(|header| match &header.kind {
            HeaderKind::Cap(record) => record.entries.as_slice(),
            _ => &[],
        })
    }

    /// The entries of the `tools` headers.
    pub fn tools(&self) -> impl Iterator<Item = &Entry> {
        self.headers.iter().flat_map(|header| match &header.kind {
            HeaderKind::Tools(record) => record.entries.as_slice(),
            _ => &[],
        })
    }

    /// The header, the path and the alias of each `import`.
    pub fn imports(&self) -> impl Iterator<Item = (&Header, &Name, &Name)> {
        self.headers.iter().filter_map(|header| match &header.kind {
            HeaderKind::Import { path, alias } => Some((header, path, alias)),
            _ => None,
        })
    }
}
