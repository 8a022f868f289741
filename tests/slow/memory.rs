//! The memory budget holds for every way to allocate, as the system sees the process.
#![cfg(target_os = "linux")]

use a0_tests::{Batch, Outcome, Program, Sandbox, json};
use std::fmt::Write as _;

const LIMIT_KIB: u64 = 8 << 10;
/// What the process takes beside its run. The promise is 64 MiB, which would hide much at this limit.
const BASE_KIB: u64 = 14 << 10;
/// Past this, an allocation fails and the process aborts. Stacks count with their whole size.
const CAP_KIB: u64 = 160 << 10;

const HELPERS: &str = r#"
fn text { piece, times } { return str.repeat { in: piece, times: times } }
fn numbers { count } { return for { in: range { from: 0, to: count }, as: "n" } { return n * 7919 % 1000003 } }
fn keyed { count } { return numbers { count: count } |> index_by { by: n => n } }
fn doubled { times } { return loop { in: [1], times: times, as: "x" } { return [x, x] } }
"#;

/// Each needs far more than the limit.
const HUNGRY: &[&str] = &[
    r#"loop { in: "x", times: 40, as: "s" } { return s + s }"#,
    r#"loop { in: "", times: 1e9, as: "s" } { return $"{s}0123456789abcdefghij" }"#,
    r#"loop { in: [1], times: 40, as: "l" } { return [...l, ...l] }"#,
    r#"loop { in: [], times: 1e9, as: "l" } { return append { in: l, value: 1.5 } }"#,
    r#"loop { in: [], times: 1e9, as: "l" } { return append { in: l, value: true } }"#,
    r#"loop { in: [], times: 1e9, as: "l" } { return append { in: l, value: { a: 1.5, b: "c" } } }"#,
    r#"loop { in: null, times: 1e9, as: "l" } { return { next: l } }"#,
    r#"loop { in: {}, times: 1e9, as: "r" } { return { ...r, [len { in: r }]: 1 } }"#,
    "range { from: 0, to: 9e7 }",
    "repeat { in: 0.5, times: 9e7 }",
    r#"repeat { in: "a", times: 9e7 }"#,
    "numbers { count: 9e7 }",
    "range { from: 0, to: 9e7 } |> filter { fn: n => n % 2 == 0 } |> map { fn: n => { n: n } } |> reverse",
    "range { from: 0, to: 9e7 } |> map { fn: n => 1 / (n + 1) } |> map { fn: n => check { that: n } }",
    "range { from: 0, to: 9e7 } |> flat_map { fn: n => [n, n] }",
    "range { from: 0, to: 9e7 } |> group_by { by: n => n }",
    "range { from: 0, to: 9e7 } |> count_by { by: n => n }",
    r#"put { in: [], path: "[90000000]", value: 1 }"#,
    "flat { in: repeat { in: numbers { count: 9000 }, times: 9000 } }",
    "enumerate { in: numbers { count: 4e5 } }",
    "chunk { in: numbers { count: 4e5 }, size: 1 }",
    "descendants { in: doubled { times: 24 } }",
    "walk { in: doubled { times: 24 }, fn: x => x }",
    "to_json { in: doubled { times: 28 } }",
    "sort { in: [doubled { times: 28 }, [1]] }",
    r#"sort { in: repeat { in: [text { piece: "x", times: 1e5 }], times: 1e4 } }"#,
    r#"join { in: repeat { in: text { piece: "x", times: 1e5 }, times: 1e4 }, sep: "" }"#,
    r#"to_csv { in: [repeat { in: text { piece: "x", times: 1e5 }, times: 1e4 }] }"#,
    r#"text { piece: "ab", times: 5e8 }"#,
    r#"str.pad_start { in: "", width: 1e9 }"#,
    r#"str.split { in: text { piece: "x", times: 6e6 }, sep: "" }"#,
    r#"str.lines { in: text { piece: "\n", times: 6e6 } }"#,
    r#"str.replace { in: text { piece: "x", times: 900 }, from: "x", to: text { piece: "y", times: 1e6 } }"#,
    r#"str.template { in: text { piece: "{a}", times: 900 }, vars: { a: text { piece: "y", times: 1e6 } } }"#,
    r#"encode.url { in: text { piece: " ", times: 6e6 } }"#,
    r#"parse.json { in: "[" + text { piece: "[1],", times: 7e5 } + "1]" }"#,
    r#"parse.yaml { in: "[" + text { piece: "[1],", times: 7e5 } + "1]" }"#,
    r#"parse.yaml { in: "- [" + text { piece: "a,", times: 1.2e6 } + "1]" }"#,
    r#"parse.csv { in: text { piece: "1,", times: 3e6 }, header: false }"#,
    r#"parse.csv { in: text { piece: "1,2\n", times: 1e6 } }"#,
    r#"parse.query { in: text { piece: "a&", times: 3e6 } }"#,
    r#"time.format { in: 0, format: text { piece: "%c", times: 3e6 } }"#,
    r#"regex.find_all { in: text { piece: "x", times: 6e6 }, pattern: "x" }"#,
    r#"regex.replace { in: text { piece: "x", times: 900 }, pattern: "x", to: text { piece: "y", times: 1e6 } }"#,
    r#"regex.test { in: "", pattern: "(?:a{1000}){" + "400}" + text { piece: "b", times: 1 } }"#,
    r#"call? fs.read { path: "/dev/zero" }"#,
    r#"call? http.get { url: "data:," + text { piece: "x", times: 3e6 } + "", headers: {} } -> a
       call? http.get { url: "data:," + a.body + a.body } -> b
       return [a, b]"#,
    r#"do proc.run { program: "yes" }"#,
    r#"do fs.write { path: "out", data: doubled { times: 28 } }"#,
    r#"loop { in: [], times: 1e9, as: "l" } { return append { in: l, value: call? fs.list { path: "/" } } }"#,
    r#"fn down { n } { return [n, text { piece: "x", times: 1e4 }, down { n: n + 1 }] }
       return down { n: 0 }"#,
    r"let shared = numbers { count: 2e5 }
       return range { from: 0, to: 1e4 } |> map { fn: n => set { in: shared, key: 0, value: n } }",
];

