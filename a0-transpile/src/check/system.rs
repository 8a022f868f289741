//! What a program may not declare where there is no operating system.

use crate::builtins::capabilities;
use crate::diagnostic::{Code, Diagnostic, quoted};
use crate::syntax::ast::Program;

/// The tools that a checked program and its modules expect of their host, in order of name.
#[must_use]
pub fn host_tools(program: &Program) -> Vec<&str> {
    let files = [program].into_iter().chain(program.links.modules.iter().map(|module| &module.program));
    let mut names: Vec<&str> =
        files.flat_map(Program::tools).filter_map(|entry| Some(&*entry.name()?.text)).collect();
    names.sort_unstable();
    names.dedup();
    names
}

/// An error for each built-in capability of a checked program, whose `cap` headers name those of its modules too.
#[must_use]
pub fn refuse_built_in_capabilities(program: &Program) -> Vec<Diagnostic> {
    let (built_in, hosts) = (capabilities(), host_tools(program));
    let refusal = |(name, span)| {
        Diagnostic::new(
            Code::Target,
            span,
            format!("a WebAssembly module cannot have the capability {}", quoted(name)),
        )
        .with_hint(
            "pass the data as an input, or declare a tool in a `tools` header and let the host supply it",
        )
    };
    let declared = program.capabilities().filter_map(|entry| Some((&*entry.name()?.text, entry.span)));
    declared.filter(|(name, _)| built_in.contains(name) && !hosts.contains(name)).map(refusal).collect()
}
