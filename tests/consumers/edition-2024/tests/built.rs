//! The modules from the build script, and the sample program.
#![forbid(unsafe_code, unused_variables)]

use a0_runtime::{Host, Value};
use std::process::Command;

mod rules {
    include!(concat!(env!("OUT_DIR"), "/a0.rs"));
}

#[test]
fn a_built_module_runs() {
    let order = Value::from_iter([("total", 250)]);
    assert_eq!(rules::discount::run(&Host::new(), &order).unwrap()["discount"], Value::from(25));
}

#[test]
fn the_sample_runs() {
    let output = Command::new(env!("CARGO_BIN_EXE_sample")).output().unwrap();
    assert_eq!(String::from_utf8_lossy(&output.stdout), "{\n  \"discount\": 25\n}\n", "{output:?}");
}
