//! The session, positions, and bad input.

use crate::client::{Editor, items, spelt};
use serde_json::{Value, json};

#[test]
fn a_session_has_a_start_and_an_end() {
    let mut editor = Editor::start();
    assert_eq!(editor.ask("textDocument/hover", json!({}))["error"]["code"], -32002);
    let started = editor.ask("initialize", json!({ "capabilities": {} }));
    assert_eq!(started["result"]["capabilities"]["positionEncoding"], "utf-16");
    assert_eq!(editor.ask("shutdown", Value::Null).get("result"), Some(&Value::Null));
    assert_eq!(editor.ask("textDocument/hover", json!({}))["error"]["code"], -32600);
    editor.tell("exit", &Value::Null);
    assert_eq!(editor.leave(), Some(0));
    assert_eq!(Editor::ready().leave(), Some(1));
}

#[test]
fn an_editor_that_announces_nothing_gets_only_the_basic_forms() {
    let mut editor = Editor::start();
    let offered = editor.ask("initialize", json!({ "capabilities": {} }))["result"]["capabilities"].take();
    assert_eq!([&offered["codeActionProvider"], &offered["renameProvider"]], [true, true]);

    let symbols = editor.at("documentSymbol", "fn f { p } {\n  let q = p\n  return q\n}\nreturn 1");
    let shown = |symbol: &Value| {
        assert_eq!(
            (&symbol["location"]["uri"], symbol.get("children")),
            (&json!(editor.uri("main.a0")), None)
        );
        format!("{} {} {}", symbol["name"], symbol["containerName"], spelt(&symbol["location"]["range"]))
    };
    assert_eq!(
        items(&symbols).map(shown).collect::<Vec<_>>(),
        [r#""f" null 0:0-3:1"#, r#""q" "f" 1:2-1:11"#]
    );

    let hover = editor.at("hover", "return parse.‸csv {}")["contents"].take();
    let text = hover["value"].as_str().unwrap();
    assert_eq!(hover["kind"], "plaintext");
    assert!(
        text.starts_with("parse.csv { in") && text.contains("row of CSV;") && !text.contains('`'),
        "{text}"
    );

    let functions = editor.at("completion", "return parse.‸");
    assert!(functions[0]["documentation"].is_string());
    let capabilities = editor.at("completion", "cap { ‸");
    assert!(capabilities[0]["kind"].as_u64().unwrap() <= 18);

    assert_eq!(editor.at("codeAction", "let total = 1\nreturn ‸totl"), json!([]));
    let unused = editor.open("main.a0", "let a = 1\nreturn 2");
    assert_eq!((&unused[0]["code"], unused[0].get("tags")), (&json!("W_UNUSED"), None));
}

#[test]
fn positions_count_in_the_agreed_encoding() {
    for (offered, column) in
        [(json!(null), 15), (json!(["utf-8", "utf-16"]), 18), (json!(["other", "utf-32"]), 14)]
    {
        let mut editor = Editor::start();
        editor.ask("initialize", json!({ "capabilities": { "general": { "positionEncodings": offered } } }));
        let found = editor.open("main.a0", "# one\r# two\r\nreturn [\"é😀\", x]");
        let range = found[0]["range"].clone();
        assert_eq!(spelt(&range), format!("2:{column}-2:{}", column + 1));
        let document = json!({ "uri": editor.uri("main.a0"), "version": 9 });
        let changes = json!([{ "range": range, "text": "1" }]);
        editor
            .tell("textDocument/didChange", &json!({ "textDocument": document, "contentChanges": changes }));
        assert_eq!(editor.published("main.a0"), json!([]));
    }
    assert_eq!(spelt(&Editor::ready().open("main.a0", "\u{feff}return x")[0]["range"]), "0:8-0:9");
}

#[test]
fn bad_messages_get_errors_and_the_session_goes_on() {
    let mut editor = Editor::ready();
    for (body, code) in [(&b"{ nonsense"[..], -32700), (b"", -32700), (b"[1]", -32600)] {
        editor.send(body);
        assert_eq!(editor.wait(|_| true)["error"]["code"], code);
    }
    assert_eq!(editor.ask("no/such", json!({}))["error"]["code"], -32601);
    assert_eq!(editor.ask("textDocument/hover", json!(7))["error"]["code"], -32602);
    let unopened = json!({ "textDocument": { "uri": editor.uri("none.a0") } });
    assert_eq!(editor.ask("textDocument/formatting", unopened)["error"]["code"], -32803);
    editor.tell("textDocument/didChange", &json!([]));

    let document =
        json!({ "uri": editor.uri("odd.a0"), "languageId": "a0", "version": 1, "text": "return [\"@\", x]" });
    let opening =
        json!({ "method": "textDocument/didOpen", "params": { "textDocument": document } }).to_string();
    let (before, after) = opening.rsplit_once('@').unwrap();
    editor.send(&[before.as_bytes(), b"\xE9\\ud83d", after.as_bytes()].concat());
    assert_eq!(spelt(&editor.published("odd.a0")[0]["range"]), "0:14-0:15");
    assert_eq!(editor.leave(), Some(1));
}

#[test]
fn every_request_is_answered_while_a_program_is_typed() {
    let whole = r#"import "./lib é/rates.a0" as rates
cap { fs.read: true }
input { xs }
fn f { a, b } { return if (a in 1..3) { return $"é{a.b}😀" } else { return r"x" } }
let ys = for { in: xs, as: "x" } { return try { return x?.a[0] } catch { e } { return e } }
match ys { ok { v } { return v } err { e } { return call? fs.read { path: e } } } -> out.a
return ys |> map { fn: y => f { a: y, ...out } } |> rates.convert { to: rates.table.EUR }"#;
    let mut editor = Editor::ready();
    let mut random = fastrand::Rng::with_seed(1);
    let cuts: Vec<usize> = whole.char_indices().map(|(offset, _)| offset).step_by(2).collect();
    let mut texts = vec![format!("return {}‸", "[".repeat(2000)), "}{)(‸\0".into(), "‸".into()];
    for (number, &cut) in cuts.iter().enumerate() {
        let rest = if number % 2 == 0 { "" } else { &whole[cuts[random.usize(number..cuts.len())]..] };
        texts.push(format!("{}‸{rest}", &whole[..cut]));
    }
    let methods = [
        "codeAction",
        "definition",
        "documentSymbol",
        "formatting",
        "hover",
        "references",
        "semanticTokens/full",
    ];
    for text in texts {
        assert!(items(&editor.at("completion", &text)).all(|item| item["label"] != ""), "{text}");
        for method in random.choose_multiple(methods, 3) {
            editor.at(method, &text);
        }
    }
    assert_eq!(editor.leave(), Some(1));
}
