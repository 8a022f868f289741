//! `a0 check`: the static checks alone.

use crate::arguments::Check;
use crate::failure::Result;
use crate::script::Script;
use crate::streams;
use a0_runtime::__private::report::Style;
use a0_transpile::__private::warnings;

pub fn check(arguments: &Check, style: Style) -> Result {
    let script = Script::of(&arguments.program, style)?;
    let program = script.check(arguments.portable)?;
    if style != Style::Json {
        script.show(&warnings(program));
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
