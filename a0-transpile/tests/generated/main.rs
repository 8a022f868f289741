//! Each construct beside the Rust that it becomes. `INSTA_UPDATE=always` rewrites the snapshots.

use a0_transpile::__private::{Options, Source, compile, parse, print};
use quote::quote;
use std::fs;
use std::path::Path;

/// The code of a binary. A host's adds a check of its budgets to each loop.
fn rust(source: &str) -> String {
    rust_for(source, false)
}

fn rust_for(source: &str, hosted: bool) -> String {
    let options = Options {
        limited: false,
        optimise: true,
        trace: false,
        hosted,
        asynchronous: false,
        runtime: quote!(a0_runtime),
        file: quote!("main.a0"),
    };
    print(compile(&parse(&Source::new(source)).unwrap(), &options).items).unwrap()
}

fn snapshot(name: &str, path: &Path) {
    let source = fs::read_to_string(path).unwrap();
    a0_transpile::check(&source).unwrap();
    insta::with_settings!({ omit_expression => true, prepend_module_to_snapshot => false }, {
        insta::assert_snapshot!(name, format!("{source}\n----\n\n{}", rust(&source)));
    });
}

#[test]
fn each_construct() {
    for entry in fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/generated/programs")).unwrap() {
        let path = entry.unwrap().path();
        snapshot(path.file_stem().unwrap().to_str().unwrap(), &path);
    }
}

#[test]
fn real_programs() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    for name in [
        "examples/programs/invoice",
        "examples/programs/primes",
        "examples/log-report/report",
        "examples/pricing/rules/basket",
        "benches/sets/tuning/routes",
    ] {
        snapshot(
            &format!("real_{}", name.rsplit('/').next().unwrap()),
            &root.join(name).with_extension("a0"),
        );
    }
}

#[test]
fn rules_that_are_off_change_nothing() {
    let source = include_str!("programs/predicates.a0");
    let (header, body) = source.split_once('\n').unwrap();
    let off = "rules { lenientCompare: false, emptyIsFalsy: false }";
    assert_eq!(rust(&format!("{header} {off}\n{body}")), rust(source));
}

#[test]
fn a_hosts_list_is_converted_only_if_the_program_goes_through_it() {
    let source = include_str!("programs/guessed_input.a0");
    let walking = source.replace("end.total", "end.total + sum { in: weights }");
    let converts = |source: &str, hosted| rust_for(source, hosted).contains("List::from");
    assert_eq!(
        [converts(source, false), converts(source, true), converts(&walking, true)],
        [true, false, true]
    );
}

/// Asserts that four times the functions give about four times the Rust.
fn assert_linear(program: impl Fn(usize) -> String) {
    let [small, large] = [48, 192].map(|count| rust(&program(count)).len());
    assert!(large < small * 9 / 2, "{small} bytes, then {large}");
}

#[test]
fn calls_by_a_computed_name_share_one_dispatcher() {
    assert_linear(|count| {
        let function = |n| format!("fn op{n} {{ node }} {{ return map {{ in: node.args, fn: node.op }} }}\n");
        let functions: String = (0..count).map(function).collect();
        format!("input {{ tree }}\n{functions}return op0 {{ node: tree }}")
    });
}

#[test]
fn a_chain_of_functions_that_capture_stays_linear() {
    assert_linear(|count| {
        let link =
            |n| format!("let v{n} = x.k{n}\nfn f{n} {{ a }} {{ return [v{n}, f{} {{ a: a }}] }}\n", n - 1);
        let links: String = (1..=count).map(link).collect();
        format!("input {{ x }}\nfn f0 {{ a }} {{ return a }}\n{links}return f{count} {{ a: x }}")
    });
}

#[test]
fn the_readme_shows_real_output() {
    let readme = include_str!("../../../README.md");
    let block = |fence: &str| readme.split_once(fence).unwrap().1.split_once("```").unwrap().0;
    let rust = rust(block("```a0\n"));
    assert!(block("```rs\n").split("\n\n").all(|item| rust.contains(item)), "{rust}");
}
