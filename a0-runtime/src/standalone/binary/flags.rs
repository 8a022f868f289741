//! The run flags of a built binary. `a0 run` passes its own on.

use super::file_flags::{Format, format, separator};
use crate::error::{Code, Error};
use crate::json::{Projection, Reader};
use crate::value::Value;
use lexopt::{Arg, Parser, ValueExt as _};
use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::str::FromStr;

/// The hidden flag whose value names the source file in spans. A cached binary serves every path
/// that has its source, and a variable would reach the children of `sh.exec`.
pub const SOURCE_FLAG: &str = "--a0-source";

/// The hidden flag whose value is the `a0` command, which decompresses for a binary that cannot.
pub const HELPER_FLAG: &str = "--a0-helper";

const MOST_JOBS: usize = 1024;

/// The flags as `--help` lists them.
pub const FLAGS_HELP: &str =
    "      --input <PATH>           Set the first input from a JSON file, or from stdin with `-`
      --arg <NAME> <TEXT>      Set an input to a string
      --argjson <NAME> <JSON>  Set an input to a JSON value
      --lines                  Run once for each record of the files, or of stdin
      --slurp                  Run once, on the list of all records
      --from <FORMAT>          What a record is: jsonl, json, array, csv, tsv or text
      --encoding <LABEL>       Read a legacy encoding, such as windows-1252
      --separator <C>          The character between the cells of CSV
      --skip-rows <N>          Skip this many rows above the header of CSV
      --jobs <N>               Threads for --lines and --slurp
      --compact                Print the result on one line
      --raw                    Print a string result without quotes
      --each                   Print each item of a list as a result of its own
      --skip-null              Print nothing for null
      --to <FORMAT>            Print rows of csv or tsv
      --formulas               Leave cells that a spreadsheet would take for formulas
      --pretty                 Show errors with their source line
      --json                   Show errors as JSON
      --evidence <PATH>        Write all evidence as a JSON list
      --trace <PATH>           Write the trace as JSON Lines
      --unsafe-allow-all       Allow every built-in capability
  -h, --help                   Print this help
";

/// A command line, with a field for each flag.
#[derive(Clone, Debug, Default)]
#[expect(clippy::struct_excessive_bools, reason = "one for each flag")]
#[allow(missing_docs, reason = "`FLAGS_HELP` describes them")]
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
    pub sandbox: super::sandbox_flags::SandboxFlags,
    pub help: bool,
    /// From [`SOURCE_FLAG`].
    pub source: Option<String>,
    /// From [`HELPER_FLAG`].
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
                Arg::Long("input") if flags.input.is_some() => {
                    return Err("`--input` takes one file only".into());
                }
                Arg::Long("input") => flags.input = Some(parser.value()?.into()),
                Arg::Long("arg") => {
                    let (name, text) = pair(parser, "--arg NAME TEXT")?;
                    flags.arguments.push((name, text.into()));
                }
                Arg::Long("argjson") => {
                    let (name, text) = pair(parser, "--argjson NAME JSON")?;
                    let value = Reader::for_input().read(&text, &Projection::All).map_err(|failure| {
                        let error = failure
                            .into_error(|syntax| Error::new(Code::Io, format!("invalid JSON {syntax}")));
                        format!("`--argjson {name}` has {}. For a string, use `--arg`", error.message())
                    })?;
                    flags.arguments.push((name, value));
                }
                Arg::Long("lines") => flags.lines = true,
                Arg::Long("slurp") => flags.slurp = true,
                Arg::Long("from") => flags.from = Some(format(parser, "--from", &Format::READ)?),
                Arg::Long("to") => flags.to = Some(format(parser, "--to", Format::TABLES)?),
                Arg::Long("encoding") => flags.encoding = Some(parser.value()?.string()?),
                Arg::Long("separator") => flags.separator = Some(separator(parser)?),
                Arg::Long("skip-rows") => {
                    flags.skip_rows = Some(number(parser, "`--skip-rows` needs a whole number")?);
                }
                Arg::Long("jobs") => {
                    flags.jobs = Some(number(parser, "`--jobs` needs a whole number above 0")?);
                }
                Arg::Long("each") => flags.each = true,
                Arg::Long("skip-null") => flags.skip_null = true,
                Arg::Long("formulas") => flags.formulas = true,
                Arg::Long("compact") => flags.compact = true,
                Arg::Long("raw") => flags.raw = true,
                Arg::Long("pretty") => flags.pretty = true,
                Arg::Long("json") => flags.json = true,
                Arg::Long("evidence") => flags.evidence = Some(parser.value()?.into()),
                Arg::Long("trace") => flags.trace = Some(parser.value()?.into()),
                Arg::Long("unsafe-allow-all") => flags.unsafe_allow_all = true,
                Arg::Long("help") | Arg::Short('h') => flags.help = true,
                Arg::Long(name) if name == &SOURCE_FLAG[2..] => {
                    flags.source = Some(parser.value()?.to_string_lossy().into_owned());
                }
                Arg::Long(name) if name == &HELPER_FLAG[2..] => flags.helper = Some(parser.value()?.into()),
                Arg::Long(name) => flags.sandbox.read(&String::from(name), parser)?,
                Arg::Value(word) => flags.files.push(word.into()),
                Arg::Short(_) => return Err(word.unexpected()),
            }
        }
        Ok(flags)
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

fn pair(parser: &mut Parser, form: &str) -> Result<(String, String), lexopt::Error> {
    let mut next = || parser.value().map_err(|_| format!("a value is missing: write `{form}`"))?.string();
    Ok((next()?, next()?))
}

fn number<T: FromStr>(parser: &mut Parser, demand: &str) -> Result<T, lexopt::Error> {
    let text = parser.value()?.string()?;
    text.parse().map_err(|_| format!("{demand}, but got `{text}`").into())
}
