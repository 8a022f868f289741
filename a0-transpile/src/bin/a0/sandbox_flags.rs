//! The flags that grant, limit, record and replay. The compiled program reads them itself.

use a0_runtime::__private::{Grant, units};
use clap::Args;
use std::path::PathBuf;

// What `run`, `eval` and `test` share.
#[derive(Args)]
pub struct Confinement {
    /// Allow these, such as `fs.read:./data`, in place of the policy files
    #[arg(long, value_name = "GRANT,...", value_delimiter = ',', value_parser = grant)]
    pub allow: Option<Vec<String>>,
    /// Limit the time of each run, as in `30s`
    #[arg(long, value_name = "DURATION", value_parser = units::milliseconds)]
    pub max_time: Option<u64>,
    /// Limit the memory that each run's values hold, as in `512M`
    #[arg(long, value_name = "SIZE", value_parser = units::bytes)]
    pub max_memory: Option<u64>,
}

impl Confinement {
    pub fn has_limits(&self) -> bool {
        self.max_time.is_some() || self.max_memory.is_some()
    }

    /// The flags as words again.
    pub fn words(&self) -> impl Iterator<Item = String> {
        let words = [
            self.allow.as_ref().map(|grants| format!("--allow={}", grants.join(","))),
            self.max_time.map(|milliseconds| format!("--max-time={milliseconds}ms")),
            self.max_memory.map(|bytes| format!("--max-memory={bytes}")),
        ];
        words.into_iter().flatten()
    }
}

#[derive(Args)]
pub struct Recording {
    /// Write each call of a tool with its result, as JSON Lines
    #[arg(long, value_name = "PATH")]
    pub record: Option<PathBuf>,
    /// Answer the calls of tools from a recording, and touch nothing
    #[arg(long, value_name = "PATH")]
    pub replay: Option<PathBuf>,
}

/// The empty grant is accepted so that `--allow ""` can allow nothing.
pub fn grant(text: &str) -> Result<String, String> {
    Grant::split_flag(text).map(|grants| grants.concat())
}
