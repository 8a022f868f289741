//! Finds the row that made a streamed run fail.
//!
//! The loops over a batch keep no count of their rows, which would slow every run for the sake of the few that fail.
//! But a pass has no effects, so it can be rehearsed on the rows of that batch, one at a time.

use crate::__private::support::{Code, Error, Value, blocking};
use std::time::{Duration, Instant};

/// A row that the failed run never took through all its steps might keep a rehearsal busy for ever.
const PATIENCE: Duration = Duration::from_secs(2);

/// Runs the pass on some rows, and gives its error with the number of rows that it has not taken.
pub type Rehearsal = Box<dyn Fn(Vec<Value>) -> Option<(Error, usize)> + Send>;

/// Whether a row can be the cause of `error`.
pub fn may_have_one(error: &Error) -> bool {
    error.code() != Code::Budget
}

/// The place of the first of `rows` on which `rehearse` fails with `error`.
pub fn find(error: Error, rows: Vec<Value>, rehearse: Rehearsal) -> Option<usize> {
    let search = move || {
        let mut start = 0;
        // A later step may fail on an earlier row.
        while let Some((found, left)) = rehearse(rows[start..].to_vec()) {
            start = rows.len() - left;
            if (found.code(), found.message(), found.span()) == (error.code(), error.message(), error.span())
            {
                return Ok((start - 1).into());
            }
        }
        Ok(Value::NULL)
    };
    let place = blocking::until(Some(Instant::now() + PATIENCE), Box::new(search));
    place.ok()?.ok()?.as_u64()?.try_into().ok()
}
