//! Starts a shell on Windows, and ends it with all that it started.

use std::os::windows::process::CommandExt as _;
use std::process::{Child, Command, ExitStatus};

pub fn shell(script: &str) -> Command {
    let mut command = Command::new(std::env::var_os("ComSpec").unwrap_or_else(|| "cmd.exe".into()));
    command.args(["/d", "/s", "/c"]).raw_arg(format!("\"{script}\""));
    command
}

pub fn exit_code(status: ExitStatus) -> i32 {
    status.code().unwrap_or(1)
}

pub fn end(shell: &mut Child) {
    _ = Command::new("taskkill").args(["/t", "/f", "/pid", &shell.id().to_string()]).output();
    if shell.kill().is_ok() {
        _ = shell.wait();
    }
}
