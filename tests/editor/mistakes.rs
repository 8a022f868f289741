//! Errors, warnings and their fixes.

use crate::client::{Editor, RATES, applied, items, spelt};
use serde_json::{Value, json};

fn brief(diagnostics: &Value) -> Vec<String> {
    let one = |each: &Value| {
        format!("{} {} {}", each["code"].as_str().unwrap(), each["severity"], spelt(&each["range"]))
    };
    items(diagnostics).map(one).collect()
}

#[test]
fn errors_and_warnings_come_with_their_hints() {
    let mut editor = Editor::ready();
    let found = editor.open("main.a0", "let total = 1\nreturn totl");
    assert_eq!(brief(&found), ["W_UNUSED 2 0:4-0:9", "E_UNBOUND 1 1:7-1:11"]);
    assert_eq!(found[1]["message"], "there is no variable `totl` here\nhint: did you mean `total`?");
    assert_eq!(brief(&editor.open("main.a0", "let a =\nlet b = 1\nreturn b")), ["E_PARSE 1 1:0-1:3"]);
    assert_eq!(brief(&editor.open("main.a0", "let _a = 1\nlet _b = 2")), ["E_NO_RETURN 1 1:0-1:10"]);
    editor.tell("textDocument/didClose", &json!({ "textDocument": { "uri": editor.uri("main.a0") } }));
    assert_eq!(editor.published("main.a0"), json!([]));
}

#[test]
fn warnings_from_inference_follow() {
    let mut editor = Editor::ready();
    assert_eq!(editor.open("main.a0", "let a = \"x\"\nreturn [\"😀\", a * 2]"), json!([]));
    assert_eq!(brief(&editor.published("main.a0")), ["W_MUST_FAIL 2 1:14-1:19"]);
}

#[test]
fn an_importer_follows_the_unsaved_text_of_its_module() {
    let mut editor = Editor::ready();
    assert_eq!(editor.open("main.a0", "import \"./lib é/rates.a0\" as r\nreturn r.table"), json!([]));
    editor.open("lib é/rates.a0", &RATES.replace(", table", ""));
    assert_eq!(brief(&editor.published("main.a0")), ["E_UNBOUND 1 1:7-1:14"]);
    editor.open("lib é/rates.a0", &RATES.replace("= 2", "= two"));
    let found = editor.published("main.a0");
    assert_eq!(brief(&found), ["E_UNBOUND 1 0:0-0:30"]);
    let cause = &found[0]["relatedInformation"][0]["location"];
    assert_eq!(
        (&cause["uri"], spelt(&cause["range"])),
        (&json!(editor.uri("lib é/rates.a0")), "2:13-2:16".into())
    );
}

#[test]
fn a_quick_fix_does_what_the_hint_says() {
    let mut editor = Editor::ready();
    let import = "import \"./lib é/rates.a0\" as rates\n";
    let with_import =
        ["return rates.tabel", "return rates.table", "return rates.convrt {}", "return rates.convert {}"]
            .map(|line| format!("{import}{line}"));
    for (wrong, right) in [
        ("input { total }\nreturn totl.a", "input { total }\nreturn total.a"),
        ("return str.splt { in: \"\" }", "return str.split { in: \"\" }"),
        ("return length { in: [] }", "return len { in: [] }"),
        ("return range { form: 1 }", "return range { from: 1 }"),
        (
            "fn twice { x } { return x }\nreturn map { fn: \"twise\" }",
            "fn twice { x } { return x }\nreturn map { fn: \"twice\" }",
        ),
        (&with_import[0], &with_import[1]),
        (&with_import[2], &with_import[3]),
        ("cap { fs.raed: true } return 1", "cap { fs.read: true } return 1"),
        (
            "# Reads.\r\nreturn call? fs.read {}",
            "# Reads.\r\ncap { fs.read: true }\r\nreturn call? fs.read {}",
        ),
        (
            "cap { time: true }\nreturn call? fs.list {}",
            "cap { time: true, fs.read: true }\nreturn call? fs.list {}",
        ),
        ("cap { sh.exec: true }\nreturn call? sh.exec {}", "cap { sh.exec: true }\nreturn do sh.exec {}"),
        ("return fs.read {}", "return call? fs.read {}"),
        ("cap { time: true }‸\nreturn 1", "return 1"),
        (
            "cap { time: true, fs.read: true } return call? time.now {}",
            "cap { time: true } return call? time.now {}",
        ),
        ("let a = 1 return 2", "let _a = 1 return 2"),
        ("let a = 1\na + 1", "let a = 1\nreturn a + 1"),
        ("return try { 1 } catch { e } { return e }", "return try { return 1 } catch { e } { return e }"),
        ("return None", "return null"),
        ("return 1;", "return 1"),
        ("return 'a\"b'", "return \"a\\\"b\""),
        ("return 1 // one", "return 1 # one"),
        ("return for { in: [], as: x } { return x }", "return for { in: [], as: \"x\" } { return x }"),
    ] {
        let actions = editor.at("codeAction", wrong);
        assert_eq!(items(&actions).count(), 1, "{wrong}: {actions}");
        assert_eq!(applied(wrong, &actions[0]["edit"]["changes"][editor.uri("main.a0")]), right);
    }
    assert_eq!(editor.at("codeAction", "return unheard"), json!([]));
}
