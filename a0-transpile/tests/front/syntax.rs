//! What source means, and where its mistakes are.

use crate::{errors, places};
use a0_transpile::__private::ast::StatementKind;
use a0_transpile::__private::{Source, list_expected_tokens, parse};

#[test]
fn operators_group_as_the_manual_says() {
    for (source, expected) in [
        ("1 - 2 - 3 * -4", "((1 Subtract 2) Subtract (3 Multiply (Negate 4)))"),
        ("a ?? b ?: c + 1 > 2", "((a Coalesce (b Coalesce (c Add 1))) Greater 2)"),
        ("a | b && c & d || e", "((a EagerOr ((b And c) EagerAnd d)) Or e)"),
        ("a ?? 1 !in b ?? c == d", "(((a Coalesce 1) NotIn (b Coalesce c)) Equal d)"),
        ("x in -1..=n + 1 && y", "((x in (Negate 1)..=(n Add 1)) And y)"),
        ("a ? b ? 1 : 2 : c ? 3 : ?d", "(a ? (b ? 1 : 2) : (c ? 3 : (Truthy d)))"),
        ("!f { x: 1 }.a.if", r#"(Not f{"x": 1}.a.if)"#),
        ("call ? 1 : r.call ? f {} : 2", "(call ? 1 : (r.call ? f{} : 2))"),
        ("call ? a.b {}", "(tool false a.b{})"),
        ("1 in -> out", r#"1; in -> ["out"]"#),
        ("do t {} - 1", "(tool true t{}); (Negate 1)"),
        ("input {} rules { a: 1 }", r#"input{}; rules{"a": 1}"#),
        ("if { else: 3, cond: 0, other: x, then: 2, cond: 1 }", "(if 1 2 3)"),
        (r#""\ud83d\ude00 \ud83d\u0041 \/""#, "\"😀 \u{fffd}A /\""),
        (
            "a / b |> f > c ?? d |> g.h { i: 1 }",
            r#"(((a Divide b) |> f{}) Greater ((c Coalesce d) |> g.h{"i": 1}))"#,
        ),
        ("a |> f in b |> filter", "((a |> f{}) In (b |> filter{}))"),
        ("-a.b[0]?.c.d", "(Negate (a.b[0]?.c.d))"),
        ("call?.if ? [1] : c?.[2]", "((call?.if) ? [1] : (c?[2]))"),
        ("f { k: x => a ? x : y => y |> g }", r#"f{"k": (["x"] => (a ? x : (["y"] => (y |> g{}))))}"#),
        ("let a=1return 2e3", "let a 1; return 2e3"),
    ] {
        assert_eq!(a0_laws::tree(source).as_deref(), Some(expected), "{source}");
    }
}

#[test]
fn a_bracket_is_an_index_unless_it_reads_as_a_statement() {
    for (source, statements) in [
        ("a\n[0]", 2),
        ("(a\n[0])", 1),
        ("let a = b[0] -> c", 0),
        ("a [0] -> b", 1),
        ("let a = b [0] c [1] -> d", 2),
        ("let a = b [0] + f {} !in c.if ? if (1) {} else {} : [2] -> d", 2),
        ("let a = b [0] !c -> d", 2),
        ("let a = b [0]\n[1] -> d", 2),
        ("f {} [0] -> a", 2),
        ("f {}.a [0] -> a", 1),
        ("a []", 2),
        ("a [1, 2]", 2),
        ("a [f { x: 1, y: do t {} }]", 1),
        ("a [c ? do t {} : 1]", 2),
        ("a [b.check]", 1),
        ("do t {} [0]", 2),
        ("a -> b [0]", 2),
        ("fn f {} {}[0]", 2),
        ("let a = b |> f [0] -> c", 2),
        ("let a = b |> f [0]", 0),
    ] {
        let found = parse(&Source::new(source)).map_or(0, |program| program.statements.len());
        assert_eq!(found, statements, "{source}");
    }
    assert_eq!(a0_laws::tree("let a = b [0] !c -> d").unwrap(), r#"let a b[0]; (Not c) -> ["d"]"#);
}

#[test]
fn portable_names_each_form_of_expression() {
    for (expression, column) in [
        ("a[0]", 9),
        ("a?.b", 9),
        ("{ [a]: 1 }", 10),
        ("[...a]", 9),
        ("$\"{a}\"", 8),
        ("r\"a\"", 8),
        ("map { in: a, fn: x => x }", 27),
        ("a |> len", 10),
        ("if (a) { return 1 } else if (a) { return 2 } else { return 3 }", 28),
        ("loop { in: a, as: \"x\", while: x => x } { return x }", 40),
        ("for { in: a, as: r\"x\" } { return x }", 25),
        ("match a[0] { ok { v } { return v } err { e } { return e } }", 15),
    ] {
        let expected = [format!("E_NOT_PORTABLE 2:{column}")];
        assert_eq!(
            places(&errors(format!("let a = 1\nreturn {expression}"), true)),
            expected,
            "{expression}"
        );
    }
}

#[test]
fn spans_count_characters_and_hold_a_chains_outer_parentheses() {
    for (source, site) in [
        ("return (1) + (2)", [1, 8, 1, 17]),
        ("return ((1 + 2))", [1, 10, 1, 15]),
        ("return (\"é😀\").a", [1, 8, 1, 16]),
        ("\u{feff}# a\r\n\treturn -(\r\n1)", [2, 9, 3, 3]),
    ] {
        let program = parse(&Source::new(source)).unwrap();
        let StatementKind::Return(value) = &program.statements[0].kind else { panic!("{source}") };
        assert_eq!(value.span.site(), site, "{source}");
    }
}

#[test]
fn one_run_reports_each_mistake_once() {
    let source = "let a = [1 2]\nfn f { x } {\n  let = 1\n  return x +\n}\nlet b = { c }\nreturn 1 < 2 < 3\n";
    assert_eq!(
        places(&errors(source, false)),
        ["E_PARSE 1:12", "E_PARSE 3:7", "E_PARSE 5:1", "E_PARSE 6:13", "E_PARSE 7:14"]
    );
    let source = "let a = 'x';\nlet b = \"two\nlines\"\nreturn 1_000";
    assert_eq!(places(&errors(source, false)), ["E_LEX 1:9", "E_LEX 1:12", "E_LEX 2:9", "E_LEX 4:8"]);
    let source = "fn f {} {\n  return try { return [1, \n";
    assert_eq!(places(&errors(source, false)), ["E_PARSE 2:26"]);
}

#[test]
fn a_parse_error_can_list_the_expected_tokens() {
    let mut found = errors("return [1 2]", false);
    list_expected_tokens(&mut found);
    assert_eq!(found[0].message(), "expected one of: `]`, `,`; but found: `2`");
}

#[test]
fn ordinary_encodings_are_read_and_others_are_named() {
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    assert!(errors(utf16("\u{feff}return \"é\"\r\n"), false).is_empty());
    assert!(errors(b"# caf\xe9\nreturn 1", false).is_empty());
    assert!(errors(utf16("return 1"), false)[0].message().contains("UTF-16"));
    let found = errors(b"return \"caf\xe9\"", false);
    assert_eq!(
        (found[0].message(), found[0].start_column(), found[0].end_column()),
        ("the byte 0xE9 is not valid UTF-8", 12, 13)
    );
}

#[test]
fn portable_names_each_extension_where_it_stands() {
    let source =
        "input { a }\nreturn [!a, ?a, a & a, a in 1..2, a ? 1e3 : 1.0e3, { \"k\": (a).b }, any { in: a.b }]";
    let expected = ["1:1", "2:9", "2:13", "2:19", "2:26", "2:37", "2:39", "2:54", "2:63", "2:68"];
    assert_eq!(places(&errors(source, true)), expected.map(|place| format!("E_NOT_PORTABLE {place}")));
    assert!(errors(source, false).is_empty());
}

#[test]
fn headers_are_checked_at_the_header_the_pair_or_the_value() {
    let source = "cap { db.get: true }\ntools { db.get: \"write\", fs.read: \"read\", \"a b\": \"read\" }\n\
                  rules { emptyIsFalsy: 1 }\nrules { lenientCompare: false }\ninput { a, a }\nreturn a";
    let expected = [
        "E_HEADER 2:17",
        "E_HEADER 2:26",
        "E_HEADER 2:43",
        "E_HEADER 3:23",
        "E_HEADER 4:1",
        "E_DUP_BINDING 5:12",
    ];
    assert_eq!(places(&errors(source, false)), expected);
}
