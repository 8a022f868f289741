//! The run flags of a built binary. `a0 run` passes its own on.

use super::flag_table::{FLAGS, HIDDEN};
use super::sources::Format;
use crate::__private::support::{Budget, Value};
use lexopt::{Arg, Parser};
use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::path::PathBuf;

const MOST_JOBS: usize = 1024;

/// A command line, with a field for each flag.
#[derive(Clone, Debug, Default)]
#[expect(clippy::struct_excessive_bools, reason = "one for each flag")]
#[allow(missing_docs, reason = "`FLAGS` describes them")]
pub struct Flags {
    pub input: Option<PathBuf>,
    /// From `--arg` and `--argjson`, in order.
    pub arguments: Vec<(String, Value)>,
    pub files: Vec<PathBuf>,
    pub lines: bool,
    pub slurp: bool,
    pub from: Option<Format>,
    pub encoding: Option<String>,
    pub separator: Option<u8>,
    pub skip_rows: Option<u64>,
    pub each: bool,
    pub skip_null: bool,
    pub to: Option<Format>,
    pub formulas: bool,
    pub jobs: Option<NonZeroUsize>,
    pub compact: bool,
    pub raw: bool,
    pub pretty: bool,
    pub json: bool,
    pub evidence: Option<PathBuf>,
    pub trace: Option<PathBuf>,
    pub unsafe_allow_all: bool,
    pub allow: Option<Vec<String>>,
    pub max_time: Option<u64>,
    pub max_memory: Option<u64>,
    pub record: Option<PathBuf>,
    pub replay: Option<PathBuf>,
    pub help: bool,
    pub source: Option<String>,
    pub helper: Option<PathBuf>,
}

impl Flags {
    /// Reads the words after the command's name.
    ///
    /// # Errors
    /// Wrong usage, in plain words.
    pub fn parse(words: Vec<OsString>) -> Result<Self, String> {
        let flags = Self::read(&mut Parser::from_args(words)).map_err(|error| error.to_string())?;
        flags.conflict().map_or(Ok(flags), |conflict| Err(conflict.into()))
    }

    fn read(parser: &mut Parser) -> Result<Self, lexopt::Error> {
        let mut flags = Self::default();
        while let Some(word) = parser.next()? {
            match word {
                Arg::Value(word) => flags.files.push(word.into()),
                Arg::Long("help") | Arg::Short('h') => flags.help = true,
                Arg::Long(name)
                    if let Some(flag) = FLAGS.iter().chain(HIDDEN).find(|flag| flag.name == name) =>
                {
                    let values: Result<Vec<_>, _> = flag.values.iter().map(|_| parser.value()).collect();
                    let values =
                        values.map_err(|_| format!("a value is missing: write `{}`", flag.usage()))?;
                    (flag.set)(&mut flags, &values).map_err(|fault| format!("`--{}` {fault}", flag.name))?;
                }
                _ => return Err(word.unexpected()),
            }
        }
        Ok(flags)
    }

    /// The limits of `--max-time` and `--max-memory`.
    #[must_use]
    pub fn budget(&self) -> Budget {
        let timed = self.max_time.map_or(Budget::new(), |limit| Budget::new().time_ms(limit));
        self.max_memory.map_or(timed, |limit| timed.max_memory_bytes(limit))
    }

    /// How many threads to use. Unasked, only work that `is_pure` gets more than one.
    pub(super) fn threads(&self, is_pure: bool) -> usize {
        let default = || is_pure.then(|| std::thread::available_parallelism().ok()).flatten();
        self.jobs.or_else(default).map_or(1, NonZeroUsize::get).min(MOST_JOBS)
    }

    /// Holds the flags to the names of the program's `input` header.
    ///
    /// # Errors
    /// Wrong usage, in plain words.
    pub fn check_inputs(&self, declared: &[&str]) -> Result<(), String> {
        if let Some((name, _)) = self.arguments.iter().find(|(name, _)| !declared.contains(&name.as_str())) {
            return Err(match declared {
                [] => format!("the program has no input `{name}`: declare it with `input {{ {name} }}`"),
                _ => format!("the program has no input `{name}`: it declares `{}`", declared.join("`, `")),
            });
        }
        let flag = match self {
            Self { lines: true, .. } => "--lines".into(),
            Self { slurp: true, .. } => "--slurp".into(),
            Self { input: Some(_), .. } => "--input".into(),
            Self { from: Some(_), .. } => "--from".into(),
            Self { files, .. } if let Some(file) = files.first() => file.display().to_string(),
            _ => return Ok(()),
        };
        match declared.first() {
            None => Err(format!(
                "`{flag}` sets the first input, and the program has none: add `input {{ data }}`"
            )),
            Some(first) if self.arguments.iter().any(|(name, _)| name == first) => {
                Err(format!("`{flag}` sets the first input, `{first}`, so `--arg` and `--argjson` cannot"))
            }
            Some(_) => Ok(()),
        }
    }
}

/// Whether the command line may limit time or memory, which only code that polls can keep.
#[must_use]
pub fn has_limits() -> bool {
    std::env::args_os().any(|word| word.as_encoded_bytes().starts_with(b"--max-"))
}
