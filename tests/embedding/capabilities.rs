//! Without its grant no tool acts, whichever way the program came in.

use a0_tests::{Outcome, Sandbox, link_macros, link_runtime};
use a0_transpile::Build;
use quote::{format_ident, quote};
use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::process::Command;
use std::sync::mpsc;
use std::thread;

const CAPABILITIES: [&str; 4] = ["fs.read", "fs.write", "http.get", "sh.exec"];
const WAYS: [&str; 4] = ["tokens", "string", "file", "build"];

/// Each capability with a program that uses it, and whose result is `true` if the tool acted.
fn programs(port: u16) -> Vec<(&'static str, String)> {
    let get = format!(r#"(call? http.get {{ url: "http://127.0.0.1:{port}/" }}).status == 204"#);
    let calls = [
        ("fs.read", r#"(call? fs.read { path: "secret" }) == "x""#),
        ("fs.read", r#"len { in: call? fs.list { path: "." } } > 0"#),
        ("fs.read", r#"call? fs.exists { path: "secret" }"#),
        ("fs.write", r#"(do fs.write { path: "trail", data: "x" }).bytes == 1"#),
        ("sh.exec", r#"(do sh.exec { cmd: "echo >trail" }).exitCode == 0"#),
        ("http.get", &get),
    ];
    calls.map(|(capability, call)| (capability, format!("cap {{ {capability}: true }} return {call}"))).into()
}

/// Builds `host PROGRAM WAY CAPABILITY…`, which prints the result or the error's code.
fn build_host(sandbox: &Sandbox, programs: &[(&str, String)]) {
    let mut arms = Vec::new();
    for (index, (_, source)) in programs.iter().enumerate() {
        let (name, path) = (format_ident!("program_{index}"), format!("rules/program_{index}.a0"));
        sandbox.write(&path, source);
        let tokens: proc_macro2::TokenStream = source.parse().unwrap();
        arms.push(quote! {
            (#index, "tokens") => a0_macros::a0! { with host; #tokens },
            (#index, "string") => a0_macros::a0!(with host; #source),
            (#index, "file") => { a0_macros::include_a0!(mod file = #path); file::run(&host) }
            (#index, "build") => built::#name::run(&host),
        });
    }
    Build::new().dir(sandbox.path("rules")).out_dir(sandbox.path("")).compile().unwrap();
    let main = quote! {
        mod built { include!("a0.rs"); }
        fn main() {
            let words: Vec<String> = std::env::args().skip(1).collect();
            let granted = words[2..].iter().filter_map(|name| a0_runtime::Capability::from_name(name));
            let host = granted.fold(a0_runtime::Host::new(), a0_runtime::Host::allow);
            let result = match (words[0].parse::<usize>().unwrap(), &*words[1]) { #(#arms)* _ => unreachable!() };
            print!("{}", result.map_or_else(|error| error.code().to_string(), |value| value.to_string()));
        }
    };
    sandbox.write("host.rs", main.to_string());
    let mut rustc = sandbox.command("rustc");
    rustc.args(["host.rs", "--edition=2024", "-Adeprecated"]);
    rustc.env("CARGO_MANIFEST_DIR", sandbox.path(""));
    assert_eq!(Outcome::of(link_runtime(link_macros(&mut rustc)), "").success(), "");
}

#[test]
#[cfg(unix)]
fn each_tool_acts_with_its_grant_and_with_no_other() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let programs = programs(listener.local_addr().unwrap().port());
    let (sender, requests) = mpsc::channel();
    thread::spawn(move || {
        for mut stream in listener.incoming().flatten() {
            BufReader::new(&stream).lines().map_while(Result::ok).find(String::is_empty);
            _ = sender.send(());
            _ = stream.write_all(b"HTTP/1.1 204 No Content\r\n\r\n");
        }
    });
    let sandbox = Sandbox::default();
    sandbox.write("secret", "x");
    build_host(&sandbox, &programs);
    let left_a_trail =
        || std::fs::remove_file(sandbox.path("trail")).is_ok() | (requests.try_iter().count() > 0);
    let run = |command: &mut Command| {
        Outcome::of(command.env("NO_PROXY", "127.0.0.1").env("no_proxy", "127.0.0.1"), "")
    };

    for (index, (needed, source)) in programs.iter().enumerate() {
        let others: Vec<&str> = CAPABILITIES.into_iter().filter(|other| other != needed).collect();
        let file = format!("rules/program_{index}.a0");
        assert_eq!(sandbox.a0(&["build", &file, "-o", "binary"]).success(), "");
        for (granted, acts) in [(&others[..], false), (&[*needed], true)] {
            let expected = (if acts { "true" } else { "E_CAP_DENIED" }, acts && *needed != "fs.read");
            // A host reads no policy file unless it asks for one.
            sandbox.write(".a0policy.json", serde_json::json!({ "allow": CAPABILITIES }).to_string());
            for way in WAYS {
                let outcome =
                    run(sandbox.command(sandbox.path("host")).args([&index.to_string(), way]).args(granted));
                assert_eq!((&*outcome.success(), left_a_trail()), expected, "{way}: {source}");
            }
            sandbox.write(".a0policy.json", serde_json::json!({ "allow": granted }).to_string());
            for mut command in [sandbox.a0_command(&["run", &file]), sandbox.command(sandbox.path("binary"))]
            {
                let outcome = run(&mut command);
                let printed = if acts { outcome.success() } else { outcome.failure(3) };
                assert!(
                    printed.contains(expected.0) && left_a_trail() == expected.1,
                    "{command:?}: {printed}"
                );
            }
        }
    }
}
