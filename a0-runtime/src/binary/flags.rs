//! The run flags of a built binary. `a0 run` passes its own on.

use crate::error::{Code, Error};
use crate::json::{Projection, Reader};
use crate::value::Value;
use lexopt::{Arg, Parser, ValueExt as _};
use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::path::PathBuf;

/// The hidden flag whose value names the source file in spans. A cached binary serves every path
/// that has its source, and a variable would reach the children of `sh.exec`.
pub const SOURCE_FLAG: &str = "--a0-source";

/// The flags as `--help` lists them.
pub const FLAGS_HELP: &str =
    "      --input <PATH>           Set the first input from a JSON file, or from stdin with `-`
      --arg <NAME> <TEXT>      Set an input to a string
      --argjson <NAME> <JSON>  Set an input to a JSON value
      --lines                  Read --input (by default stdin) as JSON Lines, and run once a line
      --jobs <N>               Threads for --lines
      --compact                Print the result on one line
      --raw                    Print a string result without quotes
      --pretty                 Show errors with their source line
      --json                   Show errors as JSON
      --evidence <PATH>        Write all evidence as a JSON list
      --trace <PATH>           Write the trace as JSON Lines
      --unsafe-allow-all       Allow the four built-in capabilities
  -h, --help                   Print this help
";

/// A command line, with a field for each flag.
#[derive(Clone, Debug, Default)]
#[expect(clippy::struct_excessive_bools, reason = "one for each flag")]
pub struct Flags {
    pub input: Option<PathBuf>,
    /// From `--arg` and `--argjson`, in order.
    pub arguments: Vec<(String, Value)>,
    pub lines: bool,
    pub jobs: Option<NonZeroUsize>,
    pub compact: bool,
    pub raw: bool,
    pub pretty: bool,
    pub json: bool,
    pub evidence: Option<PathBuf>,
    pub trace: Option<PathBuf>,
    pub unsafe_allow_all: bool,
    pub help: bool,
    /// From [`SOURCE_FLAG`].
    pub source: Option<String>,
}

impl Flags {
    /// Reads the words after the command's name.
    ///
    /// # Errors
    /// Wrong usage, in plain words.
    pub fn parse(words: Vec<OsString>) -> Result<Self, String> {
        Self::read(&mut Parser::from_args(words)).map_err(|error| error.to_string())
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
                Arg::Long("jobs") => {
                    let text = parser.value()?.string()?;
                    let wrong = |_| format!("`--jobs` needs a whole number above 0, but got `{text}`");
                    flags.jobs = Some(text.parse().map_err(wrong)?);
                }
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
                Arg::Value(word) => {
                    let word = word.display();
                    return Err(
                        format!("unexpected argument `{word}`: a file of input follows `--input`").into()
                    );
                }
                _ => return Err(word.unexpected()),
            }
        }
        Ok(flags)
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
            Self { lines: true, .. } => "--lines",
            Self { input: Some(_), .. } => "--input",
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
