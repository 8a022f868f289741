//! `--lines`: one run for each record.
//!
//! Each worker takes a batch of whole records, runs them, and hands the output to a queue that prints
//! batches in input order.

mod queue;

use super::input::{Batch, Feed, Origin};
use super::session::Session;
use super::threads;
use crate::__private::support::{Error, Result, Value, context, memory};
use queue::{Output, Queue};
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

/// A batch grows until it takes this long. So slow records are spread over the workers and printed one by
/// one, and quick ones share their system calls.
const BATCH_TIME: Duration = Duration::from_millis(2);
/// Small enough to stay in the processor's cache.
const LARGEST_BATCH: usize = 128 << 10;
/// A batch of short lines may have long results.
const LARGEST_OUTPUT: usize = 2 << 20;

/// Runs every record, and gives the exit code of the first that failed.
pub fn run<'a>(session: &'a Session<'a>) -> Result<u8> {
    let flags = session.flags;
    // Effects and logs come in input order, unless the user asks for more threads.
    let is_pure =
        session.binary.program.capabilities.is_empty() && flags.trace.is_none() && flags.evidence.is_none();
    let jobs = flags.threads(is_pure);
    let (feed, queue) = (Mutex::new(Feed::new(session)), Queue::new(jobs));
    threads::run_on(jobs, &|| session.input_context().enter(|| Worker::new(session, &queue).work(&feed)));
    let exit = queue.outcome()?;
    if queue.has_printed() || exit == 0 {
        session.show_warnings();
    }
    Ok(exit)
}

/// The record that a thread's run is for.
#[derive(Default)]
pub struct CurrentRecord {
    file: AtomicUsize,
    line: AtomicU64,
}

impl CurrentRecord {
    /// The place of its file among those of the command line, and its line.
    pub fn place(&self) -> (usize, u64) {
        (self.file.load(Ordering::Relaxed), self.line.load(Ordering::Relaxed))
    }
}

struct Worker<'a, 'queue> {
    session: &'a Session<'a>,
    queue: &'queue Queue<'a>,
    /// Those after the first.
    other_inputs: Vec<&'a Value>,
    turn: u64,
    output: Output<'a>,
}

impl<'a, 'queue> Worker<'a, 'queue> {
    fn new(session: &'a Session<'a>, queue: &'queue Queue<'a>) -> Self {
        let other_inputs = session.inputs.iter().skip(1).collect();
        Self { session, queue, other_inputs, turn: 0, output: Output::default() }
    }

    fn work(&mut self, feed: &Mutex<Feed<'a>>) {
        // A program with effects reports each record before it starts the next.
        let largest = if self.session.binary.program.capabilities.is_empty() { LARGEST_BATCH } else { 1 };
        let (mut batch, mut size, current) = (Batch::new(), 1, Arc::<CurrentRecord>::default());
        context::attach(Arc::clone(&current));
        while feed.lock().unwrap_or_else(PoisonError::into_inner).fill(&mut batch, size)
            && let Some(origin) = batch.origin
        {
            let start = Instant::now();
            (self.turn, self.output.origin) = (batch.turn, Some(origin));
            current.file.store(self.session.origins.element_offset(origin).unwrap_or(0), Ordering::Relaxed);
            batch.parse(self.session.binary.projection, &mut |record| match record {
                Ok((record, line)) => {
                    current.line.store(line, Ordering::Relaxed);
                    self.record(&record, origin, line);
                    true
                }
                Err(flaw) => {
                    // A record that was too large does not count against the next.
                    _ = memory::end_refusal();
                    self.fail(&origin.named(flaw.error), origin, flaw.line);
                    if flaw.ends_input {
                        origin.give_up(self.turn);
                    }
                    !flaw.ends_input
                }
            });
            size = if start.elapsed() < BATCH_TIME { largest.min(size * 2) } else { size.div_ceil(2) };
            if !self.queue.deliver(self.turn, &mut self.output) {
                break;
            }
        }
    }

    #[inline]
    fn record(&mut self, first: &Value, origin: &Origin<'_>, line: u64) {
        let Session { binary, host, printer, .. } = self.session;
        let result = match &self.other_inputs[..] {
            [] => (binary.run)(host, &[first]),
            others => (binary.run)(host, &[&[first], others].concat()),
        };
        for part in
            result.as_ref().map_or_else(Error::value, Some).map_or(&[][..], |value| printer.parts(value))
        {
            if !printer.is_settled() {
                self.queue.await_turn(self.turn);
                if origin.is_given_up(self.turn) {
                    return;
                }
            }
            if let Err(error) = printer.append(&mut self.output.results, part) {
                self.fail(&error, origin, Some(line));
            }
            if self.output.results.len() > LARGEST_OUTPUT {
                self.queue.print_part(self.turn, &mut self.output);
            }
        }
        if let Err(error) = result {
            self.fail(&error, origin, Some(line));
        }
    }

    #[cold]
    fn fail(&mut self, error: &Error, origin: &Origin<'_>, line: Option<u64>) {
        self.session.note_failed_evidence(error);
        self.output.fail(self.session.describe(error, origin.file.as_deref(), line), error.exit_code());
    }
}
