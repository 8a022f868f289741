//! What a run asks of its executor: nothing.

use super::{echo, echoing, wandering};
use crate::shown;
use a0_macros::a0;
use a0_runtime::{Budget, Code, Host, Value};
use std::cell::Cell;
use std::rc::Rc;
use std::sync::Arc;
use tokio::sync::Barrier;

const RUNS: usize = 10_000;

/// No tool answers until all are waiting.
async fn all_at_once(budget: Budget) {
    let barrier = Arc::new(Barrier::new(RUNS));
    let host = Arc::new(Host::new().budget(budget).async_tool("probe.echo", move |arguments: Value| {
        let barrier = Arc::clone(&barrier);
        async move {
            if barrier.wait().await.is_leader() && cfg!(target_os = "linux") {
                // The other tests have a few.
                let threads = std::fs::read_dir("/proc/self/task")?.count();
                assert!(threads < 500, "{threads} threads");
            }
            Ok(arguments["value"].clone())
        }
    }));
    let start = |number| {
        let host = Arc::clone(&host);
        tokio::spawn(async move { echo::run(&host, &Value::from(number)).await })
    };
    for (number, run) in (0..RUNS).map(start).collect::<Vec<_>>().into_iter().enumerate() {
        assert_eq!(run.await.unwrap().unwrap(), Value::from(number));
    }
}

#[tokio::test]
async fn ten_thousand_runs_wait_on_one_thread() {
    all_at_once(Budget::new()).await;
}

#[tokio::test]
async fn ten_thousand_runs_with_budgets_wait_on_one_thread() {
    all_at_once(Budget::new().time_ms(600_000).max_memory_bytes(10_000)).await;
}

#[test]
fn the_same_future_runs_under_any_executor() {
    let (host, value) = (echoing(), Value::from("same"));
    let tokio = tokio::runtime::Builder::new_current_thread().build().unwrap();
    let run = || echo::run(&host, &value);
    assert_eq!(
        [tokio.block_on(run()), pollster::block_on(run()), wandering(run())].map(shown),
        [r#""same""#; 3]
    );
}

#[test]
fn the_future_borrows_only_the_host() {
    let host = echoing();
    let future = {
        let shared = Rc::new(Cell::new(20));
        a0! { async with host; return $(*shared) + $(shared.get() + 2) }
    };
    assert_eq!(shown(wandering(future)), "42");
    // No temporary that is not `Send` lasts over the wait.
    assert_eq!(shown(wandering(async { a0! { async with host; return $(Cell::new(7)) }.await })), "7");
}

#[test]
fn a_tool_may_borrow_and_a_host_may_be_lent_for_less_time() {
    fn shortened<'short>(host: Host<'static>) -> Host<'short> {
        host
    }
    let stock = [4, 5];
    let host = shortened(Host::new()).async_tool("probe.echo", |_| async { Ok(stock[1].into()) });
    assert_eq!(shown(pollster::block_on(echo::run(&host, &Value::default()))), "5");
}

#[test]
fn an_async_run_calls_a_blocking_tool_but_not_the_reverse() {
    let host = echoing().tool("probe.echo", |_: &Value| Ok(1.into()));
    assert_eq!(shown(pollster::block_on(echo::run(&host, &Value::default()))), "1");

    let host = echoing();
    let error = a0! { with host;
        tools { probe.echo: "read" }
        cap { probe.echo: true }
        return call? probe.echo { value: 1 }
    }
    .unwrap_err();
    assert_eq!(error.code(), Code::Tool);
    a0_tests::assert_has(
        error.message(),
        &["`probe.echo`", "async with host", "async mod", "Build::asynchronous"],
    );
}

#[test]
fn call_is_async_where_run_is() {
    let echoed: (u8, String) = wandering(echo::call(&echoing(), &(1, "a"))).unwrap();
    assert_eq!(echoed, (1, "a".into()));
}
