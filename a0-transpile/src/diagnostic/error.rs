//! The library's error.

use crate::diagnostic::{self, Diagnostic};
use crate::source::Source;
use std::fmt;

/// Why source could not be checked, formatted or compiled.
///
/// It prints each mistake with its source line and a hint. `Debug` prints the same, so a build script
/// can simply return it from `main`.
///
/// ```
/// let error = a0_transpile::check("let total = 1\nreturn totl").unwrap_err();
/// let (_file, mistake) = error.diagnostics().next().unwrap();
/// assert_eq!((mistake.code(), mistake.start_line()), ("E_UNBOUND", 2));
/// assert_eq!((mistake.start_column(), mistake.end_line()), (8, 2));
/// assert!(error.to_string().contains("did you mean `total`?"));
/// ```
#[derive(Clone)]
pub struct Error {
    text: String,
    diagnostics: Vec<(String, Diagnostic)>,
}

impl Error {
    pub(crate) fn in_source(file: &str, source: &Source, diagnostics: Vec<Diagnostic>) -> Self {
        Self {
            text: diagnostic::pretty(&diagnostics, file, source, false),
            diagnostics: diagnostics
                .into_iter()
                .map(|diagnostic| (diagnostic.file(file).to_owned(), diagnostic))
                .collect(),
        }
    }

    /// A fault outside the source, such as a file that cannot be read.
    pub(crate) fn other(message: impl fmt::Display, hint: &str) -> Self {
        Self { text: format!("error: {message}\n  = hint: {hint}\n"), diagnostics: Vec::new() }
    }

    /// Only a fault of this crate leads here.
    pub(crate) fn invalid_rust(error: impl fmt::Display) -> Self {
        Self::other(
            format_args!("the compiler wrote invalid Rust: {error}"),
            "please report this, with the program",
        )
    }

    pub(crate) fn followed_by(mut self, later: Self) -> Self {
        self.text.extend(["\n", &later.text]);
        self.diagnostics.extend(later.diagnostics);
        self
    }

    /// The mistakes in source, each with the name of its file. A missing file or a clash of module
    /// names is not among them.
    pub fn diagnostics(&self) -> impl Iterator<Item = (&str, &Diagnostic)> {
        self.diagnostics.iter().map(|(file, diagnostic)| (file.as_str(), diagnostic))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.text.trim_end())
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "A0 source did not compile\n\n{self}")
    }
}

impl std::error::Error for Error {}
