//! From the files of the command line to records.
//!
//! [`open`] undoes compression and encoding. The [`Feed`] cuts what is left into batches of whole records,
//! which any thread can then read.

mod ahead;
pub mod decompress;
mod document;
mod feed;
mod formats;
mod line_ends;
mod open;
pub mod progress;
mod readers;
mod utf16;

pub use decompress::explain as explain_compression;
pub use document::read_document;
pub use feed::{Batch, Feed};

use super::Flags;
use super::sources::Format;
use crate::__private::support::records::Flaw;
use crate::__private::support::{Code, Error, Result, pace};
use std::fs::Metadata;
use std::io;
use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering};

/// A file of input, or stdin.
#[derive(Debug)]
pub struct Origin<'a> {
    /// Stdin has none.
    path: Option<&'a Path>,
    /// What the `file` of an error says.
    pub file: Option<String>,
    format: Format,
    /// The size of a regular file.
    pub size: Option<u64>,
    /// The turn of the batch with a flaw after which nothing counts.
    given_up: AtomicU64,
}

impl<'a> Origin<'a> {
    /// All that the flags name, in order.
    ///
    /// # Errors
    /// If one is missing, before any has been read.
    pub fn all(flags: &'a Flags) -> Result<Vec<Self>> {
        let origin = |typed: &'a Path| {
            let path = Some(typed).filter(|path| *path != "-");
            let file = path.filter(|_| flags.input.is_none()).map(|path| path.display().to_string());
            let mut origin =
                Self { path, file, format: flags.format_of(typed), size: None, given_up: u64::MAX.into() };
            if let Some(path) = path {
                let found = path.metadata().map_err(|error| origin.named(unreadable(&error).error))?;
                if found.is_dir() {
                    return Err(origin.named(unreadable(&io::ErrorKind::IsADirectory.into()).error));
                }
                origin.size = found.is_file().then_some(found.len());
            } else if flags.max_memory.is_some() {
                origin.size = Path::new("/dev/stdin")
                    .metadata()
                    .ok()
                    .filter(Metadata::is_file)
                    .map(|found| found.len());
            }
            Ok(origin)
        };
        flags.paths().into_iter().map(origin).collect()
    }

    /// Starts the message of a [`Flaw`] with this input's name.
    pub fn named(&self, error: Error) -> Error {
        let name = self.path.map_or("on stdin".into(), |path| format!("`{}`", path.display()));
        about(&format!("the input {name}"), error)
    }

    /// Drops every batch of this input after the one of `turn`.
    pub fn give_up(&self, turn: u64) {
        self.given_up.fetch_min(turn, Ordering::Relaxed);
    }

    pub fn is_given_up(&self, turn: u64) -> bool {
        self.given_up.load(Ordering::Relaxed) < turn
    }
}

/// Gives the message of an `E_IO` its `subject`.
pub fn about(subject: &str, error: Error) -> Error {
    if error.code() != Code::Io {
        return error;
    }
    let whole = Error::new(Code::Io, format!("{subject} {}", error.message()));
    error.hint().into_iter().fold(whole, |whole, hint| whole.with_hint(hint.into()))
}

/// A flaw of the input as a whole.
fn refusal(fault: String) -> Flaw {
    ended(Error::new(Code::Io, fault))
}

fn unreadable(error: &io::Error) -> Flaw {
    pace::check_deadline().map_or_else(ended, |()| refusal(format!("cannot be read: {error}")))
}

/// The input has passed a limit or a budget.
fn ended(error: impl Into<Error>) -> Flaw {
    Flaw { error: error.into(), line: None, ends_input: true }
}
