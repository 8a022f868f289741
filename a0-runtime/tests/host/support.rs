//! What the tests share.
#![cfg_attr(windows, allow(dead_code, reason = "few tests run there"))]

use a0_runtime::__private::{Program, Result, Site, Tool, execute};
use a0_runtime::{Capability, Code, Host, Value};
use std::path::Path;
use std::process::Command;

pub const CALL: Site = [2, 1, 2, 30];
pub const ARGUMENTS: Site = [2, 10, 2, 30];
pub const PLAIN: Program = Program {
    file: "test.a0",
    site: [1, 1, 9, 1],
    capabilities: &[],
    host_tools: &[],
    capability_site: [1, 1, 1, 20],
    budget: &[],
    has_budget: false,
    modules: &[],
    is_inline: false,
};

/// A value, written as JSON.
macro_rules! value {
    ($($json:tt)+) => {
        serde_json::json!($($json)+).to_string().parse::<a0_runtime::Value>().unwrap()
    };
}
pub(crate) use value;

pub fn open_host<'a>() -> Host<'a> {
    Capability::ALL.iter().copied().fold(Host::new(), Host::allow)
}

pub fn call_with(host: &Host<'_>, tool: &Tool, arguments: &Value) -> Result<Value> {
    execute(host, &PLAIN, |run| run.call(tool, arguments, CALL, ARGUMENTS))
}

pub fn call(tool: &Tool, arguments: &Value) -> Result<Value> {
    call_with(&open_host(), tool, arguments)
}

#[track_caller]
pub fn assert_fails(result: Result<Value>, code: Code, words: &str) {
    let error = result.unwrap_err();
    assert!(error.code() == code && error.message().contains(words), "{error}");
}

/// Whether this process is one that [`rerun`] started.
pub fn is_rerun() -> bool {
    std::env::var_os("A0_TEST_RERUN").is_some()
}

/// The command that runs these tests, if they are for another processor.
pub fn emulator() -> String {
    std::env::var("A0_TEST_EMULATOR").unwrap_or_default()
}

/// Runs the current test again in a process of its own, with `folder` as its working and home
/// directory, after the shell commands `setup`. That is for what is global to a process.
pub fn rerun(folder: &Path, setup: &str) -> Command {
    let program = std::env::current_exe().unwrap();
    let mut command = Command::new(if cfg!(windows) { &program } else { Path::new("/bin/sh") });
    if cfg!(windows) {
        assert_eq!(setup, "", "there is no shell");
    } else {
        let runner = emulator();
        command.args(["-c", &format!("{setup}\nexec {runner} \"$0\" \"$@\"")]).arg(&program);
    }
    command.args(["--exact", std::thread::current().name().unwrap()]).current_dir(folder).env_clear();
    let home = if cfg!(windows) { "USERPROFILE" } else { "HOME" };
    command.env(home, folder).env("A0_TEST_RERUN", "1");
    command.envs(std::env::var_os("SystemRoot").map(|root| ("SystemRoot", root)));
    command
}

#[track_caller]
pub fn assert_passes(command: &mut Command) {
    let output = command.output().unwrap();
    let text = String::from_utf8_lossy(&output.stdout) + String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success() && text.contains("1 passed"), "{text}");
}

/// Runs `test` in a process and an empty folder of its own, without the machine's variables.
pub fn isolated(test: fn()) {
    isolated_after("", test);
}

/// The same, after the shell commands `setup`.
pub fn isolated_after(setup: &str, test: fn()) {
    if is_rerun() { test() } else { assert_passes(&mut rerun(tempfile::tempdir().unwrap().path(), setup)) }
}
