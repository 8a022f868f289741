//! Completion, mostly in texts that do not parse.

use crate::client::{Editor, applied, items};
use serde_json::json;

fn labels(editor: &mut Editor, marked: &str) -> String {
    let offers = editor.at("completion", marked);
    items(&offers).map(|item| item["label"].as_str().unwrap()).collect::<Vec<_>>().join(" ")
}

#[test]
fn names_in_scope_come_first_and_the_library_follows() {
    let mut editor = Editor::ready();
    for (text, expected) in [
        ("let a = 1\nfn f { p } { let q = 1 return q }\nlet b = ‸\nlet c = 2", "f a"),
        ("let a = 1\nfn f { p } {\n  let q = [1] |> map { fn: x => ‸\n  return q\n}\nreturn a", "x p f a"),
        ("input { xs }\nreturn for { in: xs, as: \"x\" } { if (x > ‸", "x xs"),
        ("let a = 1\nreturn for { in: ‸", "a"),
        ("let a = 1\nreturn $\"😀 {‸", "a"),
        ("let a = 1 +\nlet b = { c: 1,\nlet d = (2\nreturn ‸", "d b a"),
        ("let a = 1\nfn f { p } { return p }\nreturn a |> ‸", "f"),
    ] {
        let found = labels(&mut editor, text);
        let first = a0_transpile::__private::builtins::functions().next().unwrap().name;
        assert!(
            found.starts_with(&format!("{expected} {first} ")) && found.contains(" str.split "),
            "{text}: {found}"
        );
    }
    assert!(labels(&mut editor, "inp‸").ends_with("import input export tools rules"));
    assert!(labels(&mut editor, "let a = 1\nret‸").ends_with("let return fn else catch"));
}

#[test]
fn each_place_has_its_own_offers() {
    let mut editor = Editor::ready();
    let import = "import \"./lib é/rates.a0\" as rates\n";
    for (text, expected) in [
        ("return regex.‸", "test capture find_all replace split"),
        ("return regex.replace { ‸", "in pattern to"),
        ("return \"\" |> regex.replace { to: { pattern: 1 }, ‸ }", "pattern"),
        ("fn f { a, b } { return a }\nreturn f { ‸ b: 1 }", "a"),
        ("return map {\n  ‸\n  fn: x => x\n}", "in"),
        ("return call? fs.‸", "read list exists"),
        ("tools { fs.mine: \"effect\" }\ndo fs.‸\nreturn 1", "mine read list exists write"),
        ("do fs.write { path: \"a\", ‸", "data format"),
        ("cap { fs.read: true, fs.‸ }", "write"),
        ("rules { ‸", "lenientCompare emptyIsFalsy recordTruthiness"),
        ("return loop { in: 0, ‸", "as times while"),
        ("export { a, ‸ }\nlet a = 1\nfn f { x } { return x }", "f"),
        (&format!("{import}return rates.‸"), "convert table"),
        (&format!("{import}return 1 |> rates.convert {{ ‸"), "to"),
        ("let ‸", ""),
        ("fn f { ‸", ""),
        ("return { ‸ }", ""),
        ("return \"a ‸\"", ""),
        ("# a ‸", ""),
        ("return 1‸", ""),
    ] {
        assert_eq!(labels(&mut editor, text), expected, "{text}");
    }
}

#[test]
fn fields_are_those_that_inference_knows() {
    let mut editor = Editor::ready();
    let orders = "let orders = [{ id: 1, buyer: { name: \"a\", \"no word\": 1 } }]\n";
    for (text, expected) in [
        ("return orders[0].‸", "id buyer"),
        ("let a = orders[0]?.buyer.na‸\nreturn a", "name"),
        ("let a = orders |> map { fn: o => o.‸\nreturn a", "id buyer"),
        ("let a = unheard {}\nlet b = nothing + 1\nfor { in: orders, as: \"o\" } { o.buyer.‸", "name"),
        ("let a = orders |> filter { fn: o => o.‸\nfn f { } { return 1 }", "id buyer"),
        ("fn f { o } {\n  return o.‸\n}\nreturn f { o: orders[0] }", "id buyer"),
        ("fn unused { x } {\n  let r = { sum: x }\n  return r.‸\n}", "sum"),
        ("let m = regex.capture { in: \"\", pattern: r\"(?<year>\\d+)\" }\nreturn m?.‸", "year"),
        ("let r = { a: 1, b: 2 }\nlet v = r[orders[0].buyer.name]\nreturn r.‸", "a b"),
        ("let any = parse.json { in: \"\" }\nreturn any.‸", ""),
    ] {
        assert_eq!(labels(&mut editor, &format!("{orders}{text}")), expected, "{text}");
    }
    assert_eq!(labels(&mut editor, "import \"./lib é/rates.a0\" as rates\nreturn rates.table.‸"), "EUR");
}

#[test]
fn an_offer_replaces_the_word_so_far() {
    let mut editor = Editor::ready();
    for (text, expected) in [
        ("return [\"😀\", regex.te‸]", "return [\"😀\", regex.test]"),
        ("return len { i‸ }", "return len { in:  }"),
        ("return len { i‸: [] }", "return len { in: [] }"),
        ("cap { sh.‸ }", "cap { sh.exec: true }"),
    ] {
        assert_eq!(applied(text, &json!([editor.at("completion", text)[0]["textEdit"]])), expected);
    }
}
