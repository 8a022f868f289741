//! What one class shows of another, though their values never stand in for each other.

use super::classes::{Class, Classes};
use crate::builtins::Kinds;

/// How often conclusions are passed on, which bounds the time.
const PASSES: usize = 12;

#[derive(Default)]
pub struct Links {
    /// Classes that are numbers if one of them is, as in `+` and `<`.
    pub alike: Vec<Vec<Class>>,
    /// A result, and the operands that make it whole.
    pub sums: Vec<(Class, Vec<Class>)>,
    /// What is indexed, and the index or key.
    pub indexed: Vec<(Class, Class)>,
}

impl Links {
    pub fn conclude(&self, classes: &mut Classes) {
        classes.unite_places();
        classes.unite_places();
        // Fractions go first, since they stop the search for whole numbers.
        for step in [Self::spread_fractions, Self::spread_numbers] {
            (0..PASSES).all(|_| step(self, classes));
        }
    }

    /// Each step says whether it has found anything new.
    fn spread_fractions(&self, classes: &mut Classes) -> bool {
        let mut is_news = false;
        for (result, operands) in &self.sums {
            if operands.iter().any(|operand| classes.facts(*operand).has_fractions) {
                is_news |= !std::mem::replace(&mut classes.facts_mut(*result).has_fractions, true);
            }
        }
        is_news
    }

    fn spread_numbers(&self, classes: &mut Classes) -> bool {
        let is_only = |classes: &Classes, class: Class, kinds: Kinds| {
            let own = classes.facts(class).kinds.without(Kinds::NULL);
            own != Kinds::NONE && own.is_within(kinds)
        };
        let mut is_news = false;
        for &(base, index) in &self.indexed {
            if is_only(classes, base, Kinds::LIST | Kinds::STRING) || is_only(classes, index, Kinds::NUMBER) {
                is_news |= !is_only(classes, index, Kinds::STRING) && classes.compute(index, true);
            }
            // Otherwise it may as well be a string.
            let is_no_character = |item: Class| classes.facts(item).kinds.meets(Kinds::NUMBER | Kinds::LIST);
            if is_only(classes, index, Kinds::NUMBER) && classes.facts(base).item.is_some_and(is_no_character)
            {
                is_news |= !classes.facts(base).kinds.meets(Kinds::LIST);
                classes.note(base, Kinds::LIST);
            }
        }
        for alike in self.alike.iter().chain(self.alike.iter().rev()) {
            if alike.iter().any(|class| is_only(classes, *class, Kinds::NUMBER)) {
                for class in alike {
                    is_news |= classes.compute(*class, false);
                }
            }
        }
        for (result, operands) in self.sums.iter().rev() {
            if classes.facts(*result).is_whole() && is_only(classes, *result, Kinds::NUMBER) {
                for operand in operands {
                    is_news |= classes.compute(*operand, true);
                }
            }
        }
        is_news
    }
}
