//! Long, deep and odd source, all the way through rustc.

use crate::json;
use a0_tests::Sandbox;
use serde_json::json;
use std::fmt::Write;

fn run(source: &str) -> String {
    Sandbox::with_program(source).a0(&["run", "main.a0", "--compact"]).success().trim_end().into()
}

#[test]
fn ten_thousand_statements() {
    let mut source = String::from("input { start }\nlet v0 = start ?? 0\n");
    for index in 1..10_000 {
        _ = writeln!(source, "let v{index} = v{} + 1", index - 1);
    }
    assert_eq!(run(&(source + "return v9999")), "9999");
}

#[test]
fn a_literal_of_fifty_thousand_items() {
    let items: Vec<String> = (0..50_000).map(|item| item.to_string()).collect();
    let list = format!("[{}]", items.join(","));
    assert_eq!(run(&format!("return {list}")), list);
}

#[test]
fn a_chain_of_five_thousand_additions() {
    assert_eq!(run(&format!("input {{ x }}\nlet n = x ?? 1\nreturn n{}", " + n".repeat(5000))), "5001");
}

#[test]
fn a_chain_of_five_thousand_defaults() {
    assert_eq!(run(&format!("input {{ x }}\nreturn {}7", "x ?? ".repeat(5000))), "7");
}

#[test]
fn a_chain_of_five_thousand_conditions() {
    assert_eq!(run(&format!("input {{ x }}\nreturn {}7", "x ? 0 : ".repeat(5000))), "7");
}

#[test]
fn nesting_to_the_limit() {
    let nested =
        |open: &str, close: &str, levels| format!("{}x{}", open.repeat(levels), close.repeat(levels));
    let lists = nested("[", "]", 256);
    assert_eq!(run(&format!("input {{ x }}\nreturn {lists}")), lists.replace('x', "null"));
    let blocks = nested("if (!x) { return ", " } else { return 0 }", 254);
    assert_eq!(run(&format!("input {{ x }}\nreturn {blocks}")), "null");
}

#[test]
fn past_a_limit_is_e_limit() {
    let too_deep = format!("return {}1{}", "(".repeat(100_000), ")".repeat(100_000));
    for source in [too_deep, format!("return 1{}", " ".repeat(16 << 20))] {
        let stderr = Sandbox::with_program(&source).a0(&["run", "main.a0"]).failure(2);
        assert_eq!(json(&stderr)[0]["code"], "E_LIMIT");
    }
}

#[test]
fn text_stays_text() {
    let text = "\"#}{ */ /* \\ \r\n\0 \u{202e}\u{2066} \"); panic!(); (\" cargo::warning=x";
    let literal = json!(text);
    let source = format!(
        "# \" */ \u{202e}\nlet all = for {{ in: [{literal}], as: {literal} }} {{ return {{ {literal}: {literal} }} }}\n\
         check {{ that: true, msg: {literal} }}\nreturn all"
    );
    let (sandbox, name) = (Sandbox::default(), "a\"} *\\ \ncargo::x=\u{202e}.a0");
    sandbox.write(name, source);
    assert_eq!(sandbox.a0(&["build", name, "-o", "out"]).success(), "");
    let result = crate::shipping::run_alone(&sandbox, "out", &["--evidence", "e.json"]).success();
    assert_eq!(json(&result), json!([{ text: text }]));
    let evidence = json(&sandbox.read("e.json").unwrap());
    assert_eq!((&evidence[0]["msg"], &evidence[0]["span"]["file"]), (&literal, &json!(name)));
}
