use super::List;
use crate::intrinsics::{extend, push, push_front, reverse, set_item, slice};
use crate::value::NULL;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use std::rc::Rc;

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    /// Three lists that may share vectors agree with three that do not, and each item is dropped once.
    #[test]
    fn windows_behave_as_vectors(steps in prop::collection::vec((0..8_u8, 0..3_usize, 0..3_usize, 0..3_i64), 0..80)) {
        let token = Rc::new(());
        let first: Vec<_> = (0..40).map(|number| (number, Some(token.clone()))).collect();
        let mut lists = [(); 3].map(|()| List::roomy(first.iter().cloned().collect()));
        let mut models = [(); 3].map(|()| first.clone());
        for (number, (step, target, source, place)) in steps.into_iter().enumerate() {
            let (item, at) = ((number, Some(token.clone())), usize::try_from(place).unwrap());
            let list = if source == target { std::mem::take(&mut lists[source]) } else { lists[source].clone() };
            let mut model = models[source].clone();
            lists[target] = match step {
                0 | 1 => (push(list, item.clone()), model.push(item)).0,
                2 => (push_front(list, item.clone()), model.insert(0, item)).0,
                3 => (slice(list, &NULL, -1 - place), model.truncate(model.len().saturating_sub(1 + at))).0,
                4 => (slice(list, place, &NULL), drop(model.drain(..at.min(model.len())))).0,
                5 if at < model.len() => (set_item(list, place, item.clone()), model[at] = item).0,
                6 => (extend(list, &List::from([item.clone()])), model.push(item)).0,
                _ => (reverse(list), model.reverse()).0,
            }
            .unwrap();
            models[target] = model;
            prop_assert!(lists.iter().zip(&models).all(|(list, model)| **list == **model));
        }
        drop((lists, models, first));
        prop_assert_eq!(Rc::strong_count(&token), 1);
    }
}
