//! Turns what a failed compiler printed into one error with its remedy.

use crate::failure::Failure;
use std::process::ExitStatus;

/// What a tool printed, and how it ended.
pub fn log(stderr: &[u8], status: ExitStatus) -> String {
    format!("{}\n({status})", String::from_utf8_lossy(stderr))
}

pub fn is_stack_overflow(log: &str) -> bool {
    ["SIGSEGV", "SIGBUS", "overflowed its stack", "0xc00000fd"].iter().any(|sign| log.contains(sign))
}

/// The limit of this process that the tool ran into, if any, and the option of `ulimit` that sets it.
#[cfg(unix)]
pub fn exhausted(log: &str) -> Option<(String, &'static str)> {
    use rustix::process::{Resource, getrlimit};
    const NO_MEMORY: &[&str] = &["memory", "bad_alloc", "failed to map", "Resource temporarily unavailable"];
    // A shell sets the hard limit on CPU time too, and that one ends a process with SIGKILL.
    let limits = [
        (
            Resource::Cpu,
            &["SIGXCPU", "SIGKILL", "CPU time limit", "Killed signal"][..],
            1,
            "s of CPU time",
            "-t",
        ),
        (Resource::Fsize, &["SIGXFSZ", "File size limit", "File too large"], 1024, "KiB for a file", "-f"),
        (Resource::Nofile, &["Too many open files"], 1, "open files", "-n"),
        #[cfg(not(target_os = "openbsd"))]
        (Resource::As, NO_MEMORY, 1024, "KiB of virtual memory", "-v"),
        (Resource::Data, NO_MEMORY, 1024, "KiB of data", "-d"),
    ];
    limits.into_iter().find_map(|(resource, signs, unit, what, option)| {
        let limit = getrlimit(resource).current.filter(|_| signs.iter().any(|sign| log.contains(sign)))?;
        Some((format!("{} {what}", limit / unit), option))
    })
}

#[cfg(not(unix))]
pub fn exhausted(_: &str) -> Option<(String, &'static str)> {
    None
}

/// The start of a tool's first error.
pub fn excerpt(log: &str) -> String {
    let error = log.find("error").map_or(log, |start| &log[start..]);
    let lines = error.trim_start_matches("error: ").lines().filter(|line| !line.trim().is_empty());
    let lines: Vec<String> = lines.take(12).map(|line| line.chars().take(240).collect()).collect();
    lines.join("\n")
}

/// `what` reads as "the program".
pub fn compiler_failure(what: &str, log: &str, target: &str) -> Failure {
    if let Some((limit, option)) = exhausted(log) {
        let message = format!("rustc could not compile {what} within the limit of {limit}: {}", excerpt(log));
        let remedy =
            format!("raise `ulimit {option}`, or run `a0 build` without that limit and use the binary");
        return Failure::toolchain(message, remedy);
    }
    let remedy = if log.contains("No space left") {
        "free some disk space, or set A0_CACHE_DIR to a folder that has it".into()
    } else if log.contains("linker `") || log.contains("linking with") {
        format!(
            "Rust needs a linker for {target}: install a C toolchain, such as build-essential, \
             or set `target.{target}.linker` in Cargo's config.toml"
        )
    } else if log.contains("SIGKILL") || log.contains("memory") {
        "the compiler may have run out of memory: free some, and run again".into()
    } else {
        String::from(
            "run `a0 cache clean` and try again; if it fails again, it is a bug in a0, so please report it",
        )
    };
    Failure::toolchain(format!("rustc could not compile {what}: {}", excerpt(log)), remedy)
}
