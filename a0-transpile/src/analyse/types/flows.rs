//! How the lists of each flow are held.
//!
//! A flow is all the lists that can end up in one variable, field or item. Each starts in the cheapest
//! form. The typed program then shows what that would cost in conversions, and inference runs again
//! with the forms that it has learnt, until none changes. So no conversion is left inside a loop.

use crate::builtins::Kinds;
use crate::ir::{Flow, Type};
use std::collections::HashMap;

/// A place in the source that makes a list, as it is met with one kind of item.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Origin {
    /// The address of its expression, and how deep inside that value the list lies.
    pub place: (usize, usize),
    /// For a list that is held as a struct, none.
    pub items: Option<Kinds>,
}

#[derive(Clone)]
struct Member {
    /// Leads to the member that speaks for the flow.
    parent: usize,
    /// The flow has given up its form: a tuple is a list again, and a typed list a `Value`.
    is_given_up: bool,
    /// What the items must be able to hold.
    item: Type,
}

/// What a typed program does with a list.
#[derive(Clone)]
pub enum Use {
    /// It works on the unboxed form in a loop.
    Gains,
    /// It converts it from or to a `Value`, at a cost that it could afford.
    Converts,
    /// It needs another form, and cannot afford the conversion.
    Spoils,
    SpoilsTuple,
    /// It has only `null`s, unless other items join them.
    HoldsNulls,
    /// It converts the items to this type.
    Widens(Type),
}

#[derive(Default)]
pub struct Flows {
    origins: HashMap<Origin, usize>,
    members: Vec<Member>,
    uses: Vec<(Flow, Use)>,
    /// Every list is a `Value`.
    pub are_boxed: bool,
}

impl Flows {
    /// The flow of the lists from `origin` and what their items must hold, unless it has given up.
    pub fn form(&mut self, origin: Origin) -> Option<(Flow, Type)> {
        let next = self.members.len();
        let member = *self.origins.entry(origin).or_insert(next);
        if member == next {
            self.members.push(Member { parent: next, is_given_up: false, item: Type::NEVER });
        }
        let root = self.root(Flow(member));
        let Member { is_given_up, item, .. } = &self.members[root];
        (!self.are_boxed && !is_given_up).then(|| (Flow(member), item.clone()))
    }

    fn root(&mut self, Flow(mut member): Flow) -> usize {
        while self.members[member].parent != member {
            let above = self.members[self.members[member].parent].parent;
            (self.members[member].parent, member) = (above, above);
        }
        member
    }

    /// Notes that a value of one type becomes one of the other, part by part.
    pub fn unite(&mut self, from: &Type, to: &Type) {
        let (from, to) = (from.present(), to.present());
        if from.is_boxed()
            || to.is_boxed()
            || from.kinds != to.kinds
            || from.parts().count() != to.parts().count()
            || from.is_tuple() != to.is_tuple()
        {
            return;
        }
        if from.kinds == Kinds::LIST {
            let (child, parent) = (self.root(from.flow), self.root(to.flow));
            self.members[child].parent = parent;
            self.members[parent].is_given_up |= self.members[child].is_given_up;
            self.members[parent].item = self.members[parent].item.join(&self.members[child].item);
        }
        from.parts().zip(to.parts()).for_each(|(from, to)| self.unite(from, to));
    }

    pub fn note(&mut self, list: &Type, usage: Use) {
        self.uses.push((list.flow, usage));
    }

    /// Learns from the uses of one round, and says whether that changed any form.
    pub fn learn(&mut self) -> bool {
        let mut uses: Vec<_> = std::mem::take(&mut self.uses)
            .into_iter()
            .map(|(flow, usage)| (self.root(flow), usage))
            .collect();
        // A tuple that turns out to be a list has boxed the lists that it met, which says nothing of them.
        if uses.iter().any(|(_, usage)| matches!(usage, Use::SpoilsTuple)) {
            uses.retain(|(_, usage)| matches!(usage, Use::SpoilsTuple));
        }
        let (mut gains, mut widens) = (vec![false; self.members.len()], vec![false; self.members.len()]);
        for (root, usage) in &uses {
            gains[*root] |= matches!(usage, Use::Gains);
            widens[*root] |= matches!(usage, Use::Widens(_));
        }
        let (before, mut changed): (Vec<_>, _) =
            (self.members.iter().map(|member| member.item.clone()).collect(), false);
        for (root, usage) in uses {
            let member = &mut self.members[root];
            match usage {
                Use::Gains => {}
                Use::Converts if gains[root] => {}
                Use::HoldsNulls if widens[root] => {}
                // Conversions of one round may ask for the same, but one that is asked for again cannot be helped.
                Use::Widens(item)
                    if item.join(&before[root]).layout() != before[root].layout()
                        || before[root].is_never() =>
                {
                    (member.item, changed) = (member.item.join(&item), true);
                }
                _ => (member.is_given_up, changed) = (true, true),
            }
        }
        changed
    }
}
