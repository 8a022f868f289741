//! `a0 lsp`, as an editor speaks to it. In a text, `‸` is the cursor.
#![cfg(unix)]

mod client;
mod completion;
mod mistakes;
mod names;
mod protocol;
mod views;
