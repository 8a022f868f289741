use crate::context::{Account, Context, memory};
use crate::value::Value;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use std::ops::Range;

fn items(list: &Value) -> &[Value] {
    list.as_list().unwrap()
}

fn word(number: usize) -> Value {
    format!("a word that is too long to be inline: {number}").into()
}

fn cut_list(list: Value, range: Range<usize>) -> Value {
    list.items_in_place(range.clone()).unwrap_or_else(|whole| items(&whole)[range].iter().cloned().collect())
}

fn cut_text(text: Value, range: Range<usize>) -> Value {
    text.bytes_in_place(range.clone()).unwrap_or_else(|whole| whole.as_str().unwrap()[range].into())
}

fn before_list(added: &[Value], list: &Value) -> Value {
    list.after_items(added).map_or_else(|| added.iter().chain(items(list)).cloned().collect(), Result::unwrap)
}

fn before_text(added: &str, text: &Value) -> Value {
    text.after_text(added).map_or_else(|| [added, text.as_str().unwrap()].concat().into(), Result::unwrap)
}

fn budgeted() -> Context {
    Context::new(None, Some(Account::open(1 << 30, None)))
}

/// How many of 3,000 steps give a value in another allocation.
fn moves(mut value: Value, is_shared: bool, step: impl Fn(Value, usize) -> Value) -> usize {
    let mut moves = 0;
    for round in 0..3000 {
        let (before, _other) = (value.base::<u8>(), is_shared.then(|| value.clone()));
        value = step(value, round);
        moves += usize::from(value.base::<u8>() != before);
    }
    moves
}

#[test]
fn the_ends_of_a_list_move_and_the_rest_seldom_does() {
    let steps: [fn(Value, usize) -> Value; 4] = [
        |list, _| cut_list(list.clone(), 1..list.length()),
        |list, round| before_list(&[word(round)], &list),
        |list, round| cut_list(list, 1..4000).appended(word(round)).unwrap(),
        |list, round| before_list(&[word(round)], &list).appended(word(round)).unwrap(),
    ];
    for (step, is_shared) in steps.into_iter().flat_map(|step| [(step, false), (step, true)]) {
        for mut context in [Context::default(), budgeted()] {
            let moves = context.enter(|| moves((0..4000).map(word).collect(), is_shared, step));
            assert!(moves < 30, "{moves}");
        }
    }
}

#[test]
fn the_ends_of_a_string_move_and_the_rest_seldom_does() {
    let steps: [fn(Value, usize) -> Value; 3] = [
        |text, _| cut_text(text.clone(), 2..text.length()),
        |text, _| before_text("ñ", &text),
        |text, _| before_text("(", &text).joined("é)").unwrap(),
    ];
    for step in steps {
        let counted = |text, round| {
            let text = step(text, round);
            assert!(text.continuations_if_known().is_some());
            text
        };
        assert!(Context::default().enter(|| moves("ñ".repeat(4000).into(), true, counted)) < 30);
    }
}

#[test]
fn under_a_budget_a_part_does_not_keep_what_was_cut_off() {
    budgeted().enter(|| {
        let page = || Value::from("p".repeat(1 << 20));
        let whole: Value = [page()].into_iter().chain((0..100).map(word)).collect();
        let shared = cut_list(whole.clone(), 1..101);
        let (unshared, text) = (cut_list(whole, 1..101), cut_text(page(), 700_000..1 << 20));
        assert_eq!((&shared, text.characters()), (&unshared, 348_576));
        assert!(memory::held() < 400_000, "{}", memory::held());
    });
}

proptest! {
    #![proptest_config(Config { cases: 6, rng_seed: RngSeed::Fixed(1), ..Config::default() })]

    #[test]
    fn a_window_on_a_list_is_like_a_vector(steps in prop::collection::vec(any::<(u8, u8)>(), 500), has_budget: bool) {
        let mut context = if has_budget { budgeted() } else { Context::default() };
        context.enter(|| {
            let mut model: Vec<Value> = (0..200).map(word).collect();
            let (mut list, mut kept) = (model.iter().cloned().collect::<Value>(), Vec::new());
            for (round, (action, number)) in steps.into_iter().enumerate() {
                let count = usize::from(number % 4).min(model.len());
                let item = |place| if number > 240 { (0..200).collect() } else { word(1000 * round + place) };
                let added: Vec<Value> = (0..=count).map(item).collect();
                match action % 24 {
                    0 | 1 => kept.push((list.clone(), model.clone())),
                    2..5 => (list, model) = kept.pop().filter(|_| number % 2 == 0).unwrap_or((list, model)),
                    5..10 => (list, model) = (cut_list(list, count..model.len()), model.split_off(count)),
                    10..13 => {
                        model.truncate(model.len() - count);
                        list = cut_list(list, 0..model.len());
                    }
                    13..19 => (list, model) = (before_list(&added, &list), [added, model].concat()),
                    19..23 => (list, model) = (list.extended(&added).unwrap(), [model, added].concat()),
                    _ => {
                        list.items_mut().unwrap().reverse();
                        model.reverse();
                    }
                }
                assert_eq!(items(&list), model);
            }
            for (list, model) in kept {
                assert_eq!(&*list.into_items(), model);
            }
        });
        assert_eq!(context.enter(memory::held), 0);
    }

    #[test]
    fn a_window_on_a_string_is_like_a_string(steps in prop::collection::vec(any::<(u8, u8)>(), 500), has_run: bool) {
        let walk = || {
            let mut model = "abcd".repeat(400);
            let (mut text, mut kept) = (Value::from(&*model), Vec::new());
            for (action, number) in steps {
                let added = ["a", "bc", "more than fifteen bytes", "ñ😂"][usize::from(number % 31 / 10)];
                let cut = usize::from(number % 16);
                match action % 16 {
                    0 => kept.push((text.clone(), model.clone())),
                    1 | 2 => (text, model) = kept.pop().filter(|_| number % 2 == 0).unwrap_or((text, model)),
                    3..9 => {
                        let range = match action % 16 {
                            3..7 => model.ceil_char_boundary(cut)..model.len(),
                            _ => 0..model.floor_char_boundary(model.len() - cut),
                        };
                        (text, model) = (cut_text(text, range.clone()), model[range].into());
                    }
                    9..13 => (text, model) = (before_text(added, &text), [added, &model].concat()),
                    _ => (text, model) = (text.joined(added).unwrap(), model + added),
                }
                assert_eq!((text.as_str(), text.characters()), (Some(&*model), model.chars().count()));
                let place = usize::from(number) * 5;
                assert_eq!(text.character(place), model.chars().nth(place));
            }
            for (text, model) in kept {
                assert_eq!((text.as_str(), text.characters()), (Some(&*model), model.chars().count()));
            }
        };
        if has_run { Context::default().enter(walk) } else { walk() }
    }
}
