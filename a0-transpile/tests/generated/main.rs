//! Each construct beside the Rust that it becomes. `INSTA_UPDATE=always` rewrites the snapshots.

mod passes;

use a0_transpile::__private::{Options, Source, compile, parse, print};
use quote::quote;
use std::fs;
use std::path::Path;

/// The code of a binary. A host's adds a check of its budgets to each loop.
fn rust(source: &str) -> String {
    print(compile(&parse(&Source::new(source)).unwrap(), &options()).items).unwrap()
}

fn options() -> Options {
    Options {
        limited: false,
        optimise: true,
        trace: false,
        hosted: false,
        asynchronous: false,
        runtime: quote!(a0_runtime),
        file: quote!("main.a0"),
    }
}

fn snapshot(name: &str, path: &Path) {
    let source = fs::read_to_string(path).unwrap();
    a0_transpile::check(&source).unwrap();
    assert_snapshot(name, &format!("{source}\n----\n\n{}", rust(&source)));
}

fn assert_snapshot(name: &str, text: &str) {
    insta::with_settings!({ omit_expression => true, prepend_module_to_snapshot => false }, {
        insta::assert_snapshot!(name, text);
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
fn a_list_from_outside_is_never_converted() {
    assert!(!rust(include_str!("programs/input_numbers.a0")).contains("List::from"));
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
fn each_function_is_emitted_once_whatever_its_arguments() {
    let link =
        |n| format!("fn f{n} {{ a }} {{ return [f{0} {{ a: [a] }}, f{0} {{ a: {{ b: a }} }}] }}\n", n - 1);
    let links: String = (1..=20).map(link).collect();
    let rust =
        rust(&format!("input {{ x }}\nfn f0 {{ a }} {{ return a }}\n{links}return f20 {{ a: x * 2 }}"));
    assert!(rust.lines().count() < 2000 && rust.matches("fn f10(").count() <= 1, "{rust}");
}

#[test]
fn rustc_may_not_inline_many_rules_into_one_function() {
    let rule = |n| {
        format!(
            "fn rule{n} {{ xs }} {{ return xs |> filter {{ fn: x => x.a == {n} }} |> sort {{ by: x => x.b * x.c - x.d }} |> map {{ fn: x => x.e.f + x.g }} }}\n"
        )
    };
    let program = |count: usize| {
        let calls: Vec<_> = (0..count).map(|n| format!("rule{n} {{ xs: xs }}")).collect();
        rust(&format!(
            "input {{ xs }}\n{}return [{}]",
            (0..count).map(rule).collect::<String>(),
            calls.join(", ")
        ))
    };
    let (few, many) = (program(2), program(100));
    assert!(!few.contains("#[inline(never)]"), "{few}");
    let rules = many.matches("\nfn rule").count();
    assert!(rules > 50 && many.matches("#[inline(never)]\nfn rule").count() == rules, "{many}");
}

#[test]
fn the_readme_shows_real_output() {
    let readme = include_str!("../../../README.md");
    let block = |fence: &str| readme.split_once(fence).unwrap().1.split_once("```").unwrap().0;
    let rust = rust(block("```a0\n"));
    assert!(block("```rs\n").split("\n\n").all(|item| rust.contains(item)), "{rust}");
}