/// Each copies what takes a good part of the limit, and stands forty times in one list, with no loop between.
const COPIES: &[&str] = &[
    "{ ...record, more: 1 }",
    r#"{ ...record, ["0"]: 1 }"#,
    "merge { a: record, b: { more: 1 } }",
    r#"put { in: record, path: "more", value: 1 }"#,
    r#"patch { in: list, ops: [{ op: "replace", path: "/0", value: 1 }] }"#,
    "entries { in: record }",
    "set { in: list, key: 0, value: 1 }",
    r#"put { in: list, path: "[0]", value: 1 }"#,
    "[1, ...list]",
    "reverse { in: list }",
    "slice { in: list, from: 2e4 }",
    "sort { in: list }",
    "unique { in: list }",
];

/// Each allocates more than the limit in all, or comes near it, and gives the number beside it.
const MODEST: &[(&str, u64)] = &[
    ("sum { in: range { from: 0, to: 2e6 } |> map { fn: n => 1 } }", 2_000_000),
    (
        r#"len { in: loop { in: "", times: 7e4, as: "s" } { return s + text { piece: "x", times: 100 } } }"#,
        7_000_000,
    ),
    (
        r#"len { in: loop { in: [], times: 4.5e5, as: "l" } { return append { in: l, value: null } } }"#,
        450_000,
    ),
    (
        "let list = numbers { count: 1e5 }
      let parts = range { from: 0, to: 40 } |> map { fn: n => slice { in: list, from: n } }
      return len { in: parts[0] } + len { in: parts[39] }",
        199_961,
    ),
    ("range { from: 0, to: 60 } |> sum { by: n => len { in: keyed { count: 5000 } } }", 300_000),
    (
        r#"range { from: 0, to: 30 } |> sum { by: n => len { in: call? fs.read { path: "large" } } }"#,
        150_000_000,
    ),
    (
        r#"range { from: 0, to: 9 } |> sum { by: n => len { in: (do proc.run { program: "cat", args: ["large"] }).stdout } }"#,
        45_000_000,
    ),
    (
        r#"range { from: 0, to: 30 } |> sum { by: n => try { return len { in: reverse { in: text { piece: "x", times: 7e6 } } } } catch { e } { return 1 } }"#,
        30,
    ),
    (
        r#"range { from: 1, to: 301 } |> count { fn: n => !regex.test { in: "a", pattern: $"[0-9]{{{n * 20}}}" } }"#,
        300,
    ),
    (
        "fn down { n } { return if (n == 0) { return 0 } else { return 1 + down { n: n - 1 } } }
      return range { from: 0, to: 30 } |> sum { by: n => down { n: 5000 } }",
        150_000,
    ),
];

