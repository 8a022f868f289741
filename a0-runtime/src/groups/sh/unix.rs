//! Starts a command on Unix, and ends it with all that it started.

use libc::{SIGKILL, SIGSTOP, c_int, pid_t};
use std::fs;
use std::os::unix::fs::MetadataExt as _;
use std::os::unix::process::{CommandExt as _, ExitStatusExt as _};
use std::path::Path;
use std::process::{Child, Command, ExitStatus};

/// A program starts without any variable.
pub const NEEDED_VARIABLES: [&str; 0] = [];

pub fn shell(script: &str) -> Command {
    let mut command = Command::new("/bin/sh");
    command.args(["-c", "--", script]);
    command
}

/// A command for `file`, if that is a program. It knows itself by `name`.
pub fn program_at(file: &Path, name: &str) -> Option<Command> {
    file.metadata().ok().filter(|found| found.is_file() && found.mode() & 0o111 != 0)?;
    let mut command = Command::new(file);
    command.arg0(name);
    Some(command)
}

/// Makes the command lead a process group of its own.
pub fn lead(command: &mut Command) {
    command.process_group(0);
}

/// Death by a signal is 128 and its number, as in a shell.
pub fn exit_code(status: ExitStatus) -> i32 {
    status.code().or(status.signal().map(|signal| 128 + signal)).unwrap_or(1)
}

/// Kills the shell's group, and the descendants that left it, as `timeout` and `setsid` do.
pub fn end(shell: &mut Child) {
    let group = shell.id().cast_signed();
    // Each is stopped first: it can then neither start another process nor orphan one.
    send(-group, SIGSTOP);
    let mut found: Vec<pid_t> = Vec::new();
    loop {
        let known = found.len();
        for [process, parent, its_group] in processes() {
            let belongs = its_group == group || found.contains(&parent) || found.contains(&its_group);
            if belongs && !found.contains(&process) {
                send(process, SIGSTOP);
                found.push(process);
            }
        }
        if found.len() == known {
            break;
        }
    }
    for target in found.into_iter().chain([-group]) {
        send(target, SIGKILL);
    }
    // A shell that we may not signal, having become another user's, would never be done.
    if shell.kill().is_ok() {
        _ = shell.wait();
    }
}

/// The id, parent and group of every process, on a system with Linux's `/proc`.
fn processes() -> impl Iterator<Item = [pid_t; 3]> {
    fs::read_dir("/proc").into_iter().flatten().filter_map(|entry| {
        let entry = entry.ok()?;
        let process = entry.file_name().to_str()?.parse().ok()?;
        let status = fs::read(entry.path().join("stat")).ok()?;
        // The fields follow the name, which is in parentheses and may hold anything.
        let fields = str::from_utf8(status.rsplit(|&byte| byte == b')').next()?).ok()?;
        let mut numbers = fields.split_whitespace().skip(1).map(str::parse);
        Some([process, numbers.next()?.ok()?, numbers.next()?.ok()?])
    })
}

#[allow(unsafe_code, reason = "the standard library can signal only a direct child")]
fn send(target: pid_t, signal: c_int) {
    // SAFETY: `kill` takes two numbers and touches no memory.
    unsafe { libc::kill(target, signal) };
}
