//! `a0 check`: the static checks alone.

use crate::arguments::{Check, Program};
use crate::failure::{self, Failure, Result};
use crate::script::Script;
use crate::streams;
use a0_runtime::__private::report::Style;
use a0_transpile::__private::{copy_warnings, slurp_warnings, warnings};
use std::collections::HashSet;

pub fn check(arguments: &Check, style: Style) -> Result {
    let (mut errors, mut seen) = (Vec::new(), HashSet::new());
    for file in streams::programs([&arguments.program.file].into_iter().chain(&arguments.more))? {
        let (mut found, are_errors) =
            match check_one(&Program { file, ..arguments.program.clone() }, arguments, style) {
                Ok(warnings) => (warnings, arguments.strict),
                Err(Failure::Invalid(mistakes)) => (mistakes, true),
                Err(failure) => return Err(failure),
            };
        // A module is checked for each file that imports it.
        found.retain(|diagnostic| seen.insert(diagnostic.clone()));
        if are_errors {
            errors.extend(found);
        } else if !found.is_empty() {
            failure::show(&found, style);
        }
    }
    if !errors.is_empty() {
        return Err(Failure::Invalid(errors));
    }
    // A script that captures stdout gets JSON, even if its stderr is a terminal.
    let for_reader = arguments.program.pretty || std::io::IsTerminal::is_terminal(&std::io::stdout());
    streams::print(if arguments.stable_json {
        "{\"ok\":true,\"errors\":[]}\n"
    } else if style != Style::Json && for_reader {
        "No errors found.\n"
    } else {
        "[]\n"
    })
}

/// The warnings that are to be shown.
fn check_one(file: &Program, arguments: &Check, style: Style) -> Result<Vec<String>> {
    let script = Script::of(file, style)?;
    let program = script.check(arguments.portable)?;
    if style == Style::Json && !(arguments.strict || arguments.copies || arguments.slurp) {
        return Ok(Vec::new());
    }
    let mut found = warnings(program);
    if arguments.copies {
        found.extend(copy_warnings(program));
    }
    if arguments.slurp {
        found.extend(slurp_warnings(program));
    }
    let (shown, is_relabelled) = (script.render(&found), arguments.strict && style != Style::Json);
    Ok(if is_relabelled {
        shown.iter().map(|text| text.replacen("warning", "error", 1)).collect()
    } else {
        shown
    })
}
