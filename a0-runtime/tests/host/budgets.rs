//! Budgets and the limits on recursion.

use crate::support::{ARGUMENTS, CALL, PLAIN, assert_fails, value};
use a0_runtime::__private::tools::LOG_WRITE;
use a0_runtime::__private::{At, Program, Result, Run, Tool, execute};
use a0_runtime::{Budget, Code, Host, Value};
use std::hint::black_box;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;
use std::time::Duration;

fn timed<'a>(milliseconds: u64) -> Host<'a> {
    Host::new().budget(Budget::new().time_ms(milliseconds))
}

fn spin(run: &mut Run<'_>) -> Result<Value> {
    loop {
        run.iterate().at(CALL)?;
    }
}

/// Recurses to `bottom` with about `FRAME` bytes a call, and does `last` there.
fn descend<const FRAME: usize>(
    run: &mut Run<'_>,
    depth: u32,
    bottom: u32,
    last: fn(&mut Run<'_>) -> Result<Value>,
) -> Result<Value> {
    if run.is_deep(depth) {
        return run.deepen(depth, move |run| descend::<FRAME>(run, depth, bottom, last));
    }
    let frame = [0_u8; FRAME];
    let result = if depth == bottom { last(run) } else { descend::<FRAME>(run, depth + 1, bottom, last) };
    black_box(&frame);
    result
}

fn on_small_stack<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> T {
    thread::Builder::new().stack_size(2 << 20).spawn(work).unwrap().join().unwrap()
}

#[test]
fn the_lower_of_two_limits_holds() {
    let program =
        Program { budget: &[("maxIterations", 1), ("maxIterations", 5)], has_budget: true, ..PLAIN };
    for (own, limit) in [(3, 3), (9, 5)] {
        let host = Host::new().budget(Budget::new().max_iterations(own)).budget(Budget::new());
        let error = execute(&host, &program, spin).unwrap_err();
        assert_eq!(
            error.details(),
            Some(&value!({ "budget": "maxIterations", "limit": limit, "actual": limit + 1 }))
        );
    }
}

#[test]
fn a_caught_budget_stays_spent() {
    let calls = AtomicUsize::new(0);
    let host = Host::new()
        .budget(Budget::new().max_tool_calls(1))
        .tool("count", |_: &Value| Ok(calls.fetch_add(1, Ordering::Relaxed).into()));
    let result = execute(&host, &PLAIN, |run| {
        let attempt = |_| match run.call(&Tool::host("count", true), &value!({}), CALL, ARGUMENTS) {
            Err(error) => Ok(run.catch(error)?["details"]["actual"].clone()),
            result => result,
        };
        (0..3).map(attempt).collect()
    });
    assert_eq!(result.unwrap(), value!([0, 2, 3]));
    assert_eq!(calls.load(Ordering::Relaxed), 1);
}

#[test]
fn no_catch_outlives_the_time() {
    let error = execute(&timed(20), &PLAIN, |run| spin(run).or_else(|error| run.catch(error))).unwrap_err();
    assert_eq!(error.details().unwrap()["budget"], value!("timeMs"));
    assert_eq!(error.span().map(|span| (&*span.file, span.start_line)), Some(("test.a0", 2)));
}

#[test]
fn a_short_budget_is_kept_inside_a_long_one() {
    let host = timed(3_600_000)
        .tool("inner", |_: &Value| Ok(execute(&timed(10), &PLAIN, spin).unwrap_err().code().as_str().into()));
    let result =
        execute(&host, &PLAIN, |run| run.call(&Tool::host("inner", false), &value!({}), CALL, ARGUMENTS));
    assert_eq!(result.unwrap(), value!("E_BUDGET"));
}

#[test]
fn nothing_is_seen_of_a_run_after_its_time() {
    let host = timed(1).tool("act", |_: &Value| panic!("called")).on_evidence(|_| panic!("heard"));
    let result = execute(&host, &PLAIN, |run| {
        thread::sleep(Duration::from_millis(5));
        assert_fails(
            run.call(&Tool::host("act", true), &value!({}), CALL, ARGUMENTS),
            Code::Budget,
            "timeMs",
        );
        assert_fails(run.check(true, &Value::NULL, &Value::NULL, CALL), Code::Budget, "timeMs");
        Ok(Value::NULL)
    });
    assert_fails(result, Code::Budget, "timeMs");
}

#[test]
fn the_largest_time_budget_is_none() {
    assert_eq!(
        execute(&timed(u64::MAX - 1), &PLAIN, |run| run.poll().map(Value::from)).unwrap(),
        Value::NULL
    );
}

#[test]
fn time_stops_recursion_on_any_stack() {
    fn branch(run: &mut Run<'_>, depth: u32) -> Result<Value> {
        if run.is_deep(depth) {
            return run.deepen(depth, move |run| branch(run, depth));
        }
        if depth == 90 {
            Ok(Value::NULL)
        } else {
            branch(run, depth + 1).and_then(|_| branch(run, depth + 1))
        }
    }
    for bottom in [0, 20_000] {
        let result = execute(&timed(50), &PLAIN, |run| descend::<64>(run, 0, bottom, |run| branch(run, 0)));
        assert_fails(result, Code::Budget, "timeMs");
    }
}

#[test]
fn deep_recursion_leaves_room_for_deep_json() {
    let parse = |_: &mut Run<'_>| {
        Ok(("[".repeat(1000) + &"]".repeat(1000)).parse::<Value>()?.to_string().len().into())
    };
    for bottom in (0..600).step_by(20).chain([100_000]) {
        let result = on_small_stack(move || {
            execute(&Host::new(), &PLAIN, |run| descend::<600>(run, 0, bottom, parse))
        });
        assert_eq!(result.unwrap(), value!(2000));
    }
}

