//! Generated code without the runtime that it needs gets one error, which names the fix.

use a0_tests::{Outcome, Sandbox, assert_has, link_macros, link_runtime};
use a0_transpile::Build;
use std::process::Command;

const SOURCE: &str = "cap { fs.read: true }\ninput { path }\nreturn [call? fs.exists { path: path }, 1]";

/// What rustc says of the crate `main.rs`, which must be one error.
#[track_caller]
fn only_error(sandbox: &Sandbox, link: fn(&mut Command) -> &mut Command) -> String {
    let mut rustc = sandbox.command("rustc");
    rustc.args(["main.rs", "--edition=2024", "--emit=metadata"]);
    rustc.env("CARGO_MANIFEST_DIR", sandbox.path("")).env("CARGO", env!("CARGO"));
    let stderr = Outcome::of(link(&mut rustc), "").failure(1);
    assert_has(&stderr, &["aborting due to 1 previous error"]);
    stderr
}

/// Crates whose `written.rs` comes from each way of writing a file.
fn crates_with_a_file() -> [Sandbox; 3] {
    let [command, library, build] = [(); 3].map(|()| Sandbox::with_program(SOURCE));
    assert_eq!(command.a0(&["transpile", "main.a0", "-o", "written.rs"]).success(), "");
    library.write("written.rs", a0_transpile::transpile(SOURCE).unwrap());
    for sandbox in [&command, &library] {
        sandbox.write("main.rs", "mod written; fn main() { _ = written::run; }");
    }
    Build::new().file(build.path("main.a0")).out_dir(build.path("")).compile().unwrap();
    build.write("written.rs", build.read("a0.rs").unwrap());
    build.write("main.rs", "mod rules { include!(\"written.rs\"); } fn main() { _ = rules::main::run; }");
    [command, library, build]
}

#[test]
fn a_file_without_the_runtime() {
    for sandbox in crates_with_a_file() {
        // Any use of the file's items would be an error of its own.
        sandbox.write("main.rs", "mod written; fn main() {}");
        assert_has(&only_error(&sandbox, |rustc| rustc), &["Needs a0-runtime in Cargo.toml"]);
    }
}

#[test]
fn a_file_that_another_version_wrote() {
    for sandbox in crates_with_a_file() {
        let rust = sandbox.read("written.rs").unwrap();
        let (head, rest) = rust.split_once("written_by! { \"").unwrap();
        sandbox
            .write("written.rs", format!("{head}written_by! {{ \"9{}", rest.replace("rt::", "rt::gone::")));
        assert_has(&only_error(&sandbox, link_runtime), &["a0 9", "`a0 transpile` again"]);
    }
}

#[test]
fn a_macro_without_the_runtime() {
    for code in [
        "fn main() { let n = 1; println!(\"{}\", a0_macros::a0! { return $n }.unwrap()); }",
        "a0_macros::include_a0!(mod rule = \"main.a0\"); fn main() { _ = rule::run; }",
    ] {
        let sandbox = Sandbox::with_program(SOURCE);
        sandbox.write("Cargo.toml", "[package]\nname = 'lone'\n[[bin]]\nname = 'lone'\npath = 'main.rs'");
        sandbox.write("main.rs", code);
        assert_has(&only_error(&sandbox, link_macros), &["`a0-runtime`: add it to `[dependencies]`"]);
    }
}
