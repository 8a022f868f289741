//! The command line.

use crate::run_flags::Table;
use a0_runtime::__private::Grant;
use a0_transpile::__private::is_program;
use clap::{Args, Parser, Subcommand, ValueEnum};
use std::ffi::OsString;
use std::path::PathBuf;

/// Compile A0 programs to Rust, and run them as native binaries
#[derive(Parser)]
#[command(name = "a0", version, disable_help_subcommand = true, arg_required_else_help = true)]
#[command(args_override_self = true, after_help = "`a0 help` prints a quick reference of the language.")]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
#[command(defer = true)]
pub enum Command {
    /// Compile a program, or reuse its cached binary, and run it
    Run(Run),
    /// Run a program that is given on the command line, with its input as `it`
    Eval(Eval),
    /// Write an optimised binary that needs neither a0 nor Rust
    Build(Build),
    /// Write a program as readable Rust
    Transpile(Transpile),
    /// Find a program's mistakes without running it
    Check(Check),
    /// Lay a program out in the canonical way
    Fmt(Fmt),
    /// Run every `*_test.a0`, replaying the recording beside it
    Test(Test),
    /// Serve an editor on stdin and stdout, by the Language Server Protocol
    Lsp {
        // Many clients pass it unasked.
        #[arg(long, hide = true)]
        stdio: bool,
    },
    /// Summarise a trace that `run --trace` wrote
    Trace {
        /// The trace, or `-` for stdin
        file: PathBuf,
        /// Print the summary, and errors, as JSON
        #[arg(long)]
        json: bool,
        /// Sum up all its runs, as `--lines` makes one for each record
        #[arg(long)]
        all: bool,
    },
    /// Show which capabilities are allowed here, and by which file
    Policy {
        /// Print the policy, and errors, as JSON
        #[arg(long)]
        json: bool,
    },
    /// Print a page of the manual, or the quick reference
    Help {
        /// A topic, the start of one, or a function; the quick reference lists them
        topic: Option<String>,
        /// With the topic `stdlib`, list the functions' names
        #[arg(long)]
        index: bool,
    },
    /// Show, fill or empty the cache of compiled programs
    #[command(subcommand)]
    Cache(CacheAction),
    /// Print a script that completes a0's arguments in a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    #[command(hide = true)]
    Decompress { compression: Compression },
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Compression {
    Gzip,
    Zstd,
}

#[derive(Subcommand)]
pub enum CacheAction {
    /// Print the cache's folder, which `A0_CACHE_DIR` overrides
    Dir,
    /// Compile the runtime and all its groups now, so that no script waits for one
    Warm {
        /// Compile for another system, as `a0 build --target` does
        #[arg(long, value_name = "TRIPLE")]
        target: Option<String>,
    },
    /// Remove all compiled programs and runtimes
    Clean,
}

// What every command that checks a program takes.
#[derive(Args, Clone)]
pub struct Program {
    /// The A0 source, or `-` for stdin
    pub file: PathBuf,
    /// Write errors for a reader (the default on a terminal)
    #[arg(long)]
    pub pretty: bool,
    /// Write errors as JSON (the default elsewhere)
    #[arg(long)]
    pub json: bool,
    /// Make a parse error list the tokens that were expected
    #[arg(long)]
    pub debug_parse: bool,
}

#[derive(Args)]
pub struct Run {
    #[command(flatten)]
    pub program: Program,
    #[command(flatten)]
    pub flags: RunFlags,
}

#[derive(Args)]
pub struct Eval {
    /// The program, whose last expression needs no `return`
    #[arg(allow_hyphen_values = true)]
    pub text: OsString,
    /// Write errors for a reader (the default on a terminal)
    #[arg(long)]
    pub pretty: bool,
    /// Write errors as JSON (the default elsewhere)
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub flags: RunFlags,
}

#[derive(Args)]
pub struct RunFlags {
    /// Files of the first input, perhaps gzip or zstd; `-` is stdin
    #[arg(value_name = "DATA")]
    pub files: Vec<PathBuf>,
    #[command(flatten)]
    pub table: Table<true>,
    /// Turn the compiler's analyses off; results are the same
    #[arg(long)]
    pub no_optimize: bool,
}

// What `build` and `transpile` share.
#[derive(Args)]
pub struct Shipping {
    /// Bake in a policy that allows these and no others; no file or flag can change it
    #[arg(long, value_name = "GRANT,...", value_delimiter = ',', value_parser = grant)]
    pub allow: Option<Vec<String>>,
    /// Include the events that --trace writes
    #[arg(long)]
    pub traceable: bool,
    /// Turn the compiler's analyses off; results are the same
    #[arg(long)]
    pub no_optimize: bool,
}

#[derive(Args)]
pub struct Build {
    #[command(flatten)]
    pub program: Program,
    /// Where to write the binary [default: the source's name without .a0, in this folder]
    #[arg(short, long, value_name = "PATH")]
    pub output: Option<PathBuf>,
    /// Compile for another system, such as `x86_64-unknown-linux-musl`, or a module for `wasm32-unknown-unknown`
    #[arg(long, value_name = "TRIPLE")]
    pub target: Option<String>,
    #[command(flatten)]
    pub shipping: Shipping,
}

#[derive(Args)]
pub struct Transpile {
    #[command(flatten)]
    pub program: Program,
    /// Where to write the Rust [default: stdout]
    #[arg(short, long, value_name = "PATH")]
    pub output: Option<PathBuf>,
    /// Add a `main` that takes the run flags
    #[arg(long)]
    pub main: bool,
    /// Write a Cargo project that builds without a0
    #[arg(long, value_name = "DIR", conflicts_with = "output")]
    pub project: Option<PathBuf>,
    /// What to write
    #[arg(long, value_name = "FORM", default_value = "rust", conflicts_with = "project")]
    pub emit: Emit,
    #[command(flatten)]
    pub shipping: Shipping,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Emit {
    Rust,
    /// The optimised program, for reading; its notation may change
    Ir,
}

#[derive(Args)]
#[expect(clippy::struct_excessive_bools, reason = "one for each flag")]
pub struct Check {
    #[command(flatten)]
    pub program: Program,
    /// More sources. A folder, here or first, stands for the .a0 files in it
    #[arg(value_name = "PATH")]
    pub more: Vec<PathBuf>,
    /// Report warnings as errors
    #[arg(long)]
    pub strict: bool,
    /// On success, print {"ok":true,"errors":[]}
    #[arg(long)]
    pub stable_json: bool,
    /// Also reject what A0 0.5.2 does not have
    #[arg(long)]
    pub portable: bool,
    /// Also warn of each update in a loop that may copy a whole list or record
    #[arg(long)]
    pub copies: bool,
    /// Also warn of each use for which --slurp must build a list
    #[arg(long)]
    pub slurp: bool,
}

#[derive(Args)]
pub struct Fmt {
    /// A0 sources, folders of them, or `-` for stdin
    #[arg(value_name = "PATH", required = true)]
    pub paths: Vec<PathBuf>,
    /// Replace each file in place of printing
    #[arg(long)]
    pub write: bool,
    /// Exit with 1 if a file would change
    #[arg(long)]
    pub check: bool,
}

#[derive(Args)]
pub struct Test {
    /// Tests, or folders to search for `*_test.a0` [default: the working directory]
    pub paths: Vec<PathBuf>,
    /// Print only one line of JSON
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub table: Table<false>,
}

/// The empty grant is accepted so that `--allow ""` can allow nothing.
fn grant(text: &str) -> Result<String, String> {
    Grant::split_flag(text).map(|grants| grants.concat())
}

/// The words of the command line. `a0 NAME.a0`, as a `#!` line starts it, stands for `a0 run NAME.a0`.
pub fn words() -> Vec<OsString> {
    let mut words: Vec<OsString> = std::env::args_os().collect();
    if words.get(1).is_some_and(|first| is_program(first.as_ref())) {
        words.insert(1, "run".into());
    }
    words
}