#[test]
fn endless_recursion_is_refused_and_can_be_caught() {
    let result = on_small_stack(|| {
        execute(&Host::new(), &PLAIN, |run| {
            assert_fails(descend::<32_768>(run, 0, u32::MAX, spin), Code::Limit, "1 GiB of stack");
            let caught = descend::<8>(run, 0, u32::MAX, spin).or_else(|error| run.catch(error))?;
            descend::<8>(run, 0, 100_000, |_| Ok(Value::NULL)).map(|_| caught["code"].clone())
        })
    });
    assert_eq!(result.unwrap(), value!("E_LIMIT"));
}

#[test]
fn eight_threads_share_a_host_and_nothing_else() {
    let host = Host::new().budget(Budget::new().max_iterations(1000).time_ms(3_600_000));
    let one_run = |number: usize| {
        let error = execute(&host, &PLAIN, |run| {
            (0..1000).try_for_each(|_| run.iterate())?;
            (0..=number).map(|_| run.check(false, &number.to_string().into(), &Value::NULL, CALL)).collect()
        });
        let error = error.unwrap_err();
        let messages: Vec<Value> = error.evidence().iter().map(|evidence| evidence["msg"].clone()).collect();
        assert_eq!(messages, vec![Value::from(number.to_string()); number + 1]);
    };
    thread::scope(|scope| {
        for number in 0..8 {
            scope.spawn(move || (0..50).for_each(|_| one_run(number)));
        }
    });
}

#[test]
fn a_run_stays_on_its_thread_however_deep_it_recurses() {
    let own = thread::current().id();
    let host = Host::new().on_log(|_| {
        assert_eq!(thread::current().id(), own);
        drop(std::io::stdout().lock());
    });
    let _held = std::io::stdout().lock();
    let log = |run: &mut Run<'_>| run.call(&LOG_WRITE, &value!({ "message": "deep" }), CALL, ARGUMENTS);
    assert_eq!(execute(&host, &PLAIN, |run| descend::<600>(run, 0, 100_000, log)).unwrap(), Value::NULL);
}

#[test]
fn a_value_that_could_never_be_written_does_not_leave_a_run() {
    type Way<'a> = &'a dyn Fn(&mut Run<'_>) -> Result<Value>;
    let endless = (0..60).fold(value!([1]), |half, _| Value::from([half.clone(), half]));
    let wrapped = Value::from_iter([("message", Value::from("m")), ("data", endless.clone())]);
    let ways: [Way<'_>; 4] = [
        &|_| Ok(endless.clone()),
        &|run| run.call(&LOG_WRITE, &wrapped, CALL, ARGUMENTS),
        &|run| run.assert(false, &Value::NULL, &wrapped, CALL),
        &|run| run.call(&Tool::host("send", true), &wrapped, CALL, ARGUMENTS),
    ];
    let host = timed(20)
        .on_log(|_| panic!("heard"))
        .on_evidence(|_| panic!("heard"))
        .tool("send", |_: &Value| panic!("called"));
    for way in ways {
        assert_fails(execute(&host, &PLAIN, way), Code::Budget, "timeMs");
    }
    let page = Value::from("x".repeat(1 << 20));
    let pages = (0..60).fold(page, |half, _| Value::from([half.clone(), half]));
    let limited = Host::new().budget(Budget::new().max_memory_bytes(1 << 20));
    assert_fails(execute(&limited, &PLAIN, |_| Ok(pages)), Code::Budget, "maxMemoryBytes");
    // What is long but repeats nothing takes no longer to write than it took to make.
    let long: Value = (0..20).map(|_| "x".repeat(1 << 20)).collect();
    assert_eq!(execute(&limited, &PLAIN, |_| Ok(long.clone())).unwrap(), long);
}
