//! The imports of a module, and how JSON passes between it and its host.
//!
//! The host writes into room that it has reserved. It reads messages, each a length in four bytes and then the text.
#![allow(unsafe_code)]

use crate::error::{Code, Error, Result};
use crate::json::{self, Layout, Projection, Reader};
use crate::limits;
use crate::value::Value;
use std::cell::{Cell, RefCell};

#[link(wasm_import_module = "a0")]
unsafe extern "C" {
    #[link_name = "log"]
    safe fn host_log(message: *const u8);
    #[link_name = "tool"]
    safe fn host_tool(message: *const u8);
}

thread_local! {
    /// What the host has written, unless it asked for more room than there is.
    static RECEIVED: Cell<Option<Vec<u8>>> = const { Cell::new(Some(Vec::new())) };
    /// It lasts until the next run.
    static REPLY: Cell<Vec<u8>> = const { Cell::new(Vec::new()) };
    /// It keeps the key tables of one request for the next.
    static READER: RefCell<Reader> = RefCell::new(Reader::for_input());
}

/// Room for the host's next text, or null if that is too long.
#[must_use]
pub fn reserve(length: usize) -> *mut u8 {
    let mut room = Vec::new();
    if length > limits::BYTES || room.try_reserve_exact(length).is_err() {
        RECEIVED.set(None);
        return std::ptr::null_mut();
    }
    room.resize(length, 0);
    let address = room.as_mut_ptr();
    RECEIVED.set(Some(room));
    address
}

/// What the host has written, which errors call `name`.
pub fn receive(name: &str) -> Result<Value> {
    let bytes = RECEIVED.replace(Some(Vec::new())).ok_or_else(|| {
        Error::new(Code::Limit, format!("{name} may hold at most 1 GiB, and must fit the module's memory"))
    })?;
    let text = str::from_utf8(&bytes).map_err(|_| Error::new(Code::Io, format!("{name} is not UTF-8")))?;
    READER.with_borrow_mut(|reader| reader.read(text, &Projection::All)).map_err(|failure| {
        failure.into_error(|syntax| Error::new(Code::Io, format!("{name} is not valid JSON {syntax}")))
    })
}

/// The address of the message that `write` adds to a buffer.
pub fn reply(write: impl FnOnce(&mut Vec<u8>)) -> *const u8 {
    let message = message(write);
    let address = message.as_ptr();
    REPLY.set(message);
    address
}

/// An entry that is too long to write is left out.
pub fn log(entry: &Value) {
    _ = send(entry, host_log);
}

/// The host's answer to `call`.
pub fn call_tool(call: &Value) -> Result<Value> {
    send(call, host_tool).and_then(|()| receive("the answer"))
}

fn send(value: &Value, import: extern "C" fn(*const u8)) -> Result<()> {
    let mut written = Ok(());
    let message = message(|text| written = json::append(text, value, Layout::Compact));
    written.map(|()| import(message.as_ptr()))
}

fn message(write: impl FnOnce(&mut Vec<u8>)) -> Vec<u8> {
    let mut message = vec![0; 4];
    write(&mut message);
    let length = u32::try_from(message.len() - 4).unwrap_or_default();
    message[..4].copy_from_slice(&length.to_le_bytes());
    message
}
