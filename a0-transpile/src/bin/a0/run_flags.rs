//! The flags that a compiled program reads itself. Clap gets their table, for help, completions and finding the files,
//! and leaves their values to the runtime's parser.

use crate::failure::{Failure, Result};
use a0_runtime::__private::main::{FLAGS, Flag, Flags};
use clap::{Arg, ArgAction, ArgMatches, Command};
use std::ffi::OsString;

/// The run flags as arguments of a command: all of them, or only those that grant and limit.
pub struct Table<const ALL: bool>;

pub fn is_confining(flag: &Flag) -> bool {
    matches!(flag.name, "allow" | "unsafe-allow-all" | "max-time" | "max-memory")
}

fn argument(flag: &Flag) -> Arg {
    let argument = Arg::new(flag.name).long(flag.name).help(flag.help);
    if flag.values.is_empty() {
        return argument.action(ArgAction::SetTrue);
    }
    let argument = argument.num_args(flag.values.len()).value_names(flag.values).allow_hyphen_values(true);
    argument.action(ArgAction::Append).value_parser(clap::value_parser!(OsString))
}

impl<const ALL: bool> clap::Args for Table<ALL> {
    fn augment_args(command: Command) -> Command {
        // `a0` reads these two as well, for the errors of the source.
        let is_wanted =
            |flag: &&Flag| if ALL { !matches!(flag.name, "pretty" | "json") } else { is_confining(flag) };
        command.args(FLAGS.iter().filter(is_wanted).map(argument))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl<const ALL: bool> clap::FromArgMatches for Table<ALL> {
    fn from_arg_matches(_: &ArgMatches) -> std::result::Result<Self, clap::Error> {
        Ok(Self)
    }

    fn update_from_arg_matches(&mut self, _: &ArgMatches) -> std::result::Result<(), clap::Error> {
        Ok(())
    }
}

/// Those of the command line's run flags that are wanted, in their order and with their values.
pub fn words(is_wanted: fn(&Flag) -> bool) -> Vec<OsString> {
    let (mut words, mut kept) = (crate::arguments::words().into_iter().skip(2), Vec::new());
    while let Some(word) = words.next().filter(|word| word != "--") {
        let mut parts =
            word.as_encoded_bytes().strip_prefix(b"--").unwrap_or_default().splitn(2, |&byte| byte == b'=');
        let (name, has_value) = (parts.next(), parts.next().is_some());
        if let Some(flag) = FLAGS.iter().find(|flag| Some(flag.name.as_bytes()) == name) {
            let values: Vec<_> =
                words.by_ref().take(flag.values.len().saturating_sub(has_value.into())).collect();
            kept.extend([word].into_iter().chain(values).filter(|_| is_wanted(flag)));
        }
    }
    kept
}

/// Reports a mistake in `words` before the wait for the compiler.
pub fn parsed(words: &[OsString]) -> Result<Flags> {
    Flags::parse(words.to_vec())
        .map_err(|message| Failure::Usage(format!("error: {message}\n\nFor more information, try `--help`.")))
}
