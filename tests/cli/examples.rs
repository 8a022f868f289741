//! The A0 programs of `examples`, run as their comments say.

use crate::json;
use crate::shipping::run_alone;
use a0_tests::{Sandbox, root};
use serde_json::json;
use std::fs;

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
