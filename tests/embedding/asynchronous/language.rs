//! Each construct, with a tool that is really pending inside it.

use super::{echoing, poll_once, wandering};
use crate::shown;
use a0_macros::a0;
use a0_runtime::{Host, Value};
use pollster::block_on;
use std::future::pending;
use std::sync::Mutex;

#[test]
fn a_tool_is_awaited_in_every_kind_of_loop() {
    let host = echoing();
    let (text, rows) = ("a,b\nc", [[1, 2], [3, 4]]);
    let run = a0! { async with host;
        tools { probe.echo: "read" }
        cap { probe.echo: true }
        fn echo { x } { return call? probe.echo { value: x } }
        let squares = for { in: range { from: 1, to: 4 }, as: "n" } { return { n: n, square: n * n } }
        return [
            map { in: str.split { in: $text, sep: "," }, fn: "echo" },
            for { in: str.split { in: $text, sep: "" }, as: "c" } { return echo { x: c == "a" } },
            for { in: str.lines { in: $text }, as: "line" } { return echo { x: line } },
            for { in: $rows, as: "row" } { return filter { in: row, as: "n" } { return echo { x: n } > 1 } },
            for { in: squares, as: "s" } { return echo { x: s.square } },
            (for { in: squares, as: "s" } { return echo { x: s } })[0],
            loop { in: 1, times: 3, as: "n" } { return n + echo { x: n } }
        ]
    };
    let expected = r#"[["a","b\nc"],[true,false,false,false,false],["a,b","c"],[[2],[3,4]],[1,4,9],{"n":1,"square":1},8]"#;
    assert_eq!(shown(wandering(run)), expected);
}

#[test]
fn a_failure_after_a_wait_is_caught_and_modules_wait_too() {
    let host = echoing();
    let run = a0! { async with host;
        import "./embedding/asynchronous/asking.a0" as asking
        tools { probe.echo: "read" }
        cap { probe.echo: true }
        let inner = try {
            return try { return call? probe.echo {} } catch { first } { return asking.doubled { n: first.code } }
        } catch { second } { return [second.code, asking.doubled { n: 4 }] }
        return [inner, try { return call? probe.echo {} } catch { error } { return error.message }]
    };
    assert_eq!(shown(wandering(run)), r#"[["E_TYPE",8],"`probe.echo` failed: there is no value"]"#);
}

fn on_small_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    let thread = std::thread::Builder::new().stack_size(1 << 20);
    std::thread::scope(|scope| thread.spawn_scoped(scope, work).unwrap().join().unwrap())
}

#[test]
fn recursion_waits_at_every_level_and_endless_recursion_is_refused() {
    let host = echoing();
    let run = a0! { async with host;
        tools { probe.echo: "read" }
        cap { probe.echo: true }
        fn down { n, list } { return n == 0 ? list[0] : (call? probe.echo { value: 1 }) + down { n: n - 1, list: list } }
        fn endless { n } { return n < 0 ? call? probe.echo { value: n } : 1 + endless { n: n + 1 } }
        fn pure { n } { return n == 0 ? 0 : 1 + pure { n: n - 1 } }
        return [
            down { n: 20000, list: $([5]) },
            try { return endless { n: 0 } } catch { error } { return error.code },
            pure { n: call? probe.echo { value: 100000 } }
        ]
    };
    assert_eq!(on_small_stack(|| shown(block_on(run))), r#"[20005,"E_LIMIT",100000]"#);
}

#[test]
fn a_run_is_dropped_from_deep_in_a_recursion() {
    let host = Host::new().async_tool("probe.never", |_| pending());
    let mut run = Box::pin(a0! { async with host;
        tools { probe.never: "read" }
        cap { probe.never: true }
        fn down { n } { return n == 0 ? call? probe.never {} : 1 + down { n: n - 1 } }
        return down { n: 50000 }
    });
    on_small_stack(move || assert!(poll_once(run.as_mut()).is_pending()));
}

#[test]
fn pure_recursion_finds_its_stack_on_each_thread() {
    let host = echoing();
    let run = a0! { async with host;
        tools { probe.echo: "read" }
        cap { probe.echo: true }
        fn pure { n } { return n == 0 ? 0 : 1 + pure { n: n - 1 } }
        return for { in: range { from: 0, to: 2 }, as: "i" } { return pure { n: call? probe.echo { value: 100000 } } }
    };
    // The run goes from one stack to another and back, so once it goes to a lower address.
    let mut run = Box::pin(run);
    assert!(on_small_stack(|| poll_once(run.as_mut()).is_pending()));
    assert!(poll_once(run.as_mut()).is_pending());
    assert_eq!(on_small_stack(|| shown(block_on(run))), "[100000,100000]");
}

#[test]
fn listeners_and_replay_see_what_they_do_in_a_run_that_blocks() {
    macro_rules! run {
        ($($start:tt)*) => {
            a0! { $($start)*;
                tools { probe.echo: "read" }
                cap { probe.echo: true }
                budget { maxToolCalls: 3 }
                let got = for { in: range { from: 0, to: 3 }, as: "n" } {
                    return try { return call? probe.echo { value: n } } catch { error } { return error.details }
                }
                check { that: got == [0, 1, 2], msg: "echoed" }
                return try { return call? probe.echo { value: 4 } } catch { error } { return [got, error.code] }
            }
        };
    }
    let heard = |host: Host<'static>, asynchronous: bool| {
        let log = Mutex::new(Vec::new());
        let note = |value: &Value| log.lock().unwrap().push(value.to_string());
        let host = host
            .on_record(note)
            .on_evidence(|entry| note(&entry["ok"]))
            .on_trace(|event| note(&event["event"]));
        let result = if asynchronous { wandering(run!(async with host)) } else { run!(with host) };
        drop(host);
        (shown(result), log.into_inner().unwrap())
    };
    let expected =
        heard(Host::new().tool("probe.echo", |arguments: &Value| Ok(arguments["value"].clone())), false);
    assert_eq!(expected.0, r#"[[0,1,2],"E_BUDGET"]"#);
    assert_eq!(heard(echoing(), true), expected);
    let recording: Vec<&str> =
        expected.1.iter().map(String::as_str).filter(|line| line.starts_with('{')).collect();
    assert_eq!(heard(Host::new().replay(&recording.join("\n")).unwrap(), true), expected);
    assert_eq!(heard(Host::new(), true).0, "E_CAP_DENIED");
}
