//! Nothing happens without a grant.

use crate::support::{PLAIN, assert_fails, assert_passes, call_with, is_rerun, open_host, rerun, value};
use a0_runtime::__private::fs::{FS_EXISTS, FS_LIST, FS_READ, FS_WRITE};
use a0_runtime::__private::sh::SH_EXEC;
use a0_runtime::__private::{Policy, Program, execute};
use a0_runtime::{Capability, Code, Host, Value};
use std::fs;

#[test]
fn a_denied_program_does_not_start() {
    let host = Host::new().allow(Capability::FsRead).on_trace(|_| panic!("traced"));
    let program = Program { capabilities: &["fs.read", "sh.exec", "fs.write"], ..PLAIN };
    let error = execute(&host, &program, |_| panic!("ran")).unwrap_err();
    assert_eq!(
        (error.code(), error.details()),
        (Code::CapabilityDenied, Some(&value!({ "capability": "sh.exec" })))
    );
    assert_eq!(error.span().unwrap().end_column, 20);
    assert!(error.to_string().contains("Host::allow(Capability::ShExec)"));

    let program = Program { capabilities: &["db.query"], ..PLAIN };
    assert_fails(execute(&open_host(), &program, |_| panic!("ran")), Code::CapabilityDenied, "db.query");
}

#[test]
fn each_tool_needs_its_own_capability() {
    let folder = tempfile::tempdir().unwrap();
    let arguments =
        value!({ "path": folder.path().join("made"), "data": "", "cmd": ": > made", "cwd": folder.path() });
    for (tool, needed) in [
        (&FS_READ, Capability::FsRead),
        (&FS_LIST, Capability::FsRead),
        (&FS_EXISTS, Capability::FsRead),
        (&FS_WRITE, Capability::FsWrite),
        (&SH_EXEC, Capability::ShExec),
    ] {
        let host =
            Capability::ALL.iter().copied().filter(|other| *other != needed).fold(Host::new(), Host::allow);
        assert_fails(call_with(&host, tool, &arguments), Code::CapabilityDenied, needed.as_str());
    }
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 0);
}

#[test]
fn a_replaced_tool_keeps_its_checks() {
    let host = Host::new().tool("fs.read", |_: &Value| Ok("pretend".into()));
    assert_fails(call_with(&host, &FS_READ, &value!({ "path": "x" })), Code::CapabilityDenied, "fs.read");
    let host = host.allow(Capability::FsRead);
    assert_eq!(call_with(&host, &FS_READ, &value!({ "path": "x" })).unwrap(), value!("pretend"));
    assert_fails(
        call_with(&host, &FS_READ, &value!({ "path": 1 })),
        Code::ToolArguments,
        "a string as `path`",
    );
}

#[test]
fn the_first_policy_counts_and_a_malformed_one_allows_nothing() {
    if !is_rerun() {
        return assert_passes(&mut rerun(tempfile::tempdir().unwrap().path(), ""));
    }
    let in_force =
        || Policy::load().map(|policy| format!("{} {:?}", policy.source, policy.effective_allow()));
    assert_eq!(in_force().unwrap(), "default []");
    fs::create_dir(".a0").unwrap();
    fs::write(".a0/policy.json", r#"{ "allow": ["sh.exec"] }"#).unwrap();
    assert_eq!(in_force().unwrap(), r#"user ["sh.exec"]"#);

    let text =
        "\u{feff}{\r\n\"allow\": [\"fs.write\", \"fs.read\", \"db.query\"], \"deny\": [\"fs.write\"] }";
    for bytes in [text.as_bytes().to_vec(), text.encode_utf16().flat_map(u16::to_le_bytes).collect()] {
        fs::write(".a0policy.json", bytes).unwrap();
        assert_eq!(in_force().unwrap(), r#"project ["db.query", "fs.read"]"#);
    }
    let host = Host::from_policy().unwrap();
    let runs = |capabilities| execute(&host, &Program { capabilities, ..PLAIN }, |_| Ok(Value::NULL)).is_ok();
    assert_eq!([runs(&["fs.read"]), runs(&["fs.write"]), runs(&["db.query"])], [true, false, false]);

    let refused = |words| assert_fails(Host::from_policy().map(|_| Value::NULL), Code::Policy, words);
    for (content, words) in [
        (&b""[..], "invalid JSON"),
        (br#"["fs.read"]"#, "but holds a list"),
        (br#"{ "deny": "sh.exec" }"#, "a list of strings as `deny`"),
        (br#"{ "allow": [true] }"#, "only strings in `allow`"),
        (b"{ \"caf\xe9\": 1 }", "not UTF-8"),
    ] {
        fs::write(".a0policy.json", content).unwrap();
        refused(words);
    }
    fs::remove_file(".a0policy.json").unwrap();
    std::os::unix::fs::symlink("missing", ".a0policy.json").unwrap();
    refused(".a0policy.json` cannot be read");
}
