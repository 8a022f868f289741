//! The formatter keeps the tree and every comment, and is stable.

use crate::cases;
use a0_laws::formatting as assert_laws;
use a0_transpile::__private::{Source, format_source};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

fn format(source: &str) -> String {
    format_source(&Source::new(source)).unwrap_or_else(|errors| panic!("{source}\n{errors:?}"))
}

/// The source with a numbered comment in place of every `step`th space.
fn commented(source: &str, step: usize) -> String {
    let pieces = source.split(' ').enumerate();
    pieces
        .flat_map(|(index, piece)| {
            [piece.to_owned(), if index % step == 0 { format!(" # c{index}\n") } else { " ".to_owned() }]
        })
        .collect()
}

#[test]
fn the_laws_hold_for_every_conformance_program() {
    for case in cases::all() {
        assert_laws(&case.source);
        assert_laws(&commented(&case.source, 3));
        if case.strings("args") == ["fmt", "main.a0"] {
            assert_eq!(Some(format(&case.source).as_str()), case.fields["stdout"].as_str(), "{}", case.name);
        }
    }
}

#[test]
fn comments_and_blank_lines_stay_with_their_lines() {
    let source = "\n# head\r\n\r\n\r\ncap{fs.read:true} # why\n# first\nlet a=[1, # one\n2]\n\n\nlet b=a+ # inside\n1\n\
                  return match a{ # opening\nerr{e}{return e} # failed\n# fine\nok{v}{\n\nreturn v\n# last\n\n}}\n\n# tail  ";
    let expected = "# head\n\ncap { fs.read: true } # why\n\n# first\nlet a = [\n  1, # one\n  2\n]\n\n# inside\nlet b = a + 1\n\
                    return match a { # opening\n  # fine\n  ok { v } {\n    return v\n    # last\n  }\n  err { e } {\n    \
                    return e\n  } # failed\n}\n\n# tail\n";
    assert_eq!(format(source), expected);
    assert_eq!(format_source(&Source::decode(b"# caf\xe9")).unwrap(), "# café\n");
}

#[test]
fn a_pipe_breaks_past_72_characters_or_for_a_comment() {
    let pipe = |width: usize| format!("return {} |> f |> g {{ a: 1 }}\n", "x".repeat(width - 19));
    assert_eq!(format(&pipe(72)), pipe(72));
    assert_eq!(format(&pipe(73)), pipe(73).replace(" |>", "\n  |>"));
    let commented = "fn f {} {\n  return xs # all\n    # why\n    |> a # first\n    |> b {\n      k: 1 # one\n    } # last\n}\n";
    assert_eq!(format(&commented.replace("  ", "")), commented);
}

#[test]
fn strings_keep_their_spelling_and_their_lines() {
    let source = "fn f {} {\r\nreturn [r#\"a\r\n\r\n\r\n b \"#,$\"{ x+1 }{y[\\\"k\\\"]}\"]}";
    assert_eq!(
        format(source),
        "fn f {} {\n  return [\n    r#\"a\n\n\n b \"#,\n    $\"{ x+1 }{y[\\\"k\\\"]}\"\n  ]\n}\n"
    );
}

#[test]
fn parentheses_that_carry_meaning_stay() {
    for source in [
        "let a = b\n({ c: 1 }) -> d\n",
        "let a = 1\n{ c: 1 } -> d\n",
        "let a = 1\n(-a) -> d\n",
        "(input { a: 1 })\n",
        "return [-(9007199254740993), -9007199254740993]\n",
        "return [c ? (?x) : y, ?(?x), call ? (f {}) : 1, (a ?? b) ?: c]\n",
        "fn f { in } {\n  return 0 in (-1)..1\n}\n",
        "return (filter { in: a, by: \"b\" }).c + (1 < 2) + ((1 < 2) == true)\n",
        "return [(a?.b).c, (a |> f).b, (a |> f) ?? b, a ?? (b |> f)]\n",
        "return [(a in b) |> f, (-a)[0], (x => x) |> f]\n",
        "let a = b |> f\n({ c: 1 }) -> d\n[1] -> e\n",
        "return if { cond: 0, cond: 1, then: 2, \"else\": 3, other: 4 }\n",
    ] {
        assert_eq!(format(source), source);
    }
    assert_eq!(
        format("return 0 in (-1)..1 && -(5) ! in (a ? ? (b ? : c))"),
        "return 0 in -1..1 && -5 !in a ?? b ?: c\n"
    );
}

fn expression() -> impl Strategy<Value = String> {
    let leaf = prop::sample::select(vec![
        "1",
        "a",
        "in",
        "call",
        "a.call",
        "\"#\"",
        "null",
        "r\"x\n\ny\"",
        "$\"{a[0]}#\"",
        "{ }",
        "f { }",
        "filter { }",
    ]);
    let shapes = [
        "A + B",
        "A - B",
        "A * B",
        "A < B",
        "A ?? B",
        "A && B",
        "A | B",
        "A in B",
        "A !in B",
        "A in B .. A",
        "- A",
        "! A",
        "? A",
        "A ? B : A",
        "A .x",
        "[ A , B ]",
        "[ ... A , B ]",
        "A[ B ]",
        "A ?. x",
        "A ?. [ B ] .y",
        "{ [ A ] : B }",
        "A |> f",
        "A |> filter { fn: x => B } |> a.long.name.that.soon.fills.a.line { }",
        "( in , q ) => A",
        "if ( A ) { B } else if ( B ) { } else { A }",
        "loop { while: x => A , as: \"x\" , in: B } { }",
        "{ k: A , ... B }",
        "if { else: A , cond: B , then: 1 }",
        "do t { k: A }",
        "for { as: \"in\" , in: A } { B \n\n return A }",
        "match A { err { e } { B } ok { v } { } }",
        "try { A -> x B } catch { e } { fn g { p , q } { A } }",
    ];
    leaf.prop_map(str::to_owned).prop_recursive(4, 24, 2, move |inner| {
        let operand = (inner, prop::bool::weighted(0.7))
            .prop_map(|(text, wrap)| if wrap { format!("( {text} )") } else { text });
        (prop::sample::select(shapes.to_vec()), operand.clone(), operand)
            .prop_map(|(shape, left, right)| shape.replace('A', &left).replace('B', &right))
    })
}

proptest! {
    #![proptest_config(Config { cases: 600, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Config::default() })]

    #[test]
    fn the_laws_hold_for_generated_programs(parts in prop::collection::vec(expression(), 1..4), step in 1..9_usize) {
        let source = format!("( {} )", parts.join(" ) ( "));
        assert_laws(&source);
        assert_laws(&commented(&source, step));
    }
}
