//! `sh.exec` and `proc.run`.

use crate::support::{assert_fails, assert_passes, call, call_with, is_rerun, open_host, rerun, value};
use a0_runtime::__private::sh::{PROC_RUN, SH_EXEC};
use a0_runtime::{Budget, Code, Value};
use std::time::Duration;
use std::{fs, thread};

fn shell(script: &str) -> Value {
    call(&SH_EXEC, &value!({ "cmd": script, "timeoutMs": 0 })).unwrap()
}

/// A killed process takes a moment to go, and stays a zombie until something waits for it.
fn has_ended(process: &str) -> bool {
    (0..500).any(|_| {
        thread::sleep(Duration::from_millis(10));
        fs::read_to_string(format!("/proc/{process}/stat")).map_or(true, |status| status.contains(") Z "))
    })
}

#[test]
fn megabytes_on_both_streams_arrive() {
    let result = shell("yes e | head -c 5000000 >&2 & yes o | head -c 6000000; wait; exit 3");
    assert_eq!(result["exitCode"], value!(3));
    assert!(result["stdout"].as_str() == Some(&"o\n".repeat(3_000_000)));
    assert!(result["stderr"].as_str() == Some(&"e\n".repeat(2_500_000)));
}

#[test]
fn odd_commands_end_with_a_result() {
    for (script, code, stdout) in [
        ("cat; read line || echo empty", 0, "empty\n"),
        (r"printf 'a\377b\0'", 0, "a\u{fffd}b\0"),
        ("echo last; kill -9 $$", 137, "last\n"),
        ("exec >&- 2>&-; sleep 0.05; exit 7", 7, ""),
        ("(sleep 0.1; echo late) & echo early", 0, "early\nlate\n"),
        ("-no-such-command", 127, ""),
    ] {
        let result = shell(script);
        assert_eq!((&result["exitCode"], &result["stdout"]), (&value!(code), &value!(stdout)), "{script}");
        assert!(result.get("timedOut").is_none());
    }
}

#[test]
fn a_background_process_is_left_running() {
    let result = shell("sleep 600 & echo $!");
    assert_eq!(shell(&format!("kill {}", result["stdout"].as_str().unwrap()))["exitCode"], value!(0));
}

#[test]
#[cfg(target_os = "linux")]
fn a_timeout_ends_the_tree_and_keeps_the_output() {
    let script = "trap '' TERM; echo $$; (sleep 600 & echo $!); setsid sleep 600 & echo $!
                  timeout 600 sh -c '(sleep 600 & echo $!); sleep 600'";
    let result = call(&SH_EXEC, &value!({ "cmd": script, "timeoutMs": 1500 })).unwrap();
    assert_eq!(result["exitCode"], value!(1));
    assert_eq!(result.as_record().unwrap().iter().next_back(), Some(("timedOut", &value!(true))));
    let ended: Vec<bool> = result["stdout"].as_str().unwrap().lines().map(has_ended).collect();
    assert_eq!(ended, [true; 4]);
}

#[test]
fn the_time_budget_ends_the_command() {
    let (folder, host) = (tempfile::tempdir().unwrap(), open_host().budget(Budget::new().time_ms(1000)));
    let arguments =
        value!({ "cmd": "sleep 600 & printf $! > id; wait", "cwd": folder.path(), "timeoutMs": 0 });
    assert_fails(call_with(&host, &SH_EXEC, &arguments), Code::Budget, "timeMs");
    assert!(has_ended(&fs::read_to_string(folder.path().join("id")).unwrap()));
}

#[test]
fn endless_output_is_refused() {
    assert_fails(call(&SH_EXEC, &value!({ "cmd": "yes", "timeoutMs": 0 })), Code::Limit, "1 GiB");
}

#[test]
fn wrong_arguments_are_named() {
    for (arguments, code, words) in [
        (value!({ "cmd": "true", "cwd": "no such folder" }), Code::Tool, "`no such folder` is not one"),
        (value!({ "cmd": "true", "env": { "A=B": "c" } }), Code::Tool, "A=B"),
        (value!({ "cmd": "true\0" }), Code::Tool, "nul byte"),
        (value!({ "cmd": "true", "env": { "N": 1 } }), Code::ToolArguments, "a number for `N`"),
        (value!({ "cmd": "true", "timeoutMs": -1 }), Code::ToolArguments, "but got -1"),
        (value!({ "cmd": "true", "cwd": null }), Code::ToolArguments, "`cwd`"),
    ] {
        assert_fails(call(&SH_EXEC, &arguments), code, words);
    }
}

#[test]
fn a_background_process_with_its_output_redirected_outlives_the_run() {
    if is_rerun() {
        let script =
            "(while [ ! -e go ] && [ -e log ]; do sleep 0.01; done; echo tick; : > made) > log 2>&1 &";
        return assert_eq!(shell(script)["exitCode"], value!(0));
    }
    let folder = tempfile::tempdir().unwrap();
    assert_passes(&mut rerun(folder.path(), ""));
    fs::write(folder.path().join("go"), "").unwrap();
    assert!((0..1000).any(|_| {
        thread::sleep(Duration::from_millis(10));
        folder.path().join("made").exists()
    }));
}

#[test]
fn the_limit_on_arguments_is_stated_and_stdin_has_none() {
    let large = "é".repeat(3 << 20);
    for (tool, arguments) in [
        (&SH_EXEC, value!({ "cmd": "true", "env": { "DATA": large } })),
        (&PROC_RUN, value!({ "program": "true", "args": [large] })),
    ] {
        assert_fails(call(tool, &arguments), Code::Tool, "as `stdin` of `proc.run`");
    }
    let run = |program| call(&PROC_RUN, &value!({ "program": program, "stdin": large })).unwrap();
    assert!(run("cat")["stdout"].as_str() == Some(&large));
    assert_eq!(run("true")["exitCode"], value!(0));
    assert_fails(
        call(&PROC_RUN, &value!({ "program": "true", "args": ["", 1] })),
        Code::ToolArguments,
        "at index 1",
    );
}

#[test]
#[allow(unsafe_code, reason = "a shell would not pass the ignored signal on")]
fn the_status_arrives_although_sigchld_is_ignored() {
    crate::support::isolated(|| {
        // SAFETY: it installs no code, in a process of this test's own.
        let ignore = || unsafe { libc::signal(libc::SIGCHLD, libc::SIG_IGN) };
        ignore();
        assert_eq!(shell("exit 7")["exitCode"], value!(7));
        assert_eq!(ignore(), libc::SIG_IGN);
    });
}
