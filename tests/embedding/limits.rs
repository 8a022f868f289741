//! The limits of a run, on a host's thread with a small stack.

use crate::shown;
use a0_macros::a0;
use a0_runtime::{Error, Host, Value};
use std::collections::HashSet;
use std::sync::Mutex;

fn on_small_stack(run: fn() -> Result<Value, Error>) -> String {
    std::thread::Builder::new().stack_size(2 << 20).spawn(move || shown(run())).unwrap().join().unwrap()
}

#[test]
fn recursion_works_100_000_calls_deep_and_endless_recursion_is_refused() {
    let run = || {
        a0! {
            fn down { n } { return n == 0 ? 0 : 1 + down { n: n - 1 } }
            fn each { n } { return n == 0 ? 0 : 1 + math.max { in: map { in: [n - 1], fn: "each" } } }
            return [down { n: 100000 }, each { n: 100000 }, try { return down { n: -1 } } catch { e } { return e.code }]
        }
    };
    assert_eq!(on_small_stack(run), r#"[100000,100000,"E_LIMIT"]"#);
}

#[test]
fn json_is_read_to_1_000_levels() {
    let run = || {
        a0! {
            fn read { n } {
                let text = loop { in: "1", times: n, as: "s" } { return "[" + s + "]" }
                return try { return parse.json { in: text } == parse.json { in: text } } catch { e } { return e.code }
            }
            return [read { n: 1000 }, read { n: 1001 }]
        }
    };
    assert_eq!(on_small_stack(run), r#"[true,"E_LIMIT"]"#);
}

#[test]
fn built_values_print_at_1_000_levels_and_drop_at_any() {
    let run = || a0! { return loop { in: 0, times: 500, as: "x" } { return [{ a: x }] } };
    assert_eq!(on_small_stack(run), format!("{}0{}", r#"[{"a":"#.repeat(500), "}]".repeat(500)));
    let run = || a0! { return len { in: loop { in: 0, times: 1000000, as: "x" } { return [{ a: x }] } } };
    assert_eq!(on_small_stack(run), "1");
}

#[test]
fn huge_lists_and_strings_are_refused_before_they_are_built() {
    let runs: [fn() -> _; 3] = [
        || a0! { return range { from: 0, to: 100000001 } },
        || a0! { return put { in: [], path: "[100000000]", value: 1 } },
        || {
            a0! {
                let piece = loop { in: "x", times: 20, as: "s" } { return s + s }
                return join { in: for { in: range { from: 0, to: 1025 }, as: "i" } { return piece } }
            }
        },
    ];
    assert_eq!(runs.map(on_small_stack), ["E_LIMIT"; 3]);
}

#[test]
fn deep_recursion_calls_its_tools_on_the_hosts_thread() {
    let threads = Mutex::new(HashSet::new());
    let host = Host::new().tool("probe.one", |_: &Value| {
        threads.lock().unwrap().insert(std::thread::current().id());
        Ok(1.into())
    });
    let leaves = a0! { with host;
        tools { probe.one: "read" }
        cap { probe.one: true }
        fn tree { n } { return n == 0 ? call? probe.one {} : tree { n: n - 1 } + tree { n: n - 1 } }
        fn down { n } { return n == 0 ? 0 : tree { n: 9 } + down { n: n - 1 } }
        return down { n: 4000 }
    };
    assert_eq!(shown(leaves), "2048000");
    assert_eq!(*threads.lock().unwrap(), HashSet::from([std::thread::current().id()]));
}
