//! Messages on stdin and stdout. `lsp-server`'s own reader stops at the first bad one, and an editor's text
//! may hold bytes that are not UTF-8, or half a surrogate pair.

use super::Event;
use lsp_server::{ErrorCode, Message};
use serde_json::json;
use std::io::{self, BufRead, Read, Write};
use std::sync::mpsc::Sender;
use std::thread;

pub fn listen(events: Sender<Event>) {
    thread::spawn(move || {
        while let Some(body) = body(&mut io::stdin().lock()) {
            let parsed = serde_json::from_slice(&body).or_else(|_| serde_json::from_str(&readable(&body)));
            match parsed {
                Ok(message) => _ = events.send(Event::Message(message)),
                Err(error) => refuse(&error),
            }
        }
        _ = events.send(Event::End);
    });
}

/// If the editor has gone, the end of stdin ends the server.
pub fn send(message: impl Into<Message>) {
    _ = message.into().write(&mut io::stdout().lock());
}

/// The next message's bytes. Whatever stands before its length is skipped.
fn body(input: &mut impl BufRead) -> Option<Vec<u8>> {
    let mut length = None;
    loop {
        let mut line = Vec::new();
        input.read_until(b'\n', &mut line).ok().filter(|read| *read > 0)?;
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        if let Some((_, digits)) = line.rsplit_once("content-length:") {
            length = digits.trim().parse().ok();
        } else if let Some(length) = length.filter(|_| line.trim().is_empty()) {
            let mut body = Vec::new();
            input.take(length).read_to_end(&mut body).ok()?;
            return Some(body);
        }
    }
}

/// The text with one character for each stray byte and each lone surrogate, so that positions hold.
fn readable(body: &[u8]) -> String {
    let chunks = body.utf8_chunks();
    let mut text: String =
        chunks.map(|chunk| chunk.valid().to_owned() + &"?".repeat(chunk.invalid().len())).collect();
    let mut from = 0;
    while let Some(at) = text.as_bytes().iter().skip(from).position(|byte| *byte == b'\\').map(|at| from + at)
    {
        let unit = |at: usize| u16::from_str_radix(text.get(at..at + 6)?.strip_prefix("\\u")?, 16).ok();
        from = match (unit(at), unit(at + 6)) {
            (Some(0xD800..=0xDBFF), Some(0xDC00..=0xDFFF)) => at + 12,
            (Some(0xD800..=0xDFFF), _) => {
                text.replace_range(at..at + 6, "\\uFFFD");
                at + 6
            }
            _ => at + 2,
        };
    }
    text
}

/// The answer has a `null` for its id, which `Response` cannot hold.
fn refuse(error: &serde_json::Error) {
    let code = if error.is_data() { ErrorCode::InvalidRequest } else { ErrorCode::ParseError };
    let error = json!({ "code": code as i32, "message": error.to_string() });
    let text = json!({ "jsonrpc": "2.0", "id": null, "error": error }).to_string();
    let mut output = io::stdout().lock();
    _ = write!(output, "Content-Length: {}\r\n\r\n{text}", text.len()).and_then(|()| output.flush());
}
