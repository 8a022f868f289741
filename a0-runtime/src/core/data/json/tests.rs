use super::reader::Reader;
use super::writer::append;
use super::{Failure, Layout, Projection, read, to_string};
use crate::context::pace::Deadline;
use crate::error::Code;
use crate::value::Value;
use std::time::{Duration, Instant};

fn compact(text: &str) -> String {
    text.parse::<Value>().unwrap().to_string()
}

fn mistake(text: &str) -> String {
    match read(text, &Projection::All) {
        Err(Failure::Syntax(syntax)) => syntax.to_string(),
        other => panic!("{text} gave {other:?}"),
    }
}

#[test]
fn numbers_are_exact() {
    assert_eq!(
        compact(
            "[9007199254740993,18446744073709551615,-9223372036854775808,18446744073709551616,-9223372036854775809]"
        ),
        "[9007199254740993,18446744073709551615,-9223372036854775808,18446744073709552000,-9223372036854776000]"
    );
    assert_eq!(
        compact("[2.50,1e2,1E-2,0.1234567890123456789,2.2250738585072011e-308,1e999,1e21,0.0000001]"),
        "[2.5,100,0.01,0.12345678901234568,2.225073858507201e-308,null,1e+21,1e-7]"
    );
    assert!("-0".parse::<Value>().unwrap().as_f64().unwrap().is_sign_negative());
}

