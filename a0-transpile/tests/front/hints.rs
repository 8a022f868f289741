//! Ordinary mistakes, each beside what the user is told.

use crate::errors;
use a0_transpile::__private::{Source, parse, pretty, warnings};

#[test]
fn mistakes_get_a_hint_that_names_the_fix() {
    let mut shown = String::new();
    for source in include_str!("mistakes.txt").lines() {
        let found = errors(source, false);
        assert!(!found.is_empty(), "{source}");
        shown.extend([source, "\n"]);
        for error in found {
            shown.extend([
                "    ",
                error.code(),
                ": ",
                error.message(),
                "\n        ",
                error.hint().unwrap(),
                "\n",
            ]);
        }
    }
    insta::assert_snapshot!(shown);
}

#[test]
fn warnings_show_what_is_probably_wrong() {
    let source = Source::new(
        "cap { fs.read: true, sh.exec: true }\ninput { xs, spare }\nfn idle { unread } { return 1 }\n\
         fn twice { n } { return n * 2 }\nlet _kept = call? fs.list { path: \".\", deep: true }\nlet first = xs [0] -> _list\n\
         return join { in: map { in: first, fn: \"twice\" }, seps: \",\" }",
    );
    insta::assert_snapshot!(pretty(&warnings(&parse(&source).unwrap()), "main.a0", &source, false));
}

#[test]
fn a_computed_callback_may_use_any_function() {
    let source = Source::new("input { name } fn f { x } { return x } return map { in: [], fn: name }");
    assert!(warnings(&parse(&source).unwrap()).is_empty());
}

#[test]
fn an_if_that_only_drops_its_value_is_no_early_return() {
    let codes = |branch: &str| {
        let source = format!("input {{ a }} if (a) {{ return {branch} }} else {{ return null }} return 2");
        warnings(&parse(&Source::new(source)).unwrap())
            .iter()
            .map(|warning| warning.code().to_owned())
            .collect::<Vec<_>>()
    };
    assert_eq!(codes("len { in: a }"), ["W_DISCARDED"]);
    assert_eq!(codes("check { that: a }"), [""; 0]);
}

#[test]
fn the_test_of_find_is_ignored_beside_a_key_and_otherwise_not_portable() {
    let found = warnings(&parse(&Source::new(r#"return find { in: [], key: "k", fn: "none" }"#)).unwrap());
    assert_eq!(crate::places(&found), ["W_UNKNOWN_ARG 1:33"]);
    let found = errors(r#"fn f { x } { return x } return find { in: [], fn: "f" }"#, true);
    assert_eq!(crate::places(&found), ["E_NOT_PORTABLE 1:47"]);
}

#[test]
fn a_test_or_key_that_is_no_lambda_is_pointed_out() {
    for value in
        [r#"loop { in: 1, times: 1, as: "n", while: true } { return n }"#, r#"unique { in: [], by: "id" }"#]
    {
        let found = warnings(&parse(&Source::new(format!("return {value}"))).unwrap());
        assert_eq!(
            found.iter().map(|each| (each.code(), each.hint().unwrap().contains("=>"))).collect::<Vec<_>>(),
            [("W_UNKNOWN_ARG", true)]
        );
    }
}

#[test]
fn a_bar_that_was_meant_as_a_pipe_gets_one_warning() {
    let found = warnings(
        &parse(&Source::new("input { xs } return xs | map { fn: x => x } | len { in: xs }")).unwrap(),
    );
    assert_eq!(crate::places(&found), ["W_MUST_FAIL 1:26"]);
    assert!(found[0].hint().unwrap().contains("`|>`"));
}

#[test]
fn an_argument_from_elsewhere_gets_the_way_to_do_it() {
    for (source, way) in [
        ("return [] |> sort { desc: true }", "`|> reverse`"),
        (r#"cap { http.get: true } return call? http.get { url: "u", query: {} }"#, "`do http.request"),
    ] {
        let found = warnings(&parse(&Source::new(source)).unwrap());
        assert!(found[0].hint().unwrap().contains(way), "{source}");
    }
}

#[test]
fn a_key_that_looks_like_a_path_is_pointed_out() {
    let found = |by: &str| {
        let source = Source::new(format!("input {{ xs }} return xs |> count_by {{ by: {by} }}"));
        crate::places(&warnings(&parse(&source).unwrap()))
    };
    assert_eq!(found(r#""user.plan""#), ["W_DOTTED_KEY 1:42"]);
    assert!(found(r#""plan""#).is_empty() && found(r#"x => x["user.plan"]"#).is_empty());
}
