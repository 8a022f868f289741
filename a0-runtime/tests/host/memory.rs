//! The memory budget in a host. `tests/slow/memory.rs` tries each way to allocate.

use crate::support::{ARGUMENTS, CALL, PLAIN, assert_fails, value};
use a0_runtime::__private::stdlib::{append, slice};
use a0_runtime::__private::support::memory;
use a0_runtime::__private::{Result, Run, Tool, execute};
use a0_runtime::{Budget, Code, Host, Value};
use std::sync::{Barrier, Mutex};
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
            assert!(memory::held() < 2048);
            let _held = fetch(run, LIMIT / 2).unwrap();
            fetch(run, LIMIT / 2)
        });
        assert_fails(outcome, Code::Budget, "maxMemoryBytes");
    }
}

#[test]
fn an_argument_that_a_tool_keeps_for_a_while_is_credited_when_it_lets_go() {
    let last = Mutex::new(Value::NULL);
    let host = limited().tool("db.fetch", |arguments: &Value| {
        *last.lock().unwrap() = arguments.clone();
        Ok(Value::NULL)
    });
    let outcome = execute(&host, &PLAIN, |run| {
        for _ in 0..5000 {
            run.call(&FETCH, &Value::from_iter([("text", text(1000))]), CALL, ARGUMENTS)?;
        }
        Ok(memory::held().into())
    });
    assert!((1000..4096).contains(&outcome.unwrap().as_u64().unwrap()));
}

#[test]
fn a_page_that_a_tool_keeps_earns_the_run_no_room() {
    for is_made_elsewhere in [false, true] {
        let last = Mutex::new(Value::NULL);
        let host = limited().tool("db.fetch", |_: &Value| {
            let make = || text(LIMIT / 10);
            let page = if is_made_elsewhere { thread::spawn(make).join().unwrap() } else { make() };
            *last.lock().unwrap() = page.clone();
            Ok(page)
        });
        let outcome = execute(&host, &PLAIN, |run| {
            let mut page = Value::NULL;
            for _ in 0..100 {
                page = fetch(run, 0).unwrap();
            }
            let _built = (page, text(2 * LIMIT));
            run.poll().map(Value::from)
        });
        assert_fails(outcome, Code::Budget, "maxMemoryBytes");
    }
}

#[test]
fn freeing_what_another_paid_for_earns_no_room() {
    let earlier = execute(&limited(), &PLAIN, |_| Ok(text(LIMIT / 2))).unwrap();
    let given = [earlier, text(10 * LIMIT)];
    let outcome = execute(&limited(), &PLAIN, |run| {
        drop(given);
        let _built = text(LIMIT + LIMIT / 4);
        run.poll().map(Value::from)
    });
    assert_fails(outcome, Code::Budget, "maxMemoryBytes");
}

#[test]
fn runs_that_add_to_one_value_of_the_host_each_pay_the_same() {
    let list = (0..3000).fold(Value::from(Vec::<Value>::new()), |list, n| append(list, n.into()).unwrap());
    let paid = [(); 3].map(|()| {
        let outcome = execute(&limited(), &PLAIN, |_| {
            let longer = append(list.clone(), text(100))?;
            let with_it = memory::held();
            drop(longer);
            Ok([with_it, memory::held()].into())
        });
        outcome.unwrap()
    });
    assert!(paid.iter().all(|each| *each == paid[0] && each[1] == value!(0)), "{paid:?}");
}

#[test]
fn deep_recursion_that_indexes_a_string_leaves_nothing_behind() {
    fn descend(run: &mut Run<'_>, depth: u32) -> Result<Value> {
        if run.is_deep(depth) {
            return run.deepen(depth, move |run| descend(run, depth));
        }
        let frame = std::hint::black_box([0_u8; 256]);
        let letter = if depth < 2000 {
            descend(run, depth + 1)
        } else {
            slice("ñ".repeat(LIMIT / 20).into(), &100.into(), &101.into())
        };
        std::hint::black_box(frame);
        letter
    }
    let host = Host::new().budget(Budget::new().max_memory_bytes(8 * LIMIT as u64));
    let outcome = execute(&host, &PLAIN, |run| (0..200).try_fold(Value::NULL, |_, _| descend(run, 0)));
    assert_eq!(outcome.unwrap(), value!("ñ"));
}

#[cfg(feature = "http")]
#[test]
fn the_body_of_a_request_that_timed_out_is_credited() {
    let address = crate::server::listen(|mut stream| _ = std::io::copy(&mut stream, &mut std::io::sink()));
    let host = limited().allow(a0_runtime::Capability::HttpRequest);
    let outcome = execute(&host, &PLAIN, |run| {
        for _ in 0..10 {
            let mut request =
                value!({ "method": "POST", "url": format!("http://{address}"), "timeoutMs": 20 });
            *request.entry(&"body".into()) = text(LIMIT / 4);
            let outcome = run.call(&a0_runtime::__private::http::HTTP_REQUEST, &request, CALL, ARGUMENTS);
            assert_fails(outcome, Code::Tool, "timed out");
            drop(request);
            // The request's thread lets go of the body a moment later.
            let is_credited = |_| {
                thread::sleep(std::time::Duration::from_millis(5));
                memory::held() < LIMIT as u64 / 8
            };
            assert!((0..10_000).any(is_credited));
        }
        Ok(Value::NULL)
    });
    assert_eq!(outcome.unwrap(), Value::NULL);
}
