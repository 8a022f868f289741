//! Lets several threads share one pass over the input.
//!
//! Each thread runs the program from its start, which has no effects up to the pass. There each takes
//! batches, reads them and works on them alone, so a row never leaves the processor that read it. What needs
//! the rows in order lives in a baton, which goes round in the order of the batches. The thread that holds it
//! when the pass ends, at the end of the input or by an error, runs the rest of the program. The others wait
//! for a turn that never comes, until the process ends.

use super::{culprit, on_stream, on_whole_list};
use crate::__private::support::json::Projection;
use crate::__private::support::records::Flaw;
use crate::__private::support::{Buffer, Code, Error, Host, Result, Value, context, memory};
use crate::standalone::binary::input::{Batch, Feed};
use crate::standalone::binary::session::Session;
use crate::standalone::binary::{Streamed, threads};
use std::any::Any;
use std::sync::mpsc::{self, Sender};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;

/// Batches double from the first size to the second, so that a small input is shared out too. Sizes depend
/// on nothing but the turn, so a run that fails does so in the same way with any number of threads.
const SMALLEST_BATCH: usize = 4 << 10;
const LARGEST_BATCH: usize = 256 << 10;

/// What each consumer of the rows has made of them so far.
type Baton = Vec<Option<Box<dyn Any + Send>>>;

struct Relay {
    session: &'static Session<'static>,
    threads: usize,
    wanted: &'static Projection,
    /// Without it, the program gets the list of all records.
    streamed: Option<Streamed>,
    feed: Mutex<Feed<'static>>,
    track: Mutex<Track>,
    passed: Condvar,
    outcome: Sender<Result<u8>>,
}

#[derive(Default)]
struct Track {
    turn: u64,
    baton: Baton,
    /// The program has ended before its input, which now is only checked.
    is_over: bool,
}

/// One thread's part in the relay.
#[expect(clippy::struct_excessive_bools, reason = "they are independent, and no stages of one thing")]
struct Seat {
    relay: &'static Relay,
    batch: Batch<'static>,
    rows: Value,
    /// In a rehearsal, the rows that are still to come, each as a batch of its own.
    rehearsed: Option<std::vec::IntoIter<Value>>,
    /// Whether a `try` has taken it out of the pass.
    has_left: bool,
    /// Whether it has a batch, and so a turn to take.
    has_turn: bool,
    /// Whether that is the empty batch which follows the input.
    is_last: bool,
    /// What comes after the rows of the batch.
    flaw: Option<Flaw>,
    baton: Option<Baton>,
    /// Whether it is the one that ran the program to its end.
    has_finished: bool,
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

fn with_seat<T>(work: impl FnOnce(&mut Seat) -> T) -> T {
    work(&mut locked(&context::attached::<Mutex<Seat>>().expect("only `--slurp` runs a streamed program")))
}

/// Runs the program on up to `threads` threads, prints its result, and gives the exit code.
pub fn run(
    session: &'static Session<'static>,
    threads: usize,
    wanted: &'static Projection,
    streamed: Option<Streamed>,
) -> Result<u8> {
    let (outcome, ended) = mpsc::channel();
    let (feed, track, passed) = (Mutex::new(Feed::new(session)), Mutex::default(), Condvar::new());
    let relay: &Relay =
        Box::leak(Box::new(Relay { session, threads, wanted, streamed, feed, track, passed, outcome }));
    let started = session.input_context().enter(|| relay.add_thread(true));
    started.map_err(|error| Error::new(Code::Limit, format!("cannot start a thread: {error}")))?;
    ended.recv().unwrap_or(Ok(4))
}

impl Relay {
    fn add_thread(&'static self, is_first: bool) -> std::io::Result<()> {
        threads::spawn(move || {
            let session = self.session;
            context::attach(Arc::new(Mutex::new(Seat::new(self))));
            let result = std::mem::ManuallyDrop::new(match self.streamed {
                Some(streamed) => on_stream(session, streamed, &session.host),
                None => on_whole_list(session),
            });
            // A later thread that fails before the pass has merely failed to help.
            if !await_turn() && !is_first {
                return;
            }
            _ = self.outcome.send(match &*result {
                Err(error) if error.value().is_none() => Ok(self.fail(error)),
                _ => {
                    with_seat(Seat::check_rest);
                    session.conclude(&result)
                }
            });
        })
    }

