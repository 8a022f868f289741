//! A line that says what the command is waiting for, on a terminal and nowhere else.

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use std::io::IsTerminal;
use std::time::Duration;

/// The line is erased when this is dropped.
pub struct Progress(ProgressBar);

impl Progress {
    pub fn start(task: &str) -> Self {
        if !std::io::stderr().is_terminal() {
            return Self::hidden();
        }
        let style = ProgressStyle::with_template("{spinner:.cyan} {prefix} {elapsed:.dim} {wide_msg:.dim}")
            .unwrap_or_else(|_| ProgressStyle::default_spinner());
        let line = ProgressBar::new_spinner()
            .with_style(style)
            .with_prefix(task.to_owned())
            .with_finish(ProgressFinish::AndClear);
        line.enable_steady_tick(Duration::from_millis(100));
        Self(line)
    }

    pub fn hidden() -> Self {
        Self(ProgressBar::hidden())
    }

    pub fn detail(&self, detail: String) {
        self.0.set_message(detail);
    }
}
