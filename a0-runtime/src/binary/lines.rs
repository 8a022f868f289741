//! `--lines`: one run for each line of input.

use super::session::{Session, stdout_failure, to_stderr};
use crate::error::Result;
use crate::{Error, Value, json};
use std::io::{self, BufRead as _, BufReader};

/// Runs every line, and gives the exit code of the first that failed.
pub fn run(session: &Session<'_>) -> Result<u8> {
    let mut exit = None;
    for (line, number) in BufReader::new(session.open_input()?).lines().zip(1..) {
        let line = line.map_err(|error| session.unreadable(&error))?;
        if line.trim().is_empty() {
            continue;
        }
        let result = json::read(&line, session.binary.projection)
            .map_err(|failure| {
                failure.into_error(|syntax| session.input_error(&format!("is not valid JSON {syntax}")))
            })
            .and_then(|first| {
                let inputs: Vec<&Value> = [&first].into_iter().chain(&session.inputs[1..]).collect();
                (session.binary.run)(&session.host, &inputs)
            });
        if let Some(value) = result.as_ref().map_or_else(Error::value, Some)
            && let Err(error) = session.print(&mut io::stdout(), value)
        {
            stdout_failure(error)?;
            break;
        }
        if let Err(error) = result {
            to_stderr(&session.describe(&error, Some(number)));
            exit.get_or_insert(error.exit_code());
        }
    }
    Ok(exit.unwrap_or(0))
}
