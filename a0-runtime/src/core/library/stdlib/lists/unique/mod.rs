//! Removing repeated items.

mod index;
mod recent;

use crate::context::pace::Pace;
use crate::error::Result;
use crate::stdlib::arguments::list;
use crate::value::{IntoItems, ListBuilder, Value};
use index::Index;
use recent::Recalled;
use std::mem;

/// `unique` with a key for each item.
pub fn step_unique(items: Value, keys: &Value) -> Result<Value> {
    Seen::default().keep_new(items, keys)
}

/// The distinct keys so far.
#[derive(Default)]
pub struct Seen {
    keys: ListBuilder,
    index: Index,
}

impl Seen {
    /// Those of `items` whose key is new.
    pub fn keep_new(&mut self, items: Value, keys: &Value) -> Result<Value> {
        let (mut kept, mut pace) = (ListBuilder::new(), Pace::default());
        for (item, key) in IntoItems::new(items).zip(list("unique", "by", keys)?) {
            if self.index.add(&mut self.keys, key.clone(), &mut pace)? {
                kept.push(item);
            }
        }
        Ok(kept.into())
    }
}

/// `unique` without keys.
pub fn step_distinct(items: Value) -> Result<Value> {
    let all = list("unique", "in", &items)?;
    if all.len() < 2 {
        return Ok(items);
    }
    let recalled = recent::recall(all);
    let is_growing = !matches!(recalled, Recalled::Nothing);
    let (kept, index) = if let Recalled::Indexed { length, mut index } = recalled {
        let mut kept = items.into_items();
        let added: Vec<Value> = kept[length..].iter_mut().map(mem::take).collect();
        kept.truncate(length);
        index.extend(&mut kept, added.into_iter())?;
        (kept, index)
    } else {
        let (mut kept, mut index) = (ListBuilder::new(), Index::default());
        index.extend(&mut kept, IntoItems::new(items))?;
        (kept, index)
    };
    let kept = Value::from(kept);
    recent::remember(&kept, is_growing.then_some(index));
    crate::error::affordable(kept)
}

#[cfg(test)]
mod tests {
    use super::step_distinct as unique;
    use crate::context::Context;
    use crate::value::Value;
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};

    fn address(list: &Value) -> *const Value {
        list.as_list().unwrap().as_ptr()
    }

    #[test]
    fn sets_that_grow_in_turns_are_seldom_built_again() {
        let (mut sets, mut moves) = ([Value::from([0]), Value::from([-1])], 0);
        let mut context = Context::default();
        for round in 0..6000 {
            for (set, item) in sets.iter_mut().zip([round / 2, -1 - round / 3]) {
                let before = address(set);
                *set = context.enter(|| unique(std::mem::take(set).appended(item.into()).unwrap())).unwrap();
                moves += usize::from(address(set) != before);
            }
        }
        assert!(sets == [(0..3000).collect::<Value>(), (1..=2000).map(|n| -n).collect()]);
        assert!(moves < 200, "{moves}");
    }

    #[test]
    fn the_end_of_a_run_lets_go_of_its_sets() {
        let mut set = Context::default().enter(|| {
            let mut set = unique(unique((0..100).collect()).unwrap()).unwrap();
            assert!(set.unshared_items().is_none());
            set
        });
        assert!(set.unshared_items().is_some());
    }

    fn item(number: u8) -> Value {
        match number % 8 {
            0 => Value::from_iter([("id", number)]),
            1 => format!("a string too long to be inline, {number}").into(),
            2 if number < 20 => f64::NAN.into(),
            _ => number.into(),
        }
    }

    proptest! {
        #![proptest_config(Config { cases: 12, rng_seed: RngSeed::Fixed(1), ..Config::default() })]

        #[test]
        fn earlier_results_never_change_an_answer(steps in prop::collection::vec(any::<(u8, u8, u8)>(), 200)) {
            let mut sets = vec![(100..140).map(item).collect::<Value>(); 3];
            let mut context = Context::default();
            for (action, number, place) in steps {
                let (from, to) = (usize::from(place % 3), usize::from(place / 3 % 3));
                let mut grown = std::mem::take(&mut sets[from]);
                match action % 8 {
                    0 => sets[to] = grown.clone(),
                    1 => grown.items_mut().unwrap()[usize::from(place % 30)] = item(number),
                    _ => {}
                }
                let grown = grown.extended(&[item(number), item(action)]).unwrap();
                let mut expected = Vec::new();
                for item in grown.as_list().unwrap() {
                    if !expected.contains(item) {
                        expected.push(item.clone());
                    }
                }
                sets[from] = context.enter(|| unique(grown)).unwrap();
                prop_assert_eq!(sets[from].to_string(), Value::from_iter(expected).to_string());
            }
        }
    }
}