fn program(body: &str) -> String {
    let lead = if body.contains("\n ") { "" } else { "return " };
    format!(
        "cap {{ fs.read: true, fs.write: true, http.get: true, proc.run: true }}\n\
         budget {{ maxMemoryBytes: {} }}\n{HELPERS}\
         let outcome = try {{\n{lead}{body}\n}} catch {{ error }} {{ return error.details?.budget ?? error.message }}\n\
         return [call? fs.read {{ path: \"/proc/self/status\" }}, outcome]",
        LIMIT_KIB << 10
    )
}

/// A recursion with no values on the heap, whose stack alone passes the limit.
fn wide_recursion() -> String {
    let mut lets = String::new();
    (0..60).for_each(|index| _ = writeln!(lets, " let v{index} = n[{index}]"));
    let all: Vec<String> = (0..60).map(|index| format!("v{index}")).collect();
    format!(
        "fn down {{ n }} {{\n{lets} return [down {{ n: n }}, {}] }}\n return down {{ n: parse.json {{ in: \"[]\" }} }}",
        all.join(", ")
    )
}

#[test]
fn the_process_stays_within_twice_the_limit() {
    let copies = COPIES.iter().map(|copy| {
        let shared = "let records = repeat { in: keyed { count: 3e4 }, times: 40 }
          let lists = repeat { in: numbers { count: 1e5 }, times: 40 }";
        // Forty equal expressions would be worked out once.
        let own =
            |n| copy.replace("record", &format!("records[{n}]")).replace("list", &format!("lists[{n}]"));
        format!("{shared}\n return [{}]", (0..40).map(own).collect::<Vec<_>>().join(", "))
    });
    let hungry = HUNGRY.iter().map(|body| (*body).to_owned()).chain(copies).chain([wide_recursion()]);
    let modest = MODEST.iter().map(|(body, result)| ((*body).to_owned(), (*result).into()));
    let cases: Vec<(String, serde_json::Value)> =
        hungry.map(|body| (body, "maxMemoryBytes".into())).chain(modest).collect();
    let compiled =
        |(body, _): &(String, _)| Program { source: program(body), optimise: true, ..Program::default() };
    let batch = Batch::compile("memory", &cases.iter().map(compiled).collect::<Vec<_>>());
    let sandbox = Sandbox::default();
    sandbox.write("large", "x".repeat(5_000_000));

    let fault = |index: usize, expected: &serde_json::Value| {
        let plain = batch.command(index, &sandbox).map_err(str::to_owned)?;
        let mut capped = sandbox.command("/bin/sh");
        capped.args(["-c", &format!("ulimit -d {CAP_KIB} && exec \"$0\" --unsafe-allow-all --compact")]);
        capped
            .arg(plain.get_program())
            .envs(plain.get_envs().filter_map(|(name, value)| Some((name, value?))));
        let outcome = Outcome::of(&mut capped, "");
        if outcome.exit != Some(0) {
            return Err(format!("exit {:?}: {:.300}", outcome.exit, outcome.stderr));
        }
        let result = json(&outcome.stdout);
        let peak = peak_kib(&result);
        let is_sound = result[1] == *expected && peak <= BASE_KIB + 2 * LIMIT_KIB;
        if is_sound { Ok(()) } else { Err(format!("{peak} KiB, and {:.200}", result[1].to_string())) }
    };
    let faults = cases.iter().enumerate().filter_map(|(index, (body, expected))| {
        fault(index, expected).err().map(|fault| format!("{body:.150}\n    {fault:.500}"))
    });
    let faults: Vec<String> = faults.collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

/// The batch above has the system's allocator, and a built binary has its own.
#[test]
fn a_built_binary_leaves_no_copies_of_a_growing_value_behind() {
    let sandbox = Sandbox::with_program(
        r#"cap { fs.read: true }
        let code = try { return call? fs.read { path: "/dev/zero" } } catch { error } { return error.code }
        return [call? fs.read { path: "/proc/self/status" }, code]"#,
    );
    assert_eq!(sandbox.a0(&["build", "main.a0", "--allow", "fs.read"]).success(), "");
    let result =
        json(&Outcome::of(sandbox.command(sandbox.path("main")).arg("--max-memory=200M"), "").success());
    assert_eq!(result[1], "E_BUDGET");
    assert!(peak_kib(&result) <= (64 + 2 * 200) << 10, "{} KiB", peak_kib(&result));
}

fn peak_kib(result: &serde_json::Value) -> u64 {
    let status = result[0].as_str().unwrap();
    status.split("VmHWM:").nth(1).unwrap().split_whitespace().next().unwrap().parse().unwrap()
}
