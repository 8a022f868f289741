//! Scoped grants of folders, variables and programs.

use crate::support::{assert_fails, call_with, isolated, isolated_after, value};
use a0_runtime::__private::fs::{FS_EXISTS, FS_LIST, FS_READ, FS_WRITE};
use a0_runtime::__private::sh::PROC_RUN;
use a0_runtime::__private::tools::ENV_GET;
use a0_runtime::__private::{Policy, Result};
use a0_runtime::{Code, Host, Value};
use std::os::unix::fs::{PermissionsExt as _, symlink};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::{env, fs, thread};

fn granting(grants: &[&str]) -> Host<'static> {
    grants.iter().fold(Host::new(), |host, grant| host.grant(grant).unwrap())
}

fn make(files: &[(&str, &str)]) {
    for (path, text) in files {
        fs::create_dir_all(Path::new(path).parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
}

fn read(host: &Host<'_>, path: &str) -> Result<Value> {
    call_with(host, &FS_READ, &value!({ "path": path }))
}

fn write(host: &Host<'_>, path: &str) -> Result<Value> {
    call_with(host, &FS_WRITE, &value!({ "path": path, "data": "new" }))
}

#[track_caller]
fn assert_denied(result: Result<Value>, capability: &str, target: &str) {
    let error = result.unwrap_err();
    let details = value!({ "capability": capability, "target": target });
    assert_eq!((error.code(), error.details()), (Code::CapabilityDenied, Some(&details)), "{error}");
}

#[test]
fn a_folder_holds_what_leads_into_it_and_nothing_else() {
    isolated(|| {
        make(&[("data/deep/a", "in"), ("data2/a", "out"), ("secret", "out"), ("one", "in")]);
        let absolute = |path| env::current_dir().unwrap().join(path).display().to_string();
        for (link, target) in [
            ("data/near", "deep/a"),
            ("data/far", &absolute("data/deep/a")),
            ("data/up", ".."),
            ("data/out", &absolute("secret")),
            ("data/dangling", "../missing"),
            ("data/ring", "ring"),
        ] {
            symlink(target, link).unwrap();
        }
        let host = granting(&["fs.read:./data/", "fs.read:one"]);
        for path in
            ["data/deep/a", "data2/../data/deep/a", &absolute("data/deep/a"), "data/near", "data/far", "one"]
        {
            assert_eq!(read(&host, path).unwrap(), value!("in"), "{path}");
        }
        for path in [
            "data/../secret",
            &absolute("secret"),
            "data2/a",
            "data/up/secret",
            "data/out",
            "data/dangling",
            "missing",
            "",
        ] {
            for tool in [&FS_READ, &FS_LIST, &FS_EXISTS] {
                assert_denied(call_with(&host, tool, &value!({ "path": path })), "fs.read", path);
            }
        }
        assert_eq!(read(&host, "secret").unwrap_err().hint(), Some("to allow it, grant `fs.read:secret`"));
        for path in ["data/missing", "data/ring", "data", "data/a\0"] {
            assert_fails(read(&host, path), Code::Tool, "cannot read");
        }
        let exists = |path| call_with(&host, &FS_EXISTS, &value!({ "path": path })).unwrap();
        assert_eq!(["data", "data/near", "data/no/no"].map(exists), [true, true, false].map(Value::from));
        let list = |host, path| call_with(host, &FS_LIST, &value!({ "path": path })).unwrap();
        let whole = granting(&["fs.read"]);
        assert_eq!(list(&host, "data"), list(&whole, "data"));
    });
}

#[test]
fn a_scoped_write_creates_its_folder_and_a_denied_one_nothing() {
    isolated(|| {
        make(&[("kept/a", "old"), ("report", "old")]);
        fs::set_permissions("report", fs::Permissions::from_mode(0o640)).unwrap();
        let host = granting(&["fs.write:out/today", "fs.write:report"]);
        for path in ["out/today/deep/a", "report"] {
            write(&host, path).unwrap();
            assert_eq!(fs::read_to_string(path).unwrap(), "new");
        }
        assert_eq!(fs::metadata("report").unwrap().permissions().mode() & 0o777, 0o640);
        symlink("../../kept", "out/today/folder").unwrap();
        symlink("../../made", "out/today/dangling").unwrap();
        for path in [
            "out/today2/a",
            "out/today/../a",
            "out/today/folder/a",
            "out/today/folder/b/c",
            "out/today/dangling",
        ] {
            assert_denied(write(&host, path), "fs.write", path);
        }
        assert_eq!([".", "out", "kept"].map(|folder| fs::read_dir(folder).unwrap().count()), [3, 1, 1]);
        assert_eq!(fs::read_to_string("kept/a").unwrap(), "old");
    });
}

#[test]
fn a_scoped_write_spares_policies_and_the_cache() {
    isolated_after("export A0_CACHE_DIR=store", || {
        make(&[("rules/policy", "{}")]);
        symlink("rules/policy", ".a0policy.json").unwrap();
        symlink("other/.a0policy.json", "harmless").unwrap();
        let host = granting(&["fs.write:."]);
        for path in [
            ".a0policy.json",
            "rules/policy",
            "deep/.A0Policy.json",
            "harmless",
            ".a0/policy.json",
            "store/a",
            "old/a0-store/a",
        ] {
            assert_denied(write(&host, path), "fs.write", path);
        }
        assert_eq!(fs::read_dir(".").unwrap().count(), 3);
        write(&host, "rules/policy.json").unwrap();
    });
}

#[test]
fn a_link_that_is_swapped_in_leads_nowhere() {
    isolated(|| {
        make(&[("data/folder/a", "in"), ("outside/a", "out")]);
        symlink("../outside", "data/link").unwrap();
        let (host, done) = (granting(&["fs.read:data", "fs.write:data"]), AtomicBool::new(false));
        let outcomes: Vec<_> = thread::scope(|scope| {
            scope.spawn(|| {
                for name in
                    ["data/folder", "data/link"].iter().cycle().take_while(|_| !done.load(Ordering::Relaxed))
                {
                    // A write may have made the folder anew.
                    while fs::rename(name, "data/swapped").is_err() {
                        _ = fs::remove_dir_all("data/swapped");
                    }
                    fs::rename("data/swapped", name).unwrap();
                }
            });
            let attempt = |round: u32| {
                _ = round.is_multiple_of(20).then(|| write(&host, "data/swapped/a"));
                read(&host, "data/swapped/a")
            };
            let outcomes = (0..4000).map(attempt).collect();
            done.store(true, Ordering::Relaxed);
            outcomes
        });
        assert!(outcomes.iter().flatten().all(|text| text.as_str() != Some("out")));
        assert_eq!(
            (fs::read_to_string("outside/a").unwrap().as_str(), fs::read_dir("outside").unwrap().count()),
            ("out", 1)
        );

        fs::rename("data", "moved").unwrap();
        symlink("outside", "data").unwrap();
        assert_denied(read(&host, "data/a"), "fs.read", "data/a");
    });
}

#[test]
fn a_stand_in_for_a_tool_is_held_to_its_scope() {
    let host =
        granting(&["env.get:APP_*", "env.get:ONE"]).tool("env.get", |call: &Value| Ok(call["name"].clone()));
    let get = |name| call_with(&host, &ENV_GET, &value!({ "name": name }));
    assert_eq!(
        ["APP_", "APP_KEY", "ONE"].map(|name| get(name).unwrap()),
        ["APP_", "APP_KEY", "ONE"].map(Value::from)
    );
    for name in ["APP", "ONE_MORE", "app_key", "MY_APP_KEY"] {
        assert_denied(get(name), "env.get", name);
    }
}

#[test]
fn a_scoped_program_gets_little_of_the_environment() {
    isolated_after("export PATH=bin::/usr/bin:/bin LC_TIME=C APP_KEY=1 OTHER=2", || {
        make(&[("bin/env", "#!/bin/sh\necho planted"), ("bin/own", "#!/bin/sh\necho own")]);
        for path in ["bin/env", "bin/own"] {
            fs::set_permissions(path, fs::Permissions::from_mode(0o755)).unwrap();
        }
        let host = granting(&["proc.run:env", "proc.run:own", "proc.run:bin/own", "env.get:APP_*"]);
        let run = |arguments| call_with(&host, &PROC_RUN, &arguments);
        let result = run(value!({ "program": "env" })).unwrap();
        let mut lines: Vec<&str> = result["stdout"].as_str().unwrap().lines().collect();
        lines.sort_unstable();
        assert_eq!(
            lines,
            ["APP_KEY=1", &format!("HOME={}", env::var("HOME").unwrap()), "LC_TIME=C", "PATH=/usr/bin:/bin"]
        );
        assert_fails(run(value!({ "program": "own" })), Code::Tool, "no such program");
        assert_eq!(run(value!({ "program": "bin/own", "cwd": "bin" })).unwrap()["stdout"], value!("own\n"));
        assert_denied(run(value!({ "program": "/usr/bin/env" })), "proc.run", "/usr/bin/env");
        assert_denied(run(value!({ "program": "env", "env": {} })), "proc.run", "env");
    });
}

#[test]
fn a_scope_refuses_a_cwd_that_would_change_the_program() {
    isolated(|| {
        make(&[("tool.sh", "#!/bin/sh\necho top"), ("sub/tool.sh", "#!/bin/sh\necho sub"), ("empty/a", "")]);
        for path in ["tool.sh", "sub/tool.sh"] {
            fs::set_permissions(path, fs::Permissions::from_mode(0o755)).unwrap();
        }
        let run = |grant, cwd| {
            call_with(&granting(&[grant]), &PROC_RUN, &value!({ "program": "./tool.sh", "cwd": cwd }))
        };
        assert_eq!(run("proc.run", "sub").unwrap()["stdout"], value!("sub\n"));
        assert_denied(run("proc.run:./tool.sh", "sub"), "proc.run", "./tool.sh");
        for cwd in [".", "sub/..", "empty"] {
            assert_eq!(run("proc.run:./tool.sh", cwd).unwrap()["stdout"], value!("top\n"));
        }
    });
}

#[test]
fn a_scope_that_means_nothing_is_refused() {
    for grant in [
        "fs.read:",
        "fs.read: ",
        "sh.exec:git",
        "time:now",
        "env.get:*_KEY",
        "http.get:https://a.test",
        "fs.raed",
    ] {
        assert_eq!(Host::new().grant(grant).unwrap_err().code(), Code::Policy, "{grant}");
    }
}

#[test]
fn a_policy_does_not_fail_open_and_warns_of_slips() {
    isolated(|| {
        let load = |rest: &str| {
            make(&[(
                ".a0policy.json",
                &format!(r#"{{ "allow": ["fs.read:data", "fs.write", "time"], {rest} }}"#),
            )]);
            Policy::load()
        };
        for (rest, left) in [
            (r#"" DENY\t": ["\tFs.Write "]"#, "fs.read:data time"),
            (r#""deny": ["fs.*"]"#, "time"),
            (r#""deny": ["*.write", "time.*"]"#, "fs.read:data"),
            (r#""deny": [" * "]"#, ""),
            (r#""deny": ["fs.read:other"]"#, "fs.write time"),
            (
                r#""deny": ["time"], "limits": { "deny": ["fs.read"], "a\"": "}," }, "d\u0065ny": ["fs.write"]"#,
                "fs.read:data",
            ),
        ] {
            let policy = load(rest).unwrap();
            assert_eq!(
                (policy.effective_allow().join(" ").as_str(), policy.warnings.len()),
                (left, 0),
                "{rest}"
            );
        }
        assert_eq!(load(r#""Deny": "time""#).unwrap_err().code(), Code::Policy);
        for (rest, words) in [
            (r#""deny": ["fs.wirte"]"#, "`fs.write`"),
            (r#""deny": ["shell"]"#, "`sh.exec`"),
            (r#""denied": ["time"]"#, "`deny`"),
            (r#""allow": ["FS.READ"]"#, "`fs.read`"),
            (r#""allow": ["sh.exec:git"]"#, "cannot have"),
        ] {
            let warnings = load(rest).unwrap().warnings;
            assert!(matches!(&warnings[..], [only] if only.contains(words)), "{warnings:?}");
        }
    });
}
