//! Runs the programs of a WebAssembly batch in Node, all in one instance.

use crate::{Outcome, expectation, workspace};
use serde::Deserialize;
use serde_json::value::RawValue;
use std::io::{BufRead as _, BufReader, Write as _};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};

pub struct Engine {
    node: Child,
    replies: BufReader<ChildStdout>,
}

/// What a module answers.
#[derive(Deserialize)]
pub struct Reply {
    #[serde(default, deserialize_with = "even_null")]
    value: Option<Box<RawValue>>,
    error: Option<Box<RawValue>>,
    pub evidence: Option<Box<RawValue>>,
}

fn even_null<'de, D: serde::Deserializer<'de>>(deserializer: D) -> Result<Option<Box<RawValue>>, D::Error> {
    Deserialize::deserialize(deserializer).map(Some)
}

impl Engine {
    pub fn start(module: &Path) -> Self {
        let mut node = Command::new("node");
        node.arg(workspace::root().join("tests/wasm/batch.mjs")).arg(module);
        let mut node = node.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        Self { replies: BufReader::new(node.stdout.take().unwrap()), node }
    }

    /// The reply of the program at `index`, or what the engine said of a trap.
    pub fn run(&mut self, index: usize, request: &str) -> Result<Reply, String> {
        writeln!(self.node.stdin.as_ref().unwrap(), "{}", serde_json::json!([index, request])).unwrap();
        let mut line = String::new();
        self.replies.read_line(&mut line).unwrap();
        serde_json::from_str(&line).map_err(|_| line)
    }
}

impl Reply {
    /// What a binary would have made of it.
    pub fn outcome(&self) -> Outcome {
        let error = self.error.as_ref().map(|error| error.get());
        let exit = error.map_or(0, |error| match crate::json(error)["code"].as_str() {
            Some("E_CAP_DENIED") => 3,
            Some("E_ASSERT" | "E_CHECK") => 5,
            _ => 4,
        });
        Outcome {
            exit: Some(exit),
            stdout: self.value.as_ref().map(|value| expectation::indented(value.get())).unwrap_or_default(),
            stderr: error.filter(|_| self.value.is_none()).unwrap_or_default().into(),
        }
    }
}
