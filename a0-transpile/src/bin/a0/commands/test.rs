//! `a0 test`: runs each `*_test.a0`, with the recording beside it, and judges it by its evidence.

use crate::arguments::Test;
use crate::failure::{Failure, Result, to_stderr};
use crate::progress::Progress;
use crate::{run_flags, streams};
use a0_runtime::__private::report::Report;
use a0_runtime::Value;
use a0_transpile::__private::{Source, programs_in};
use std::ffi::OsString;
use std::fmt::Write as _;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

const FAILED_EVIDENCE: u8 = 5;

pub fn test(arguments: &Test) -> Result {
    let flags = run_flags::words(run_flags::is_confining);
    run_flags::parsed(&flags)?;
    let files = find(&arguments.paths)?;
    if files.is_empty() {
        return Err(Failure::Usage("error: found no test; the name of one ends in `_test.a0`".into()));
    }
    let scratch =
        tempfile::tempdir().map_err(|error| Failure::io("write in", &std::env::temp_dir(), error))?;
    let (mut tests, mut failed) = (Vec::new(), 0);
    for (index, file) in files.iter().enumerate() {
        let faults = faults(file, &flags, &scratch.path().join(index.to_string()))?;
        let name = file.display().to_string();
        if !arguments.json {
            let details: String =
                faults.iter().flat_map(|text| text.lines()).flat_map(|line| ["    ", line, "\n"]).collect();
            streams::print(&format!(
                "{} {name}\n{details}",
                if faults.is_none() { "ok    " } else { "FAILED" }
            ))?;
        }
        failed += usize::from(faults.is_some());
        tests.push(Value::from_iter([("file", Value::from(name)), ("ok", faults.is_none().into())]));
    }
    let passed = tests.len() - failed;
    streams::print(&if arguments.json {
        let fields = [("passed", Value::from(passed)), ("failed", failed.into()), ("tests", tests.into())];
        format!("{}\n", Value::from_iter(fields))
    } else {
        format!("\n{passed} passed, {failed} failed\n")
    })?;
    if failed == 0 { Ok(()) } else { Err(Failure::Exit(FAILED_EVIDENCE)) }
}

/// The files of `paths` and the tests in its folders, sorted by their text.
fn find(paths: &[PathBuf]) -> Result<Vec<PathBuf>> {
    let (here, mut files) = (PathBuf::from("."), Vec::new());
    for path in paths.iter().chain(paths.is_empty().then_some(&here)) {
        if !path.metadata().map_err(|error| Failure::io("read", path, error))?.is_dir() {
            files.push(path.clone());
            continue;
        }
        let programs = programs_in(path).map_err(|(folder, error)| Failure::io("read", &folder, error))?;
        let tests = programs.iter().filter(|file| file.as_os_str().as_encoded_bytes().ends_with(b"_test.a0"));
        files.extend(tests.map(|file| file.strip_prefix(&here).unwrap_or(file).to_owned()));
    }
    files.sort_by(|one, other| one.as_os_str().cmp(other.as_os_str()));
    files.dedup();
    Ok(files)
}

/// Runs one test, and says why it failed, if it did. Its evidence goes to the file `evidence`.
fn faults(file: &Path, flags: &[OsString], evidence: &Path) -> Result<Option<String>> {
    let _progress = Progress::start(&format!("Testing {}", file.display().to_string().escape_debug()));
    let own = std::env::current_exe().map_err(|error| Failure::io("find", Path::new("a0"), error))?;
    let mut command = Command::new(&own);
    command.args(["run", "--pretty", "--evidence"]).arg(evidence).args(flags);
    let recording = file.with_extension("replay.jsonl");
    // A broken link is a recording that cannot be read. Without one, the test would reach the world.
    if recording.symlink_metadata().is_ok() {
        command.arg("--replay").arg(Path::new(".").join(recording));
    }
    command.arg("--").arg(file).stdin(Stdio::null()).stdout(Stdio::null());
    let output = command.output().map_err(|error| Failure::io("start", &own, error))?;
    let said = String::from_utf8_lossy(&output.stderr);
    if said.starts_with("error[E_TOOLCHAIN]") {
        to_stderr(&said);
        return Err(Failure::Exit(4));
    }

    let evidence: Value =
        fs::read_to_string(evidence).ok().and_then(|text| text.parse().ok()).unwrap_or_default();
    let evidence = evidence.as_list().unwrap_or_default();
    if output.status.success() {
        return Ok(evidence
            .is_empty()
            .then(|| "it recorded no evidence: add a `check` or an `assert`".into()));
    }
    let mut text: String =
        evidence.iter().filter(|entry| entry["ok"].as_bool() == Some(false)).map(describe).collect();
    match output.status.code() {
        // The error would repeat the evidence.
        Some(code) if code == i32::from(FAILED_EVIDENCE) && !text.is_empty() => {
            text.extend(said.split_inclusive('\n').take_while(|line| line.starts_with("log: ")));
        }
        Some(_) => text += &said,
        None => _ = write!(text, "{said}it was ended by {}", output.status),
    }
    Ok(Some(text))
}

/// A failed piece of evidence, with its source line and details.
fn describe(entry: &Value) -> String {
    let (span, kind) = (&entry["span"], entry["kind"].as_str().unwrap_or_default());
    let file = span["file"].as_str().unwrap_or_default();
    let site = ["startLine", "startCol", "endLine", "endCol"]
        .map(|key| span[key].as_i64().and_then(|number| number.try_into().ok()).unwrap_or_default());
    let message = match entry["msg"].as_str().unwrap_or_default() {
        "" => format!("`{kind}` failed"),
        message => format!("`{kind}` failed: {message}"),
    };
    let code = if kind == "assert" { "E_ASSERT" } else { "E_CHECK" };
    let source = Source::decode(fs::read(file).unwrap_or_default());
    let mut text = Report { code, message: &message, span: Some((file, site)), ..Report::default() }
        .pretty(source.text(), false);
    if let Some(details) = entry.get("details") {
        _ = writeln!(text, "  details: {details}");
    }
    text
}