    /// Reports `error`, with the place of the row that caused it if one did.
    fn fail(&'static self, error: &Error) -> u8 {
        let (mut rows, mut lines) = (Vec::new(), Vec::new());
        let origin = with_seat(|seat| {
            let origin = seat.batch.origin.filter(|_| !seat.has_left && culprit::may_have_one(error))?;
            seat.batch.parse(self.wanted, &mut |record| {
                record.map(|(row, line)| (rows.push(row), lines.push(line))).is_ok()
            });
            Some(origin)
        });
        let found = self.streamed.zip(origin).and_then(|(streamed, origin)| {
            let place =
                culprit::find(error.clone(), rows, Box::new(move |rows| self.rehearse(streamed, rows)))?;
            Some((origin.file.as_deref(), lines[place]))
        });
        self.session.fail_at(error, found.and_then(|(file, _)| file), found.map(|(_, line)| line))
    }

    /// Runs the program on `rows`, one at a time, and gives its error with the number of rows that it has not taken.
    fn rehearse(&'static self, streamed: Streamed, rows: Vec<Value>) -> Option<(Error, usize)> {
        let seat = Seat { rehearsed: Some(rows.into_iter()), baton: Some(Baton::new()), ..Seat::new(self) };
        context::attach(Arc::new(Mutex::new(seat)));
        // An empty recording grants all, and lets no tool work.
        let mut host = Host::new().replay("").ok()?.budget(self.session.flags.budget());
        host.file = self.session.host.file;
        let error = on_stream(self.session, streamed, &host).err()?;
        with_seat(|seat| Some((error, seat.rehearsed.take().filter(|_| seat.has_turn)?.len())))
    }

    /// Ends the whole run from inside the pass, where no `try` can see it.
    fn end(&self, outcome: Result<u8>) -> ! {
        _ = self.outcome.send(outcome);
        retire()
    }

    fn pass(&self, baton: Baton) {
        let mut track = locked(&self.track);
        (track.turn, track.baton) = (track.turn + 1, baton);
        drop(track);
        self.passed.notify_all();
    }
}

fn retire() -> ! {
    loop {
        thread::park();
    }
}

impl Seat {
    fn new(relay: &'static Relay) -> Self {
        Self {
            relay,
            batch: Batch::new(),
            rows: Value::NULL,
            rehearsed: None,
            has_left: false,
            has_turn: false,
            is_last: false,
            flaw: None,
            baton: None,
            has_finished: false,
        }
    }

    /// Waits for this batch's turn.
    fn baton(&mut self) -> &mut Baton {
        let (relay, turn, has_finished) = (self.relay, self.batch.turn, self.has_finished);
        self.baton.get_or_insert_with(|| {
            let waited = relay.passed.wait_while(locked(&relay.track), |track| track.turn != turn);
            let mut track = waited.unwrap_or_else(PoisonError::into_inner);
            if track.is_over && !has_finished {
                drop(track);
                Self::report(relay, &self.batch, self.flaw.take());
                relay.pass(Baton::new());
                retire();
            }
            std::mem::take(&mut track.baton)
        })
    }

    fn report(relay: &Relay, batch: &Batch<'_>, flaw: Option<Flaw>) {
        if let Some((flaw, origin)) = flaw.zip(batch.origin) {
            relay.end(Ok(relay.session.fail_at(
                &origin.named(flaw.error),
                origin.file.as_deref(),
                flaw.line,
            )));
        }
    }

