//! The lines `warning: CODE FILE:LINE:COL: message`, which follow a value that is printed.

use super::output::{to_stderr, write_escaped};
use super::session::Session;
use crate::__private::support::report::Style;
use crate::__private::support::{Error, Site, Warning};
use std::io::{self, IsTerminal as _};

/// The code, place and message of a warning about the source.
pub type SourceWarning = (&'static str, Site, &'static str);

impl Session<'_> {
    /// Notes the failed evidence of a run that ended with `error`.
    pub fn note_failed_evidence(&self, error: &Error) {
        let failed = error.evidence().iter().filter(|entry| entry["ok"].as_bool() == Some(false));
        for entry in failed.take(Warning::MOST) {
            let (span, kind) = (&entry["span"], entry["kind"].as_str().unwrap_or_default());
            let number =
                |key: &str| span[key].as_u64().and_then(|number| number.try_into().ok()).unwrap_or_default();
            self.warnings.add(Warning {
                code: if kind == "assert" { "E_ASSERT" } else { "E_CHECK" },
                subject: None,
                file: span["file"].as_str().map(String::from),
                site: ["startLine", "startCol", "endLine", "endCol"].map(number),
                message: match entry["msg"].as_str().unwrap_or_default() {
                    "" => format!("`{kind}` failed"),
                    message => format!("`{kind}` failed: {message}"),
                },
            });
        }
    }

    /// Writes the warnings about the source, and then those of the policy and the runs.
    pub fn show_warnings(&self) {
        // At a terminal, `a0` has shown the main file's own with their lines.
        let are_shown =
            self.flags.source.is_some() && self.style() != Style::Json && io::stderr().is_terminal();
        let in_module =
            |site: &Site| self.binary.program.modules.iter().any(|module| module.lines_before < site[0]);
        let of_source = self.binary.warnings.iter().filter(|(_, site, _)| !are_shown || in_module(site));
        let of_source = of_source.map(|&(code, site, message)| Warning::new(code, site, message.into()));
        let mut lines = Vec::new();
        for Warning { code, file, site, message, .. } in of_source.chain(self.warnings.all()) {
            let (file, [line, column, ..]) = file.map_or_else(
                || self.binary.program.locate(self.flags.source.as_deref(), site),
                |file| (file, site),
            );
            _ = write_escaped(&mut lines, &format!("warning: {code} {file}:{line}:{column}: {message}"));
            lines.push(b'\n');
        }
        if !lines.is_empty() {
            to_stderr(&String::from_utf8_lossy(&lines));
        }
    }
}
