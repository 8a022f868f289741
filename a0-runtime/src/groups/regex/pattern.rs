//! A compiled pattern, and the choice of an engine for each search.
//!
//! The meta engine of `regex_automata` is the fastest, but nothing interrupts it. So under a deadline it gets
//! only the searches that end soon even at worst, and [`Paced`] gets the others.

use super::paced::Paced;
use super::{Slot, group_span};
use crate::__private::notation::Prepare;
use crate::__private::patterns::{self, Group, Syntax};
use crate::__private::support::arguments::string;
use crate::__private::support::pace::has_deadline;
use crate::__private::support::{Code, Error, Keys, Pace, Reading, Result, Value, memory};
use regex_automata::meta::Regex;
use regex_automata::{Anchored, Input, Span};
use std::fmt::Display;
use std::sync::OnceLock;

/// About what building the automata takes.
pub const BYTES_A_PART: usize = 128;
/// The most states that a search may visit without a look at the clock. They take some milliseconds.
const UNINTERRUPTED_VISITS: usize = 1 << 20;
/// Past either size the meta engine is slow to build, which nothing interrupts either.
const QUICK_PARTS: usize = 100_000;
const QUICK_STEPS_PER_BYTE: usize = 4096;

/// A compiled pattern.
pub struct Pattern {
    syntax: Syntax,
    /// The keys of the record that `regex.capture` gives.
    pub(super) keys: Keys,
    /// The length of the pattern's text.
    length: usize,
    /// Under a deadline, the meta engine searches only fewer bytes than this.
    pub(super) short: usize,
    /// The steps of a [`Pace`] that one byte may take.
    byte_steps: usize,
    meta: OnceLock<Regex>,
    paced: OnceLock<Paced>,
}

impl Prepare for Pattern {
    fn prepare(function: &str, argument: &Value) -> Result<Self> {
        let text = string(function, "pattern", argument)?;
        // Its syntax tree has a node for each character.
        memory::reserve(text.len().min(1 << 17) * BYTES_A_PART)?;
        let syntax = patterns::read(text)
            .map_err(|mistake| mistake.into_error(Reading { function, what: "a pattern", text }))?;
        let visits = syntax.steps_per_byte().max(1);
        // The meta engine takes quadratic time to pass a match that splits a character.
        let is_quick =
            syntax.parts <= QUICK_PARTS && visits <= QUICK_STEPS_PER_BYTE && !syntax.may_split_a_character();
        let pattern = Self {
            keys: Keys::new(syntax.groups.iter().map(|group| group.key.as_str().into()).collect()),
            syntax,
            length: text.len(),
            short: if is_quick { UNINTERRUPTED_VISITS / visits } else { 0 },
            byte_steps: 1 + visits / 32,
            meta: OnceLock::new(),
            paced: OnceLock::new(),
        };
        if is_quick || !has_deadline() {
            pattern.meta()?;
        }
        Ok(pattern)
    }

    fn bytes(&self) -> usize {
        let automata = self.meta.get().map_or(self.syntax.parts * BYTES_A_PART, Regex::memory_usage);
        automata + self.length * BYTES_A_PART
    }
}

impl Pattern {
    pub(super) fn groups(&self) -> &[Group] {
        &self.syntax.groups
    }

    /// How many slots the match and its groups fill.
    pub(super) fn slot_count(&self) -> usize {
        2 + 2 * self.groups().len()
    }

    pub(super) fn is_match(&self, text: &str) -> Result<bool> {
        let mut pace = Pace::default();
        if !has_deadline() || self.is_short(text.len(), &mut pace)? {
            return Ok(self.meta()?.is_match(text));
        }
        self.paced()?.is_match(text, &mut pace)
    }

