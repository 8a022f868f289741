//! How results are printed.

use super::input::{about, progress};
use super::{Binary, Flags};
use crate::__private::support::json::{self, Layout};
use crate::__private::support::records::RowWriter;
use crate::__private::support::{Account, Budget, Code, Context, Error, Result, Value, pace};
use std::io::{self, ErrorKind, Write};
use std::slice;

/// About how many bytes of a long list's items are gathered for one write.
const CHUNK: usize = 64 << 10;

pub struct Printer<'a> {
    flags: &'a Flags,
    table: Option<Box<dyn RowWriter>>,
    /// The lower of `--max-memory` and the program's own limit.
    pub memory_limit: Option<u64>,
}

impl<'a> Printer<'a> {
    pub fn new(binary: &Binary, flags: &'a Flags) -> Self {
        let table = binary.formats.csv.zip(flags.output_separator());
        let memory_limit =
            flags.budget().tightened(Budget::from_header(binary.program.budget)).memory_limit();
        Self {
            flags,
            memory_limit,
            table: table.map(|(tables, separator)| (tables.writer)(separator, flags.formulas)),
        }
    }

    /// Whether what is printed next depends on no earlier result, so that any thread may prepare it.
    #[inline]
    pub fn is_settled(&self) -> bool {
        self.table.as_ref().is_none_or(|table| table.has_begun())
    }

    /// Whether the one result of a process is printed item by item, if it is a list.
    pub fn prints_items(&self) -> bool {
        self.flags.each || self.table.is_some()
    }

    /// What is printed of a result under `--lines`.
    #[inline]
    pub fn parts<'v>(&self, result: &'v Value) -> &'v [Value] {
        result.as_list().filter(|_| self.flags.each).unwrap_or(slice::from_ref(result))
    }

    /// Adds `value` as one line or row. An error leaves `output` as it was.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn append(&self, output: &mut Vec<u8>, value: &Value) -> Result<()> {
        if self.memory_limit.is_none() {
            return self.append_any(output, value);
        }
        self.within_budget(output.len(), || self.append_any(output, value))
    }

    /// Gathers a text after `earlier` bytes of others. It may take no more memory than its run might.
    pub fn within_budget<T>(&self, earlier: usize, gather: impl FnOnce() -> T) -> T {
        let account =
            self.memory_limit.map(|limit| Account::open(limit.saturating_add(earlier as u64), None));
        Context::new(pace::deadline(), account).enter(gather)
    }

    #[inline]
    fn append_any(&self, output: &mut Vec<u8>, value: &Value) -> Result<()> {
        match (&self.table, value.as_str()) {
            _ if self.flags.skip_null && value.is_null() => return Ok(()),
            (Some(table), _) => return table.write(output, value).map_err(|error| unfit_row(error, value)),
            (None, Some(text)) if self.flags.raw => output.extend_from_slice(text.as_bytes()),
            (None, _) => json::append(output, value, Layout::Compact)?,
        }
        output.push(b'\n');
        Ok(())
    }

    /// Prints the one result of a process.
    pub fn print(&self, result: &Value) -> Result<()> {
        match (result.as_list(), result.as_str()) {
            _ if self.flags.skip_null && result.is_null() => Ok(()),
            (Some(items), _) if self.prints_items() => self.print_items(items),
            _ if self.table.is_some() => {
                let message =
                    format!("`--to` needs a list as the result, but got {}", result.kind().described());
                Err(Error::new(Code::Io, message).with_hint("for one row, put it in a list".into()))
            }
            (_, Some(text)) if self.flags.raw => to_stdout(&|output| writeln!(output, "{text}")).map(drop),
            _ => {
                let layout = if self.flags.compact { Layout::Compact } else { Layout::Indented };
                to_stdout(&|output| {
                    json::write(output, result, layout).and_then(|()| output.write_all(b"\n"))
                })
                .map(drop)
            }
        }
    }

    fn print_items(&self, items: &[Value]) -> Result<()> {
        let mut text = Vec::new();
        for (index, item) in items.iter().enumerate() {
            let added = self.append(&mut text, item);
            if added.is_err() || text.len() >= CHUNK || index + 1 == items.len() {
                if !to_stdout(&|output| output.write_all(&text))? {
                    break;
                }
                text.clear();
            }
            added?;
        }
        Ok(())
    }
}

#[cold]
fn unfit_row(error: Error, row: &Value) -> Error {
    let error = about("`--to`", error);
    if row.is_null() { error.with_hint("to leave it out, add `--skip-null`".into()) } else { error }
}

/// Writes to stdout, flushes it, and says whether it takes more. A reader that has gone away is no failure.
pub fn to_stdout(write: &dyn Fn(&mut dyn Write) -> io::Result<()>) -> Result<bool> {
    let mut output = io::stdout().lock();
    match write(&mut output).and_then(|()| output.flush()) {
        Ok(()) => Ok(true),
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(false),
        Err(error) => Err(Error::new(Code::Io, format!("cannot write the result: {error}"))),
    }
}

pub fn to_stderr(text: &str) {
    progress::interrupt(text);
}

/// Writes `text` on one line, with its control characters escaped as in JSON.
pub fn write_escaped(output: &mut dyn Write, text: &str) -> io::Result<()> {
    for piece in text.split_inclusive(char::is_control) {
        let plain = piece.trim_end_matches(char::is_control);
        output.write_all(plain.as_bytes())?;
        match piece[plain.len()..].chars().next() {
            Some(control @ ..' ') => {
                output.write_all(Value::from(control).to_string().trim_matches('"').as_bytes())?;
            }
            Some(control) => write!(output, "\\u{:04x}", u32::from(control))?,
            None => {}
        }
    }
    Ok(())
}
