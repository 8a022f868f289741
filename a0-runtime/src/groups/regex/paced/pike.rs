//! A Pike VM: it follows every path through the NFA at once, in the order that the pattern prefers them.

use super::{Paced, Slot};
use crate::__private::support::{Pace, Result, memory};
use regex_automata::Input;
use regex_automata::nfa::thompson::{NFA, State};
use regex_automata::util::primitives::{NonMaxUsize, StateID};

#[derive(Default)]
pub struct Cache {
    current: Threads,
    next: Threads,
    closure: Closure,
}

/// The paths that wait for one byte, or have matched. The preferred one comes first.
#[derive(Default)]
struct Threads {
    states: Vec<StateID>,
    /// Those of each thread in turn.
    slots: Vec<Slot>,
}

impl Threads {
    fn clear(&mut self) {
        self.states.clear();
        self.slots.clear();
    }
}

/// Follows the transitions that read nothing.
#[derive(Default)]
struct Closure {
    /// It grows with each place in a text, so that `visited` never needs to be cleared.
    generation: u64,
    /// For each state, the generation that last reached it.
    visited: Vec<u64>,
    /// Those of the path that is being followed.
    slots: Vec<Slot>,
    pending: Vec<Task>,
}

enum Task {
    Visit(StateID),
    Restore(usize, Slot),
}

/// Whether `input` has a match. If so, `slots` tell where it is. They are at least two.
pub fn search(
    engine: &Paced,
    cache: &mut Cache,
    input: &Input<'_>,
    slots: &mut [Slot],
    pace: &mut Pace,
) -> Result<bool> {
    let (nfa, text) = (engine.forward.get_nfa(), input.haystack());
    let Cache { current, next, closure } = cache;
    let (mut current, mut next) = (current, next);
    closure.visited.resize(nfa.states().len(), 0);
    closure.slots.resize(slots.len(), None);
    current.clear();
    let is_anchored = input.get_anchored().is_anchored() || nfa.is_always_start_anchored();
    let (mut at, mut is_found) = (input.start(), false);
    while at <= input.end() {
        pace.steps(4 * engine.byte_steps)?;
        let may_start = !is_found && (!is_anchored || at == input.start());
        if current.states.is_empty() {
            if !may_start {
                break;
            }
            if !is_anchored {
                let Some(candidate) = engine.next_candidate(text, at, pace)? else { break };
                at = candidate;
            }
            closure.generation += 1;
        }
        if may_start {
            closure.slots.fill(None);
            closure.add(nfa, nfa.start_anchored(), text, at, current);
        }
        // No account counts the two sets of threads, so both have to fit.
        memory::reserve_for::<Slot>(2 * current.slots.len())?;
        closure.generation += 1;
        next.clear();
        let byte = text[..input.end()].get(at).copied();
        for (&state, own) in current.states.iter().zip(current.slots.chunks_exact(slots.len())) {
            let target = match (nfa.state(state), byte) {
                (State::Match { .. }, _) => {
                    slots.copy_from_slice(own);
                    is_found = true;
                    // The threads after this one could only give a match that is less preferred.
                    break;
                }
                (State::ByteRange { trans }, Some(byte)) => trans.matches_byte(byte).then_some(trans.next),
                (State::Sparse(transitions), Some(byte)) => transitions.matches_byte(byte),
                (State::Dense(transitions), Some(byte)) => transitions.matches_byte(byte),
                _ => None,
            };
            if let Some(target) = target {
                closure.slots.copy_from_slice(own);
                closure.add(nfa, target, text, at + 1, next);
            }
        }
        if is_found && input.get_earliest() {
            break;
        }
        (current, next, at) = (next, current, at + 1);
    }
    Ok(is_found)
}

impl Closure {
    /// Adds a thread for each state that `state` leads to at the byte `at`, unless an earlier thread has it.
    #[inline]
    fn add(&mut self, nfa: &NFA, mut state: StateID, text: &[u8], at: usize, threads: &mut Threads) {
        loop {
            while let Some(next) = self.visit(nfa, state, text, at, threads) {
                state = next;
            }
            state = loop {
                match self.pending.pop() {
                    Some(Task::Visit(alternative)) => break alternative,
                    Some(Task::Restore(index, earlier)) => self.slots[index] = earlier,
                    None => return,
                }
            };
        }
    }

    /// The state that the path prefers to go on to, if it does go on.
    #[inline]
    fn visit(
        &mut self,
        nfa: &NFA,
        state: StateID,
        text: &[u8],
        at: usize,
        threads: &mut Threads,
    ) -> Option<StateID> {
        if std::mem::replace(&mut self.visited[state], self.generation) == self.generation {
            return None;
        }
        match *nfa.state(state) {
            State::Fail => None,
            State::Look { look, next } => nfa.look_matcher().matches(look, text, at).then_some(next),
            State::Union { ref alternates } => {
                let (&first, others) = alternates.split_first()?;
                self.pending.extend(others.iter().rev().copied().map(Task::Visit));
                Some(first)
            }
            State::BinaryUnion { alt1, alt2 } => {
                self.pending.push(Task::Visit(alt2));
                Some(alt1)
            }
            State::Capture { next, slot, .. } => {
                if let Some(place) = self.slots.get_mut(slot.as_usize()) {
                    let earlier = std::mem::replace(place, NonMaxUsize::new(at));
                    self.pending.push(Task::Restore(slot.as_usize(), earlier));
                }
                Some(next)
            }
            State::ByteRange { .. } | State::Sparse(_) | State::Dense(_) | State::Match { .. } => {
                threads.states.push(state);
                threads.slots.extend_from_slice(&self.slots);
                None
            }
        }
    }
}
