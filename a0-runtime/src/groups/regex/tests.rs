//! A deadline ends any search, and changes no result.

use super::{Pattern, Replacement, regex_capture, regex_find_all, regex_replace, regex_split, regex_test};
use crate::__private::notation::{Prepare, Prepared};
use crate::__private::patterns;
use crate::__private::support::pace::{with_time_left, with_time_up};
use crate::__private::support::{Code, Result, Value};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};
use regex_automata::meta::Regex;
use std::ops::Deref;
use std::rc::Rc;

impl<T: Prepare> Prepared<T> for &Rc<T> {
    fn prepared(self, _: &str) -> Result<impl Deref<Target = T>> {
        Ok(&**self)
    }
}

fn prepared<T: Prepare>(argument: &str) -> Rc<T> {
    Rc::new(T::prepare("regex", &argument.into()).unwrap())
}

/// A pattern whose meta engine gets only the searches of fewer than `short` bytes.
fn limited(source: &str, short: usize) -> Rc<Pattern> {
    let mut pattern = Pattern::prepare("regex", &source.into()).unwrap();
    pattern.short = pattern.short.min(short);
    Rc::new(pattern)
}

/// What each function gives. The last replacement inserts every group.
fn outcomes(text: &str, pattern: &Rc<Pattern>) -> [std::result::Result<Value, Code>; 6] {
    let text = &Value::from(text);
    let groups: Vec<String> = (0..=pattern.groups().len()).map(|group| format!("<${group}>")).collect();
    [
        regex_test(text, pattern).map(Value::from),
        regex_capture(text, pattern),
        regex_find_all(text, pattern),
        regex_split(text, pattern),
        regex_replace(text, pattern, &prepared::<Replacement>("<$0>")),
        regex_replace(text, pattern, &prepared::<Replacement>(&groups.concat())),
    ]
    .map(|outcome| outcome.map_err(|error| error.code()))
}

fn assert_agrees(text: &str, source: &str, short: usize) {
    let expected = outcomes(text, &prepared(source));
    let pieces: Value = Regex::new(source).unwrap().split(text).map(|piece| &text[piece]).collect();
    assert_eq!(expected[3], Ok(pieces), "{source:?} in {text:?}");
    with_time_left(|| {
        assert_eq!(outcomes(text, &limited(source, short)), expected, "{source:?} in {text:?}");
    });
}

fn classes() -> impl Strategy<Value = String> {
    let items =
        ["a", "K", "é", "a-k", r"\d", r"\s", "[:upper:]", "[:^alpha:]", r"\p{Zl}", r"\p{Lt}", r"\p{No such}"];
    select(items.to_vec()).prop_map(String::from).prop_recursive(3, 6, 2, |inner| {
        (select(vec!["", "^"]), inner.clone(), select(vec!["", "", "&&", "--", "~~"]), inner)
            .prop_map(|(not, left, operator, right)| format!("[{not}{left}{operator}{right}]"))
    })
}

fn patterns(leaves: impl Strategy<Value = String> + 'static) -> impl Strategy<Value = String> {
    let openings = vec!["(", "(", "(", "(?:", "(?i:", "(?U:", "(?m:", "(?s:", "(?mR:"];
    let signs = vec!["*", "+", "?", "*?", "+?", "??", "{2}", "{0}", "{1,2}", "{2,}?"];
    leaves.prop_recursive(4, 12, 3, move |inner| {
        prop_oneof![
            3 => prop::collection::vec(inner.clone(), 2..4).prop_map(|parts| parts.concat()),
            1 => prop::collection::vec(inner.clone(), 2..4).prop_map(|parts| parts.join("|")),
            2 => (select(openings.clone()), inner.clone()).prop_map(|(opening, part)| format!("{opening}{part})")),
            2 => (inner, select(signs.clone())).prop_map(|(part, sign)| format!("(?:{part}){sign}")),
        ]
    })
}

fn leaves() -> impl Strategy<Value = String> {
    let characters = vec!["a", "a", "b", "ab", "é", "☃", " ", ".", "[ab]", "[^a]", r"\s", "(?-u:\\w)", ""];
    let looks = vec!["^", "$", "(?m:^)", "(?m:$)", r"\b", r"\B", r"(?-u:\b)", r"(?-u:\B)", r"\b{end-half}"];
    prop_oneof![3 => select(characters), 1 => select(looks)].prop_map(String::from)
}

