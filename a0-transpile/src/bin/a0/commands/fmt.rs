//! `a0 fmt`: the canonical layout.

use crate::arguments::Fmt;
use crate::failure::{Failure, Result, to_stderr};
use crate::script::Script;
use crate::streams;
use a0_runtime::__private::report::Style;
use a0_transpile::__private::format_source;

pub fn fmt(&Fmt { ref file, write, check }: &Fmt, style: Style) -> Result {
    if write && streams::is_stdin(file) {
        return Err(Failure::Usage(
            "error: --write needs a file; without it, the result goes to stdout".into(),
        ));
    }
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
