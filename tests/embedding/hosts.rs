//! Compiled programs under a host's budgets and listeners.

use crate::shown;
use a0_macros::a0;
use a0_runtime::{Budget, Error, Host, Value};
use std::sync::{Barrier, Mutex};
use std::thread;

#[test]
fn eight_threads_run_one_program_each_with_its_own_budget_and_evidence() {
    let meeting = Barrier::new(8);
    let host = Host::new().budget(Budget::new().max_iterations(6).max_tool_calls(1));
    let host = host.tool("all.meet", |_: &Value| Ok(meeting.wait().is_leader().into()));
    let run = |rounds: usize| {
        a0! { with host;
            tools { all.meet: "read" }
            cap { all.meet: true }
            check { that: false, details: { rounds: $rounds } }
            call? all.meet {}
            return loop { in: 0, times: $rounds, as: "n" } { return n + 1 }
        }
    };
    thread::scope(|scope| {
        let runs: Vec<_> = (0..8).map(|rounds| scope.spawn(move || run(rounds))).collect();
        for (rounds, run) in runs.into_iter().enumerate() {
            let error = run.join().unwrap().unwrap_err();
            if rounds > 6 {
                assert_eq!(error.details().unwrap()["actual"], Value::from(7));
            } else {
                let [evidence] = error.evidence() else { panic!("{error:?}") };
                assert_eq!([error.value().unwrap(), &evidence["details"]["rounds"]], [&rounds.into(); 2]);
            }
        }
    });
}

#[test]
fn a_hosts_time_holds_against_catch_recursion_and_long_calls() {
    let host = Host::new().budget(Budget::new().time_ms(20));
    let results = [
        a0! { with host;
            fn spin {} { return loop { in: 0, times: 1e15, as: "n" } { return n + 1 } }
            return loop { in: 0, times: 1e15, as: "n" } { return try { return spin {} } catch { e } { return 0 } }
        },
        a0! { with host;
            fn wide { n } { return n < 1 ? 1 : try { return wide { n: n - 1 } + wide { n: n - 2 } } catch { e } { return wide { n: n - 1 } } }
            return wide { n: 200 }
        },
        a0! { with host; return len { in: unique { in: sort { in: range { from: 0, to: 50000000 } } } } },
        // Shared parts make a small value that takes for ever to compare or to print.
        a0! { with host;
            fn huge {} { return loop { in: [], times: 60, as: "x" } { return [x, x] } }
            return huge {} == huge {}
        },
        a0! { with host; return str.concat { parts: [{ a: loop { in: [], times: 60, as: "x" } { return [x, x] } }] } },
    ];
    for (index, result) in results.into_iter().enumerate() {
        let error = result.unwrap_err();
        assert_eq!(
            error.details().map(|details| &details["budget"]),
            Some(&"timeMs".into()),
            "{index}: {error}"
        );
    }
}

#[test]
fn a_hosts_iterations_tighten_the_programs_and_stay_spent() {
    fn run(limit: u64) -> Result<Value, Error> {
        a0! { with Host::new().budget(Budget::new().max_iterations(limit));
            budget { maxIterations: 4 }
            fn spin {} { return try { return for { in: [1, 2, 3], as: "n" } { return n } } catch { e } { return e.details.limit } }
            return [spin {}, spin {}]
        }
    }
    assert_eq!([2, 100].map(run).map(shown), ["[2,2]", "[[1,2,3],4]"]);
}

#[test]
fn listeners_hear_the_coarse_events_of_any_program() {
    let (events, messages) = (Mutex::new(Vec::new()), Mutex::new(Vec::new()));
    let host = Host::new()
        .tool("db.get", |_: &Value| Err("gone".into()))
        .on_trace(|event| events.lock().unwrap().push(event["event"].clone()))
        .on_evidence(|evidence| messages.lock().unwrap().push(evidence["msg"].clone()));
    let result = a0! { with host;
        tools { db.get: "read" }
        cap { db.get: true }
        assert { that: true, msg: "first" }
        return call? db.get {}
    };
    assert_eq!(shown(result), "E_TOOL");
    let expected = ["run_start", "evidence", "tool_start", "tool_end", "run_end"];
    assert_eq!(*events.lock().unwrap(), expected.map(Value::from));
    assert_eq!(*messages.lock().unwrap(), [Value::from("first")]);
}