    /// Whether there is a match. If so, `slots` tell where its groups are.
    pub(super) fn first_match(&self, text: &str, slots: &mut [Slot]) -> Result<bool> {
        if has_deadline() {
            return Ok(self.find_in_time(text, 0, slots, &mut Pace::default())?.is_some());
        }
        Ok(self.meta()?.search_slots(&Input::new(text), slots).is_some())
    }

    /// Visits each match. `slots` may be empty, if no groups are wanted.
    pub(super) fn for_each_match(
        &self,
        text: &str,
        slots: &mut [Slot],
        mut visit: impl FnMut(Span, &[Slot]) -> Result<()>,
    ) -> Result<()> {
        let is_timed = has_deadline();
        if !is_timed && slots.is_empty() {
            return self.meta()?.find_iter(text).try_for_each(|found| visit(found.span(), &[]));
        }
        let (mut start, mut last_end, mut pace) = (0, None, Pace::default());
        while start <= text.len() {
            let found = if is_timed {
                self.find_in_time(text, start, slots, &mut pace)?
            } else {
                self.find_by_meta(&Input::new(text).range(start..), slots)?
            };
            match found {
                None => break,
                // An empty match that touches the one before does not count.
                Some(found) if last_end == Some(found.end) => start += 1,
                Some(found) => {
                    visit(found, slots)?;
                    (start, last_end) = (found.end, Some(found.end));
                }
            }
        }
        Ok(())
    }

    fn find_in_time(
        &self,
        text: &str,
        start: usize,
        slots: &mut [Slot],
        pace: &mut Pace,
    ) -> Result<Option<Span>> {
        if self.is_short(text.len() - start, pace)? {
            return self.find_by_meta(&Input::new(text).range(start..), slots);
        }
        let paced = self.paced()?;
        let Some(found) = paced.find(text, start, pace)? else { return Ok(None) };
        if slots.len() <= 2 {
            return Ok(Some(found));
        }
        let input = Input::new(text).span(found).anchored(Anchored::Yes);
        if self.is_short(found.len(), pace)? {
            self.find_by_meta(&input, slots)
        } else {
            paced.find_groups(&input, slots, pace)
        }
    }

    fn find_by_meta(&self, input: &Input<'_>, slots: &mut [Slot]) -> Result<Option<Span>> {
        let meta = self.meta()?;
        Ok(if slots.is_empty() {
            meta.search(input).map(|found| found.span())
        } else {
            meta.search_slots(input, slots).and_then(|_| group_span(slots, 0))
        })
    }

    /// Whether the meta engine may search `length` bytes. If so, this counts the most that it can take.
    #[inline]
    fn is_short(&self, length: usize, pace: &mut Pace) -> Result<bool> {
        if length < self.short {
            pace.steps((length + 1) * self.byte_steps)?;
        }
        Ok(length < self.short)
    }

    #[inline]
    fn meta(&self) -> Result<&Regex> {
        built(&self.meta, || {
            memory::reserve(self.syntax.parts * BYTES_A_PART)?;
            // Reading has bounded the size, in a way that the compiler can check too.
            let config = Regex::config().nfa_size_limit(None);
            Regex::builder()
                .configure(config)
                .build_from_hir(&self.syntax.tree)
                .map_err(|error| too_large(&error))
        })
    }

    fn paced(&self) -> Result<&Paced> {
        built(&self.paced, || Paced::new(&self.syntax, self.byte_steps))
    }
}

/// The content of `cell`, which `build` makes if there is none yet.
#[inline]
fn built<T>(cell: &OnceLock<T>, build: impl FnOnce() -> Result<T>) -> Result<&T> {
    #[cold]
    #[inline(never)]
    fn fill<T>(cell: &OnceLock<T>, build: impl FnOnce() -> Result<T>) -> Result<&T> {
        build().map(|made| cell.get_or_init(|| made))
    }
    cell.get().map_or_else(|| fill(cell, build), Ok)
}

pub fn too_large(error: &dyn Display) -> Error {
    Error::new(Code::Limit, format!("the pattern is too large: {error}"))
}
