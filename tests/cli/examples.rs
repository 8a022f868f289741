//! The A0 programs of `examples`, run as their comments say.

use crate::json;
use crate::shipping::run_alone;
use a0_tests::{Outcome, Sandbox, assert_has, root};
use serde_json::json;
use std::io::{BufRead as _, BufReader, Read as _, Write as _};
use std::net::TcpListener;
use std::{fs, thread};

fn example(name: &str) -> String {
    root().join("examples").join(name).display().to_string()
}

#[test]
fn every_program_gives_its_result_and_is_tidy() {
    let log = example("log-report/access.jsonl");
    let alerts = [("/search", true), ("/", false), ("/cart", true), ("/search", false), ("/cart", false)];
    let alerts = alerts.map(|(path, alert)| format!(r#"{{"path":"{path}","alert":{alert}}}"#)).join("\n");
    let runs: [(&str, &[&str], &str); 4] = [
        ("alerts", &["--lines", "--input", &log], &alerts),
        ("hello", &["--arg", "name", "Ada"], r#"{"greeting":"Hello, Ada!"}"#),
        ("invoice", &[], r#"{"items":["keyboard","cable"],"cents":10150}"#),
        ("primes", &[], "[2,3,5,7,11,13,17,19,23,29]"),
    ];
    assert_eq!(fs::read_dir(example("programs")).unwrap().count(), runs.len());
    let sandbox = Sandbox::default();
    for (name, flags, result) in runs {
        let file = example(&format!("programs/{name}.a0"));
        assert_eq!(sandbox.a0(&[&["run", &file, "--compact"], flags].concat()).success().trim_end(), result);
        assert_eq!(sandbox.a0(&["check", &file, "--pretty"]).success(), "No errors found.\n");
        assert_eq!(sandbox.a0(&["fmt", &file, "--check"]).success(), "");
    }
}

#[test]
fn the_log_report_ships_as_a_binary() {
    let sandbox = Sandbox::default();
    assert_eq!(sandbox.a0(&["build", &example("log-report/report.a0"), "--allow", "fs.read"]).success(), "");
    sandbox.write("log", fs::read_to_string(example("log-report/access.jsonl")).unwrap() + "{\"path\":\"/cu");
    let row = |path, requests, errors, ms| json!({ "path": path, "requests": requests, "errors": errors, "slowestMs": ms });
    assert_eq!(
        json(&run_alone(&sandbox, "report", &["--arg", "log", "log"]).success()),
        json!({ "requests": 5, "unreadable": 1, "paths": [row("/", 1, 0, 12), row("/cart", 2, 1, 41), row("/search", 2, 0, 1240)] })
    );
}

/// Serves two pages of tickets and a hook on one connection, and gives the requests that came on it.
fn serve_tickets(listener: &TcpListener) -> String {
    let (mut stream, mut heard) = (BufReader::new(listener.accept().unwrap().0), String::new());
    for body in [r#"{"items":[{"team":"web"}],"next":"a b"}"#, r#"{"items":[{}]}"#, ""] {
        while stream.read_line(&mut heard).unwrap() > "\r\n".len() {}
        write!(stream.get_mut(), "HTTP/1.1 200 OK\r\nContent-Length: {}\r\n\r\n{body}", body.len()).unwrap();
    }
    stream.read_to_string(&mut heard).unwrap();
    heard
}

#[test]
fn the_ticket_digest_passes_its_test_and_talks_to_a_server() {
    let (sandbox, folder) = (Sandbox::default(), example("ticket-digest"));
    assert!(sandbox.a0(&["test", &folder]).success().ends_with("digest_test.a0\n\n1 passed, 0 failed\n"));
    assert_eq!(sandbox.a0(&["check", "--strict", &folder]).success(), "[]\n");
    assert_eq!(sandbox.a0(&["fmt", "--check", &folder]).success(), "");

    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = listener.local_addr().unwrap();
    let server = thread::spawn(move || serve_tickets(&listener));
    let url = format!("http://{address}");
    let mut command =
        sandbox.a0_command(&["run", "digest.a0", "--compact", "--arg", "api", &url, "--arg", "hook", &url]);
    command.current_dir(folder).env("TICKETS_TOKEN", "a-long-token").env("no_proxy", "*");
    assert_has(&Outcome::of(&mut command, "").failure(3), &[&format!("grant `http.request:{address}`")]);
    command.arg(format!("--allow=env.get:TICKETS_TOKEN,http.request:{address},time"));
    let digest = r#"{"open":2,"byTeam":{"web":1,"nobody":1}}"#;
    assert_eq!(Outcome::of(&mut command, "").success().trim_end(), digest);
    assert_has(
        &server.join().unwrap(),
        &["GET /tickets?status=open&cursor=a+b ", "Bearer a-long-token", "POST / ", digest],
    );
}
