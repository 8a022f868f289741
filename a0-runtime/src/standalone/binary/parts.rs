//! The parts of `main` that only some binaries can reach. They are chosen in a constant, so the linker drops the rest.

use super::input::decompress::{Decompressor, with_decoder, with_helper};
use super::session::Session;
use super::{Binary, Flags, Mode, grants, input, lines, slurp};
use crate::__private::support::records::Formats;
use crate::__private::support::{Host, Program, Result, Value, segment};
use std::mem::ManuallyDrop;

/// Runs the program, and gives the exit code.
pub type Runner = fn(&'static Session<'static>) -> Result<u8>;

/// What a binary holds of the runtime's `main`.
#[derive(Clone, Copy, Debug)]
pub struct Parts {
    pub(super) host: for<'a> fn(&Binary, &'a Flags) -> Result<Host<'a>>,
    pub(super) decompress: Option<Decompressor>,
    document: Option<Runner>,
    lines: Option<Runner>,
    slurp: Option<Runner>,
}

impl Parts {
    /// Those for `program`, which reads its first input in any mode, or in the one that is `only` named.
    #[must_use]
    pub const fn new(program: &Program, formats: &Formats, only: Option<Mode>) -> Self {
        Self {
            host: if program.capabilities.is_empty() { grants::host_without_tools } else { grants::host },
            decompress: match only {
                Some(Mode::Unset) => None,
                _ if formats.gzip.is_some() || formats.zstd.is_some() => Some(with_decoder),
                _ => Some(with_helper),
            },
            document: if matches!(only, None | Some(Mode::Document)) { Some(on_document) } else { None },
            lines: if matches!(only, None | Some(Mode::Lines)) { Some(lines::run) } else { None },
            slurp: if matches!(only, None | Some(Mode::Slurp)) { Some(slurp::run) } else { None },
        }
    }

    pub(super) fn runner(self, mode: Mode) -> Option<Runner> {
        match mode {
            Mode::Unset => Some(|session| once(session, &session.inputs.iter().collect::<Vec<_>>())),
            Mode::Document => self.document,
            Mode::Lines => self.lines,
            Mode::Slurp => self.slurp,
        }
    }
}

fn on_document(session: &Session<'_>) -> Result<u8> {
    // Freeing a large input takes as long as reading it, and the process is about to end.
    let document = ManuallyDrop::new(
        session.input_context().enter(|| input::read_document(session, &session.origins[0]))?,
    );
    once(session, &session.inputs_with(&document))
}

fn once(session: &Session<'_>, inputs: &[&Value]) -> Result<u8> {
    let run = || (session.binary.run)(&session.host, inputs);
    let mut result = None;
    if session.binary.recursive {
        // Without the large stack, the run still works until it needs one.
        _ = segment::grow(segment::FIRST_SIZE, &mut || result = Some(run()));
    }
    session.conclude(&ManuallyDrop::new(result.unwrap_or_else(run)))
}
