//! `--lines`: one run for each line of input.
//!
//! Each worker takes a batch of whole lines, runs them, and hands the output to a queue that prints
//! batches in input order.

mod feed;
mod queue;
mod utf16;

use super::session::Session;
use crate::error::{Error, Result};
use crate::json::{self, Reader, Syntax};
use crate::limits;
use crate::run::stack;
use crate::value::Value;
use feed::{Batch, Feed};
use queue::{Output, Queue};
use std::num::NonZeroUsize;
use std::sync::{Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

/// A batch grows until it takes this long. So slow lines are spread over the workers and printed one by
/// one, and quick ones share their system calls.
const BATCH_TIME: Duration = Duration::from_millis(2);
/// Small enough to stay in the processor's cache.
const LARGEST_BATCH: usize = 128 << 10;
const MOST_JOBS: usize = 1024;

/// Runs every line, and gives the exit code of the first that failed.
pub fn run(session: &Session<'_>) -> Result<u8> {
    let feed = Mutex::new(Feed::open(session)?);
    let jobs = jobs(session);
    let queue = Queue::new(jobs);
    let work = || Worker::new(session).work(&feed, &queue);
    thread::scope(|scope| {
        if (0..jobs).take_while(|_| stack::spawn_larger(scope, work).is_ok()).count() == 0 {
            work();
        }
    });
    let exit = queue.finish()?;
    match feed.into_inner().unwrap_or_else(PoisonError::into_inner).failure {
        Some(error) => Err(session.unreadable(&error)),
        None => Ok(exit),
    }
}

/// Effects and logs come in input order, unless the user asks for more threads.
fn jobs(session: &Session<'_>) -> usize {
    let flags = session.flags;
    let is_pure =
        session.binary.program.capabilities.is_empty() && flags.trace.is_none() && flags.evidence.is_none();
    let default = || is_pure.then(|| thread::available_parallelism().ok()).flatten();
    flags.jobs.or_else(default).map_or(1, NonZeroUsize::get).min(MOST_JOBS)
}

struct Worker<'a> {
    session: &'a Session<'a>,
    reader: Reader,
    /// Those after the first.
    other_inputs: Vec<&'a Value>,
}

impl<'a> Worker<'a> {
    fn new(session: &'a Session<'a>) -> Self {
        Self { session, reader: Reader::for_input(), other_inputs: session.inputs.iter().skip(1).collect() }
    }

    fn work(&mut self, feed: &Mutex<Feed>, queue: &Queue) {
        // A program with effects reports each line before it starts the next.
        let largest = if self.session.binary.program.capabilities.is_empty() { LARGEST_BATCH } else { 1 };
        let (mut batch, mut output, mut size) = (Batch::default(), Output::default(), 1);
        while feed.lock().unwrap_or_else(PoisonError::into_inner).fill(&mut batch, size) {
            let start = Instant::now();
            self.batch(&batch, &mut output);
            size = if start.elapsed() < BATCH_TIME { largest.min(size * 2) } else { size.div_ceil(2) };
            if !queue.deliver(batch.turn, &mut output) {
                break;
            }
        }
    }

    fn batch(&mut self, batch: &Batch, output: &mut Output) {
        let bytes = batch.bytes();
        let (whole, mut start) = (str::from_utf8(bytes).ok(), 0);
        for (end, number) in memchr::memchr_iter(b'\n', bytes).zip(batch.first_line..) {
            let line =
                whole.map_or_else(|| self.decode(&bytes[start..end], number), |text| Ok(&text[start..end]));
            start = end + 1;
            if let Err(error) = line.and_then(|line| self.line(line, number, &mut output.results)) {
                output.fail(self.session.describe(&error, Some(number)), error.exit_code());
            }
        }
    }

    fn decode<'line>(&self, line: &'line [u8], number: u64) -> Result<&'line str> {
        str::from_utf8(line).map_err(|error| {
            let (byte, place) = (line[error.valid_up_to()], error.valid_up_to() + 1);
            let fault =
                format!("is not UTF-8: byte {place} of line {number} is 0x{byte:02X}. Save it as UTF-8");
            self.session.input_error(&fault)
        })
    }

    fn line(&mut self, line: &str, number: u64, results: &mut Vec<u8>) -> Result<()> {
        // Files that were joined leave a byte-order mark at the start of any line.
        let line = line.strip_prefix('\u{feff}').unwrap_or(line);
        if line.trim_ascii_start().is_empty() {
            return Ok(());
        }
        limits::check_bytes(line.len())?;
        let Session { binary, host, flags, .. } = self.session;
        let first = self.reader.read(line, binary.projection).map_err(|failure| {
            failure.into_error(|syntax| {
                let syntax = Syntax { line: usize::try_from(number).unwrap_or(usize::MAX), ..syntax };
                let error = self.session.input_error(&format!("is not valid JSON {syntax}"));
                let hint = match line.trim_ascii() {
                    "[" | "{" => "if the input is one JSON value, leave out `--lines`",
                    text if text.contains('\r') => "a CR alone does not end a line: save it with LF or CRLF",
                    _ => return error,
                };
                error.with_hint(hint.into())
            })
        })?;
        let result = match &self.other_inputs[..] {
            [] => (binary.run)(host, &[&first]),
            others => (binary.run)(host, &[&[&first], others].concat()),
        };
        if let Some(value) = result.as_ref().map_or_else(Error::value, Some) {
            match value.as_str() {
                Some(text) if flags.raw => results.extend_from_slice(text.as_bytes()),
                _ => json::append(results, value, json::Layout::Compact)?,
            }
            results.push(b'\n');
        }
        result.map(drop)
    }
}
