//! Prints the output of batches in their order.

use crate::__private::support::{Error, Result};
use crate::standalone::binary::input::Origin;
use crate::standalone::binary::output::{to_stderr, to_stdout};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

/// What a batch has to say.
#[derive(Default)]
pub struct Output<'a> {
    pub origin: Option<&'a Origin<'a>>,
    pub results: Vec<u8>,
    failures: Vec<Failure>,
}

struct Failure {
    /// How many bytes of results come before it.
    after: usize,
    report: String,
    exit: u8,
}

impl Output<'_> {
    pub fn fail(&mut self, report: String, exit: u8) {
        self.failures.push(Failure { after: self.results.len(), report, exit });
    }
}

pub struct Queue<'a> {
    state: Mutex<State<'a>>,
    advanced: Condvar,
    /// How far a worker may run ahead of the printing, which bounds the memory.
    lead: u64,
}

#[derive(Default)]
struct State<'a> {
    next_turn: u64,
    /// Outputs with their turns. They are no more than the lead.
    early: Vec<(u64, Output<'a>)>,
    /// Buffers that were printed.
    spare: Vec<Output<'a>>,
    exit: Option<u8>,
    has_printed: bool,
    /// Whether stdout takes no more.
    is_closed: bool,
    failure: Option<Error>,
}

impl State<'_> {
    /// Prints and empties the output whose turn it is.
    fn print(&mut self, due: &mut Output<'_>) {
        if !self.is_closed && !due.origin.is_some_and(|origin| origin.is_given_up(self.next_turn)) {
            self.has_printed |= !due.results.is_empty();
            let printed = print(due, &mut self.exit);
            self.is_closed = !matches!(printed, Ok(true));
            self.failure = printed.err();
        }
        due.results.clear();
        due.failures.clear();
    }
}

impl<'a> Queue<'a> {
    pub fn new(workers: usize) -> Self {
        Self { state: Mutex::default(), advanced: Condvar::new(), lead: 4 * workers as u64 }
    }

    /// Waits until all batches before `turn` are printed.
    pub fn await_turn(&self, turn: u64) {
        drop(self.reach(turn));
    }

    /// Prints what a batch has so far, once its turn has come.
    pub fn print_part(&self, turn: u64, output: &mut Output<'a>) {
        self.reach(turn).print(output);
    }

    fn reach(&self, turn: u64) -> MutexGuard<'_, State<'a>> {
        let state = self.state.lock().unwrap_or_else(PoisonError::into_inner);
        self.advanced
            .wait_while(state, |state| turn > state.next_turn)
            .unwrap_or_else(PoisonError::into_inner)
    }

    /// Takes `output`, prints all that is due, and says whether more is wanted.
    pub fn deliver(&self, turn: u64, output: &mut Output<'a>) -> bool {
        let state = &mut *self.reach(turn.saturating_sub(self.lead));
        state.early.push((turn, std::mem::replace(output, state.spare.pop().unwrap_or_default())));
        while let Some(place) = state.early.iter().position(|&(turn, _)| turn == state.next_turn) {
            let (_, mut due) = state.early.swap_remove(place);
            state.print(&mut due);
            state.spare.push(due);
            state.next_turn += 1;
            self.advanced.notify_all();
        }
        !state.is_closed
    }

    /// Whether any result has been printed.
    pub fn has_printed(&self) -> bool {
        self.reach(0).has_printed
    }

    /// The exit code of the first record that failed.
    pub fn outcome(&self) -> Result<u8> {
        let mut state = self.reach(0);
        state.failure.take().map_or(Ok(state.exit.unwrap_or(0)), Err)
    }
}

/// False if the reader has gone away.
fn print(output: &Output<'_>, exit: &mut Option<u8>) -> Result<bool> {
    let mut printed = 0;
    for failure in &output.failures {
        if !to_stdout(&|stdout| stdout.write_all(&output.results[printed..failure.after]))? {
            return Ok(false);
        }
        printed = failure.after;
        to_stderr(&failure.report);
        exit.get_or_insert(failure.exit);
    }
    to_stdout(&|stdout| stdout.write_all(&output.results[printed..]))
}
