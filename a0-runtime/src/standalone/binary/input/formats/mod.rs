//! The formats that every binary reads.

mod lines;
mod values;

pub use lines::Lines;
pub use values::Values;

use crate::__private::support::json::{Failure, Syntax};
use crate::__private::support::records::Flaw;

/// What RFC 7464 puts before each value.
const RECORD_SEPARATOR: char = '\u{1e}';

/// The flaw of a JSON record that starts on `line`, after `indent` characters.
#[cold]
fn invalid_json(failure: Failure, line: u64, indent: usize) -> Flaw {
    match failure {
        Failure::Refused(error) => Flaw { error, line: Some(line), ends_input: false },
        Failure::Syntax(syntax) => {
            let column = syntax.column + if syntax.line == 1 { indent } else { 0 };
            let above = usize::try_from(line - 1).unwrap_or(usize::MAX);
            let syntax = Syntax { line: syntax.line.saturating_add(above), column, ..*syntax };
            Flaw::new(line, format!("is not valid JSON {syntax}"))
        }
    }
}

fn count_lines(text: &[u8]) -> u64 {
    memchr::memchr_iter(b'\n', text).count() as u64
}
