//! What the conformance cases cannot see: memory that is reused, limits, time and depth.

use super::*;
use crate::context::pace::with_time_up;
use crate::error::{Code, Result};
use crate::intrinsics::{lists, same, value_at};
use crate::value::{List, Value};

fn json(text: &str) -> Value {
    text.parse().unwrap()
}

fn code<T>(outcome: Result<T>) -> Option<Code> {
    outcome.err().map(|error| error.code())
}

#[test]
fn paths_are_cut_at_dots_and_bracketed_digits() {
    use PathPiece::{Index, Key};
    let pieces: Vec<_> = path_pieces(".a[1]x..07[-1][]b[2[03].99999999999999999999999.1é").collect();
    assert_eq!(
        pieces,
        [Key("a"), Index(1), Key("x"), Key("07[-1][]b[2"), Index(3), Index(usize::MAX), Key("1é")]
    );
}

#[test]
fn templates_are_cut_at_keys() {
    use TemplatePiece::{Key, Text};
    let pieces: Vec<_> = template_pieces("{a}{b}é{}{{c}}{d").collect();
    assert_eq!(pieces, [Key("a"), Key("b"), Text("é{}"), Key("{c"), Text("}{d")]);
}

#[test]
fn take_moves_only_out_of_unshared_levels() {
    let mut document = json(r#"{"a":[[1]],"b":[2]}"#);
    let copy = document.clone();
    assert_eq!(take(&mut document, &"a[0]".into()).unwrap(), json("[1]"));
    assert_eq!(take(&mut document, &"b".into()).unwrap(), json("[2]"));
    assert_eq!(document, json(r#"{"a":[[1]],"b":[2]}"#));
    drop(copy);
    assert_eq!(take(&mut document, &"a[0]".into()).unwrap(), json("[1]"));
    assert_eq!(take(&mut document, &"b".into()).unwrap(), json("[2]"));
    assert_eq!(take(&mut document, &"a[5].x".into()).unwrap(), Value::NULL);
    assert_eq!(document, json(r#"{"a":[null],"b":null}"#));
}

#[test]
fn updates_of_unshared_values_seldom_move_them() {
    let updates: [fn(Value, usize) -> Result<Value>; 7] = [
        |all, round| append(all, round.into()),
        |all, round| concat(all, &[round].into()),
        |all, round| flat([all, [round].into()].into()),
        |all, round| put(all, &format!("[{round}]").into(), round.into()),
        |all, round| put(all, &format!("key{round}").into(), round.into()),
        |all, _| patch(all, &json(r#"[{"op":"add","path":"/-"}]"#)),
        |all, round| {
            let all = if round == 0 { json("{}") } else { all };
            merge(all, &Value::from_iter([(round.to_string(), round)]))
        },
    ];
    for (number, update) in updates.into_iter().enumerate() {
        let (mut all, mut moves) = (json("[]"), 0);
        for round in 0..2000 {
            let before = children(&all).as_ptr();
            all = update(all, round).unwrap();
            moves += usize::from(before != children(&all).as_ptr());
        }
        assert_eq!(children(&all).len(), 2000);
        assert!(moves < 30, "update {number} moved {moves} times");
    }
}

#[test]
fn sorting_is_stable_across_batches() {
    let zero = |number: u32| if number.is_multiple_of(2) { 0.0 } else { -0.0 };
    let number =
        |number: u32| if number.is_multiple_of(3) { zero(number) } else { f64::from(number % 7) - 3.5 };
    let mut expected: Vec<f64> = (0..530_000).map(number).collect();
    let sorted = sort(expected.as_slice().into(), &Value::NULL, [1; 4]).unwrap();
    expected.sort_by(|left, right| left.partial_cmp(right).unwrap());
    let bits = sorted.as_list().unwrap().iter().map(|item| item.as_f64().unwrap().to_bits());
    assert!(bits.eq(expected.into_iter().map(f64::to_bits)));
}

#[test]
fn limits_are_met_before_allocating() {
    let (text, row) = (Value::from("x".repeat(1 << 16)), range(&0.into(), &20_000.into()).unwrap());
    assert_eq!(code(range(&0.into(), &100_000_001.into())), Some(Code::Limit));
    assert_eq!(range_bounds(&1.into(), &100_000_001.into()).unwrap().1, 100_000_000);
    assert_eq!(code(put(Value::NULL, &"[100000000]".into(), 1.into())), Some(Code::Limit));
    assert_eq!(code(put(Value::NULL, &"a.99999999999999999999999".into(), 1.into())), Some(Code::Limit));
    assert_eq!(code(flat(vec![row.clone(); 5001].into())), Some(Code::Limit));
    assert_eq!(code(join(&row, &text)), Some(Code::Limit));
    assert_eq!(code(str_replace(&text, &"x".into(), &text)), Some(Code::Limit));
}

#[test]
fn a_spent_time_budget_stops_long_calls() {
    let huge = (0..60).fold(json("[]"), |inner, _| Value::from([inner.clone(), inner]));
    let (long, text) = (range(&0.into(), &100_000.into()).unwrap(), Value::from("{a}".repeat(100_000)));
    let outcomes = with_time_up(|| {
        [
            step_distinct(huge.clone()),
            sort(huge.clone(), &Value::NULL, [1; 4]),
            str_concat(&huge),
            range(&0.into(), &1_000_000.into()),
            concat(long.clone(), &long),
            math_max(&long),
            pluck(&long, &text),
            step_find(&long, &text, &text),
            str_split(&text, &"a".into()),
            str_replace(&text, &"a".into(), &"b".into()),
            str_template(&text, &json("{}")),
            put(Value::NULL, &"[99999999]".into(), Value::NULL),
        ]
    });
    assert_eq!(outcomes.map(code), [Some(Code::Budget); 12]);
    assert!(!with_time_up(|| contains(&huge, &huge[0])));
}

/// Each call takes few steps, but each step reads or copies something large that many places share.
#[test]
fn a_spent_time_budget_stops_few_steps_on_large_parts() {
    let text = "1".repeat(1 << 20);
    let (key, digits) = (Value::from(&text), Value::long_integer(&text));
    let keyed = || Value::from_iter([(&text, 1)]);
    let inside = |value: Value| Value::from_iter([("a", value)]);
    let wide: Value = (0..100_000).map(|number| (number.to_string(), number)).collect();
    let ends_in_nan: Value = (0..100_000).map(f64::from).chain([f64::NAN]).collect();
    let moved = Value::from_iter([("op", "copy"), ("from", &format!("/{text}")), ("path", "/b")]);
    let outcomes = with_time_up(|| {
        [
            step_distinct([keyed(), keyed()].into()),
            step_distinct([&digits, &digits].into()),
            step_distinct([&ends_in_nan, &ends_in_nan].into()),
            math_max(&[&digits, &digits].into()),
            step_with_keys(&json(r#"{"a":1}"#), &[&key].into()),
            merge_deep(json("{}"), &keyed()),
            merge_deep(inside(wide.clone()), &json(r#"{"a":{"b":1}}"#)),
            patch(inside(wide.clone()), &json(r#"[{"op":"replace","path":"/a/0","value":1}]"#)),
            patch(inside(wide.clone()), &json(r#"[{"op":"remove","path":"/a/0"}]"#)),
            patch(ends_in_nan.clone(), &json(r#"[{"op":"add","path":"/-","value":1}]"#)),
            patch(keyed(), &[moved].into()),
        ]
    });
    assert_eq!(outcomes.map(code), [Some(Code::Budget); 11]);

    let typed = List::from([(); 100].map(|()| key.clone()));
    let answers = || {
        [
            keyed().equals(&keyed()),
            digits.equals(&digits),
            pluck(&[keyed()].into(), &key).unwrap() == json("[1]"),
            same(&&typed, &&typed.clone()),
            lists::position(&lists::append(&typed, digits.clone()).unwrap(), digits.clone()).is_some(),
        ]
    };
    assert_eq!((answers(), with_time_up(answers)), ([true; 5], [false; 5]));
}

#[test]
fn a_spent_time_budget_stops_a_pass_over_one_text() {
    let long = |piece: &str| Value::from(piece.repeat(1 << 17));
    let outcomes = with_time_up(|| {
        [
            str_trim(&long("a"), &"ab".into()),
            str_trim(&"a".into(), &long("b")),
            str_lower(&long("Σ")),
            parse_json(&format!("\"{}\"", "\\n".repeat(10_000)).into()),
        ]
    });
    assert_eq!(outcomes.map(code), [Some(Code::Budget); 4]);
    assert!(with_time_up(|| crate::notation::replacement(&"$1".repeat(10_000))).is_err());
}

#[test]
fn a_sigma_sees_its_neighbours_across_pieces() {
    for around in ["aΣ", "aΣb", " Σ", "aΣΣ ", "é'\u{301}Σ'\u{301}b", "é'\u{301}Σ'\u{301} ", "1.Σ."]
    {
        for cut in 0..=around.len() {
            let text = format!("{}{around}", " ".repeat((1 << 16) - cut));
            assert!(
                str_lower(&(&text).into()).unwrap() == Value::from(text.to_lowercase()),
                "{around} {cut}"
            );
        }
    }
}

#[test]
fn any_depth_works() {
    let deep = put(Value::NULL, &"[0]".repeat(50_000).into(), 7.into()).unwrap();
    let pair = Value::from([&deep, &deep]);
    assert_eq!(str_concat(&pair).unwrap(), Value::from("77"));
    assert!(step_distinct(pair.clone()).unwrap() == Value::from([&deep]));
    assert!(sort(pair.clone(), &Value::NULL, [1; 4]).unwrap() == pair);
    let removal = Value::from_iter([("op", "remove"), ("path", &"/0".repeat(50_000))]);
    assert_eq!(patch(deep, &[removal].into()).unwrap().to_string().len(), 100_000);
}

#[test]
fn messages_name_the_function_the_argument_and_what_was_found() {
    let message = |outcome: Result<Value>| outcome.unwrap_err().message().to_owned();
    assert_eq!(message(range(&0.into(), &1.5.into())), "`range` needs a whole number as `to`, but got 1.5");
    assert_eq!(
        message(patch(json(r#"{"a":[]}"#), &json(r#"[{"op":"remove","path":"/a/0"}]"#))),
        r#"`patch` cannot apply `ops[0]`: nothing is at "/a/0", which asks a list for "0""#
    );
    assert_eq!(
        message(parse_json(&"[1,\n x]".into())),
        "`parse.json` got invalid JSON at line 2, column 2: expected a value, but found `x`"
    );
}

#[test]
fn a_field_at_a_known_place_is_found_after_many_shared_updates() {
    let first: Value = (0..300).map(|number| (format!("k{number}"), number)).collect();
    let last = (0..20)
        .fold(first, |earlier, round| super::set(earlier.clone(), &"k1".into(), Value::from(round)).unwrap());
    assert!(last.as_dense_record().is_none());
    assert_eq!([1, 2].map(|place| value_at(&last, place).as_i64()), [Some(19), Some(2)]);
}
