//! What the run flags say of the files: which they are, what a record is, and how the program gets them.

use super::Flags;
use crate::__private::support::records::can_separate;
use std::path::{Path, PathBuf};

/// What a record is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Jsonl,
    Json,
    Array,
    Csv,
    Tsv,
    Text,
}

impl Format {
    pub(super) const READ: [(&str, Self); 6] = [
        ("csv", Self::Csv),
        ("tsv", Self::Tsv),
        ("jsonl", Self::Jsonl),
        ("json", Self::Json),
        ("array", Self::Array),
        ("text", Self::Text),
    ];
    pub(super) const TABLES: &[(&str, Self)] = Self::READ.split_at(2).0;

    fn is_table(self) -> bool {
        matches!(self, Self::Csv | Self::Tsv)
    }
}

/// How the first input comes from the files.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// It does not.
    Unset,
    /// It is the one JSON value of one file.
    Document,
    /// It is each record in turn.
    Lines,
    /// It is the list of all records.
    Slurp,
}

impl Flags {
    pub(super) fn conflict(&self) -> Option<&'static str> {
        Some(match self {
            Self { lines: true, slurp: true, .. } => {
                "`--lines` runs once a record and `--slurp` once in all: choose one"
            }
            Self { input: Some(_), files, .. } if !files.is_empty() => {
                "`--input` takes one file only: for several, name them all without it"
            }
            Self { files, .. } if files.len() > 1 && self.mode() == Mode::Document => {
                "several files need `--lines`, to run once for each record, or `--slurp`, to run once on all"
            }
            Self { skip_rows: Some(_), .. } if !self.reads_tables() => {
                "`--skip-rows` is for CSV: add `--from csv`"
            }
            Self { separator: Some(_), to: None, .. } if !self.reads_tables() => {
                "`--separator` is for CSV: add `--from csv`"
            }
            Self { jobs: Some(jobs), record, replay, .. }
                if jobs.get() > 1 && (record.is_some() || replay.is_some()) =>
            {
                "a recording has its calls in order, so `--record` and `--replay` need `--jobs 1`"
            }
            _ => return None,
        })
    }

    /// How the first input comes from the files.
    #[must_use]
    pub fn mode(&self) -> Mode {
        let has_rows = |format: Format| format.is_table() || format == Format::Text;
        match self {
            Self { lines: true, .. } => Mode::Lines,
            Self { slurp: true, .. } => Mode::Slurp,
            Self { input: None, from: None, files, .. } if files.is_empty() => Mode::Unset,
            _ if self.named().all(|path| has_rows(self.format_of(path))) => Mode::Slurp,
            _ => Mode::Document,
        }
    }

    /// The files of the first input, in order, with `-` for stdin.
    #[must_use]
    pub fn paths(&self) -> Vec<&Path> {
        self.named().filter(|_| self.mode() != Mode::Unset).collect()
    }

    fn named(&self) -> impl Iterator<Item = &Path> {
        let stdin = (self.input.is_none() && self.files.is_empty()).then_some(Path::new("-"));
        self.input.iter().chain(&self.files).map(PathBuf::as_path).chain(stdin)
    }

    /// The format of one of the [`paths`](Self::paths).
    pub(super) fn format_of(&self, path: &Path) -> Format {
        let by_name = || {
            let name = path.to_string_lossy().to_ascii_lowercase();
            let (_, ending) =
                name.strip_suffix(".gz").or(name.strip_suffix(".zst")).unwrap_or(&name).rsplit_once('.')?;
            Format::TABLES
                .iter()
                .find(|(known, _)| *known == ending && self.input.is_none())
                .map(|&(_, format)| format)
        };
        self.from.or_else(by_name).unwrap_or(Format::Jsonl)
    }

    fn reads_tables(&self) -> bool {
        self.named().any(|path| self.format_of(path).is_table())
    }

    /// What separates the cells of `--to`. `--separator` is for the input, if that has cells too.
    pub(super) fn output_separator(&self) -> Option<u8> {
        let named = self.separator.filter(|_| !self.reads_tables());
        self.to.map(|format| named.unwrap_or(if format == Format::Tsv { b'\t' } else { b',' }))
    }

    /// The groups of the runtime that these flags need.
    pub fn groups(&self) -> impl Iterator<Item = &'static str> + use<> {
        let csv = (self.to.is_some() || self.reads_tables()).then_some("csv");
        csv.into_iter().chain(self.encoding.as_ref().map(|_| "encodings"))
    }
}

pub fn format(text: &str, known: &[(&str, Format)]) -> Result<Format, String> {
    known.iter().find(|(name, _)| *name == text).map(|&(_, format)| format).ok_or_else(|| {
        let names: Vec<&str> = known.iter().map(|&(name, _)| name).collect();
        format!("takes one of {}, but got `{text}`", names.join(", "))
    })
}

pub fn separator(text: &str) -> Result<u8, String> {
    match *text.as_bytes() {
        [b'\\', b't'] => Ok(b'\t'),
        [byte] if can_separate(byte) => Ok(byte),
        _ => Err(format!("needs one ASCII character, and no quote or line end, but got `{text}`")),
    }
}
