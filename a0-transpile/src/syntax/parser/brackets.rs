//! Which brackets belong together, and whether a `[` is an index or begins a statement.

use super::context::Context;
use super::precedence::Infix;
use crate::syntax::token::{Gap, Kind, KindSet};
use std::cell::RefCell;
use std::collections::HashMap;

pub struct Brackets {
    /// For each token, the one after it, or for an opening bracket the one after its partner.
    following: Vec<usize>,
    /// For each token, how many brackets are open before it.
    depths: Vec<usize>,
    /// The answers of [`reaches_arrow`], which would otherwise be quadratic.
    arrows: RefCell<HashMap<usize, bool>>,
}

impl Brackets {
    pub fn new(kinds: &[Kind]) -> Self {
        let end = kinds.len() - 1;
        let (mut following, mut depths, mut open) = (Vec::new(), Vec::new(), Vec::new());
        for (at, &kind) in kinds.iter().enumerate() {
            depths.push(open.len());
            following.push(if KindSet::OPENER.has(kind) { end } else { end.min(at + 1) });
            if KindSet::OPENER.has(kind) {
                open.push(at);
            } else if KindSet::CLOSER.has(kind)
                && let Some(opener) = open.pop()
            {
                following[opener] = at + 1;
            }
        }
        Self { following, depths, arrows: RefCell::default() }
    }

    /// The next token that is not inside the one at `at`.
    pub fn after(&self, at: usize) -> usize {
        self.following[at.min(self.following.len() - 1)]
    }
}

/// The tokens from `first` to the end of the brackets around it, without those in inner brackets.
pub fn siblings(context: &Context, first: usize) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(first), |at| Some(context.brackets.after(*at)))
        .take_while(|at| !KindSet::CLOSER.with(Kind::End.into()).has(context.kind(*at)))
}

/// Whether the `[` at `at`, which follows an operand, is an index into it.
pub fn is_index(context: &Context, at: usize, follows_call: bool) -> bool {
    let start = context.statement.get();
    if context.brackets.depths[at] > context.brackets.depths[start] {
        return true;
    }
    match context.token(at).gap {
        Gap::LineEnd => false,
        Gap::Nothing => true,
        Gap::Space | Gap::Unknown => {
            let may_be_bound = follows_call || context.kind(start) == Kind::Let;
            !(holds_items(context, at) || may_be_bound && reaches_arrow(context, at))
        }
    }
}

/// Whether the brackets hold what nobody would write as an index.
fn holds_items(context: &Context, open: usize) -> bool {
    let signs = KindSet::of(&[Kind::Comma, Kind::Spread, Kind::Do, Kind::Call, Kind::Assert, Kind::Check]);
    context.kind(open + 1) == Kind::CloseBracket
        || siblings(context, open + 1).any(|at| signs.has(context.kind(at)) && !context.kind(at - 1).is_dot())
}

/// Whether `->` follows the expression that would start with the list at `open`.
fn reaches_arrow(context: &Context, open: usize) -> bool {
    let mut known = context.brackets.arrows.borrow_mut();
    if let Some(answer) = known.get(&open) {
        return *answer;
    }
    let (mut passed, mut is_complete, mut is_in_form) = (Vec::new(), false, false);
    let stop = siblings(context, open).find(|&at| {
        let (kind, previous) = (context.kind(at), context.kind_before(at, 1));
        let is_field = previous.is_dot() && KindSet::WORD.has(kind);
        let is_operator = (is_complete || previous == Kind::Bang) && Infix::at(context, at).is_some();
        let continues = match kind {
            Kind::Arrow => false,
            _ if is_field || is_operator || !is_complete => true,
            Kind::OpenBracket => context.token(at).gap != Gap::LineEnd,
            Kind::OpenBrace => is_in_form || KindSet::WORD.has(previous),
            _ => kind == Kind::Question || !KindSet::STATEMENT.has(kind),
        };
        passed.extend((kind == Kind::OpenBracket && continues).then_some(at));
        is_in_form |= KindSet::FORM.has(kind) && !is_field;
        is_complete = is_field || !is_operator && KindSet::OPERAND.without(KindSet::PREFIX).has(kind);
        !continues
    });
    let answer = stop.is_some_and(|at| context.kind(at) == Kind::Arrow);
    known.extend(passed.into_iter().map(|at| (at, answer)));
    answer
}
