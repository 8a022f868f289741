//! The built-in tools leave the executor free.

use super::poll_once;
use crate::shown;
use a0_macros::a0;
use a0_runtime::{Budget, Capability, Error, Host, Value};
use a0_tests::Sandbox;
use pollster::block_on;
use std::io::{Read, Write};
use std::net::TcpListener;
use std::pin::pin;

#[test]
fn sleep_is_pending_and_keeps_to_the_time_budget() {
    let sleep = async |budget: Budget, ms: f64| {
        let host = Host::new().allow(Capability::Time).budget(budget);
        a0! { async with host; cap { time: true } return call? time.sleep { ms: $ms } }.await
    };
    assert!(poll_once(pin!(sleep(Budget::new(), 1e300))).is_pending());
    assert_eq!(shown(block_on(sleep(Budget::new(), 5.0))), "null");
    assert_eq!(shown(block_on(sleep(Budget::new().time_ms(20), 1e9))), "E_BUDGET");
}

#[test]
fn a_request_is_pending_until_its_server_answers() {
    let server = TcpListener::bind("127.0.0.1:0").unwrap();
    let url = format!("http://{}/", server.local_addr().unwrap());
    let host = Host::new().allow(Capability::HttpGet);
    let mut run =
        pin!(a0! { async with host; cap { http.get: true } return (call? http.get { url: $url }).body });
    // The server is this thread, so a run that blocked would never get its answer.
    assert!(poll_once(run.as_mut()).is_pending());
    let (mut connection, _) = server.accept().unwrap();
    assert!(connection.read(&mut [0; 4096]).unwrap() > 0);
    connection.write_all(b"HTTP/1.1 200 OK\r\ncontent-length: 2\r\n\r\nhi").unwrap();
    assert_eq!(shown(block_on(run)), r#""hi""#);
}

async fn read(host: &Host<'_>, sandbox: &Sandbox, name: &str) -> Result<Value, Error> {
    a0! { async with host; cap { fs.read: true } return call? fs.read { path: $(sandbox.path(name)) } }.await
}

#[test]
fn scopes_and_memory_hold_on_the_thread_that_waits() {
    let sandbox = Sandbox::default();
    for (name, size) in [("open/small", 2), ("open/large", 1 << 20), ("closed", 2)] {
        sandbox.write(name, "x".repeat(size));
    }
    let host = Host::new().grant(&format!("fs.read:{}", sandbox.path("open").display())).unwrap();
    let host = host.budget(Budget::new().max_memory_bytes(100_000));
    let results =
        ["open/small", "open/large", "closed"].map(|name| shown(block_on(read(&host, &sandbox, name))));
    assert_eq!(results, [r#""xx""#, "E_BUDGET", "E_CAP_DENIED"]);

    let host = host.async_tool("fs.read", |_| async { Ok("replaced".into()) });
    let results = ["open/small", "closed"].map(|name| shown(block_on(read(&host, &sandbox, name))));
    assert_eq!(results, [r#""replaced""#, "E_CAP_DENIED"]);
}

#[cfg(unix)]
mod commands {
    use super::*;
    use std::fs::File;

    fn with_pipe() -> Sandbox {
        let sandbox = Sandbox::default();
        assert!(sandbox.command("mkfifo").arg("pipe").status().unwrap().success());
        sandbox
    }

    #[test]
    fn reading_a_pipe_is_pending_until_it_is_written() {
        let (sandbox, host) = (with_pipe(), Host::new().allow(Capability::FsRead));
        let mut run = pin!(read(&host, &sandbox, "pipe"));
        assert!(poll_once(run.as_mut()).is_pending());
        std::fs::write(sandbox.path("pipe"), "late").unwrap();
        assert_eq!(shown(block_on(run)), r#""late""#);
    }

    async fn shell(host: &Host<'_>, sandbox: &Sandbox, script: &str) -> Result<Value, Error> {
        a0! { async with host;
            cap { sh.exec: true }
            return (do sh.exec { cmd: $script, cwd: $(sandbox.path("")) }).stdout
        }
        .await
    }

    #[test]
    fn dropping_a_run_ends_its_command_and_what_that_started() {
        let (sandbox, host) = (with_pipe(), Host::new().allow(Capability::ShExec));
        let mut run =
            Box::pin(shell(&host, &sandbox, "(echo started; sleep 10; echo survived) > pipe & wait"));
        assert!(poll_once(run.as_mut()).is_pending());
        let mut pipe = File::open(sandbox.path("pipe")).unwrap();
        pipe.read_exact(&mut [0; b"started\n".len()]).unwrap();
        drop(run);
        assert_eq!(std::io::read_to_string(pipe).unwrap(), "");
    }

    #[test]
    fn a_command_gives_its_output_or_meets_the_time_budget() {
        let (sandbox, host) = (Sandbox::default(), Host::new().allow(Capability::ShExec));
        assert_eq!(shown(block_on(shell(&host, &sandbox, "printf hi"))), r#""hi""#);
        let host = host.budget(Budget::new().time_ms(50));
        assert_eq!(shown(block_on(shell(&host, &sandbox, "sleep 20"))), "E_BUDGET");
    }
}
