//! `a0 fmt`: the canonical layout.

use crate::arguments::Fmt;
use crate::failure::{Failure, Result, to_stderr};
use crate::script::Script;
use crate::streams;
use a0_runtime::__private::report::Style;
use a0_transpile::__private::format_source;
use std::path::Path;

pub fn fmt(arguments: &Fmt, style: Style) -> Result {
    if arguments.write && arguments.paths.iter().any(|path| streams::is_stdin(path)) {
        return Err(Failure::Usage(
            "error: --write needs a file; without it, the result goes to stdout".into(),
        ));
    }
    // One bad file does not hold up the others.
    let mut worst = 0;
    for file in streams::programs(&arguments.paths)? {
        match fmt_one(&file, arguments, style) {
            Ok(()) => {}
            Err(Failure::Exit(0)) => break,
            Err(failure) => worst = worst.max(failure.report(style)),
        }
    }
    if worst == 0 { Ok(()) } else { Err(Failure::Exit(worst)) }
}

fn fmt_one(file: &Path, &Fmt { write, check, .. }: &Fmt, style: Style) -> Result {
    let script = Script::read(file, style)?;
    let formatted = format_source(&script.source()).map_err(|errors| script.reject(errors))?;
    if !write && !check {
        return streams::print(&formatted);
    }
    if formatted.as_bytes() == script.bytes {
        return Ok(());
    }
    if write {
        streams::replace(file, formatted.as_bytes())?;
    } else {
        to_stderr(&format!("`{}` is not formatted; `a0 fmt --write` formats it\n", script.name()));
    }
    if check { Err(Failure::Exit(1)) } else { Ok(()) }
}
