//! The threads of a binary, and whether its counts of values must be atomic.
#![allow(unsafe_code)]

use crate::__private::support::{Context, segment, use_atomic_counts, use_plain_counts};
use std::{fs, io, thread};

/// Does `work` with counts that need no atomic instructions, if the process has no other thread. A host may call a
/// generated `main` too, and share values between its threads before or after that.
pub fn count_plainly_if_alone<T>(work: impl FnOnce() -> T) -> T {
    struct Restore;
    impl Drop for Restore {
        fn drop(&mut self) {
            use_atomic_counts();
        }
    }
    let _restore = Restore;
    if cfg!(a0_command) || fs::read_dir("/proc/self/task").is_ok_and(|threads| threads.count() == 1) {
        // SAFETY: there is no other thread. Whatever starts one during `work` asks for atomic counts first, unless it
        // then only waits, and `Restore` does so afterwards.
        unsafe { use_plain_counts() }
    }
    work()
}

/// Makes `work` ready to be a thread with a large stack, in a fork of the current context.
fn prepared<'a>(mut work: Box<dyn FnMut() + Send + 'a>) -> (thread::Builder, Box<dyn FnOnce() + Send + 'a>) {
    let mut context = Context::fork();
    let start = move || context.enter(|| segment::occupy(segment::FIRST_SIZE, &mut work));
    (thread::Builder::new().stack_size(segment::FIRST_SIZE), Box::new(start))
}

/// Does `work` on up to `count` threads at once, or else on this one, and waits for them.
pub fn run_on(count: usize, work: &(dyn Fn() + Sync)) {
    if count > 1 {
        use_atomic_counts();
    }
    thread::scope(|scope| {
        let starts = |_: &usize| {
            let (thread, start) = prepared(Box::new(work));
            thread.spawn_scoped(scope, start).is_ok()
        };
        if (0..count).take_while(starts).count() == 0 {
            work();
        }
    });
}

/// Starts `work` on a thread that nobody waits for.
pub fn spawn(work: impl Fn() + Copy + Send + 'static) -> io::Result<()> {
    use_atomic_counts();
    let (thread, start) = prepared(Box::new(work));
    // Without the large stack, a run still works until it needs one.
    thread.spawn(start).map(drop).or_else(|_| {
        let mut context = Context::fork();
        thread::Builder::new()
            .spawn(Box::new(move || context.enter(work)) as Box<dyn FnOnce() + Send>)
            .map(drop)
    })
}
