//! The bar that shows on a terminal while files are read, if the results go elsewhere.

use super::Origin;
use super::readers::erased;
use std::fs::File;
use std::io::{self, IsTerminal as _, Read, Write as _};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

const DELAY: Duration = Duration::from_secs(1);
const INTERVAL: Duration = Duration::from_millis(100);
const WIDTH: u64 = 30;

struct Bar {
    read: u64,
    total: u64,
    due: Instant,
    is_shown: bool,
}

static BAR: Mutex<Option<Bar>> = Mutex::new(None);

fn bar() -> MutexGuard<'static, Option<Bar>> {
    BAR.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Starts the clock, if the size of every input is known.
pub fn start(origins: &[Origin<'_>]) {
    if let Some(total @ 1..) = origins.iter().map(|origin| origin.size).sum()
        && io::stderr().is_terminal()
        && !io::stdout().is_terminal()
    {
        *bar() = Some(Bar { read: 0, total, due: Instant::now() + DELAY, is_shown: false });
    }
}

/// Writes `text` to stderr, in place of the bar. There is nowhere to report a failure of that.
pub fn interrupt(text: &str) {
    let mut bar = bar();
    let was_shown = bar.as_mut().is_some_and(|bar| std::mem::take(&mut bar.is_shown));
    _ = io::stderr().write_all([if was_shown { "\r\x1b[K" } else { "" }, text].concat().as_bytes());
}

/// Takes the bar away for good.
pub fn finish() {
    if bar().take().is_some_and(|bar| bar.is_shown) {
        _ = io::stderr().write_all(b"\r\x1b[K");
    }
}

/// `file`, which moves the bar as it is read.
pub fn counted(file: File) -> Box<dyn Read + Send> {
    if bar().is_some() { erased(Counted(file)) } else { Box::new(file) }
}

struct Counted(File);

impl Read for Counted {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let (count, now) = (self.0.read(buffer)?, Instant::now());
        if let Some(bar) = &mut *bar() {
            bar.read = bar.total.min(bar.read + count as u64);
            if now >= bar.due {
                (bar.due, bar.is_shown) = (now + INTERVAL, true);
                _ = io::stderr().write_all(bar.picture().as_bytes());
            }
        }
        Ok(count)
    }
}

impl Bar {
    fn picture(&self) -> String {
        let Self { read, total, .. } = self;
        let cells: String =
            (0..WIDTH).map(|cell| if cell < read * WIDTH / total { '=' } else { ' ' }).collect();
        format!("\r[{cells}] {:>3}% of {} MB\x1b[K", read * 100 / total, total.div_ceil(1_000_000))
    }
}
