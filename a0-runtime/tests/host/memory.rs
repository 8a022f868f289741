//! The memory budget in a host. `tests/slow/memory.rs` tries each way to allocate.

use crate::support::{ARGUMENTS, CALL, PLAIN, assert_fails, value};
use a0_runtime::__private::support::memory;
use a0_runtime::__private::{Result, Run, Tool, execute};
use a0_runtime::{Budget, Code, Host, Value};
use std::sync::Barrier;
use std::thread;

const LIMIT: usize = 1 << 20;
const FETCH: Tool = Tool::host("db.fetch", false);

fn limited<'a>() -> Host<'a> {
    Host::new().budget(Budget::new().max_memory_bytes(LIMIT as u64))
}

fn text(bytes: usize) -> Value {
    "x".repeat(bytes).into()
}

fn fetch(run: &mut Run<'_>, bytes: usize) -> Result<Value> {
    run.call(&FETCH, &value!({ "bytes": bytes }), CALL, ARGUMENTS)
}

#[test]
fn each_run_has_an_account_of_its_own_and_its_inputs_are_free() {
    let (host, input, all_hold) = (limited(), text(3 * LIMIT), Barrier::new(8));
    let run = |bytes| {
        execute(&host, &PLAIN, |run| {
            let held = [input.clone(), text(bytes)];
            all_hold.wait();
            run.poll().map(|()| held.len().into())
        })
    };
    thread::scope(|scope| {
        let runs = [0, 1, 0, 1, 0, 1, 0, 1]
            .map(|more| (more, scope.spawn(move || run(LIMIT * (9 + 2 * more) / 10))));
        for (more, run) in runs {
            assert_eq!(
                run.join().unwrap().err().map(|error| error.code()),
                (more == 1).then_some(Code::Budget)
            );
        }
    });
}

#[test]
fn an_overdraft_that_is_over_is_forgiven_and_a_refusal_is_not() {
    let forgiven = execute(&limited(), &PLAIN, |run| {
        drop(text(2 * LIMIT));
        assert!(run.is_deep(0));
        run.deepen(0, |run| run.poll().map(|()| run.is_deep(0).into()))
    });
    assert_eq!(forgiven.unwrap(), value!(false));
    let hidden = execute(&limited(), &PLAIN, |_| Ok(memory::reserve(2 * LIMIT).is_ok().into()));
    let details = value!({ "budget": "maxMemoryBytes", "limit": LIMIT, "actual": 2 * LIMIT });
    assert_eq!(hidden.unwrap_err().details(), Some(&details));
    assert!(memory::limit().is_none() && memory::check().is_ok());
}

#[test]
fn a_tools_result_counts_wherever_it_was_made_and_its_own_work_does_not() {
    let make = |arguments: &Value| {
        let bytes = arguments["bytes"].as_u64().unwrap().try_into().unwrap();
        let _work: Value = format!("\"{}\"", "x".repeat(2 * LIMIT)).parse().unwrap();
        Value::from_iter([("rows", Value::from(vec![text(bytes)]))])
    };
    let here = limited().tool("db.fetch", |arguments: &Value| Ok(make(arguments)));
    let elsewhere = limited().tool("db.fetch", |arguments: &Value| {
        Ok(thread::scope(|scope| scope.spawn(|| make(arguments)).join().unwrap()))
    });
    for host in [here, elsewhere] {
        let outcome = execute(&host, &PLAIN, |run| {
            for _ in 0..10 {
                fetch(run, LIMIT / 2).unwrap();
            }
            assert!(memory::room().abs_diff(LIMIT) < 2048);
            let _held = fetch(run, LIMIT / 2).unwrap();
            fetch(run, LIMIT / 2)
        });
        assert_fails(outcome, Code::Budget, "maxMemoryBytes");
    }
}