fn texts() -> impl Strategy<Value = String> {
    let pieces = select(vec!["a", "a", "a", "b", "b", "ab", "A", " ", "\n", "\r\n", "é", "☃"]);
    prop::collection::vec(pieces, 0..12).prop_map(|pieces| pieces.concat())
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn a_paced_search_finds_what_the_meta_engine_does(
        source in patterns(leaves()),
        texts in prop::collection::vec(texts(), 3),
    ) {
        for (text, short) in texts.iter().zip([0, 0, 5]) {
            assert_agrees(text, &source, short);
        }
    }

    #[test]
    fn a_pattern_means_the_same_under_a_deadline(
        source in patterns(prop_oneof![
            leaves(),
            classes(),
            select(vec!["(?i)", "(?-i)", "(?-u)", "(?U)", "(?x) ", "(?<name>a)", "("]).prop_map(String::from),
        ]),
    ) {
        let read = || patterns::read(&source).map(|syntax| syntax.tree).map_err(|mistake| (mistake.at, mistake.problem));
        prop_assert_eq!(with_time_left(read), read());
    }
}

#[test]
fn long_texts_give_the_same_under_a_deadline() {
    // The first literal lies across the end of a prefilter's window.
    let text = format!("{}needle=1 {} é needle=22 nettle=3", "n".repeat(16_381), "ab ".repeat(9000));
    let classes: Vec<String> =
        ('a'..).take(80).map(|letter| format!("[=\\x{{{:x}}}]", letter as u32)).collect();
    let branches = format!("(?:{}|22)\\d", classes.join("|"));
    for source in [r"(needle|nettle)=(\d+)", r"\bne(\w+)", r"(\d)$", r"^(n+)(.*) é", "absent", &branches] {
        assert_agrees(&text, source, 100);
    }
}

#[test]
fn a_spent_time_budget_stops_every_function() {
    let (long, accented) = ("ab".repeat(500_000), "é".repeat(500_000));
    let cases = [
        (&*long, "a[ab]{5000}[^ab]"),
        (&long[..6000], "a[ab]{5000}[^ab]"),
        (&long, "[^ab][ab]+$"),
        (&long, "absent"),
        (&accented, r"é[éa]{50}\bx"),
    ];
    for (text, source) in cases {
        let pattern = prepared::<Pattern>(source);
        // Building the automata looks at the clock too, which must not pass for the search doing so.
        with_time_left(|| regex_test(&"x".repeat(pattern.short).into(), &pattern)).unwrap();
        assert!(
            with_time_up(|| outcomes(text, &pattern)).iter().all(|outcome| *outcome == Err(Code::Budget))
        );
    }
}

#[test]
fn a_spent_time_budget_stops_the_search_for_groups() {
    let (text, pattern) = (Value::from("a".repeat(2000)), limited("(a*)", 0));
    with_time_left(|| regex_test(&text, &pattern)).unwrap();
    // The DFAs are done with this text before the first look at the clock.
    assert!(with_time_up(|| regex_find_all(&text, &pattern)).is_ok());
    assert_eq!(with_time_up(|| regex_capture(&text, &pattern)).unwrap_err().code(), Code::Budget);
}

#[test]
fn a_spent_time_budget_stops_matches_that_each_read_far_ahead() {
    let text = Value::from("A".repeat(300));
    for short in [0, usize::MAX] {
        let pattern = limited(".*[^A-Z]|[A-Z]", short);
        with_time_left(|| regex_test(&text, &pattern)).unwrap();
        assert_eq!(with_time_up(|| regex_find_all(&text, &pattern)).unwrap_err().code(), Code::Budget);
    }
}

#[test]
fn a_spent_time_budget_stops_the_reading_of_a_pattern() {
    let source = format!("(?i){}", r"[\S]".repeat(1000));
    assert!(with_time_up(|| patterns::read(&source)).is_err());
    assert_eq!(
        with_time_up(|| regex_test(&"".into(), &Value::from(source))).unwrap_err().code(),
        Code::Budget
    );
}

#[test]
fn stacked_repetitions_count_towards_the_largest_pattern() {
    assert!(patterns::read("(?:a+){400000}").is_ok());
    assert!(patterns::read(&format!("(?:a{}){{400000}}", "+".repeat(200))).is_err());
}
