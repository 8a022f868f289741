//! Each warning of a run shows once, and only for a mistake.

use crate::assert_has;
use a0_tests::Sandbox;

fn table() -> Sandbox {
    let sandbox = Sandbox::default();
    let rows: String = (0..3000).map(|n| ["nut,80,80\n", "bolt,2400,n/a\n"][n % 2]).collect();
    sandbox.write("a.csv", format!("item,amount,weight\n{rows}"));
    sandbox
}

#[test]
fn a_warning_shows_once_for_all_rows_and_threads() {
    for (text, mode, code) in [
        ("it.amuont", "--lines", "W_NO_COLUMN"),
        (r#"it |> count_by { by: r => r.amuont ?? "none" }"#, "--slurp", "W_NO_COLUMN"),
        ("len { in: it.item, deep: true }", "--lines", "W_UNKNOWN_ARG"),
        (
            r#"[it |> sort { by: "amount" } |> len, it |> min_by { by: r => r.amount }]"#,
            "--slurp",
            "W_TEXT_ORDER",
        ),
    ] {
        let outcome = table().a0(&["eval", text, mode, "--jobs", "2", "a.csv"]);
        assert_eq!(
            (outcome.exit, outcome.stderr.lines().count()),
            (Some(0), 1),
            "{text}: {}",
            outcome.stderr
        );
        assert_has(&outcome.stderr, &[&format!("warning: {code} ")]);
    }
}

#[test]
fn a_test_for_a_column_and_an_order_of_mixed_text_are_no_mistakes() {
    let text = r#"[it |> count { fn: r => "note" in r }, it |> map { fn: r => { ...r, note: 1 } } |> sum { by: "note" },
        (it |> sort { by: "weight" })[0].weight, (it |> max_by { by: "weight" }).item]"#;
    assert_eq!(table().a0(&["eval", text, "--compact", "a.csv"]).success(), "[0,3000,\"80\",\"bolt\"]\n");
}

#[test]
fn only_the_first_twenty_failed_checks_have_a_line() {
    let text = r#"(for { in: range { from: 0, to: 30 }, as: "n" } { check { that: n < 2, msg: $"no {n}" }  return n }) |> len"#;
    let outcome = Sandbox::default().a0(&["eval", text]);
    let messages: Vec<&str> = outcome.stderr.lines().filter_map(|line| line.rsplit(": ").next()).collect();
    assert_eq!((outcome.exit, &*outcome.stdout), (Some(5), "30\n"));
    assert_eq!(messages, (2..22).map(|n| format!("no {n}")).collect::<Vec<_>>());
}

#[test]
fn an_error_in_a_stream_names_its_row_and_a_later_one_names_none() {
    let sandbox = Sandbox::default();
    let row = |n| match n {
        2400 => "{\"a\":\"1\",\"b\":\"late\"}\n",
        2450 => "{\"a\":\"early\",\"b\":\"1\"}\n",
        _ => "{\"a\":\"1\",\"b\":\"1\"}\n",
    };
    sandbox.write("a.jsonl", (1..3000).map(row).collect::<String>());
    let fail =
        |text| crate::json(&sandbox.a0(&["eval", text, "--slurp", "--jobs", "2", "a.jsonl"]).failure(4));
    let error = fail(
        "it |> map { fn: r => [to_number { in: r.a }, r.b] } |> sum { by: r => to_number { in: r[1] } }",
    );
    let line = if error["message"].as_str().unwrap().contains("early") { 2450 } else { 2400 };
    assert_eq!((error["file"].as_str(), error["line"].as_u64()), (Some("a.jsonl"), Some(line)));
    assert_eq!(fail("(it |> len).x").get("line"), None);
}
