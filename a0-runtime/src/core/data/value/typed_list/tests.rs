use super::{LARGE, List};
use crate::intrinsics::lists::{append, concat, prepend, replace, reverse, slice};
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
                0 | 1 => (append(list, item.clone()), model.push(item)).0,
                2 => (prepend(list, item.clone()), model.insert(0, item)).0,
                3 => (slice(list, &NULL, -1 - place), model.truncate(model.len().saturating_sub(1 + at))).0,
                4 => (slice(list, place, &NULL), drop(model.drain(..at.min(model.len())))).0,
                5 if at < model.len() => (Ok(replace(list, place, item.clone())), model[at] = item).0,
                6 => (concat(list, &List::from([item.clone()])), model.push(item)).0,
                _ => (reverse(list), model.reverse()).0,
            }
            .unwrap();
            models[target] = model;
            prop_assert!(lists.iter().zip(&models).all(|(list, model)| **list == **model));
        }
        drop((lists, models, first));
        prop_assert_eq!(Rc::strong_count(&token), 1);
    }

    /// Each version of a large list keeps its own items, whatever is done to the others.
    #[test]
    fn layers_behave_as_vectors(steps in prop::collection::vec((0..12_u8, 0..3_usize, 0..3_usize, 0..LARGE), 0..12)) {
        let first: Vec<_> = (0..=LARGE).collect();
        let mut lists = [(); 3].map(|()| List::roomy(first.iter().copied().collect()));
        let mut models = [(); 3].map(|()| first.clone());
        for (step, target, source, at) in steps {
            let mut list = if source == target { std::mem::take(&mut lists[source]) } else { lists[source].clone() };
            let (mut model, at) = (models[source].clone(), at % list.len());
            for at in (at..model.len()).take(match step { 0..3 => 0, 3 => 50, _ => 2 }) {
                (list, model[at]) = (replace(list, i64::try_from(at).unwrap(), at + 7), at + 7);
            }
            lists[target] = match step {
                0 => (append(list, at).unwrap(), model.push(at)).0,
                1 => (slice(list, 1_i64, &NULL).unwrap(), model.remove(0)).0,
                2 => List::roomy(list.into_items().collect()),
                _ => list,
            };
            models[target] = model;
            prop_assert!(lists.iter().zip(&models).all(|(list, model)| list.len() == model.len() && list.get(at) == model.get(at)));
        }
        prop_assert!(lists.iter().zip(&models).all(|(list, model)| **list == **model));
    }
}

#[test]
fn versions_of_a_large_list_share_the_items_that_they_have_not_changed() {
    let token = Rc::new(());
    let mut versions = vec![List::roomy((0..LARGE).map(|_| Some(token.clone())).collect())];
    for place in 0..100_i64 {
        versions.push(replace(versions.last().unwrap(), place, None));
    }
    assert_eq!((versions[50].item(49), versions[50].item(50).unwrap().is_some()), (Some(&None), true));
    assert_eq!(Rc::strong_count(&token), 1 + LARGE);
    drop(versions);
    assert_eq!(Rc::strong_count(&token), 1);
}
