//! Starts a command on Windows, and ends it with all that it started.

use std::os::windows::process::CommandExt as _;
use std::path::Path;
use std::process::{Child, Command, ExitStatus};

/// Without these, many programs cannot start.
pub const NEEDED_VARIABLES: [&str; 6] =
    ["SystemRoot", "SystemDrive", "windir", "PATHEXT", "TEMP", "USERPROFILE"];

pub fn shell(script: &str) -> Command {
    let mut command = Command::new(std::env::var_os("ComSpec").unwrap_or_else(|| "cmd.exe".into()));
    command.args(["/d", "/s", "/c"]).raw_arg(format!("\"{script}\""));
    command
}

/// A command for `file`, if that is a program.
pub fn program_at(file: &Path, _name: &str) -> Option<Command> {
    let has_ending = file.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("exe"));
    let file = if has_ending { file.to_owned() } else { file.with_added_extension("exe") };
    file.is_file().then(|| Command::new(file))
}

/// `taskkill` finds the tree without help.
pub fn lead(_: &mut Command) {}

pub fn exit_code(status: ExitStatus) -> i32 {
    status.code().unwrap_or(1)
}

pub fn end(shell: &mut Child) {
    _ = Command::new("taskkill").args(["/t", "/f", "/pid", &shell.id().to_string()]).output();
    if shell.kill().is_ok() {
        _ = shell.wait();
    }
}
