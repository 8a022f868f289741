//! Hovers, the outline, formatting and semantic tokens.

use crate::client::{Editor, applied, items};
use a0_tests::assert_has;
use serde_json::{Value, json};

fn hover(editor: &mut Editor, marked: &str) -> String {
    editor.at("hover", marked)["contents"]["value"].as_str().unwrap_or_default().to_owned()
}

#[test]
fn a_hover_describes_functions_and_tools() {
    let mut editor = Editor::ready();
    let summary = a0_transpile::__private::builtins::function("regex.test").unwrap().summary;
    assert_has(
        &hover(&mut editor, "return re‸gex.test {"),
        &["regex.test { in: string, pattern: string }", summary],
    );
    assert_has(&hover(&mut editor, "return regex.test { ‸in: 1 }"), &["in: string"]);
    assert_has(
        &hover(&mut editor, "return call? fs.‸list {}"),
        &["call? fs.list { path }", "cap { fs.read: true }"],
    );
    let imported = hover(&mut editor, "import \"./lib é/rates.a0\" as r\nreturn r.‸convert {}");
    assert_eq!(imported, "```a0\nfn convert { amount, to }\n```\n\nChanges money.");
    assert_eq!(editor.at("hover", "return ‸1"), Value::Null);
}

#[test]
fn a_hover_gives_the_inferred_type() {
    let mut editor = Editor::ready();
    for (text, expected) in [
        ("let ‸a = str.split { in: \"\", sep: \",\" }\nreturn 1", "a: [string]"),
        ("let a = { b: [1], c: true }\nreturn ‸a", "a: { b: [number], c: boolean }"),
        ("let a = { b: { c: \"\" } }\nreturn a.‸b.c", "b: { c: string }"),
        ("input { x }\nlet ‸a = x ? 1 : null\nlet b = (", "a: number | null"),
        ("1 -> ‸a.b\nreturn 1", "a: { b: number }"),
        ("input { x }\nreturn ‸x", "x: any"),
        ("input { x }\nlet y = x - 1\nreturn [y, ‸x]", "x: number"),
        ("fn f { ‸p } { return p }\nreturn [f { p: 1 }, f { p: \"\" }]", "p: number | string"),
        ("return range { from: 0, to: 3 } |> map { fn: ‸n => n }", "n: number"),
        ("export { f }\nfn f { p } {\n  let ‸q = p > 1\n  return q\n}", "q: boolean"),
        ("import \"./lib é/rates.a0\" as r\nreturn r.‸table", "table: { EUR: number }"),
        ("import \"./none.a0\" as r\nlet b = r.f {}\nlet ‸a = [b == 1]", "a: [boolean]"),
    ] {
        assert_eq!(hover(&mut editor, text), format!("```a0\n{expected}\n```"), "{text}");
    }
}

#[test]
fn the_outline_survives_an_open_function() {
    fn names(symbols: &Value) -> String {
        let one = |symbol: &Value| {
            let inner = symbol.get("children").map(|children| format!("({})", names(children)));
            format!("{}{}", symbol["name"].as_str().unwrap(), inner.unwrap_or_default())
        };
        items(symbols).map(one).collect::<Vec<_>>().join(" ")
    }
    let text = "import \"./m.a0\" as m\ninput { x }\nlet a = \n1 -> b\nlet\nfn f { p } { let q = p. \n }\nfn g { } { let r = [";
    assert_eq!(names(&Editor::ready().at("documentSymbol", text)), "m x a f(q) g(r)");
}

#[test]
fn formatting_keeps_line_ends_and_leaves_bad_syntax() {
    let mut editor = Editor::ready();
    for (text, expected) in [
        ("let a = 1\nlet b=\"😀\"\nreturn  a", "let a = 1\nlet b = \"😀\"\nreturn a\n"),
        ("# é\r\nreturn  1\r\n", "# é\r\nreturn 1\r\n"),
    ] {
        assert_eq!(applied(text, &editor.at("formatting", text)), expected);
    }
    assert_eq!(editor.at("formatting", "return 1\n"), json!([]));
    assert_eq!(editor.at("formatting", "return ("), Value::Null);
}

#[test]
fn semantic_tokens_tell_what_a_name_is() {
    let mut editor = Editor::start();
    let started = editor.ask("initialize", json!({ "capabilities": {} }));
    let legend = &started["result"]["capabilities"]["semanticTokensProvider"]["legend"]["tokenTypes"];
    let text =
        "input { x } # é\nfn f { p } { return r\"😀\nb\" + p.if }\nreturn str.trim { in: f { p: x }, 1";
    let data: Vec<usize> =
        serde_json::from_value(editor.at("semanticTokens/full", text)["data"].take()).unwrap();
    let (mut line, mut start, mut found) = (0, 0, Vec::new());
    for token in data.chunks(5) {
        (line, start) = (line + token[0], token[1] + if token[0] == 0 { start } else { 0 });
        let units: Vec<u16> = text.lines().nth(line).unwrap().encode_utf16().collect();
        let word = String::from_utf16(&units[start..start + token[2]]).unwrap();
        found.push(format!("{word}={}", legend[token[3]].as_str().unwrap()));
    }
    let expected = "input=keyword x=variable # é=comment fn=keyword f=function p=parameter return=keyword r\"😀=string \
        b\"=string +=operator p=parameter if=property return=keyword str.trim=function in=parameter f=function p=parameter x=variable";
    assert_eq!(found.join(" "), expected);
}
