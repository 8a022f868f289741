//! `$`, and where errors point.

use crate::shown;
use a0_macros::a0;
use a0_runtime::{Host, Value};
use std::collections::BTreeMap;

#[test]
fn each_splice_runs_once_in_order_before_the_program() {
    let mut calls = Vec::new();
    let mut note = |number: u8| {
        calls.push(number);
        number
    };
    let result = a0! {
        let _never = false && $(note(1))
        return for { in: [0, 0], as: "n" } { return $(note(2)) }
    };
    assert_eq!((shown(result), calls), ("[2,2]".into(), vec![1, 2]));
}

#[test]
fn a_value_is_borrowed_behind_any_pointer() {
    let mut list = Box::new(Value::from(["a text that is too long to be inline"]));
    let address = |value: &Value| value.as_list().unwrap().as_ptr();
    let results = [a0! { return $list }, a0! { return $(&&*list) }, a0! { return $(&mut *list) }];
    assert_eq!(results.map(|result| address(&result.unwrap())), [address(&list); 3]);
}

#[test]
fn integers_stay_exact_and_a_failed_conversion_names_its_path() {
    let ids = (u64::MAX, i64::MIN);
    assert_eq!(shown(a0! { return $ids }), "[18446744073709551615,-9223372036854775808]");
    let sizes = BTreeMap::from([("all", [0, u128::MAX])]);
    let error = a0! { return $sizes }.unwrap_err();
    assert!(error.message().contains("all[1]"), "{error}");
}

#[test]
#[expect(deprecated, reason = "the compiler sees that they fail")]
fn an_error_has_the_rust_file_and_line() {
    let place = |result: Result<Value, a0_runtime::Error>| {
        let span = result.unwrap_err().span().unwrap().clone();
        assert_eq!(span.file, file!());
        (span.start_line, span.start_column)
    };
    let line = line!();
    let tokens = a0! {
        return "a" + 1
    };
    let string = a0!("let a = \"\u{e9}\" # two lines
        return [a.b]");
    assert_eq!([place(tokens), place(string)], [(line + 2, 16), (line + 5, 17)]);
}

#[test]
fn text_stays_text() {
    let host = Host::new();
    let result = a0! { with &host; return { "*/ \" }": "\0\r\n\u{202e}{}", raw: r#"\"#, "//": 1 } };
    assert_eq!(shown(result), "{\"*/ \\\" }\":\"\\u0000\\r\\n\u{202e}{}\",\"raw\":\"\\\\\",\"//\":1}");
}
