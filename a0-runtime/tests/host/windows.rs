//! The tools on Windows, where the tests that need a shell or the files of Unix do not run.

use crate::support::{assert_fails, call, call_with, value};
use a0_runtime::__private::fs::{FS_EXISTS, FS_LIST, FS_READ, FS_WRITE};
use a0_runtime::__private::sh::{PROC_RUN, SH_EXEC};
use a0_runtime::{Code, Host};
use std::fs;

#[test]
fn a_command_has_its_quotes_folder_variables_streams_and_status() {
    let folder = tempfile::tempdir().unwrap();
    let script = r#"echo "a  %WORD%"& echo bad>&2& echo made>made& exit 7"#;
    let arguments = value!({ "cmd": script, "cwd": folder.path(), "env": { "WORD": "b" }, "timeoutMs": 0 });
    let result = call(&SH_EXEC, &arguments).unwrap();
    assert_eq!(result["exitCode"], value!(7));
    assert_eq!((&result["stdout"], &result["stderr"]), (&value!("\"a  b\"\r\n"), &value!("bad\r\n")));
    assert!(folder.path().join("made").exists());
}

#[test]
fn a_timeout_ends_the_command() {
    let endless = "for /l %n in (1,1,2000000000) do @rem";
    let result = call(&SH_EXEC, &value!({ "cmd": endless, "timeoutMs": 500 })).unwrap();
    assert_eq!(result["timedOut"], value!(true));
}

#[test]
fn a_granted_program_is_found_without_its_ending() {
    let host = Host::new().grant("proc.run:cmd").unwrap();
    let run = |program| {
        call_with(
            &host,
            &PROC_RUN,
            &value!({ "program": program, "args": ["/c", "exit", "3"], "timeoutMs": 0 }),
        )
    };
    assert_eq!(run("cmd").unwrap()["exitCode"], value!(3));
    assert_fails(run("hostname"), Code::CapabilityDenied, "hostname");
}

#[test]
fn files_are_written_replaced_listed_and_read_with_and_without_a_scope() {
    let folder = tempfile::tempdir().unwrap();
    for (name, scope) in [("whole", String::new()), ("scoped", format!(":{}", folder.path().display()))] {
        let grant = |host: Host<'static>, capability| host.grant(&format!("{capability}{scope}")).unwrap();
        let host = ["fs.read", "fs.write"].into_iter().fold(Host::new(), grant);
        let (inner, path) = (folder.path().join(name), folder.path().join(name).join("é.txt"));
        for data in ["old", "new\n"] {
            call_with(&host, &FS_WRITE, &value!({ "path": path, "data": data })).unwrap();
        }
        let with_slashes = path.display().to_string().replace('\\', "/");
        assert_eq!(call_with(&host, &FS_READ, &value!({ "path": with_slashes })).unwrap(), value!("new\n"));
        assert_eq!(call_with(&host, &FS_EXISTS, &value!({ "path": path })).unwrap(), value!(true));
        let listed = call_with(&host, &FS_LIST, &value!({ "path": inner })).unwrap();
        assert_eq!(listed, value!([{ "name": "é.txt", "type": "file" }]));
    }
}

#[test]
fn a_scope_holds_under_every_spelling() {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("data")).unwrap();
    let root = folder.path().display();
    let host = Host::new().grant(&format!(r"fs.write:{root}\data")).unwrap();
    let write =
        |path: &str| call_with(&host, &FS_WRITE, &value!({ "path": format!(r"{root}\{path}"), "data": "" }));
    for path in
        [r"data\..\out", "data/../out", r"database\out", r"data\.A0POLICY.JSON", r"data\.a0policy.json."]
    {
        assert_eq!(write(path).unwrap_err().code(), Code::CapabilityDenied, "{path}");
    }
    write(r"data\in").unwrap();
}
