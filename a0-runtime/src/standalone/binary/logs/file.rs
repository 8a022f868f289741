//! A file that any thread may add to. Its first failure is kept for the end of the run.

use crate::__private::support::{Code, Error, Result, replace};
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::sync::{Mutex, PoisonError};

pub struct Log<'a> {
    contents: &'static str,
    path: &'a Path,
    state: Mutex<State>,
}

struct State {
    /// The file, or why it could not be written.
    file: io::Result<BufWriter<File>>,
    begun: bool,
}

impl<'a> Log<'a> {
    pub fn create(contents: &'static str, path: &'a Path) -> Result<Self> {
        let file = replace::create(path).map(BufWriter::new);
        let log = Self { contents, path, state: Mutex::new(State { file, begun: false }) };
        log.status().map(|()| log)
    }

    /// Writes the first of `leads` if the file is empty and the second if not, and then `text`.
    pub fn write(&self, leads: [&str; 2], text: &dyn Fn(&mut dyn Write) -> io::Result<()>, flush: bool) {
        let state = &mut *self.state.lock().unwrap_or_else(PoisonError::into_inner);
        let Ok(file) = &mut state.file else { return };
        let lead = leads[usize::from(std::mem::replace(&mut state.begun, true))];
        let written = file.write_all(lead.as_bytes()).and_then(|()| text(file));
        if let Err(error) = written.and_then(|()| if flush { file.flush() } else { Ok(()) }) {
            state.file = Err(error);
        }
    }

    pub fn finish(&self, ends: [&str; 2]) -> Result<()> {
        self.write(ends, &|_| Ok(()), true);
        self.status()
    }

    fn status(&self) -> Result<()> {
        let Err(error) = &self.state.lock().unwrap_or_else(PoisonError::into_inner).file else {
            return Ok(());
        };
        Err(Error::new(
            Code::Io,
            format!("cannot write the {} to `{}`: {error}", self.contents, self.path.display()),
        ))
    }
}
