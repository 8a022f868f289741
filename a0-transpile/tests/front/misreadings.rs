//! Literals that a function or tool would take for something else.

use a0_transpile::__private::{Source, parse, warnings};

/// The hints of the `W_UNKNOWN_ARG` and `W_DOTTED_KEY` warnings for an expression.
fn hints(call: &str) -> Vec<String> {
    let source =
        format!("cap {{ fs.read: true, fs.write: true, env.get: true }} input {{ x }} return {call}");
    let found = warnings(&parse(&Source::new(source)).unwrap()).into_iter();
    let found = found.filter(|warning| ["W_UNKNOWN_ARG", "W_DOTTED_KEY"].contains(&warning.code()));
    found.map(|warning| warning.hint().unwrap().to_owned()).collect()
}

/// In `call`, `@` stands for the literal.
#[track_caller]
fn assert_hints(call: &str, misread: &[(&str, &str)], meant: &[&str]) {
    let of = |literal: &str| hints(&call.replace('@', &a0_runtime::Value::from(literal).to_string()));
    for (literal, way) in misread {
        let found = of(literal);
        assert!(found.len() == 1 && found[0].contains(way), "{literal}: {found:?}");
    }
    for literal in meant {
        assert_eq!(of(literal), [""; 0], "{literal}");
    }
}

#[test]
fn formats_and_encodings_of_files() {
    assert_hints(
        r#"do fs.write { path: "out", data: x, format: @ }"#,
        &[
            ("csv", "to_csv"),
            ("TSV", r#"sep: "\t""#),
            ("yml", r#""json""#),
            ("JSON", r#""json""#),
            ("xml", "text"),
        ],
        &["json", "text", "raw"],
    );
    assert_hints(
        r#"call? fs.read { path: "in", encoding: @ }"#,
        &[
            ("latin-1", r#"encoding: "latin1""#),
            ("utf-8-sig", r#"encoding: "utf-8""#),
            ("utf_16_be", r#"encoding: "utf-16be""#),
            ("ISO_8859_15", r#"encoding: "iso-8859-15""#),
            ("cp932", r#"encoding: "shift_jis""#),
            ("hex", "base64"),
        ],
        &["utf8", "UTF-8", "utf16le", "latin1", "cp1252", "Shift_JIS", "base64"],
    );
}

#[test]
fn what_a_shell_would_expand() {
    assert_hints("call? fs.exists { path: @ }", &[("~/a", "HOME"), ("$HOME/a", "HOME")], &["~a", "a/~/b"]);
    assert_hints("call? env.get { name: @ }", &[("$KEY", r#""KEY""#), ("${KEY}", r#""KEY""#)], &["KEY"]);
}

#[test]
fn paths_in_other_notations() {
    for call in ["get { in: x, path: @ }", "x |> put { path: @, value: 1 }"] {
        assert_hints(
            call,
            &[
                ("c[-1].i", "[-1]"),
                ("c.-2", "[-1]"),
                ("c[*].i", "map"),
                ("c[].i", "map"),
                ("c.*.i", "map"),
                ("c[1:3]", "slice"),
                ("c[?(@.i > 1)]", "filter"),
                ("c['i']", "only digits"),
                ("$.c", "`$`"),
                ("c?.i", "`?`"),
                ("/c/0", "JSON Pointer"),
            ],
            &["c[0].i", "c.0", "[1][2]", "*", "-1", "/cart", "a.$ref", "content-type", "a b", "é[0]", ""],
        );
    }
}

#[test]
fn keys_that_are_more_than_a_name() {
    assert_hints(
        "x |> sort { by: @ }",
        &[("-n", "reverse"), ("n desc", "reverse"), ("a.b", "x.a.b")],
        &["n", "a-b"],
    );
    for call in ["x |> pluck { key: @ }", "x |> filter { by: @ }", "x |> find { key: @, value: 1 }"] {
        assert_hints(call, &[("a.b", "x.a.b")], &["a"]);
    }
}

#[test]
fn patterns_and_replacements() {
    assert_hints(
        r#"x |> regex.replace { pattern: "(?<a>.)(.)", to: @ }"#,
        &[(r"\1", "`$1`"), (r"é\2é", "`$2`"), (r"\g<a>", "`${a}`")],
        &["$1", r"C:\temp", r"\7", "\\"],
    );
    assert_hints(
        "x |> regex.test { pattern: @ }",
        &[("/a/i", "slashes"), ("\u{8}a", "raw")],
        &["/api/", r"\ba"],
    );
    assert_hints(
        "x |> str.split { sep: @ }",
        &[(r"\s+", "regex.split"), ("[^a-z]", "regex.split")],
        &[r"C:\d", "[]"],
    );
}

#[test]
fn time_formats_of_other_languages() {
    for call in ["x |> time.format { format: @ }", "x |> time.parse { format: @ }"] {
        assert_hints(
            call,
            &[
                ("YYYY-MM-DD", r#""%Y-%m-%d""#),
                ("yyyy-MM-ddTHH:mm:ss.SSSZ", r#""%Y-%m-%dT%H:%M:%S.%3fZ""#),
                ("D MMM YYYY at h:mm A", r#""%-d %b %Y at %-I:%M %p""#),
                ("dd/mm/yyyy", r#""%d/%m/%Y""#),
                ("%Y-MM", r#""%Y-%m""#),
                ("2006-01-02 15:04", r#""%Y-%m-%d %H:%M""#),
                ("iso", "RFC 3339"),
                ("%Y-%M-%d %H:%m", r#""%Y-%m-%d %H:%M""#),
            ],
            &["%Y-%m-%dT%H:%M:%SZ", "%Hh%Mm%Ss", "Add a day to %F", "%Y年%m月", "%H.%M.%S", "%s"],
        );
    }
}

#[test]
fn a_function_of_the_program_means_what_it_likes() {
    let source = r#"fn shown { format } { return format } return shown { format: "YYYY" }"#;
    assert!(warnings(&parse(&Source::new(source)).unwrap()).is_empty());
}