    /// Ends this turn, and reads the next batch.
    fn advance(&mut self) -> bool {
        let relay = self.relay;
        if self.has_turn {
            self.baton();
            Self::report(relay, &self.batch, self.flaw.take());
            if self.is_last {
                return false;
            }
            relay.pass(self.baton.take().unwrap_or_default());
        }
        let mut feed = locked(&relay.feed);
        let size = LARGEST_BATCH.min(SMALLEST_BATCH << feed.turns().min(16));
        (self.has_turn, self.is_last) = (true, !feed.fill(&mut self.batch, size));
        drop(feed);
        // The first two batches may be no more than the opening bytes and a short rest.
        if self.batch.turn == 2 && !self.is_last && !self.has_finished {
            (1..relay.threads).try_for_each(|_| relay.add_thread(false)).ok();
        }
        // A run's budget counts only what the program keeps of the rows past their batch.
        let is_exempt = relay.streamed.is_some() && !self.has_finished;
        if is_exempt {
            memory::exempt(relay.session.input_limit().unwrap_or(u64::MAX));
        }
        self.rows = Value::NULL;
        let (before, mut rows) = (memory::held(), Buffer::new());
        self.batch.parse(relay.wanted, &mut |record| {
            record.map(|(row, _)| rows.push(row)).map_err(|flaw| self.flaw = Some(flaw)).is_ok()
        });
        self.rows = rows.into();
        if is_exempt {
            memory::exempt(memory::held().saturating_sub(before));
        }
        true
    }

    /// Reads what the program has left of the input, since a bad record is an error wherever it is.
    fn check_rest(&mut self) {
        self.has_finished = true;
        locked(&self.relay.track).is_over = true;
        while self.advance() {}
    }
}

/// Ends this thread's turn and reads its next batch, if the pass goes on.
pub fn advance() -> Result<bool> {
    with_seat(|seat| {
        let Some(rehearsed) = &mut seat.rehearsed else { return Ok(seat.advance()) };
        let row = rehearsed.next();
        seat.has_turn = row.is_some();
        seat.rows = [row.ok_or_else(|| Error::new(Code::Replay, "the rehearsal is over"))?].into();
        Ok(true)
    })
}

/// Whether this run only looks for the row that made another fail.
pub fn is_rehearsal() -> bool {
    with_seat(|seat| seat.rehearsed.is_some())
}

/// Notes that a `try` has caught an error of the pass, and waits for this thread's turn.
pub fn leave() {
    with_seat(|seat| seat.has_left = true);
    await_turn();
}

/// The rows of that batch, as a list.
pub fn take_rows() -> Value {
    with_seat(|seat| std::mem::take(&mut seat.rows))
}

/// Whether it is the empty batch that follows the input.
pub fn is_last() -> bool {
    with_seat(|seat| seat.is_last)
}

/// Waits for this thread's turn, and says whether it has a batch at all.
pub fn await_turn() -> bool {
    with_seat(|seat| seat.has_turn.then(|| seat.baton().len()).is_some())
}

/// Waits for this batch's turn, and gives `work` what the consumer number `slot` has made of the earlier ones.
pub fn in_turn<State: Any + Send + Default, T>(slot: &Value, work: impl FnOnce(&mut State) -> T) -> T {
    let slot = slot.as_u64().and_then(|slot| usize::try_from(slot).ok()).unwrap_or(0);
    with_seat(|seat| {
        let baton = seat.baton();
        baton.resize_with(baton.len().max(slot + 1), || None);
        let state = baton[slot].get_or_insert_with(|| Box::new(State::default()));
        work(state.downcast_mut().expect("a slot has one consumer"))
    })
}

/// The session of this thread's run.
pub fn session() -> &'static Session<'static> {
    with_seat(|seat| seat.relay.session)
}

/// Ends the whole run, where no `try` can see it.
pub fn end(outcome: Result<u8>) -> ! {
    with_seat(|seat| seat.relay).end(outcome)
}
