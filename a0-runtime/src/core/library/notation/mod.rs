//! The small languages of some arguments. The compiler checks a literal with the same code that reads
//! it at run time, and needs no heavy crate for that. Patterns need one, so they are the group `patterns`.

mod network;
mod prepared;
mod replacement;
mod time_format;

pub use network::{Network, network};
pub use prepared::{Literal, Prepare, Prepared};
pub use replacement::{Insert, replacement};
pub use time_format::{Direction, time_format};

use crate::context::pace;
use crate::error::{Code, Error};
use crate::stdlib::mistakes::Reading;

/// What is wrong with a text.
#[derive(Clone, Debug)]
pub struct Mistake {
    /// The byte where it starts, or `None` if the text as a whole is past a limit or the time is up.
    pub at: Option<usize>,
    /// It reads as "expected a digit".
    pub problem: String,
}

impl Mistake {
    /// A mistake that starts at the byte `at`.
    #[inline]
    pub fn at(at: usize, problem: impl Into<String>) -> Self {
        Self { at: Some(at), problem: problem.into() }
    }

    /// What a reader gives up with once the run's time is up.
    #[cold]
    #[must_use]
    pub fn out_of_time() -> Self {
        Self { at: None, problem: "the time is up".into() }
    }

    /// The error at run time.
    #[cold]
    #[must_use]
    pub fn into_error(self, reading: Reading<'_>) -> Error {
        match self.at {
            Some(at) => reading.mistake_at(at, &self.problem),
            None => {
                pace::check_deadline().map_or_else(Error::from, |()| Error::new(Code::Limit, self.problem))
            }
        }
    }
}
