//! A program may use any name that generated Rust uses, for a function, a constant or a record.

use a0_tests::{Program, Sandbox, Wrapping, link_macros, link_runtime};
use std::collections::BTreeSet;
use std::fmt::Write as _;
use std::process::Command;

/// It reaches most of what the emitter can write.
const SAMPLE: &str = r#"input { data, count }
fn down { n } { return n < 1 ? [] : [...down { n: n - 1 }, { n: n }] }
let odd = data |> map { fn: x => x % 2 } |> sort
return try { return [odd, down { n: count }, $"{count}"] } catch { e } { return e.code }
"#;

/// What `a0!` and `export_rule!` define, which is in no printed Rust.
const OF_MACROS: &str = "Fn in_place a0_interface a0_reserve a0_run";

fn program(source: &str) -> Program {
    Program { name: "names".into(), source: source.into(), optimise: true, ..Program::default() }
}

fn built(source: &str) -> String {
    let sandbox = Sandbox::with_program(source);
    a0_transpile::Build::new().file(sandbox.path("main.a0")).out_dir(sandbox.path("out")).compile().unwrap();
    sandbox.read("out/a0.rs").unwrap()
}

/// The words of the sample's Rust in every form, in lower case.
fn words() -> BTreeSet<String> {
    let forms = [Wrapping::Main, Wrapping::Rule].map(|wrapping| program(SAMPLE).to_rust(wrapping).unwrap());
    let rust = [&forms[0], &forms[1], &built(SAMPLE), OF_MACROS].join("\n");
    let code = rust.lines().filter(|line| !line.trim_start().starts_with(['/', '"']));
    let words =
        code.flat_map(|line| line.split(|letter: char| !letter.is_ascii_alphanumeric() && letter != '_'));
    words.filter(|word| word.starts_with(char::is_alphabetic)).map(str::to_lowercase).collect()
}

/// Statements that give each word to a function, a constant and a record, wherever A0 allows that.
fn uses(words: &BTreeSet<String>) -> [String; 2] {
    let is_valid =
        |source: &str| Program { optimise: false, ..program(source) }.to_rust(Wrapping::Bare).is_ok();
    let (mut functions, mut values) = (String::new(), String::new());
    for (number, word) in words.iter().enumerate() {
        let function = format!(
            "fn {word} {{ n }} {{ return n ? {word} {{ n: null }} : {{ {word}: n }} }}\nlet R{number} = {word} {{ n: 1 }}\n"
        );
        let value = format!("let {word} = [\"{word}\"]\nlet S{number} = {{ {word}: given_ }}.{word}\n");
        for (all, own) in [(&mut functions, function), (&mut values, value)] {
            if is_valid(&format!("input {{ given_ }}\n{own}return 1")) {
                *all += &own;
            }
        }
    }
    // What nothing reads is left out of the Rust.
    let read = |source: &str| {
        let names = source.lines().filter_map(|line| line.strip_prefix("let ")?.split(' ').next());
        format!("input {{ given_ }}\n{source}return [{}]", names.collect::<Vec<_>>().join(", "))
    };
    [read(&functions), read(&values)]
}

#[test]
fn no_name_of_a_program_clashes_with_a_generated_one() {
    let (words, sandbox, mut root) = (words(), Sandbox::default(), String::new());
    assert!(["call", "rule", "sized", "program"].iter().all(|word| words.contains(*word)), "{words:?}");
    for (number, source) in uses(&words).iter().enumerate() {
        let [main, rule] =
            [Wrapping::Main, Wrapping::Rule].map(|form| program(source).to_rust(form).unwrap());
        // The entry of a WebAssembly module exists only for that target, so this has a stand-in.
        let rule = rule.replace("::a0_runtime::__private::wasm::Rule", "crate::Rule");
        let exports = "fn a0_interface() {} fn a0_reserve() {} fn a0_run() {}";
        let inline = source.replace("input { given_ }", "let given_ = $text.size");
        _ = writeln!(root, "mod main_{number} {{ {main} }} mod rule_{number} {{ {rule} {exports} }}");
        _ = writeln!(root, "mod built_{number} {{ {} }}", built(source));
        _ = writeln!(root, "fn inline_{number}(text: &Value) {{ _ = a0_macros::a0! {{ {inline} }}; }}");
    }
    root += "use a0_runtime::{Error, Host, Value};
        pub struct Rule {
            program: &'static a0_runtime::__private::Program,
            inputs: &'static [&'static str],
            run: fn(&Host<'_>, &[&Value]) -> Result<Value, Error>,
        }";
    sandbox.write("names.rs", root);
    let mut rustc = Command::new("rustc");
    rustc.args(["names.rs", "--edition=2024", "--crate-type=lib", "--emit=metadata", "--cap-lints=allow"]);
    rustc
        .arg("--error-format=short")
        .current_dir(sandbox.path(""))
        .env("CARGO_MANIFEST_DIR", sandbox.path(""));
    let output = link_macros(link_runtime(&mut rustc)).output().unwrap();
    assert!(output.status.success(), "{:.4000}", String::from_utf8_lossy(&output.stderr));
}
