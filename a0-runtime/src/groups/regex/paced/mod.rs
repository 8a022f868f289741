//! Searches that count their steps, so that a deadline ends them.
//!
//! They run on the automata of `regex_automata` and find what its meta engine finds. A lazy DFA does the work
//! where it can. The slower Pike VM finds groups, and Unicode's word boundaries in text that is not ASCII.

mod dfa;
mod pike;

use super::pattern::{BYTES_A_PART, too_large};
use super::{Slot, group_span};
use crate::__private::patterns::Syntax;
use crate::__private::support::pace::check_deadline;
use crate::__private::support::{Pace, Result, memory};
use dfa::Scan;
use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::nfa::thompson::{NFA, WhichCaptures};
use regex_automata::util::pool::Pool;
use regex_automata::util::prefilter::Prefilter;
use regex_automata::{Input, MatchKind, Span};

/// The least room for the states of a lazy DFA, as in the meta engine.
const CACHE_BYTES: usize = 2 << 20;
/// The most bytes that a quick loop, such as a prefilter, reads before it counts them.
const WINDOW: usize = 1 << 14;

pub struct Paced {
    forward: DFA,
    reverse: DFA,
    /// It finds the literals that every match starts with.
    prefilter: Option<Prefilter>,
    is_anchored_only_at_end: bool,
    /// The steps of a [`Pace`] that one byte may take.
    byte_steps: usize,
    caches: Pool<Caches>,
}

/// What one search at a time works in. Each part is made at its first use.
#[derive(Default)]
struct Caches {
    forward: Option<Cache>,
    reverse: Option<Cache>,
    pike: pike::Cache,
}

impl Paced {
    pub fn new(syntax: &Syntax, byte_steps: usize) -> Result<Self> {
        memory::reserve(syntax.parts * BYTES_A_PART)?;
        let build = |nfa_config, dfa_config: regex_automata::hybrid::dfa::Config| {
            let nfa = NFA::compiler().configure(nfa_config).build_from_hir(&syntax.tree);
            check_deadline()?;
            let dfa_config = dfa_config
                .unicode_word_boundary(true)
                .cache_capacity(CACHE_BYTES.max(syntax.parts * BYTES_A_PART / 2))
                .skip_cache_capacity_check(true);
            let nfa = nfa.map_err(|error| too_large(&error))?;
            DFA::builder().configure(dfa_config).build_from_nfa(nfa).map_err(|error| too_large(&error))
        };
        let prefilter = Prefilter::from_hir_prefix(MatchKind::LeftmostFirst, &syntax.tree);
        let prefilter = prefilter.filter(Prefilter::is_fast);
        let forward = build(NFA::config(), DFA::config().specialize_start_states(prefilter.is_some()))?;
        Ok(Self {
            reverse: build(
                NFA::config().reverse(true).which_captures(WhichCaptures::None),
                DFA::config().match_kind(MatchKind::All),
            )?,
            prefilter: prefilter.filter(|_| !forward.get_nfa().is_always_start_anchored()),
            forward,
            is_anchored_only_at_end: syntax.is_anchored_only_at_end(),
            byte_steps,
            caches: Pool::new(Caches::default),
        })
    }

    pub fn is_match(&self, text: &str, pace: &mut Pace) -> Result<bool> {
        Ok(self.search(text, Input::new(text).earliest(true), pace)?.is_some())
    }

    /// The first match from the byte `start` on.
    pub fn find(&self, text: &str, start: usize, pace: &mut Pace) -> Result<Option<Span>> {
        self.search(text, Input::new(text).range(start..), pace)
    }

    /// The first match in `input`, with its groups in `slots`.
    pub fn find_groups(
        &self,
        input: &Input<'_>,
        slots: &mut [Slot],
        pace: &mut Pace,
    ) -> Result<Option<Span>> {
        self.simulate(&mut self.caches.get().pike, input, slots, pace)
    }

    /// `input` runs to the end of `text`. If it asks for the earliest match, only the result's end is exact.
    fn search(&self, text: &str, mut input: Input<'_>, pace: &mut Pace) -> Result<Option<Span>> {
        let caches = &mut *self.caches.get();
        loop {
            let found = match self.scan(caches, &input, pace)? {
                Scan::Found(found) => Some(found),
                Scan::Nothing => None,
                Scan::Quit => self.simulate(&mut caches.pike, &input, &mut [None; 2], pace)?,
            };
            match found {
                // The automata work on bytes, so an empty match may lie inside a character.
                Some(found) if !text.is_char_boundary(found.end) => input.set_start(found.end + 1),
                _ => return Ok(found),
            }
        }
    }

    /// The forward DFA finds where the match ends, and the reverse one goes back from there to its start.
    fn scan(&self, caches: &mut Caches, input: &Input<'_>, pace: &mut Pace) -> Result<Scan<Span>> {
        let mut end = input.end();
        if !self.is_anchored_only_at_end {
            let cache = caches.forward.get_or_insert_with(|| self.forward.create_cache());
            end = match self.scan_forward(cache, input, pace)? {
                Scan::Found(end) if input.get_earliest() => return Ok(Scan::Found((end..end).into())),
                Scan::Found(end) => end,
                Scan::Nothing => return Ok(Scan::Nothing),
                Scan::Quit => return Ok(Scan::Quit),
            };
        }
        let cache = caches.reverse.get_or_insert_with(|| self.reverse.create_cache());
        Ok(match self.scan_back(cache, &input.clone().range(input.start()..end), pace)? {
            Scan::Found(start) => Scan::Found((start..end).into()),
            Scan::Nothing => Scan::Nothing,
            Scan::Quit => Scan::Quit,
        })
    }

    fn simulate(
        &self,
        cache: &mut pike::Cache,
        input: &Input<'_>,
        slots: &mut [Slot],
        pace: &mut Pace,
    ) -> Result<Option<Span>> {
        Ok(if pike::search(self, cache, input, slots, pace)? { group_span(slots, 0) } else { None })
    }

    /// The first byte from `at` on where a match may start.
    fn next_candidate(&self, text: &[u8], mut at: usize, pace: &mut Pace) -> Result<Option<usize>> {
        let Some(prefilter) = &self.prefilter else { return Ok(Some(at)) };
        while at < text.len() {
            // The windows overlap, so that each literal lies wholly in the window that it starts in.
            let end = text.len().min(at + WINDOW + prefilter.max_needle_len());
            let found = prefilter.find(text, (at..end).into()).filter(|found| found.start < at + WINDOW);
            pace.steps(found.map_or(WINDOW, |found| found.start - at) / 16)?;
            if let Some(found) = found {
                return Ok(Some(found.start));
            }
            at += WINDOW;
        }
        Ok(None)
    }
}
