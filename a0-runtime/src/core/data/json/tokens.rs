//! The text that is being read, its punctuation, and validation without building.

use super::Failure;
use crate::context::pace::Pace;
use crate::limits;

/// Reading has failed, and [`Tokens::failure`] says why. Being empty keeps results in registers.
pub(super) struct Stop;

/// The offset after what was read.
pub(super) type Step = Result<usize, Stop>;

/// What follows an item or a field.
pub(super) enum Next {
    /// Another, from this offset.
    More(usize),
    /// The closing bracket, which ends before this offset.
    End(usize),
}

/// Offsets are passed to and from the methods, so that they stay in registers.
pub(super) struct Tokens<'a> {
    pub text: &'a str,
    pub failure: Option<Failure>,
    /// Whether no number may be lost: see [`Reader::for_input`](super::Reader::for_input).
    pub is_input: bool,
    depth: usize,
    pace: Pace,
}

impl<'a> Tokens<'a> {
    #[inline]
    pub fn new(text: &'a str) -> Self {
        Self { text, failure: None, is_input: false, depth: 0, pace: Pace::default() }
    }

    /// The byte at `at`, or zero past the end.
    #[inline]
    pub fn byte(&self, at: usize) -> u8 {
        if at < self.text.len() { self.text.as_bytes()[at] } else { 0 }
    }

    /// The first byte from `at` on that is not white space, and its offset.
    #[inline]
    pub fn peek(&self, mut at: usize) -> (u8, usize) {
        loop {
            let byte = self.byte(at);
            if byte > b' ' || !matches!(byte, b' ' | b'\n' | b'\r' | b'\t') {
                return (byte, at);
            }
            at += 1;
        }
    }

    #[cold]
    #[inline(never)]
    pub fn expected(&mut self, at: usize, expected: &str) -> Stop {
        self.stop(Failure::expected(self.text, at, expected))
    }

    #[cold]
    pub fn stop(&mut self, failure: Failure) -> Stop {
        self.failure = Some(failure);
        Stop
    }

    #[inline]
    pub fn word<const N: usize>(&mut self, at: usize, word: [u8; N]) -> Step {
        if self.text.as_bytes()[at..].first_chunk() == Some(&word) {
            Ok(at + N)
        } else {
            Err(self.expected(at, "a value"))
        }
    }

    /// Enters the list or record whose bracket is at `at`.
    #[inline]
    pub fn open(&mut self, at: usize, closing: u8) -> Result<Next, Stop> {
        if self.depth == limits::NESTING {
            return Err(self.stop(Failure::too_deep()));
        }
        let (byte, at) = self.peek(at + 1);
        if byte == closing {
            return Ok(Next::End(at + 1));
        }
        self.depth += 1;
        Ok(Next::More(at))
    }

    /// Reads the comma or bracket after an item or a field.
    #[inline]
    pub fn separator(&mut self, at: usize, closing: u8) -> Result<Next, Stop> {
        let (byte, at) = self.peek(at);
        if byte == b',' {
            Ok(Next::More(at + 1))
        } else if byte == closing {
            self.depth -= 1;
            Ok(Next::End(at + 1))
        } else {
            Err(self.expected(at, if closing == b']' { "`,` or `]`" } else { "`,` or `}`" }))
        }
    }

    /// Counts one more item or field against the limit and the time budget.
    #[inline]
    pub fn count(&mut self, count: &mut usize) -> Result<(), Stop> {
        *count += 1;
        match limits::check_count(*count).and(self.pace.step()) {
            Ok(()) => Ok(()),
            Err(error) => Err(self.stop(error.into())),
        }
    }

    /// Counts the fields of a record that is known to be within the limit.
    #[inline]
    pub fn spend(&mut self, fields: usize) -> Result<(), Stop> {
        self.pace.steps(fields).map_err(|error| self.stop(error.into()))
    }

    /// The offset of a key's opening quote.
    #[inline]
    pub fn key_start(&mut self, at: usize) -> Step {
        match self.peek(at) {
            (b'"', at) => Ok(at),
            (_, at) => Err(self.expected(at, "a key in double quotes")),
        }
    }

    #[inline]
    pub fn colon(&mut self, at: usize) -> Step {
        match self.peek(at) {
            (b':', at) => Ok(at + 1),
            (_, at) => Err(self.expected(at, "`:`")),
        }
    }

    /// Validates a value.
    // Without optimisation, inlining would only enlarge the frames of the recursion.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn skip(&mut self, at: usize) -> Step {
        let (byte, at) = self.peek(at);
        match byte {
            b'"' => self.skip_string(at),
            b'[' | b'{' => self.skip_children(at, byte + 2),
            b't' => self.word(at, *b"true"),
            b'f' => self.word(at, *b"false"),
            b'n' => self.word(at, *b"null"),
            _ => self.skip_number(at),
        }
    }

    #[inline(never)]
    fn skip_children(&mut self, at: usize, closing: u8) -> Step {
        let (mut next, mut count) = (self.open(at, closing)?, 0);
        loop {
            let mut at = match next {
                Next::More(at) => at,
                Next::End(end) => return Ok(end),
            };
            if closing == b'}' {
                at = self.key_start(at)?;
                at = self.skip_string(at)?;
                at = self.colon(at)?;
            }
            self.count(&mut count)?;
            at = self.skip(at)?;
            next = self.separator(at, closing)?;
        }
    }
}

/// Validates the first value of `text`, and gives the offset after it.
///
/// # Errors
/// If `text` starts with none.
#[cfg(feature = "main")]
pub fn first_value(text: &str) -> Result<usize, Failure> {
    let mut tokens = Tokens::new(text);
    let end = tokens.skip(0).unwrap_or(0);
    tokens.failure.map_or(Ok(end), Err)
}
