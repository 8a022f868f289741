//! Prints the output of batches in their order.

use crate::binary::session::{stdout_failure, to_stderr};
use crate::error::Result;
use std::collections::BTreeMap;
use std::io::{self, Write};
use std::sync::{Condvar, Mutex, PoisonError};

/// What a batch has to say.
#[derive(Default)]
pub struct Output {
    pub results: Vec<u8>,
    failures: Vec<Failure>,
}

struct Failure {
    /// How many bytes of results come before it.
    after: usize,
    report: String,
    exit: u8,
}

impl Output {
    pub fn fail(&mut self, report: String, exit: u8) {
        self.failures.push(Failure { after: self.results.len(), report, exit });
    }
}

pub struct Queue {
    state: Mutex<State>,
    advanced: Condvar,
    /// How far a worker may run ahead of the printing, which bounds the memory.
    lead: u64,
}

#[derive(Default)]
struct State {
    next_turn: u64,
    early: BTreeMap<u64, Output>,
    /// Buffers that were printed.
    spare: Vec<Output>,
    exit: Option<u8>,
    /// Why stdout takes no more.
    failure: Option<io::Error>,
}

impl Queue {
    pub fn new(workers: usize) -> Self {
        Self { state: Mutex::default(), advanced: Condvar::new(), lead: 4 * workers as u64 }
    }

    /// Takes `output`, prints all that is due, and says whether more is wanted.
    pub fn deliver(&self, turn: u64, output: &mut Output) -> bool {
        let state = self.state.lock().unwrap_or_else(PoisonError::into_inner);
        let is_too_early = |state: &mut State| turn > state.next_turn + self.lead;
        let state =
            &mut *self.advanced.wait_while(state, is_too_early).unwrap_or_else(PoisonError::into_inner);
        state.early.insert(turn, std::mem::replace(output, state.spare.pop().unwrap_or_default()));
        while let Some(mut due) = state.early.remove(&state.next_turn) {
            if state.failure.is_none() {
                state.failure = print(&due, &mut state.exit).err();
            }
            due.results.clear();
            due.failures.clear();
            state.spare.push(due);
            state.next_turn += 1;
            self.advanced.notify_all();
        }
        state.failure.is_none()
    }

    /// The exit code of the first line that failed.
    pub fn finish(self) -> Result<u8> {
        let state = self.state.into_inner().unwrap_or_else(PoisonError::into_inner);
        state.failure.map_or(Ok(()), stdout_failure).map(|()| state.exit.unwrap_or(0))
    }
}

fn print(output: &Output, exit: &mut Option<u8>) -> io::Result<()> {
    let (mut stdout, mut printed) = (io::stdout().lock(), 0);
    for failure in &output.failures {
        stdout.write_all(&output.results[printed..failure.after])?;
        stdout.flush()?;
        printed = failure.after;
        to_stderr(&failure.report);
        exit.get_or_insert(failure.exit);
    }
    stdout.write_all(&output.results[printed..])?;
    stdout.flush()
}
