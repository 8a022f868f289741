//! The warnings that need inference. They wait for a pause in the typing, and never hold up an answer.

use super::protocol::Uri;
use super::{Event, guarded};
use crate::diagnostic::Diagnostic;
use crate::driver::warnings::warnings;
use crate::source::stack;
use crate::syntax::ast::Program;
use std::collections::HashMap;
use std::sync::mpsc::{self, Sender};
use std::thread;
use std::time::Duration;

const PAUSE: Duration = Duration::from_millis(300);

pub struct Job {
    pub uri: Uri,
    /// Which of the file's checks it follows.
    pub check: u64,
    /// It has passed the checks.
    pub program: Program,
    /// How many warnings those have published.
    pub known: usize,
}

pub struct Finding {
    pub uri: Uri,
    pub check: u64,
    /// With those of the checks.
    pub warnings: Vec<Diagnostic>,
}

pub fn start(events: Sender<Event>) -> Sender<Job> {
    let (sender, jobs) = mpsc::channel::<Job>();
    let work = move || {
        while let Ok(first) = jobs.recv() {
            let mut latest = HashMap::new();
            for job in [first].into_iter().chain(std::iter::from_fn(|| jobs.recv_timeout(PAUSE).ok())) {
                latest.insert(job.uri.clone(), job);
            }
            for Job { uri, check, program, known } in latest.into_values() {
                if let Some(warnings) = guarded(|| warnings(&program)).filter(|all| all.len() > known) {
                    _ = events.send(Event::Inferred(Finding { uri, check, warnings }));
                }
            }
        }
    };
    thread::spawn(|| stack::with_room(work));
    sender
}
