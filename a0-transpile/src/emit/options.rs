//! What the back end is asked for, and what it gives.

use proc_macro2::TokenStream;
use std::collections::BTreeSet;

/// How to turn a checked program into Rust.
#[derive(Clone)]
#[expect(clippy::struct_excessive_bools, reason = "each is a choice of its own")]
pub struct Options {
    /// Whether the analyses run. Results are the same either way.
    pub optimise: bool,
    /// Whether the fine-grained trace events are compiled in.
    pub trace: bool,
    /// Whether a Rust host may add a budget, so that every loop must count.
    pub hosted: bool,
    /// Whether a command line may add a limit on time or memory.
    pub limited: bool,
    /// Whether `run`, and each function that can reach a tool, is `async`.
    pub asynchronous: bool,
    /// The path of the runtime crate, as seen from inside the generated module.
    pub runtime: TokenStream,
    /// A constant `&str` expression: the `file` of run-time spans.
    pub file: TokenStream,
}

/// A program as Rust.
pub struct Compiled {
    /// The items of a module. Among them are `static PROGRAM`, and `pub fn run`, which takes the
    /// host, then each declared input, then each embedded Rust value, all by reference.
    pub items: TokenStream,
    /// The declared inputs, in order.
    pub inputs: Vec<String>,
    /// A constant `Projection` expression: what the program reads of its first input.
    pub projection: TokenStream,
    /// The Cargo features of the runtime that its tools and functions need.
    pub features: BTreeSet<&'static str>,
    /// Whether any code may run more than once, so that optimising it can pay.
    pub repeats: bool,
    /// Whether a function may call itself.
    pub recursive: bool,
}
