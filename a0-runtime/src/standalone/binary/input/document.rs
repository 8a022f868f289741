//! An input that is one JSON value.

use super::{Origin, open, refusal, unreadable};
use crate::binary::session::Session;
use crate::error::{Code, Error, Result};
use crate::files::encoding;
use crate::formats::records::Flaw;
use crate::json::{self, Reader};
use crate::limits;
use crate::value::Value;
use std::io::Read as _;

/// What the program reads of the value in `origin`.
pub fn read_document(session: &Session<'_>, origin: &Origin<'_>) -> Result<Value> {
    read(session, origin).map_err(|flaw| origin.named(flaw.error))
}

fn read(session: &Session<'_>, origin: &Origin<'_>) -> std::result::Result<Value, Flaw> {
    let (mut input, _) = open::content(session, origin)?;
    if session.flags.encoding.is_some() {
        input = open::text(session, input)?;
    }
    let (mut bytes, size) = (Vec::new(), origin.size.unwrap_or(0));
    if size <= limits::BYTES as u64 {
        // Knowing the size spares a large file its copies.
        bytes.reserve_exact(usize::try_from(size).unwrap_or(0) + 1);
        input.take(limits::BYTES as u64 + 1).read_to_end(&mut bytes).map_err(|error| unreadable(&error))?;
    }
    let flaw = |error| Flaw { error, line: None, ends_input: true };
    if size.max(bytes.len() as u64) > limits::BYTES as u64 {
        let error = Error::new(Code::Limit, "the input may hold at most 1 GiB");
        return Err(flaw(error).with_hint("add `--lines` or `--slurp`, and for one long list `--from array`"));
    }
    let text = encoding::decode(&bytes).map_err(open::malformed)?;
    let text = text.strip_prefix('\u{feff}').unwrap_or(&text);
    Reader::for_input().read(text, session.binary.projection).map_err(|failure| match failure {
        json::Failure::Refused(error) => flaw(error),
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
