//! Turns what a failed compiler printed into one error with its remedy.

use crate::failure::Failure;

/// The start of a tool's first error.
pub fn excerpt(log: &str) -> String {
    let error = log.find("error").map_or(log, |start| &log[start..]);
    let lines = error.trim_start_matches("error: ").lines().filter(|line| !line.trim().is_empty());
    let lines: Vec<String> = lines.take(12).map(|line| line.chars().take(240).collect()).collect();
    lines.join("\n")
}

/// `what` reads as "the program".
pub fn compiler_failure(what: &str, log: &str, target: &str) -> Failure {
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
