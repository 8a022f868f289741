//! Which cases another system can run, and how one runs in WebAssembly.

use crate::{Batch, Case, Foreign, Sandbox, expectation};
use a0_runtime::__private::main::Mode;
use a0_transpile::__private::builtins::{TOOLS, functions};

/// These recurse deeper than WebAssembly allows, and must end with `E_LIMIT` there.
const TOO_DEEP_FOR_WASM: &[&str] = &["functions/deep-recursion"];

impl Case {
    /// Whether it can run on `foreign`, given that it has a [`program`](Self::program).
    #[must_use]
    pub fn suits(&self, foreign: &Foreign) -> bool {
        let mut groups =
            functions().filter(|function| self.names(function.name)).filter_map(|function| function.feature);
        let tools: Vec<_> = TOOLS.iter().filter(|tool| self.names(tool.name)).collect();
        if foreign.is_wasm() {
            return tools.is_empty() && !self.names("time: true") && self.request().is_some();
        }
        groups.all(|group| foreign.has(group))
            && tools.iter().filter_map(|tool| tool.feature).all(|group| foreign.has(group))
            && !(foreign.target.contains("windows") && self.needs_unix())
            && !(foreign.is_emulated() && self.names("proc.run"))
    }

    /// Whether it expects the commands of Unix, its slashes or its `HOME`.
    #[must_use]
    pub fn needs_unix(&self) -> bool {
        ["sh.exec", "proc.run", "r.path, value: \"/\"", "\"HOME\""].iter().any(|word| self.names(word))
    }

    fn names(&self, word: &str) -> bool {
        let mut texts =
            [&self.source].into_iter().chain(self.files.values()).chain(self.args.iter().flatten());
        texts.any(|text| text.contains(word))
    }

    /// What its command line asks for, unless that is about files, the policy or the form of the output.
    fn request(&self) -> Option<String> {
        const PLAIN: [&str; 6] = ["--arg", "--argjson", "--input", "--compact", "--evidence", "--trace"];
        let (None, words) = self.for_binary()? else { return None };
        let flags = crate::case::run_flags(&words)?;
        let is_about_files = self
            .error
            .as_ref()
            .is_some_and(|error| error.starts_with("E_IO") || error.starts_with("E_POLICY"));
        if words.iter().any(|word| word.starts_with("--") && !PLAIN.contains(word))
            || is_about_files
            || self.exit == 1
        {
            return None;
        }
        let mut inputs: Vec<_> =
            flags.arguments.iter().map(|(name, value)| format!("{name:?}:{value}")).collect();
        if flags.mode() == Mode::Document {
            let path = flags.input.as_ref().or(flags.files.first())?.to_str()?;
            let text = if path == "-" { &self.stdin } else { self.files.get(path)? };
            let first = self.source.split_once("input {")?.1.split([',', '}']).next()?.trim();
            inputs.push(format!("{first:?}:{}", text.trim_start_matches('\u{feff}')));
        }
        Some(format!("{{\"inputs\":{{{}}}}}", inputs.join(",")))
    }

    /// A module has no trace and no warnings, and gives its evidence only with `E_CHECK`.
    pub(crate) fn faults_in_module(&self, batch: &Batch, index: usize) -> Vec<String> {
        let reply = match batch.ask(index, &self.request().unwrap()) {
            Ok(reply) => reply,
            Err(fault) => return vec![fault],
        };
        let mut case = Self {
            trace: None,
            evidence: self.evidence.clone().filter(|_| reply.evidence.is_some()),
            ..self.clone()
        };
        if TOO_DEEP_FOR_WASM.contains(&&*self.name) {
            case = Self { exit: 4, error: Some("E_LIMIT".into()), ..Self::default() };
        } else if !case.stdout.is_empty() {
            case.value = Some(std::mem::take(&mut case.stdout));
        }
        // Beside a value, what a case expects on stderr is a warning.
        if case.value.is_some() && case.error.is_none() {
            case.stderr_has = None;
        }
        let sandbox = Sandbox::default();
        sandbox.write("evidence.json", reply.evidence.as_ref().map_or("", |evidence| evidence.get()));
        expectation::faults(&case, &reply.outcome(), &sandbox)
    }
}
