//! Time and memory belong to a run, not to the thread that polls it.

use super::{echo, echoing, pause, poll_once, wandering};
use crate::shown;
use a0_macros::a0;
use a0_runtime::{Budget, Error, Host, Value};
use pollster::block_on;
use std::future::pending;
use std::pin::pin;
use std::sync::Arc;
use std::task::Poll;

/// A host whose tool never answers. Each of its futures holds `token`.
fn stalling(token: &Arc<()>) -> Host<'_> {
    Host::new().async_tool("probe.echo", |_| {
        let held = Arc::clone(token);
        async move {
            pending::<()>().await;
            Ok(Arc::strong_count(&held).into())
        }
    })
}

fn spent(result: Result<Value, Error>) -> String {
    result.unwrap_err().details().unwrap()["budget"].as_str().unwrap().into()
}

#[test]
fn time_ends_a_run_whose_tool_is_pending_and_drops_its_future() {
    let token = Arc::new(());
    let host = stalling(&token).budget(Budget::new().time_ms(200));
    let mut run = pin!(a0! { async with host;
        tools { probe.echo: "read" }
        cap { probe.echo: true }
        return try { return call? probe.echo {} } catch { error } { return "caught" }
    });
    // The first waker is not the one that must be woken.
    let result = match poll_once(run.as_mut()) {
        Poll::Ready(result) => result,
        Poll::Pending => block_on(run.as_mut()),
    };
    assert_eq!((spent(result), Arc::strong_count(&token)), ("timeMs".into(), 1));
}

#[test]
fn dropping_a_run_drops_its_tool() {
    let (token, value) = (Arc::new(()), Value::default());
    let host = stalling(&token);
    let mut run = Box::pin(echo::run(&host, &value));
    assert!(poll_once(run.as_mut()).is_pending());
    assert_eq!(Arc::strong_count(&token), 2);
    drop(run);
    assert_eq!(Arc::strong_count(&token), 1);
}

#[test]
fn time_ends_a_loop_and_a_recursion_that_never_wait() {
    let host = echoing().budget(Budget::new().time_ms(20));
    let looping = a0! { async with host; return loop { in: 0, times: 1e15, as: "n" } { return n + 1 } };
    let branching = a0! { async with host;
        fn tree { n } { return n < 0 ? call? log.write { message: n } : n == 0 ? 1 : tree { n: n - 1 } + tree { n: n - 1 } }
        return tree { n: 60 }
    };
    assert_eq!([block_on(looping), block_on(branching)].map(spent), ["timeMs"; 2]);
}

/// Holds about 16 kB more after each of `rounds` waits.
async fn hoard(host: &Host<'_>, rounds: u32) -> Result<Value, Error> {
    a0! { async with host;
        tools { probe.echo: "read" }
        cap { probe.echo: true }
        let rows = for { in: range { from: 0, to: $rounds }, as: "i" } { return range { from: 0, to: call? probe.echo { value: 1000 } } }
        return len { in: call? probe.echo { value: [len { in: rows }, rows[0] == rows[1]] } }
    }
    .await
}

#[tokio::test]
async fn runs_that_take_turns_each_have_their_own_memory() {
    let (limited, free) = (echoing().budget(Budget::new().max_memory_bytes(400_000)), echoing());
    let (first, second, greedy, unlimited) =
        tokio::join!(hoard(&limited, 15), hoard(&limited, 15), hoard(&limited, 100), hoard(&free, 100));
    assert_eq!([first, second, unlimited].map(shown), ["2"; 3]);
    assert_eq!(spent(greedy), "maxMemoryBytes");
}

#[test]
fn memory_is_counted_from_thread_to_thread() {
    let host = echoing().budget(Budget::new().max_memory_bytes(400_000));
    assert_eq!(shown(wandering(hoard(&host, 15))), "2");
    assert_eq!(spent(wandering(hoard(&host, 100))), "maxMemoryBytes");
}

#[test]
fn a_waiting_run_leaves_nothing_on_its_thread() {
    let host = echoing().budget(Budget::new().max_memory_bytes(100_000));
    let mut waiting = pin!(hoard(&host, 2));
    assert!(poll_once(waiting.as_mut()).is_pending());
    assert_eq!(shown(a0! { return len { in: sort { in: range { from: 0, to: $(100_000) } } } }), "100000");
    assert_eq!(shown(block_on(waiting)), "2");
}

#[test]
fn a_tool_pays_for_its_result_and_not_for_its_work() {
    let host = Host::new().budget(Budget::new().max_memory_bytes(100_000));
    let host = host.async_tool("probe.echo", |arguments: Value| async move {
        let large: Value = (0..100_000).map(Value::from).collect();
        pause().await;
        Ok(if arguments["value"].is_truthy() { large } else { 1.into() })
    });
    assert_eq!(shown(wandering(echo::run(&host, &false.into()))), "1");
    assert_eq!(spent(wandering(echo::run(&host, &true.into()))), "maxMemoryBytes");
}

#[test]
fn the_frames_of_a_recursion_count_as_memory() {
    let host = echoing().budget(Budget::new().max_memory_bytes(100_000));
    let down = |depth: u32| {
        block_on(a0! { async with host;
            tools { probe.echo: "read" }
            cap { probe.echo: true }
            fn down { n } { return n == 0 ? call? probe.echo { value: 0 } : 1 + down { n: n - 1 } }
            return down { n: $depth }
        })
    };
    assert_eq!((shown(down(100)), spent(down(100_000))), ("100".into(), "maxMemoryBytes".into()));
}

#[tokio::test]
async fn sets_that_grow_in_turns_stay_apart() {
    let host = echoing();
    let grow = |step: u32| {
        a0! { async with host;
            tools { probe.echo: "read" }
            cap { probe.echo: true }
            fn add { set, n } { return unique { in: append { in: set, value: (call? probe.echo { value: n }) * $step % 100 } } }
            let set = reduce { in: range { from: 0, to: 200 }, init: [], fn: "add" }
            return len { in: set }
        }
    };
    let (first, second) = tokio::join!(grow(1), grow(2));
    assert_eq!([first, second].map(shown), ["100", "50"]);
}
