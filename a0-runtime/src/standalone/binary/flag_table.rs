//! The run flags, each stated once. The parser, a binary's `--help`, and `a0`'s help and completions all read this table.

use super::sources::{Format, format, separator};
use super::{Flags, units};
use crate::__private::support::json::{Projection, Reader};
use crate::__private::support::{Code, Error, Grant};
use std::ffi::OsString;
use std::str::FromStr;

/// One run flag.
pub struct Flag {
    /// Without its dashes.
    pub name: &'static str,
    /// The names of the values that follow it.
    pub values: &'static [&'static str],
    /// One line.
    pub help: &'static str,
    pub(super) set: Setter,
}

/// It gets as many values as the flag names. Its error goes on from the flag's name.
type Setter = fn(&mut Flags, &[OsString]) -> Result<(), String>;

const fn flag(name: &'static str, values: &'static [&'static str], help: &'static str, set: Setter) -> Flag {
    Flag { name, values, help, set }
}

/// In the order of `--help`.
pub const FLAGS: &[Flag] = &[
    flag("arg", &["NAME", "TEXT"], "Set an input to a string", |flags, words| {
        flags.arguments.push((text(&words[0])?.into(), text(&words[1])?.into()));
        Ok(())
    }),
    flag("argjson", &["NAME", "JSON"], "Set an input to a JSON value", |flags, words| {
        let name = text(&words[0])?;
        let value = Reader::for_input().read(text(&words[1])?, &Projection::All).map_err(|failure| {
            let error = failure.into_error(|syntax| Error::new(Code::Io, format!("invalid JSON {syntax}")));
            format!("gives `{name}` {}. For a string, use `--arg`", error.message())
        })?;
        flags.arguments.push((name.into(), value));
        Ok(())
    }),
    flag(
        "input",
        &["PATH"],
        "Set the first input from a JSON file, or from stdin with `-`",
        |flags, words| {
            flags.input.replace((&words[0]).into()).map_or(Ok(()), |_| Err("takes one file only".into()))
        },
    ),
    flag("lines", &[], "Run once for each record of the files, or of stdin", |flags, _| on(&mut flags.lines)),
    flag("slurp", &[], "Run once, on the list of all records", |flags, _| on(&mut flags.slurp)),
    flag("from", &["FORMAT"], "What a record is: jsonl, json, array, csv, tsv or text", |flags, words| {
        set(&mut flags.from, format(text(&words[0])?, &Format::READ)?)
    }),
    flag("encoding", &["LABEL"], "Read a legacy encoding, such as windows-1252", |flags, words| {
        set(&mut flags.encoding, text(&words[0])?.into())
    }),
    flag("separator", &["C"], "The character between the cells of CSV", |flags, words| {
        set(&mut flags.separator, separator(text(&words[0])?)?)
    }),
    flag("skip-rows", &["N"], "Skip this many rows above the header of CSV", |flags, words| {
        set(&mut flags.skip_rows, number(&words[0], "a whole number")?)
    }),
    flag("jobs", &["N"], "Threads for --lines and --slurp", |flags, words| {
        set(&mut flags.jobs, number(&words[0], "a whole number above 0")?)
    }),
    flag("compact", &[], "Print the result on one line", |flags, _| on(&mut flags.compact)),
    flag("raw", &[], "Print a string result without quotes", |flags, _| on(&mut flags.raw)),
    flag("each", &[], "Print each item of a list as a result of its own", |flags, _| on(&mut flags.each)),
    flag("skip-null", &[], "Print nothing for null", |flags, _| on(&mut flags.skip_null)),
    flag("to", &["FORMAT"], "Print rows of csv or tsv", |flags, words| {
        set(&mut flags.to, format(text(&words[0])?, Format::TABLES)?)
    }),
    flag("formulas", &[], "Leave cells that a spreadsheet would take for formulas", |flags, _| {
        on(&mut flags.formulas)
    }),
    flag("pretty", &[], "Write errors for a reader (the default on a terminal)", |flags, _| {
        on(&mut flags.pretty)
    }),
    flag("json", &[], "Write errors as JSON (the default elsewhere)", |flags, _| on(&mut flags.json)),
    flag("trace", &["PATH"], "Write the trace, as JSON Lines", |flags, words| {
        set(&mut flags.trace, (&words[0]).into())
    }),
    flag("evidence", &["PATH"], "Write the evidence of every `assert` and `check`", |flags, words| {
        set(&mut flags.evidence, (&words[0]).into())
    }),
    flag("unsafe-allow-all", &[], "Allow every built-in capability", |flags, _| {
        on(&mut flags.unsafe_allow_all)
    }),
    flag(
        "allow",
        &["GRANT,..."],
        "Allow these, such as fs.read:./data, in place of the policy files",
        |flags, words| {
            let grants = Grant::split_flag(text(&words[0])?).map_err(|fault| format!("is wrong: {fault}"))?;
            flags.allow.get_or_insert_default().extend(grants);
            Ok(())
        },
    ),
    flag("max-time", &["DURATION"], "Limit the time of each run, as in 30s", |flags, words| {
        set(&mut flags.max_time, units::milliseconds(text(&words[0])?)?)
    }),
    flag(
        "max-memory",
        &["SIZE"],
        "Limit the memory that each run's values hold, as in 512M",
        |flags, words| set(&mut flags.max_memory, units::bytes(text(&words[0])?)?),
    ),
    flag("record", &["PATH"], "Write each call of a tool with its result, as JSON Lines", |flags, words| {
        set(&mut flags.record, (&words[0]).into())
    }),
    flag(
        "replay",
        &["PATH"],
        "Answer the calls of tools from a recording, and touch nothing",
        |flags, words| set(&mut flags.replay, (&words[0]).into()),
    ),
];

/// The flags by which `a0` talks to a cached binary. A variable would reach the children of `sh.exec`.
pub(super) const HIDDEN: &[Flag] = &[SOURCE, HELPER];

/// A cached binary serves every path that has its source.
pub const SOURCE: Flag = flag("a0-source", &["NAME"], "The name of the source in spans", |flags, words| {
    set(&mut flags.source, words[0].to_string_lossy().into())
});

/// It spares a script the wait for decoders that it may not need.
pub const HELPER: Flag = flag("a0-helper", &["PATH"], "The command that decompresses", |flags, words| {
    set(&mut flags.helper, (&words[0]).into())
});

impl Flag {
    /// As in `--arg <NAME> <TEXT>`.
    pub(super) fn usage(&self) -> String {
        self.values.iter().fold(format!("--{}", self.name), |usage, value| format!("{usage} <{value}>"))
    }
}

#[expect(clippy::unnecessary_wraps, reason = "it is the body of a setter")]
fn set<T>(field: &mut Option<T>, value: T) -> Result<(), String> {
    *field = Some(value);
    Ok(())
}

#[expect(clippy::unnecessary_wraps, reason = "it is the body of a setter")]
fn on(field: &mut bool) -> Result<(), String> {
    *field = true;
    Ok(())
}

fn text(word: &OsString) -> Result<&str, String> {
    word.to_str().ok_or_else(|| format!("needs valid Unicode, but got `{}`", word.display()))
}

fn number<T: FromStr>(word: &OsString, wanted: &str) -> Result<T, String> {
    text(word)?.parse().map_err(|_| format!("needs {wanted}, but got `{}`", word.display()))
}
