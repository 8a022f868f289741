//! Reading the files that the user names, and writing results.

use crate::failure::{Failure, Result};
use a0_runtime::__private::replace_file;
use a0_transpile::__private::programs_in;
use std::collections::HashSet;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

pub fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// At most `limit` bytes of a file, or of stdin for `-`.
pub fn read(path: &Path, limit: u64) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let outcome = if is_stdin(path) {
        io::stdin().take(limit).read_to_end(&mut bytes)
    } else {
        File::open(path).and_then(|file| file.take(limit).read_to_end(&mut bytes))
    };
    outcome.map(|_| bytes).map_err(|error| {
        let (failure, meant) = (Failure::io("read", path, error), path.with_added_extension("a0"));
        if meant.is_file() {
            failure.with_hint(format_args!("did you mean `{}`?", meant.display()))
        } else {
            failure
        }
    })
}

/// `paths`, with each folder replaced by the programs in it.
pub fn programs<'a>(paths: impl IntoIterator<Item = &'a PathBuf>) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for path in paths {
        if path.is_dir() && !is_stdin(path) {
            files.extend(programs_in(path).map_err(|(folder, error)| Failure::io("read", &folder, error))?);
        } else {
            files.push(path.clone());
        }
    }
    let mut seen = HashSet::new();
    files.retain(|file| seen.insert(file.clone()));
    Ok(files)
}

/// Writes to stdout.
pub fn print(text: &str) -> Result {
    let mut stdout = io::stdout().lock();
    stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()).map_err(|error| stdout_failure(&error))
}

/// A reader that has left ends the command quietly.
pub fn stdout_failure(error: &io::Error) -> Failure {
    match error.kind() {
        io::ErrorKind::BrokenPipe => Failure::Exit(0),
        _ => Failure::new("E_IO", format_args!("cannot write to stdout: {error}")),
    }
}

/// Leaves the old file or the new one, whole. Missing folders are created.
pub fn replace(path: &Path, content: &[u8]) -> Result {
    let written = fs::create_dir_all(folder_of(path)).and_then(|()| replace_file(path, content));
    written.map_err(|error| Failure::io("write", path, error))
}

/// The folder that holds `path`, which may be a bare name.
pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Refuses an output that would destroy the source that it comes from.
pub fn refuse_overwriting(source: &Path, output: &Path) -> Result {
    match (source.canonicalize(), output.canonicalize()) {
        (Ok(source), Ok(found)) if source == found => Err(Failure::Usage(format!(
            "error: the output `{}` is the source file; name another with -o PATH",
            output.display()
        ))),
        _ => Ok(()),
    }
}
