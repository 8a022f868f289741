//! Shared values on two threads. `.ci/run` also runs these under valgrind.

use super::Value;
use crate::context::{Account, Context, memory};
use std::sync::Barrier;
use std::thread;

const ROUNDS: usize = 200;

fn item(side: usize, round: usize) -> Value {
    Value::from_iter([("note", format!("the item of side {side} in round {round}"))])
}

/// A list and a string with spare room after their ends, and a record with gaps.
fn shared() -> [Value; 3] {
    let list = (0..40).fold(Value::static_list(&[]), |list, round| list.appended(item(9, round)).unwrap());
    let text = (0..40).fold(Value::from(""), |text, _| text.joined("añb").unwrap());
    let mut record: Value = (0..100).map(|key| (key.to_string(), item(9, key))).collect();
    record.remove(&"0".into());
    [list, text, record]
}

/// Clones each of `values`, adds to it and drops it, at the same moment as the other side.
fn race(side: usize, values: Vec<[Value; 3]>, together: &Barrier) {
    for (round, [list, text, record]) in values.into_iter().enumerate() {
        together.wait();
        let longer = list.clone().appended(item(side, round)).unwrap();
        let joined = text.clone().joined(&side.to_string()).unwrap();
        let mut larger = record.clone();
        *larger.entry(&"side".into()) = side.into();
        together.wait();
        assert_eq!((&longer[39], &longer[40]), (&item(9, 39), &item(side, round)));
        assert_eq!(joined.as_str().unwrap(), format!("{}{side}", "añb".repeat(40)));
        assert_eq!((&larger["99"], larger["side"].as_u64()), (&item(9, 99), Some(side as u64)));
        assert_eq!([list.length(), text.characters(), record.as_record().unwrap().len()], [40, 120, 99]);
    }
}

fn race_on_two_threads(contexts: [Context; 2]) {
    let values: Vec<_> = (0..ROUNDS).map(|_| shared()).collect();
    let together = &Barrier::new(2);
    thread::scope(|scope| {
        let sides = contexts.into_iter().zip([values.clone(), values]).enumerate();
        let start = |(side, (mut context, values)): (usize, (Context, _))| {
            scope.spawn(move || context.enter(|| race(side, values, together)))
        };
        // Unlike the end of the scope, a join also waits until a thread's caches are dropped.
        sides.map(start).collect::<Vec<_>>().into_iter().for_each(|side| side.join().unwrap());
    });
}

fn budgeted() -> Context {
    Context::new(None, Some(Account::open(1 << 30, None)))
}

#[test]
fn two_threads_clone_append_to_and_drop_shared_values() {
    race_on_two_threads([Context::default(), Context::default()]);
}

#[test]
fn two_threads_add_before_one_list_and_one_string() {
    let with_room = |_| {
        let list = (0..100).map(|round| item(9, round)).collect::<Value>().after_items(&[item(8, 0)]);
        [list, Value::from("añb".repeat(400)).after_text("é")].map(|value| value.unwrap().unwrap())
    };
    let (values, together) = (&(0..ROUNDS).map(with_room).collect::<Vec<_>>(), &Barrier::new(2));
    let race = move |side: usize| {
        for (round, [list, text]) in values.iter().enumerate() {
            let added = [item(side, round), side.into()];
            together.wait();
            let (longer, joined) = (list.after_items(&added), text.after_text(&format!("{side}ñ")));
            together.wait();
            assert_eq!(
                longer.unwrap().unwrap().as_list().unwrap(),
                [&added, list.as_list().unwrap()].concat()
            );
            assert_eq!(joined.unwrap().unwrap().as_str().unwrap(), format!("{side}ñé{}", "añb".repeat(400)));
        }
    };
    thread::scope(|scope| _ = [0, 1].map(|side| scope.spawn(move || race(side))));
}

#[test]
fn whichever_thread_drops_a_value_last_credits_the_run_that_made_it() {
    let owner = thread::spawn(|| {
        let mut owner = budgeted();
        owner.enter(|| race_on_two_threads([Context::fork(), budgeted()]));
        owner
    });
    // A thread's cache of key tables ends with it.
    assert_eq!(owner.join().unwrap().enter(memory::held), 0);
}

#[test]
fn a_value_outlives_the_run_that_paid_for_it() {
    let [list, text, _] = budgeted().enter(shared);
    let longer = thread::spawn(move || list.appended(text).unwrap()).join().unwrap();
    assert_eq!(longer[40].characters(), 120);
}

#[test]
fn adoption_charges_what_is_not_shared() {
    let (kept, size) = (Value::from("k".repeat(1 << 20)), 1 << 16);
    let mut value =
        Value::from([kept.clone(), Value::from_iter([("page", "p".repeat(size))]), shared().into()]);
    let expected = value.to_string();
    budgeted().enter(|| {
        value.adopt().unwrap();
        assert!((size as u64..2 * size as u64).contains(&memory::held()), "{}", memory::held());
        assert_eq!(crate::context::outside(|| value.to_string()), expected);
        drop(value);
        assert_eq!(memory::held(), 0);
    });
}
