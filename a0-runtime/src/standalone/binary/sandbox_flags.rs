//! The run flags that grant, limit, record and replay.

use super::{Binary, Flags};
use crate::binary::units;
use crate::host::Budget;
use crate::host::grants::Grant;
use lexopt::{Parser, ValueExt as _};
use std::path::PathBuf;

/// The flags as `--help` lists them.
pub const HELP: &str =
    "      --allow <GRANT,...>      Allow these, such as fs.read:./data, in place of the policy files
      --max-time <DURATION>    Limit each run's time, as in 30s
      --max-memory <SIZE>      Limit the memory that each run's values hold, as in 512M
      --record <PATH>          Write each call of a tool, with its result
      --replay <PATH>          Answer the calls of tools from a recording
";

#[derive(Clone, Debug, Default)]
pub struct SandboxFlags {
    pub allow: Option<Vec<String>>,
    pub budget: Budget,
    pub record: Option<PathBuf>,
    pub replay: Option<PathBuf>,
}

impl SandboxFlags {
    /// Reads the value of the flag `name`, which no other part knows.
    pub fn read(&mut self, name: &str, parser: &mut Parser) -> Result<(), lexopt::Error> {
        let wrong = |fault: String| format!("`--{name}`: {fault}");
        match name {
            "allow" => self
                .allow
                .get_or_insert_default()
                .extend(Grant::split_flag(&parser.value()?.string()?).map_err(wrong)?),
            "max-time" => {
                self.budget.time_ms = units::milliseconds(&parser.value()?.string()?).map_err(wrong)?;
            }
            "max-memory" => {
                self.budget.memory_bytes = units::bytes(&parser.value()?.string()?).map_err(wrong)?;
            }
            "record" => self.record = Some(parser.value()?.into()),
            "replay" => self.replay = Some(parser.value()?.into()),
            _ => return Err(lexopt::Arg::Long(name).unexpected()),
        }
        Ok(())
    }
}

/// Wrong usage of these flags, in plain words.
pub fn check(flags: &Flags, binary: &Binary) -> Result<(), String> {
    let SandboxFlags { allow, record, replay, .. } = &flags.sandbox;
    if allow.is_some() && binary.allow.is_some() {
        return Err("this binary has its policy built in, and `--allow` cannot change it".into());
    }
    if (record.is_some() || replay.is_some()) && flags.jobs.is_some_and(|jobs| jobs.get() > 1) {
        return Err("a recording has its calls in order, so `--record` and `--replay` need `--jobs 1`".into());
    }
    Ok(())
}

/// The lower of `--max-memory` and the program's own limit.
pub fn memory_limit(flags: &Flags, binary: &Binary) -> u64 {
    flags.sandbox.budget.tightened(Budget::from_header(binary.program.budget)).memory_bytes
}

/// Whether the command line may limit time or memory, which only code that polls can keep.
#[must_use]
pub fn has_limits() -> bool {
    std::env::args_os().any(|word| word.as_encoded_bytes().starts_with(b"--max-"))
}
