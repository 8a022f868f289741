//! Reads both streams of a command at once, so that neither can fill up and stall it.

use crate::__private::support::{Buffer, Code, Context, Error, Result, limits, memory, pace};
use std::io::{ErrorKind, Read};
use std::process::Child;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};
use std::{mem, thread};

struct State {
    /// All of stdout and stderr so far. Gone once they are too long, or nobody wants more.
    streams: Option<[Buffer<u8>; 2]>,
    /// A fork of the run's, in which the streams grow while it waits.
    context: Context,
    /// Why the streams are gone.
    failure: Option<Error>,
    ended: usize,
    /// Whether anything has happened since the last look.
    active: bool,
}

/// What the readers share with the call.
struct Shared {
    state: Mutex<State>,
    ending: Condvar,
}

impl Shared {
    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// It reads on when nobody wants more, since a closed pipe would kill a background process
    /// that the command meant to leave running.
    fn collect(&self, index: usize, stream: &mut dyn Read) {
        let mut buffer = vec![0; 64 << 10];
        loop {
            let count = match stream.read(&mut buffer) {
                Err(error) if error.kind() == ErrorKind::Interrupted => continue,
                Ok(0) | Err(_) => break,
                Ok(count) => count,
            };
            let State { streams, context, failure, active, .. } = &mut *self.state();
            *active = true;
            context.enter(|| {
                let Some(bytes) = streams.as_mut().map(|streams| &mut streams[index]) else { return };
                if bytes.len() + count > limits::BYTES {
                    *failure = Some(too_long());
                } else {
                    bytes.extend_from_slice(&buffer[..count]);
                    *failure = memory::check().err().map(Error::from);
                }
                streams.take_if(|_| failure.is_some());
            });
        }
        let mut state = self.state();
        (state.ended, state.active) = (state.ended + 1, true);
        self.ending.notify_one();
    }
}

pub struct Output(Arc<Shared>);

impl Output {
    pub fn capture(shell: &mut Child) -> Result<Self> {
        let state = State {
            streams: Some(Default::default()),
            context: Context::fork(),
            failure: None,
            ended: 0,
            active: false,
        };
        let output = Self(Arc::new(Shared { state: Mutex::new(state), ending: Condvar::new() }));
        let stdout = shell.stdout.take().map(|stream| Box::new(stream) as Box<dyn Read + Send>);
        let stderr = shell.stderr.take().map(|stream| Box::new(stream) as Box<dyn Read + Send>);
        for (index, mut stream) in stdout.into_iter().chain(stderr).enumerate() {
            let shared = Arc::clone(&output.0);
            thread::Builder::new()
                .spawn(move || shared.collect(index, &mut stream))
                .map_err(|error| Error::tool(format!("cannot read the command's output: {error}")))?;
        }
        Ok(output)
    }

    pub fn is_open(&self) -> bool {
        self.0.state().ended < 2
    }

    /// Waits for `patience`, or until a stream ends, and says whether anything has happened.
    pub fn wait(&self, patience: Duration) -> Result<bool> {
        let mut state = self.0.state();
        if !(state.active && state.ended == 2) {
            state = self.0.ending.wait_timeout(state, patience).unwrap_or_else(PoisonError::into_inner).0;
        }
        state.failure.clone().map_or(Ok(mem::take(&mut state.active)), Err)
    }

    /// Waits for what a killed command left in the pipes. A daemon may keep them open.
    pub fn drain(&self) -> Result<()> {
        let start = Instant::now();
        while self.is_open() && start.elapsed() < Duration::from_millis(250) {
            pace::check_deadline()?;
            self.wait(super::TICK)?;
        }
        Ok(())
    }

    /// Stdout and stderr.
    pub fn finish(self) -> Result<[Buffer<u8>; 2]> {
        let mut state = self.0.state();
        state.streams.take().ok_or_else(|| state.failure.take().unwrap_or_else(too_long))
    }
}

impl Drop for Output {
    fn drop(&mut self) {
        let mut state = self.0.state();
        state.streams = None;
        state.context.join();
    }
}

fn too_long() -> Error {
    Error::new(Code::Limit, "a command may write at most 1 GiB to each stream")
}
