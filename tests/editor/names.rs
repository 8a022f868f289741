//! Definitions, references and renaming.

use crate::client::{Editor, RATES, applied, items, spelt};
use serde_json::{Value, json};

const IMPORT: &str = "import \"./lib é/rates.a0\" as rates\n";

fn place(location: &Value) -> String {
    format!("{} {}", location["uri"].as_str().unwrap().rsplit('/').next().unwrap(), spelt(&location["range"]))
}

#[test]
fn a_definition_is_found_in_any_file() {
    let mut editor = Editor::ready();
    for (text, expected) in [
        ("let a = 1\nreturn [2] |> map { fn: a => ‸a }", "main.a0 2:24-2:25"),
        ("let a = 1\nlet b = (\nreturn a‸", "main.a0 1:4-1:5"),
        ("return for { in: [], as: \"x\" } { return ‸x }", "main.a0 1:26-1:27"),
        ("tools { db.get: \"read\" }\nreturn call? db.‸get {}", "main.a0 1:8-1:14"),
        ("return ra‸tes.table", "main.a0 0:29-0:34"),
        ("return rates.ta‸ble.EUR", "rates.a0 1:4-1:9"),
        ("return rates.convert { t‸o: 1 }", "rates.a0 4:21-4:23"),
        ("return map { in: [], fn: \"rates.con‸vert\" }", "rates.a0 4:3-4:10"),
    ] {
        assert_eq!(place(&editor.at("definition", &format!("{IMPORT}{text}"))), expected, "{text}");
    }
    assert_eq!(place(&editor.at("definition", &IMPORT.replace("lib", "l‸ib"))), "rates.a0 0:0-0:0");
    assert_eq!(editor.at("definition", &format!("{IMPORT}return rates.hid‸den")), Value::Null);
}

#[test]
fn references_reach_files_that_are_not_open() {
    let mut editor = Editor::ready();
    editor
        .sandbox
        .write("app/other.a0", "import \"../lib é/rates.a0\" as r\nlet table = r.table\nreturn table");
    let text = format!("{IMPORT}return rates.‸table");
    let found = editor.response("references", &text, json!({ "context": { "includeDeclaration": false } }));
    let places: Vec<_> = items(&found["result"]).map(place).collect();
    assert_eq!(
        places,
        ["rates.a0 0:18-0:23", "rates.a0 5:18-5:23", "other.a0 1:14-1:19", "main.a0 1:13-1:18"]
    );
}

#[test]
fn a_rename_changes_every_mention_and_nothing_else() {
    let mut editor = Editor::ready();
    for (template, old) in [
        ("let ‸@ = 1\nreturn [{ a: @ }.a, $\"a {@}\", map { in: [], fn: a => a }] # a", "a"),
        ("return for { in: [], as: \"@\" } { return ‸@ }", "x"),
        ("fn ‸@ { x } { return @ { x: x } }\nreturn [1 |> @, map { in: [], fn: \"@\" }, \"f\"]", "f"),
        ("fn f { a, ‸@ } { return @ }\nreturn [f { @: 1 }, 1 |> f { \"@\": { b: 2 } }]", "b"),
        ("rules { recordTruthiness: \"@\" }\nfn ‸@ { r } { return true }\nreturn 1", "judge"),
        (
            "import \"./lib é/rates.a0\" as @\nreturn [‸@.table, @.convert {}, map { fn: \"@.convert\" }]",
            "rates",
        ),
    ] {
        let text = template.replace('@', old);
        let edit = editor.response("rename", &text, json!({ "newName": "fresh" }));
        let expected = template.replace('@', "fresh").replace('‸', "");
        assert_eq!(applied(&text, &edit["result"]["changes"][editor.uri("main.a0")]), expected);
    }
    for (text, old) in [
        ("return rates.‸convert { amount: 1 }", "convert"),
        ("return rates.convert { ‸amount: 1 }", "amount"),
    ] {
        let text = format!("{IMPORT}{text}");
        let changes =
            editor.response("rename", &text, json!({ "newName": "fresh" }))["result"]["changes"].take();
        for (name, before) in [("main.a0", &*text), ("lib é/rates.a0", RATES)] {
            assert_eq!(
                applied(before, &changes[editor.uri(name)]),
                before.replace('‸', "").replace(old, "fresh")
            );
        }
    }
}

#[test]
fn a_rename_that_would_change_the_meaning_is_refused() {
    let mut editor = Editor::ready();
    for (text, new, reason) in [
        ("let ‸a = 1\nreturn a", "let", "no name"),
        ("let ‸a = 1\nreturn a", "b.c", "no name"),
        ("let ‸a = 1\nlet b = 2\nreturn 3", "b", "clash"),
        ("let ‸a = 1\nreturn map { in: [], fn: x => a }", "x", "clash"),
        ("fn ‸f { x } { return x }\nreturn sum { in: [] }", "sum", "clash"),
        ("fn f { a, ‸b } { return b }\nreturn 1 |> f", "in", "pipe"),
        ("return ‸len { in: [] }", "size", "declares"),
        (&format!("{IMPORT}return rates.‸table"), "hidden", "clash"),
    ] {
        let response = editor.response("rename", text, json!({ "newName": new }));
        assert!(
            response["error"]["message"].as_str().is_some_and(|message| message.contains(reason)),
            "{text}: {response}"
        );
    }
    assert_eq!(editor.at("prepareRename", "return ‸len { in: [] }"), Value::Null);
    assert_eq!(spelt(&editor.at("prepareRename", "let a‸b = 1")), "0:4-0:6");
}
