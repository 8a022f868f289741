//! Walks the lazy DFAs a byte at a time. A DFA shows a match one byte late, as it may need that byte to decide.

use super::{Paced, WINDOW};
use crate::__private::support::{Pace, Result};
use regex_automata::hybrid::LazyStateID;
use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::{Anchored, Input};

/// What a DFA says.
pub enum Scan<T> {
    Found(T),
    Nothing,
    /// It met a character that is not ASCII, and the pattern has one of Unicode's word boundaries.
    Quit,
}

impl Paced {
    /// Where the first match ends.
    pub(super) fn scan_forward(
        &self,
        cache: &mut Cache,
        input: &Input<'_>,
        pace: &mut Pace,
    ) -> Result<Scan<usize>> {
        let (dfa, text) = (&self.forward, input.haystack());
        let start_state = |cache: &mut Cache, at| dfa.start_state_forward(cache, &input.clone().range(at..));
        let Some(mut at) = self.next_candidate(text, input.start(), pace)? else { return Ok(Scan::Nothing) };
        let Ok(mut state) = start_state(cache, at) else { return Ok(Scan::Quit) };
        let mut found = Scan::Nothing;
        while let Some(&byte) = text.get(at) {
            pace.steps(self.byte_steps)?;
            let Ok(next) = dfa.next_state(cache, state, byte) else { return Ok(Scan::Quit) };
            (state, at) = (next, at + 1);
            if !state.is_tagged() {
                let passed;
                (state, passed) = pass_plain(dfa, cache, state, &text[at..text.len().min(at + WINDOW)]);
                at += passed;
                pace.steps(passed / 4)?;
                continue;
            }
            if state.is_match() {
                found = Scan::Found(at - 1);
                if input.get_earliest() {
                    return Ok(found);
                }
            } else if state.is_dead() {
                return Ok(found);
            } else if state.is_quit() {
                return Ok(Scan::Quit);
            } else if matches!(found, Scan::Nothing) {
                // It is back in its start state, so no match is under way.
                let Some(candidate) = self.next_candidate(text, at, pace)? else { return Ok(found) };
                if candidate > at {
                    let Ok(restarted) = start_state(cache, candidate) else { return Ok(Scan::Quit) };
                    (state, at) = (restarted, candidate);
                }
            }
        }
        let Ok(last) = dfa.next_eoi_state(cache, state) else { return Ok(Scan::Quit) };
        Ok(if last.is_match() { Scan::Found(text.len()) } else { found })
    }

    /// Where the longest match starts that ends with `input`.
    pub(super) fn scan_back(
        &self,
        cache: &mut Cache,
        input: &Input<'_>,
        pace: &mut Pace,
    ) -> Result<Scan<usize>> {
        let (dfa, text) = (&self.reverse, input.haystack());
        let Ok(mut state) = dfa.start_state_reverse(cache, &input.clone().anchored(Anchored::Yes)) else {
            return Ok(Scan::Quit);
        };
        let mut found = Scan::Nothing;
        for at in (input.start().saturating_sub(1)..input.end()).rev() {
            pace.steps(self.byte_steps)?;
            let Ok(next) = dfa.next_state(cache, state, text[at]) else { return Ok(Scan::Quit) };
            state = next;
            if state.is_match() {
                found = Scan::Found(at + 1);
                if input.get_earliest() {
                    return Ok(found);
                }
            } else if state.is_dead() {
                return Ok(found);
            } else if state.is_quit() {
                return Ok(Scan::Quit);
            }
        }
        if input.start() > 0 {
            return Ok(found);
        }
        let Ok(last) = dfa.next_eoi_state(cache, state) else { return Ok(Scan::Quit) };
        Ok(if last.is_match() { Scan::Found(0) } else { found })
    }
}

/// Follows the transitions that are known already and lead to no special state, as most do. It gives the
/// last such state, and how many bytes it passed.
#[inline]
fn pass_plain(dfa: &DFA, cache: &Cache, mut state: LazyStateID, bytes: &[u8]) -> (LazyStateID, usize) {
    for (passed, &byte) in bytes.iter().enumerate() {
        let next = dfa.next_state_untagged(cache, state, byte);
        if next.is_tagged() {
            return (state, passed);
        }
        state = next;
    }
    (state, bytes.len())
}
