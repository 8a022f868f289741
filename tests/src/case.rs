//! A conformance case: a program, its surroundings, and what must come of it.

use crate::{Outcome, Program, Sandbox, expectation, workspace};
use serde::Deserialize;
use std::collections::BTreeMap;
use std::fs;
use std::process::Command;

/// One `[[case]]` of `tests/conformance/*.toml`, whose README explains the fields.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[allow(missing_docs)]
pub struct Case {
    pub name: String,
    pub source: String,
    pub files: BTreeMap<String, String>,
    pub hex_files: BTreeMap<String, String>,
    pub allow: Option<Vec<String>>,
    pub args: Option<Vec<String>>,
    pub stdin: String,
    pub exit: i32,
    pub value: Option<String>,
    pub stdout: String,
    pub error: Option<String>,
    pub diagnostics: Option<Vec<String>>,
    pub stderr_has: Option<Vec<String>>,
    pub evidence: Option<String>,
    pub trace: Option<Vec<String>>,
    pub written: BTreeMap<String, String>,
    pub absent: Vec<String>,
}

impl Case {
    /// Every conformance case, named `FILE/NAME`.
    #[must_use]
    pub fn all() -> Vec<Self> {
        #[derive(Deserialize)]
        struct File {
            case: Vec<Case>,
        }
        let folder = fs::read_dir(workspace::root().join("tests/conformance")).unwrap();
        let mut cases = Vec::new();
        for path in folder.map(|entry| entry.unwrap().path()) {
            if path.extension().is_some_and(|extension| extension == "toml") {
                let file: File = toml::from_str(&fs::read_to_string(&path).unwrap()).unwrap();
                let stem = path.file_stem().unwrap().display();
                cases.extend(
                    file.case.into_iter().map(|case| Self { name: format!("{stem}/{}", case.name), ..case }),
                );
            }
        }
        cases.sort_by(|left, right| left.name.cmp(&right.name));
        cases
    }

    /// The case's program for a [`Batch`](crate::Batch), unless the case is about the command itself.
    #[must_use]
    pub fn program(&self, optimise: bool) -> Option<Program> {
        let is_plain_run = self.arguments().starts_with(&["run", "main.a0"]);
        // The command compiles other code for a limit.
        let is_plain_run = is_plain_run && !self.arguments().iter().any(|word| word.starts_with("--max-"));
        let replaced = self.files.contains_key("main.a0") || self.hex_files.contains_key("main.a0");
        (is_plain_run && !replaced && self.exit != 2).then(|| Program {
            name: self.name.clone(),
            source: self.source.clone(),
            files: self.files.clone(),
            optimise,
            trace: self.trace.is_some(),
        })
    }

    /// Runs the case through the real `a0`, and gives what went against it.
    #[must_use]
    pub fn faults_of_command(&self) -> Vec<String> {
        let sandbox = self.sandbox();
        self.faults(&sandbox, &mut sandbox.a0_command(&self.arguments()))
    }

    /// Runs the case as the program at `index` of `batch`, and gives what went against it.
    #[must_use]
    pub fn faults_in_batch(&self, batch: &crate::Batch, index: usize) -> Vec<String> {
        let sandbox = self.sandbox();
        match batch.command(index, &sandbox) {
            Ok(mut command) => self.faults(&sandbox, command.args(&self.arguments()[2..])),
            Err(fault) => vec![fault.into()],
        }
    }

    fn faults(&self, sandbox: &Sandbox, command: &mut Command) -> Vec<String> {
        expectation::faults(self, &Outcome::of(command, &self.stdin), sandbox)
    }

    fn arguments(&self) -> Vec<&str> {
        let given = self.args.as_ref().map(|arguments| arguments.iter().map(String::as_str).collect());
        let mut arguments = given.unwrap_or_else(|| vec!["run", "main.a0"]);
        arguments.extend(self.trace.iter().flat_map(|_| ["--trace", "trace.jsonl"]));
        arguments.extend(self.evidence.iter().flat_map(|_| ["--evidence", "evidence.json"]));
        arguments
    }

    /// A folder with the case's program, files and policy.
    #[must_use]
    pub fn sandbox(&self) -> Sandbox {
        let sandbox = Sandbox::with_program(&self.source);
        for (name, text) in &self.files {
            sandbox.write(name, text);
        }
        for (name, digits) in &self.hex_files {
            let digits: Vec<u32> = digits.chars().filter_map(|digit| digit.to_digit(16)).collect();
            let bytes = digits.chunks(2).map(|pair| u8::try_from(pair[0] * 16 + pair[1]).unwrap());
            sandbox.write(name, bytes.collect::<Vec<_>>());
        }
        if let Some(allow) = &self.allow {
            sandbox.write(".a0policy.json", serde_json::json!({ "allow": allow }).to_string());
        }
        sandbox
    }
}
