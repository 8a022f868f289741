//! The renderer, and the decoding of source.

use a0_runtime::__private::Site;
use a0_runtime::__private::encoding::decode_lenient;
use a0_runtime::__private::report::{Report, Severity};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn report(site: Site) -> Report<'static> {
    Report { code: "E_TYPE", message: "wrong", span: Some(("a.a0", site)), ..Report::default() }
}

/// The source lines and their marks.
fn excerpt(source: &str, site: Site) -> Vec<String> {
    report(site).pretty(source, false).lines().skip(3).map(String::from).collect()
}

#[test]
fn a_report_has_two_forms() {
    let report = Report { severity: Severity::Warning, hint: Some("fix it"), ..report([2, 8, 2, 13]) };
    assert_eq!(
        report.pretty("# one\r\nreturn 1 / 0\r\n", false),
        "warning[E_TYPE]: wrong\n --> a.a0:2:8\n  |\n2 | return 1 / 0\n  |        ^^^^^\n  = hint: fix it\n"
    );
    assert_eq!(
        report.to_value().to_string(),
        r#"{"code":"E_TYPE","message":"wrong","span":{"file":"a.a0","startLine":2,"startCol":8,"endLine":2,"endCol":13},"hint":"fix it"}"#
    );
}

#[test]
fn marks_stand_under_their_characters() {
    assert_eq!(excerpt("\t日本 語e\u{301}", [1, 5, 1, 8]), ["1 |     日本 語e\u{301}", "  |          ^^^"]);
    assert_eq!(excerpt("a\x1b\u{202e}b", [1, 4, 1, 5]), ["1 | a␛\u{fffd}b", "  |    ^"]);
    assert_eq!(excerpt("let\n", [2, 1, 2, 1]), ["2 |", "  | ^"]);
}

#[test]
fn long_spans_and_lines_are_cut() {
    assert_eq!(
        excerpt("x [\n  1,\n  2,\n  3,\n] y", [1, 3, 5, 2]),
        ["1 | x [", "  |   ^", "2 |   1,", "  |   ^^", "...", "5 | ] y", "  | ^"]
    );
    let line = format!("{0}!{0}", "a".repeat(100_000));
    assert_eq!(
        excerpt(&line, [1, 100_001, 1, 100_002]),
        [format!("1 | ...{}!{}...", "a".repeat(40), "a".repeat(79)), format!("  | {}^", " ".repeat(43))]
    );
}

#[test]
fn stray_bytes_are_told_from_replacement_characters() {
    let decoded = decode_lenient(b"\xef\xbb\xbf\xef\xbf\xbd\xe9\x80.").unwrap();
    assert_eq!((&*decoded.text, decoded.strays), ("\u{fffd}\u{fffd}\u{fffd}.", vec![3, 6]));
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn no_source_or_span_upsets_a_terminal(source in "[\\x00-\\x7f\n日\u{9b}]{0,300}", site in [0_u32..9, 0..200, 0..9, 0..200]) {
        let text = Report { message: &source, ..report(site) }.pretty(&source, false);
        prop_assert!(text.chars().all(|character| character == '\n' || !character.is_control()));
    }
}
