//! `proc.run`.

use super::{run, tree};
use crate::__private::support::{Call, Capability, Error, Grants, Result, Shape, Tool, Value, Wait};
use crate::__private::support::{outside_scope, scope_refuses, search_path};
use std::env;
use std::path::{Path, is_separator};
use std::process::Command;

/// `proc.run`.
pub static PROC_RUN: Tool = Tool {
    required: &[("program", Shape::Text)],
    optional: &[
        ("args", Shape::ListOfText),
        ("stdin", Shape::Text),
        ("cwd", Shape::Text),
        ("env", Shape::RecordOfText),
        ("timeoutMs", Shape::Milliseconds),
    ],
    check_scope: Some(check_scope),
    perform: Some(start),
    wait: Wait::System,
    ..Tool::host("proc.run", true)
};

fn check_scope(call: &Call<'_>) -> Result<()> {
    let program = call.text("program");
    if call.grants.has_whole(Capability::ProcRun) {
        Ok(())
    } else if call.grants.files_of_program(program).is_none() {
        Err(outside_scope(Capability::ProcRun, program, program))
    } else if call.arguments.get("env").is_some() {
        Err(scope_refuses(
            Capability::ProcRun,
            program,
            "does not allow `env`, which can make a program run others",
        ))
    } else if is_another_in_cwd(call) {
        let (folder, other) = (call.text("cwd"), Path::new(call.text("cwd")).join(program));
        let fault = format!("does not allow the `cwd` `{folder}`, where `{program}` is another file");
        let hint =
            format!("to run that file, grant `proc.run:{}`, and give its path as `program`", other.display());
        Err(scope_refuses(Capability::ProcRun, program, &fault).with_hint(hint))
    } else {
        Ok(())
    }
}

/// Whether the path in `program` leads from `cwd` to a file that the scope does not name. Without a scope,
/// that file would run.
fn is_another_in_cwd(call: &Call<'_>) -> bool {
    let (program, folder) = (call.text("program"), call.text("cwd"));
    let granted = call.grants.files_of_program(program).unwrap_or_default();
    !folder.is_empty()
        && program.contains(is_separator)
        && Path::new(folder).join(program).canonicalize().is_ok_and(|found| {
            !granted.iter().any(|file| file.canonicalize().is_ok_and(|file| file == found))
        })
}

fn start(call: &Call<'_>) -> Result<Value> {
    let program = call.text("program");
    let mut command = if call.grants.has_whole(Capability::ProcRun) {
        Command::new(program)
    } else {
        confined(program, call.grants)?
    };
    command.args(call.arguments["args"].as_list().unwrap_or_default().iter().filter_map(Value::as_str));
    run(command, call, call.arguments.get("stdin"), &format!("`{program}`"))
}

/// The program that a scope names, with no more of the environment than it is entitled to.
fn confined(program: &str, grants: &Grants) -> Result<Command> {
    let mut files = grants.files_of_program(program).unwrap_or_default().iter();
    let mut command = files.find_map(|file| tree::program_at(file, program)).ok_or_else(|| {
        Error::tool(format!(
            "cannot start `{program}`: there is no such program in an absolute entry of `PATH`"
        ))
    })?;
    let is_passed = |name: &str| {
        ["HOME", "LANG", "LANGUAGE"].contains(&name)
            || name.starts_with("LC_")
            || tree::NEEDED_VARIABLES.iter().any(|needed| name.eq_ignore_ascii_case(needed))
            || grants.reaches_variable(name)
    };
    command.env_clear().envs(env::vars_os().filter(|(name, _)| name.to_str().is_some_and(is_passed)));
    if let Some(path) = env::join_paths(search_path()).ok().filter(|path| !path.is_empty()) {
        command.env("PATH", path);
    }
    Ok(command)
}
