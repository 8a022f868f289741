//! What the tests need from the workspace, built by Cargo on first use.

use serde_json::Value;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;
use std::{env, fs};

/// The root of the repository.
#[must_use]
pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// A folder under Cargo's target folder, which outlasts the test run.
#[must_use]
pub fn scratch(name: &str) -> PathBuf {
    // A test is TARGET/PROFILE/deps/NAME.
    let folder = env::current_exe().unwrap().ancestors().nth(3).unwrap().join("tmp").join(name);
    fs::create_dir_all(&folder).unwrap();
    folder
}

/// The path of the `a0` command.
#[must_use]
pub fn a0() -> &'static Path {
    Path::new(artifact(|made| made["target"]["name"] == "a0")["executable"].as_str().unwrap())
}

/// The runtime's library, with every group and with debug assertions.
pub fn runtime() -> PathBuf {
    let has_groups = |made: &Value| made["features"].as_array().unwrap().contains(&"full".into());
    let artifact = artifact(|made| made["target"]["name"] == "a0_runtime" && has_groups(made));
    // The copy beside the metadata has a name of its own, which no other build takes over.
    let mut files = artifact["filenames"].as_array().unwrap().iter().filter_map(Value::as_str);
    Path::new(files.find(|name| name.contains(".rmeta")).unwrap()).with_extension("rlib")
}

/// Lets a call of `rustc` or `clippy-driver` use the crate `a0_runtime`.
pub fn link_runtime(compiler: &mut Command) -> &mut Command {
    compiler.arg(format!("--extern=a0_runtime={}", runtime().display()));
    compiler.arg(format!("-Ldependency={}", runtime().parent().unwrap().display()));
    compiler.env("RUST_MIN_STACK", (256 << 20).to_string())
}

/// The same for `a0_macros`.
pub fn link_macros(compiler: &mut Command) -> &mut Command {
    let library = &artifact(|made| made["target"]["name"] == "a0_macros")["filenames"][0];
    compiler.arg(format!("--extern=a0_macros={}", library.as_str().unwrap()))
}

/// Cargo, to be run in `folder`. It shares the workspace's target folder, and so its dependencies.
#[must_use]
pub fn cargo(folder: &Path) -> Command {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.current_dir(folder).env("CARGO_TARGET_DIR", scratch("").ancestors().nth(1).unwrap());
    // Build scripts watch some of these, and would run again for the change.
    for (name, _) in env::vars_os() {
        let text = name.to_string_lossy();
        if text.starts_with("CARGO_PKG_") || text.starts_with("CARGO_MANIFEST_") {
            cargo.env_remove(&name);
        }
    }
    cargo
}

/// Cargo's message about one thing that it made.
fn artifact(is_wanted: impl Fn(&Value) -> bool) -> &'static Value {
    static MADE: LazyLock<Vec<Value>> = LazyLock::new(|| {
        // With the running test among the targets, each crate has the features that it had under
        // `cargo test --workspace`, so none is compiled again.
        let program = env::current_exe().unwrap();
        let (test, _) = program.file_stem().unwrap().to_str().unwrap().rsplit_once('-').unwrap();
        let mut cargo = cargo(root());
        cargo.args(["build", "--workspace", "--bin", "a0", "--test", test]);
        cargo.args(cfg!(feature = "slow").then_some("--features=slow"));
        let output = cargo.arg("--message-format=json-render-diagnostics").output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        let messages = serde_json::Deserializer::from_slice(&output.stdout).into_iter::<Value>();
        messages.map(Result::unwrap).filter(|message| message["reason"] == "compiler-artifact").collect()
    });
    MADE.iter().find(|made| is_wanted(made)).unwrap()
}