#[test]
fn escapes_are_read_and_written() {
    assert_eq!(
        compact(r#""\u00e9\ud83d\ude00\/\b\f\n\r\t\"\\\u0000\u001F""#),
        r#""é😀/\b\f\n\r\t\"\\\u0000\u001f""#
    );
    assert_eq!(compact(r#""\udc00x\ud800\ud83d\ude00\ud800\n\ud800""#), "\"�x�😀�\\n�\"");
    assert_eq!(compact("\u{feff} {\"a\\u0000\" : \"\\u0000\"}"), r#"{"a\u0000":"\u0000"}"#);
    let long = Value::from("é\"".repeat(70_000));
    assert_eq!(long.to_string().parse::<Value>().unwrap(), long);
}

#[test]
fn a_repeated_key_keeps_its_first_place_and_last_value() {
    let record = r#"{"a":1,"b":2,"\u0061":3}"#;
    assert_eq!(compact(&format!("[{record},{record}]")), r#"[{"a":3,"b":2},{"a":3,"b":2}]"#);
}

#[test]
fn mistakes_say_where_and_what() {
    assert_eq!(mistake("{\n\"é\": }"), "at line 2, column 6: expected a value, but found `}`");
    assert_eq!(mistake("[1 2]"), "at line 1, column 4: expected `,` or `]`, but found `2`");
    assert_eq!(mistake("\"a"), "at line 1, column 3: expected a closing `\"`, but found the end of the text");
    assert!(mistake("{\"a\":1,}").ends_with("(JSON allows no comma after the last item)"));
    assert!(mistake("[True]").contains("found `True` (the only words"));
    for text in [
        "",
        "01",
        "1.",
        ".5",
        "+1",
        "-",
        "1e",
        "nul",
        "1 x",
        "\"\n\"",
        r#""\x41""#,
        r#""\u12é""#,
        "{,}",
        "\0",
    ] {
        mistake(text);
    }
}

#[test]
fn records_of_one_shape_share_a_table_however_they_are_spelt() {
    let mut reader = Reader::default();
    let texts = [r#"{"a":1,"b":2}"#, r#"{"a":1}"#, r#"{ "\u0061" : 3 , "b":4 }"#];
    let [first, other, last] = texts.map(|text| reader.read(text, &Projection::All).unwrap());
    let table = |record: &Value| std::ptr::from_ref(record.as_record().unwrap().table());
    assert_eq!(table(&first), table(&last));
    assert_ne!(table(&first), table(&other));
}

#[test]
fn keys_past_the_bounds_of_shapes_are_read_all_the_same() {
    let dictionary: Value = (0..3000).map(|number| (format!("key {number}"), number)).collect();
    let distinct: Value =
        (0..40_000).map(|number| Value::from_iter([(format!("{number}"), [number])])).collect();
    let long = Value::from_iter([("a".into(), 1), ("k".repeat(300), 2), ("z".into(), 3)]);
    let text = Value::from([dictionary, distinct, long]).to_string();
    assert!(compact(&text) == text);
}

#[test]
fn a_projection_keeps_only_what_it_names() {
    static USER: Projection = Projection::Fields(&[("name", Projection::All)]);
    static EVENT: Projection =
        Projection::Fields(&[("id", Projection::All), ("users", Projection::Items(&USER))]);
    let text = r#"[{"x":[{"y":"\n"}],"users":[{"age":1,"name":{"a":1}},[{"b":2}],{"age":2}],"id":7},{"users":{"c":3}},5]"#;
    assert_eq!(
        read(text, &Projection::Items(&EVENT)).unwrap().to_string(),
        r#"[{"users":[{"name":{"a":1}},[{"b":2}],{}],"id":7},{"users":{"c":3}},5]"#
    );
}

#[test]
fn indentation_is_by_two() {
    let value: Value = r#"{"a":[1,{"b":[]},{}],"c":null}"#.parse().unwrap();
    let expected = "{\n  \"a\": [\n    1,\n    {\n      \"b\": []\n    },\n    {}\n  ],\n  \"c\": null\n}";
    assert_eq!(to_string(&value, Layout::Indented).unwrap(), expected);
}

#[test]
fn depth_never_overflows_a_small_stack() {
    let check = || {
        for projection in [Projection::All, Projection::Fields(&[])] {
            for (open, close) in [("[", "]"), ("{\"a\":", "}"), (&format!("{{\"{}\":", "k".repeat(300)), "}")]
            {
                let nested = |depth| format!("{}1{}", open.repeat(depth), close.repeat(depth));
                assert!(read(&nested(1000), &projection).is_ok());
                let failure = read(&nested(1001), &projection).unwrap_err();
                assert!(matches!(failure, Failure::Refused(error) if error.code() == Code::Limit));
            }
        }
        let deep = (0..100_000).fold(Value::from(1), |inner, _| Value::from([inner]));
        assert_eq!(deep.to_string().len(), 200_001);
        assert!(format!("{deep:#?}").len() < 3_000_000);
    };
    std::thread::Builder::new().stack_size(3 << 19).spawn(check).unwrap().join().unwrap();
}

#[test]
fn a_spent_time_budget_stops_reading_and_writing() {
    let huge = (0..60).fold(Value::from(1), |inner, _| Value::from([inner.clone(), inner]));
    let start = Instant::now().checked_sub(Duration::from_millis(5)).unwrap();
    crate::context::Context::new(Some(Deadline { start, limit_ms: 1 }), None).enter(|| {
        let mut buffer = b"kept".to_vec();
        assert_eq!(append(&mut buffer, &huge, Layout::Compact).unwrap_err().code(), Code::Budget);
        assert_eq!(buffer, b"kept");
        assert_eq!(format!("[{}0]", "0,".repeat(10_000)).parse::<Value>().unwrap_err().code(), Code::Budget);
    });
}

#[test]
fn a_number_of_any_spelling_is_read_and_skipped_as_rust_reads_it() {
    static NOTHING: Projection = Projection::Fields(&[]);
    let digits = |length: usize| &"98765432109876543210"[20 - length.min(9) - 1..][..length.min(9)];
    let wholes = (0..18)
        .map(|length| digits(length).to_owned() + digits(length.saturating_sub(9)))
        .chain(["0".into(), "07".into()]);
    for whole in wholes {
        let fractions =
            (0..12).map(|length| format!(".{}", &"012345678901"[..length])).chain([String::new()]);
        for spelling in
            fractions.flat_map(|fraction| ["", "e2", "E", "."].map(|end| format!("{whole}{fraction}{end}")))
        {
            let expected =
                serde_json::from_str::<f64>(&spelling).ok().and_then(|_| spelling.parse::<f64>().ok());
            let text = format!(r#"{{"n":{spelling}}}"#);
            assert_eq!(text.parse::<Value>().ok().and_then(|value| value["n"].as_f64()), expected, "{text}");
            assert_eq!(read(&text, &NOTHING).is_ok(), expected.is_some(), "{text}");
        }
    }
}
