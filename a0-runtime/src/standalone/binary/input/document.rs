//! An input that is one JSON value.

use super::{Origin, ended, open, refusal, unreadable};
use crate::__private::support::json::{self, Reader};
use crate::__private::support::records::Flaw;
use crate::__private::support::{Code, Error, Result, Value, encoding, limits, memory, pace};
use crate::standalone::binary::session::Session;
use std::io::Read as _;

/// How much is read between two looks at the budgets.
const STRETCH: usize = 4 << 20;

/// What the program reads of the value in `origin`.
pub fn read_document(session: &Session<'_>, origin: &Origin<'_>) -> Result<Value> {
    read(session, origin).map_err(|flaw| origin.named(flaw.error))
}

fn read(session: &Session<'_>, origin: &Origin<'_>) -> std::result::Result<Value, Flaw> {
    let (mut input, _) = open::content(session, origin)?;
    if session.flags.encoding.is_some() {
        input = open::text(session, input)?;
    }
    let too_long = || {
        let flaw = ended(Error::new(Code::Limit, "the input may hold at most 1 GiB"));
        flaw.with_hint("add `--lines` or `--slurp`, and for one long list `--from array`")
    };
    let size = usize::try_from(origin.size.unwrap_or(0))
        .ok()
        .filter(|&size| size <= limits::BYTES)
        .ok_or_else(too_long)?;
    // Knowing the size spares a large file its copies.
    let (mut bytes, mut held) = (Vec::with_capacity(size + 1), memory::Held::NOTHING);
    while let count @ 1.. =
        input.by_ref().take(STRETCH as u64).read_to_end(&mut bytes).map_err(|error| unreadable(&error))?
    {
        if bytes.len() > limits::BYTES {
            return Err(too_long());
        }
        held.grow(count).and_then(|()| pace::check_deadline()).map_err(ended)?;
        if count < STRETCH {
            break;
        }
    }
    let text = encoding::decode(&bytes).map_err(open::malformed)?;
    let text = text.strip_prefix('\u{feff}').unwrap_or(&text);
    Reader::for_input().read(text, session.binary.projection).map_err(|failure| match failure {
        json::Failure::Refused(error) => ended(error),
        json::Failure::Syntax(syntax) => {
            let flaw = refusal(format!("is not valid JSON {syntax}"));
            match json::first_value(text) {
                Ok(end) if text[..end].trim_start().contains('\n') => {
                    flaw.with_hint("if it has several values, add `--from json`, and `--lines` or `--slurp`")
                }
                Ok(end) if text[end..].trim_start_matches([' ', '\t', '\r']).starts_with('\n') => {
                    flaw.with_hint("if it has one value a line, add `--lines` or `--slurp`")
                }
                _ if syntax.line == 1 && !syntax.is_at_end && !text.trim_start().starts_with(['[', '{']) => {
                    flaw.with_hint("if it is not JSON, add `--from csv` or `--from text`")
                }
                _ => flaw,
            }
        }
    })
}
