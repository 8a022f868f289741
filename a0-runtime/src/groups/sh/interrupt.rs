//! Holds back a fatal signal until the commands in progress have been ended.
//!
//! A command has its own process group, so the terminal's signals do not reach it. Only a built
//! binary turns this on: the signals of a host's process are the host's business.
#![allow(unsafe_code, reason = "the standard library has no signal handlers")]

use libc::c_int;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicI32, AtomicUsize};

/// The signal that is being held back, or 0.
static PENDING: AtomicI32 = AtomicI32::new(0);
static RUNNING: AtomicUsize = AtomicUsize::new(0);

/// Installs the handlers.
#[cfg(feature = "main")]
pub fn watch() {
    extern "C" fn handle(signal: c_int) {
        PENDING.store(signal, SeqCst);
        if RUNNING.load(SeqCst) == 0 {
            die(signal);
        }
    }

    for signal in [libc::SIGHUP, libc::SIGINT, libc::SIGQUIT, libc::SIGTERM] {
        // SAFETY: the handler uses only atomics, `signal` and `raise`, which are safe in one.
        unsafe {
            // What `nohup` or a shell has us ignore stays ignored.
            if libc::signal(signal, handle as extern "C" fn(c_int) as libc::sighandler_t) == libc::SIG_IGN {
                libc::signal(signal, libc::SIG_IGN);
            }
        }
    }
}

pub fn is_pending() -> bool {
    PENDING.load(SeqCst) != 0
}

/// Dies of `signal`, so that the parent sees the true cause.
fn die(signal: c_int) {
    // SAFETY: both take numbers and touch no memory.
    unsafe {
        libc::signal(signal, libc::SIG_DFL);
        libc::raise(signal);
    }
}

/// A command in progress. After a signal, dropping it never returns.
pub struct Running(());

impl Running {
    pub fn start() -> Self {
        RUNNING.fetch_add(1, SeqCst);
        Self(())
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        let last = RUNNING.fetch_sub(1, SeqCst) == 1;
        let signal = PENDING.load(SeqCst);
        if signal == 0 {
            return;
        }
        if last {
            die(signal);
            // The first process of a container is immune to its own signals.
            std::process::exit(128 + signal);
        }
        loop {
            std::thread::park();
        }
    }
}
