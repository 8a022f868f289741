//! A process that ignores `SIGCHLD`, perhaps because its parent did, never learns how a child ended.
#![allow(unsafe_code, reason = "the standard library cannot change how a signal is handled")]

use std::sync::{Mutex, PoisonError};
use std::{mem, ptr};

/// How many commands are in progress, and whether the signal was ignored before them.
static STATE: Mutex<(usize, bool)> = Mutex::new((0, false));

/// While it lives, the system keeps the status of children.
pub struct StatusKept(());

impl StatusKept {
    pub fn start() -> Self {
        let mut state = STATE.lock().unwrap_or_else(PoisonError::into_inner);
        state.0 += 1;
        // SAFETY: zeros are a valid `sigaction`, the first call only fills it, and the second installs no code.
        unsafe {
            let mut current: libc::sigaction = mem::zeroed();
            libc::sigaction(libc::SIGCHLD, ptr::null(), &raw mut current);
            if current.sa_sigaction == libc::SIG_IGN {
                libc::signal(libc::SIGCHLD, libc::SIG_DFL);
                state.1 = true;
            }
        }
        Self(())
    }
}

impl Drop for StatusKept {
    fn drop(&mut self) {
        let mut state = STATE.lock().unwrap_or_else(PoisonError::into_inner);
        state.0 -= 1;
        if state.0 == 0 && mem::take(&mut state.1) {
            // SAFETY: it takes two numbers, and installs no code.
            unsafe { libc::signal(libc::SIGCHLD, libc::SIG_IGN) };
        }
    }
}
