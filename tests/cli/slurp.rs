//! `--slurp` gives what the plain form gives for the same list, with any number of threads.

use a0_tests::{Batch, Outcome, Program, Sandbox, json};
use a0_transpile::__private::{self as compiler, OneLiner, Source};
use std::fmt::Write as _;

/// Each builds no list of the input.
const STREAMED: &[&str] = &[
    "it |> filter { fn: r => r.n % 3 == 0 } |> len",
    "let big = it |> filter { fn: r => r.n > k } let k2 = k * 2
       return { n: len { in: big }, sum: it |> sum { by: r => r.user.share }, mean: big |> mean { by: r => r.n / k2 } }",
    r#"[it |> count_by { by: r => r.user.name |> str.upper }, it |> count { fn: r => r.tags }, it |> index_by { by: "kind" }]"#,
    "it |> reduce_by { by: r => r.kind |> str.upper, init: [], fn: (last, r) => [r.n, ...last] |> slice { to: 2 } }",
    r#"[it |> min_by { by: r => r.user.share |> math.round }, it |> max_by { by: "kind" }, it |> pluck { key: "n" } |> math.max]"#,
    "it |> flat_map { fn: r => r.tags ?? [] } |> enumerate |> slice { from: k, to: 2500 }
          |> reduce { init: 0, fn: (mixed, e) => (mixed * 31 + e.index + len { in: e.value }) % 1000003 }",
    r#"it |> unique { by: r => r.n % 700 } |> pluck { key: "user" } |> unique |> map { fn: u => u.name }"#,
    r#"[it |> any { fn: r => r.n == 900 || r.n > 900 && r.kind.x }, it |> all { fn: r => r.n < 2999 },
        it |> find { key: "n", value: 2000 }, it |> map { fn: r => r.n == 5 ? null : r.n } |> find { fn: n => n == null || n > 5 }]"#,
    r#"try { return it |> sum { by: r => r.n < 700 ? r.n : $"x{r.n}" |> to_number } } catch { e } { return e.message }"#,
    r#"k > 5 ? it |> count_by { by: "kind" } : it |> sum { by: "kind" }"#,
    "it |> slice { from: -k } |> map { fn: r => r.user.name }",
    r#"it |> filter { fn: r => r.n < 40 } |> sort { by: "kind" } |> pluck { key: "n" }"#,
    "let n = it |> len check { that: n > 0 } return n",
    // A `catch` gets the error of the first step that fails, however late its record comes.
    "try { return it |> map { fn: r => r.n == 2900 ? r.kind.x : r } |> sum { by: r => 1 / (r.n - 3) } } catch { e } { return e }",
    r#"try { return [it |> sum { by: r => r.n > 2000 ? $"x{r.n}" |> to_number : 1 }, it |> sum { by: "kind" }] }
       catch { e } { return e }"#,
    r#"try { let n = it |> len let bad = n.x return [bad, it |> sum { by: "kind" }] } catch { e } { return e }"#,
    "try { let a = it |> count { fn: r => 1 / (r.n - 2900) } let b = k.x return [a, b, it |> len] } catch { e } { return e }",
    "try { return it |> reduce { init: 0, fn: (sum, r) => (r.n == 1500 ? sum.x : sum) + 1 / (r.n - 1501) } } catch { e } { return e }",
    r#"try { return it |> map { fn: r => 1 / (r.n - 5) } |> enumerate
         |> sum { by: e => (loop { in: 0, as: "s", while: s => e.index > 5 } { return s }) } } catch { e } { return e }"#,
    "try { return try { return it |> filter { fn: r => r.n < 2500 || r.kind.x } |> max_by { by: r => r.n.x } }
       catch { inner } { return inner.message.x } } catch { outer } { return outer }",
    r#"try { return [k.x, it |> sum { by: "kind" }] } catch { e } { return e }"#,
    r#"try { return it |> filter { fn: r => r.tags } |> unique { by: r => r.kind } |> pluck { key: "n" } |> math.max }
       catch { e } { return e }"#,
];

/// Each needs the list, of which it reads only a part.
const BUILT: &[&str] = &[
    r#"let mean = it |> mean { by: "n" } return it |> count { fn: r => r.n > mean }"#,
    "it |> sort { by: r => r.user.share } |> reverse |> slice { to: 3 } |> enumerate |> map { fn: e => e.value.kind }",
    "try { let a = it |> count { fn: r => 1 / (r.n - 2900) } let b = k.x return it |> count { fn: r => r.n > b } }
       catch { e } { return e }",
    "check { that: true } return [it[k].user.name, it |> map { fn: r => { u: r.user } } |> count_by { by: x => x.u.name }]",
];

fn rows() -> Vec<String> {
    let row = |n: u32| {
        let (mixed, mut row) = (n.wrapping_mul(2_654_435_761) >> 7, format!(r#"{{"n":{n},"#));
        if mixed % 4 > 0 {
            _ = write!(row, r#""tags":["é","{}"],"#, "t".repeat(mixed as usize % 20));
        }
        let (kind, name, share) = (mixed % 5, mixed % 37, f64::from(mixed % 1000) / 7.0);
        row + &format!(r#""kind":"k{kind}","user":{{"name":"u{name}","share":{share}}}}}"#)
    };
    (0..3000).map(row).collect()
}

#[test]
fn every_chain_gives_what_the_list_gives() {
    let one_liner = OneLiner { names: vec!["k".into()], has_input: true };
    let program = |source: &&str, optimise| Program {
        source: (*source).into(),
        optimise,
        slurps: true,
        one_liner: Some(one_liner.clone()),
        ..Program::default()
    };
    let sources = STREAMED.iter().chain(BUILT);
    let programs: Vec<_> =
        sources.flat_map(|source| [program(source, true), program(source, false)]).collect();
    let (batch, sandbox) = (Batch::compile("slurp", &programs), Sandbox::default());
    sandbox.write("rows.jsonl", rows().join("\n"));
    sandbox.write("rows.json", format!("[{}]", rows().join(",\n")));
    for (index, Program { source, .. }) in programs.iter().enumerate().step_by(2) {
        let run = |index, words: &[&str]| {
            let mut command = batch.command(index, &sandbox).unwrap();
            Outcome::of(command.args(["--argjson", "k", "7", "--compact"]).args(words), "").success()
        };
        let expected = run(index + 1, &["rows.json"]);
        for jobs in ["1", "2", "5"] {
            assert!(
                run(index, &["--slurp", "--jobs", jobs, "rows.jsonl"]) == expected,
                "{jobs} jobs: {source}"
            );
        }
        let items = run(index, &["--slurp", "--each", "--from", "array", "rows.json"]);
        let whole = json(&expected);
        assert!(items.lines().map(json).eq(whole.as_array().cloned().unwrap_or(vec![whole])), "{source}");

        let is_streamed = programs[index].to_rust(a0_tests::Wrapping::Main).unwrap().contains("mod streamed");
        assert_eq!(is_streamed, index / 2 < STREAMED.len(), "{source}");
        let mut tree = compiler::parse(&Source::new(source)).unwrap();
        one_liner.complete(&mut tree);
        let builds = !is_streamed || source.contains("sort");
        assert_eq!(!compiler::slurp_warnings(&tree).is_empty(), builds, "{source}");
    }
}
