//! Classes of values that can stand in for each other, such as all that one variable may hold.

use crate::builtins::Kinds;
use crate::ir::Key;
use std::collections::BTreeMap;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Class(usize);

/// What the program shows of a class.
#[expect(clippy::struct_excessive_bools, reason = "each is a finding of its own")]
pub struct Facts {
    /// The kinds that it makes for the class, or demands of it.
    pub kinds: Kinds,
    /// It calculates with them.
    pub is_computed: bool,
    /// It makes an index, a bound or a remainder of them.
    pub needs_whole: bool,
    pub has_fractions: bool,
    /// It goes through such a list, or updates it, which takes as long as a conversion.
    pub is_walked: bool,
    /// What a computed index or key finds.
    pub item: Option<Class>,
    /// What a constant one does. Places in a short list are kept apart, as they often mean different things.
    parts: BTreeMap<Part, Class>,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Part {
    Field(Key),
    Place(usize),
}

impl Facts {
    const fn of(kinds: Kinds) -> Self {
        Self {
            kinds,
            is_computed: false,
            needs_whole: false,
            has_fractions: false,
            is_walked: false,
            item: None,
            parts: BTreeMap::new(),
        }
    }

    pub fn is_whole(&self) -> bool {
        self.needs_whole && !self.has_fractions
    }
}

#[derive(Default)]
pub struct Classes {
    /// Each leads to the member that has the facts, by a short way: the smaller class joins the larger.
    parents: Vec<usize>,
    sizes: Vec<usize>,
    facts: Vec<Facts>,
}

impl Classes {
    pub fn add(&mut self, kinds: Kinds) -> Class {
        self.parents.push(self.parents.len());
        self.sizes.push(1);
        self.facts.push(Facts::of(kinds));
        Class(self.parents.len() - 1)
    }

    fn root(&self, Class(mut member): Class) -> usize {
        while self.parents[member] != member {
            member = self.parents[member];
        }
        member
    }

    pub fn facts(&self, class: Class) -> &Facts {
        &self.facts[self.root(class)]
    }

    pub fn facts_mut(&mut self, class: Class) -> &mut Facts {
        let root = self.root(class);
        &mut self.facts[root]
    }

    pub fn note(&mut self, class: Class, kinds: Kinds) {
        let facts = self.facts_mut(class);
        facts.kinds = facts.kinds | kinds;
    }

    /// Notes that the program calculates with the class, and says whether that is news.
    pub fn compute(&mut self, class: Class, needs_whole: bool) -> bool {
        self.note(class, Kinds::NUMBER);
        let facts = self.facts_mut(class);
        let is_news = !facts.is_computed || needs_whole && !facts.needs_whole;
        (facts.is_computed, facts.needs_whole) = (true, facts.needs_whole || needs_whole);
        is_news
    }

    pub fn item(&mut self, class: Class) -> Class {
        let item = self.facts(class).item.unwrap_or_else(|| self.add(Kinds::NONE));
        *self.facts_mut(class).item.insert(item)
    }

    pub fn part(&mut self, class: Class, part: Part) -> Class {
        let known = self.facts(class).parts.get(&part).copied().unwrap_or_else(|| self.add(Kinds::NONE));
        *self.facts_mut(class).parts.entry(part).or_insert(known)
    }

    /// Makes one class of the two, and so of their items and of their parts.
    pub fn unite(&mut self, left: Class, right: Class) -> Class {
        let mut pending = vec![(left, right)];
        while let Some((left, right)) = pending.pop() {
            let mut roots = [self.root(left), self.root(right)];
            roots.sort_by_key(|root| self.sizes[*root]);
            let [child, parent] = roots;
            if child == parent {
                continue;
            }
            (self.parents[child], self.sizes[parent]) = (parent, self.sizes[parent] + self.sizes[child]);
            let other = std::mem::replace(&mut self.facts[child], Facts::of(Kinds::NONE));
            let facts = &mut self.facts[parent];
            facts.kinds = facts.kinds | other.kinds;
            facts.is_computed |= other.is_computed;
            facts.needs_whole |= other.needs_whole;
            facts.has_fractions |= other.has_fractions;
            facts.is_walked |= other.is_walked;
            pending.extend(other.item.map(|item| (item, *facts.item.get_or_insert(item))));
            pending.extend(
                other
                    .parts
                    .into_iter()
                    .map(|(part, class)| (class, *facts.parts.entry(part).or_insert(class))),
            );
        }
        left
    }

    /// Where any item of a list may be read, its places are not kept apart.
    pub fn unite_places(&mut self) {
        for member in 0..self.facts.len() {
            let Facts { item: Some(item), parts, .. } = &self.facts[member] else { continue };
            let (item, places) =
                (*item, parts.range(Part::Place(0)..).map(|(_, class)| *class).collect::<Vec<_>>());
            for place in places {
                self.unite(item, place);
            }
        }
    }
}
