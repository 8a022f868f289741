//! Keeps the files that a run writes apart from each other, and from those that it reads.

use crate::standalone::binary::Flags;
use std::path::Path;

/// Refuses a log that would destroy the source, the input or another log.
pub fn refuse_overwriting(flags: &Flags) -> Result<(), String> {
    let inputs =
        flags.paths().into_iter().map(|path| if path == "-" { Path::new("/dev/stdin") } else { path });
    let mut files = vec![("the source", flags.source.as_deref().map(Path::new))];
    files.extend(inputs.map(|path| ("the input", Some(path))));
    files.push(("--replay", flags.replay.as_deref()));
    let read = files.len();
    files.extend([
        ("--record", flags.record.as_deref()),
        ("--trace", flags.trace.as_deref()),
        ("--evidence", flags.evidence.as_deref()),
    ]);
    for (index, (flag, log)) in files.iter().enumerate().skip(read) {
        let Some(log) = log else { continue };
        if let Some((other, _)) =
            files[..index].iter().find(|(_, path)| path.is_some_and(|path| is_same_file(log, path)))
        {
            return Err(format!(
                "`{flag} {}` would overwrite the file of {other}: name another",
                log.display()
            ));
        }
    }
    Ok(())
}

/// Whether both name one regular file, now or once it is created. The process's own streams are shared.
fn is_same_file(log: &Path, other: &Path) -> bool {
    match (log.canonicalize(), other.canonicalize()) {
        _ if log == "/dev/stdout" || log == "/dev/stderr" => false,
        (Ok(log), Ok(other)) => log == other && log.is_file(),
        _ => std::path::absolute(log).ok() == std::path::absolute(other).ok(),
    }
}
