//! A conformance case: a program, its surroundings, and what must come of it.

use crate::{Outcome, Program, Sandbox, expectation, workspace};
use a0_runtime::__private::main::{Flags, Mode};
use a0_transpile::__private::{self as compiler, OneLiner, Source};
use serde::Deserialize;
use std::collections::BTreeMap;
use std::fs;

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
        // The command compiles other code for a limit.
        let is_limited = self.arguments().iter().any(|word| word.starts_with("--max-"));
        let replaced = self.files.contains_key("main.a0") || self.hex_files.contains_key("main.a0");
        let (one_liner, words) = self.for_binary().filter(|_| !replaced && !is_limited && self.exit != 2)?;
        let (source, one_liner) =
            one_liner.map_or((self.source.as_str(), None), |(text, one_liner)| (text, Some(one_liner)));
        Some(Program {
            name: self.name.clone(),
            source: source.into(),
            files: self.files.clone(),
            optimise,
            trace: self.trace.is_some(),
            asynchronous: false,
            slurps: run_flags(&words).is_some_and(|flags| flags.mode() == Mode::Slurp),
            one_liner,
        })
    }

    /// The text of a one-liner with what completes it, and the words that a built binary would get.
    #[expect(clippy::type_complexity, reason = "it has two callers, which each take a part")]
    pub(crate) fn for_binary(&self) -> Option<(Option<(&str, OneLiner)>, Vec<&str>)> {
        let arguments = self.arguments();
        let (["eval", words @ ..] | ["run", "main.a0", words @ ..]) = &arguments[..] else { return None };
        let mut words = words.to_vec();
        if arguments[0] == "run" {
            return Some((None, words));
        }
        // To the runtime, the text looks like the first file.
        let is_text =
            |&place: &usize| run_flags(&words[..=place]).is_some_and(|flags| flags.files.len() == 1);
        let place = (0..words.len()).find(is_text).filter(|_| !self.name.starts_with("eval/"))?;
        let (text, flags) = (words.remove(place), run_flags(&words)?);
        let names = flags.arguments.iter().map(|(name, _)| name.clone()).collect();
        let one_liner = OneLiner { names, has_input: flags.mode() != Mode::Unset };
        if one_liner.complete(&mut compiler::parse(&Source::new(text)).ok()?) && !one_liner.has_input {
            words.push("-");
        }
        Some((Some((text, one_liner)), [&["--a0-source", "<eval>"], &words[..]].concat()))
    }

    /// Runs the case through the real `a0`, and gives what went against it.
    #[must_use]
    pub fn faults_of_command(&self) -> Vec<String> {
        let sandbox = self.sandbox();
        expectation::faults(
            self,
            &Outcome::of(&mut sandbox.a0_command(&self.arguments()), &self.stdin),
            &sandbox,
        )
    }

    /// Runs the case as the program at `index` of `batch`, and gives what went against it.
    #[must_use]
    pub fn faults_in_batch(&self, batch: &crate::Batch, index: usize) -> Vec<String> {
        if crate::Foreign::get().is_some_and(crate::Foreign::is_wasm) {
            return self.faults_in_module(batch, index);
        }
        let run = || {
            let sandbox = self.sandbox();
            let mut command = batch.command(index, &sandbox)?;
            let outcome = Outcome::of(command.args(self.for_binary().unwrap_or_default().1), &self.stdin);
            Ok(expectation::faults(self, &outcome, &sandbox))
        };
        let run = || run().unwrap_or_else(|fault: &str| vec![fault.into()]);
        let faults = run();
        if faults.is_empty() || !crate::Foreign::get().is_some_and(crate::Foreign::is_unsteady) {
            return faults;
        }
        eprintln!("{} runs again, after: {}", self.name, faults.join("; "));
        run()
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

pub(crate) fn run_flags(words: &[&str]) -> Option<Flags> {
    Flags::parse(words.iter().map(Into::into).collect()).ok()
}
