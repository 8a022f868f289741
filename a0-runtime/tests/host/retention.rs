//! What is held stays near what is live, by the runtime's own account of its allocations.

use crate::support::PLAIN;
use a0_runtime::__private::execute;
use a0_runtime::__private::stdlib::{append, slice, str_replace};
use a0_runtime::__private::support::{Context, memory};
use a0_runtime::{Budget, Host, Value};
use std::sync::Barrier;
use std::thread;

const LARGE: usize = 1 << 20;

/// The result of `work`, which is done as a run, and the bytes that the run then holds.
fn held<T>(work: impl FnOnce() -> T) -> (T, u64) {
    let (host, mut outcome) = (Host::new().budget(Budget::new().max_memory_bytes(1 << 30)), None);
    let measured = execute(&host, &PLAIN, |_| {
        outcome = Some((work(), memory::held()));
        Ok(Value::NULL)
    });
    measured.map(|_| outcome.unwrap()).unwrap()
}

/// It has grown by doubling, and so has spare room.
fn numbers() -> Value {
    (0..300).fold(Value::from(Vec::<Value>::new()), |list, n| append(list, n.into()).unwrap())
}

fn large_text() -> Value {
    "x".repeat(LARGE).into()
}

#[test]
fn small_items_that_outlive_their_lists_go_with_the_last_one() {
    let item = |n: i32| Value::from_iter([("note", format!("the note of item number {n}"))]);
    let ((), left) = held(|| {
        let kept = (0..300).fold(Value::from(Vec::<Value>::new()), |list, n| append(list, item(n)).unwrap());
        let longer = append(kept.clone(), item(300)).unwrap();
        let shorter = slice(kept.clone(), &Value::NULL, &(-2).into()).unwrap();
        let start = |list: &Value| list.as_list().unwrap().as_ptr();
        assert_eq!([start(&longer), start(&shorter)], [start(&kept); 2]);
        let other = append(kept, item(-1)).unwrap();
        assert_eq!((&longer[300], &other[300]), (&item(300), &item(-1)));
        drop(longer);
        let last = append(shorter, item(-2)).unwrap();
        assert_eq!(last.as_list().unwrap()[297..], [item(297), item(-2)]);
    });
    // Records that gain a key leave its table in a cache.
    assert!(left < 512, "{left}");
}

#[test]
fn a_shared_list_keeps_nothing_large_that_was_appended_to_it() {
    held(|| {
        let (kept, before) = (numbers(), memory::held());
        let longer = append(kept.clone(), large_text()).unwrap();
        assert!(memory::held() >= before + LARGE as u64);
        drop(longer);
        assert_eq!(memory::held(), before);
        assert_eq!(kept.as_list().unwrap().len(), 300);
    });
}

#[test]
fn lists_that_two_threads_append_to_each_other_are_freed() {
    let together = Barrier::new(2);
    let ((), left) = held(|| {
        let pairs: Vec<_> = (0..200).map(|_| [numbers(), numbers()]).collect();
        let append_all = |side: usize| {
            for pair in &pairs {
                together.wait();
                drop(append(pair[side].clone(), pair[1 - side].clone()).unwrap());
            }
        };
        thread::scope(|scope| {
            for (side, mut context) in [Context::fork(), Context::fork()].into_iter().enumerate() {
                scope.spawn(move || context.enter(|| append_all(side)));
            }
        });
        assert!(memory::held() > 0);
    });
    assert_eq!(left, 0);
}

#[test]
fn a_large_key_goes_with_its_record() {
    let text = format!(r#"[{{"a":1,"{}":2}}]"#, "k".repeat(LARGE));
    let ((), bytes) = held(|| drop(text.parse::<Value>().unwrap()));
    assert!(bytes < 4096, "{bytes}");
}

#[test]
fn a_string_that_has_shrunk_gives_its_room_back() {
    let original = Value::from("x".repeat(LARGE) + &"y".repeat(300));
    let (result, bytes) = held(|| str_replace(&original, &"x".into(), &"".into()).unwrap());
    assert_eq!(result, Value::from("y".repeat(300)));
    assert!((300..4096).contains(&bytes), "{bytes}");
}
