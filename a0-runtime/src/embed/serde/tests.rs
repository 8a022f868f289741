use crate::embed::serde::{from_value, to_value};
use crate::error::Code;
use crate::value::Value;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
enum Shape {
    Dot,
    Circle(u8),
    Line(i8, i8),
    Box { width: u16 },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Drawing<'a> {
    id: u64,
    offset: i128,
    scale: f64,
    title: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    a_note_with_a_long_name: Option<char>,
    shapes: Vec<Shape>,
    layers: BTreeMap<i32, (bool, ())>,
    extra: Value,
}

fn drawing() -> Drawing<'static> {
    Drawing {
        id: u64::MAX,
        offset: i64::MIN.into(),
        scale: 0.5,
        title: "é",
        a_note_with_a_long_name: Some('x'),
        shapes: vec![Shape::Dot, Shape::Circle(1), Shape::Line(-1, 2), Shape::Box { width: 3 }],
        layers: [(-1, (true, ()))].into(),
        extra: json(r#"{"z":[1,2.5,-9007199254740993],"a":{}}"#),
    }
}

fn json(text: &str) -> Value {
    text.parse().unwrap()
}

#[test]
fn types_take_the_forms_that_serde_json_gives_them() {
    let drawings = vec![drawing(), Drawing { a_note_with_a_long_name: None, ..drawing() }, drawing()];
    let value = to_value(&drawings).unwrap();
    assert_eq!(value.to_string(), serde_json::to_string(&drawings).unwrap());
    assert_eq!(from_value::<Vec<Drawing<'_>>>(&value).unwrap(), drawings);
    let table = |index: usize| std::ptr::from_ref(value[index].as_record().unwrap().table());
    assert_eq!(table(0), table(2));
}

#[test]
fn a_record_may_end_before_or_depart_from_the_keys_of_the_last() {
    let text =
        r#"[{"a":1,"b":2,"c":3},{"a":1,"b":2},{"a":1,"b":2,"c":3},{"a":1,"c":3,"b":2},{"a":1,"c":3,"a":4}]"#;
    assert_eq!(serde_json::from_str::<Value>(text).unwrap().to_string(), json(text).to_string());
}

/// The test suite also runs this with the features `arbitrary_precision` and `preserve_order`.
#[test]
fn numbers_pass_through_serde_json_exactly() {
    let text = r#"{"a":[1,-1,2.50,1e2,18446744073709551615,-9223372036854775808,18446744073709551616,0.1],"b":null}"#;
    let (ours, theirs) = (json(text), serde_json::from_str::<serde_json::Value>(text).unwrap());
    let conversions = [
        to_value(&theirs).unwrap(),
        serde_json::from_str(text).unwrap(),
        serde_json::from_value(theirs).unwrap(),
        to_value(&from_value::<serde_json::Value>(&ours).unwrap()).unwrap(),
        to_value(&serde_json::to_value(&ours).unwrap()).unwrap(),
        json(&serde_json::to_string(&ours).unwrap()),
    ];
    for converted in conversions {
        assert_eq!(converted.to_string(), ours.to_string());
    }
    assert_eq!(from_value::<u64>(&json("1e18")).unwrap(), 10_u64.pow(18));
}

#[test]
fn a_failure_names_its_path() {
    let mut document = to_value(&[drawing()]).unwrap();
    document = crate::stdlib::put(document, &"[0].shapes[3].Box.width".into(), 1.5.into()).unwrap();
    let error = from_value::<Vec<Drawing<'_>>>(&document).unwrap_err();
    assert_eq!(error.code(), Code::Type);
    assert_eq!(
        error.message(),
        "cannot convert `[0].shapes[3].Box.width`: invalid type: floating point `1.5`, expected u16"
    );

    let path = |error: crate::error::Error| error.details().unwrap()["path"].as_str().unwrap().to_owned();
    assert_eq!(path(to_value(&BTreeMap::from([("a.b", [0, u128::MAX])])).unwrap_err()), r#"["a.b"][1]"#);
    assert_eq!(path(to_value(&[BTreeMap::from([(Shape::Circle(1), 1)])]).unwrap_err()), "[0]");
    assert_eq!(path(from_value::<BTreeMap<u8, u8>>(&json(r#"{"x":1}"#)).unwrap_err()), "x");
    assert_eq!(path(from_value::<[(u8, u8); 1]>(&json("[[1,2,3]]")).unwrap_err()), "[0]");
}

#[test]
fn a_thousand_levels_convert_on_a_small_stack_and_more_are_refused() {
    let check = || {
        let wrappers: [fn(Value) -> Value; 2] =
            [|inner| [inner].into(), |inner| Value::from_iter([("a", inner)])];
        for wrap in wrappers {
            let deep = (0..1000).fold(Value::NULL, |inner, _| wrap(inner));
            assert!(to_value(&deep).unwrap() == deep);
            assert!(from_value::<Value>(&deep).unwrap() == deep);
            assert_eq!(serde_json::to_string(&deep).unwrap(), deep.to_string());
            let deeper = wrap(deep);
            assert_eq!(to_value(&deeper).unwrap_err().code(), Code::Limit);
            assert_eq!(from_value::<Value>(&deeper).unwrap_err().code(), Code::Limit);
            assert!(serde_json::to_string(&deeper).is_err());
        }
    };
    std::thread::Builder::new().stack_size(2 << 20).spawn(check).unwrap().join().unwrap();
}

#[test]
fn a_map_with_the_key_of_serde_jsons_disguise_stays_a_record() {
    let map = BTreeMap::from([("$serde_json::private::Number", "12")]);
    assert_eq!(to_value(&map).unwrap().to_string(), r#"{"$serde_json::private::Number":"12"}"#);
}

#[derive(Deserialize)]
#[serde(untagged)]
enum Buffered {
    Any(Value),
}

#[test]
fn so_does_text_that_spells_it() {
    let text = r#"{"$serde_json::private::Number":"12"}"#;
    let Buffered::Any(buffered) = serde_json::from_str(text).unwrap();
    let conversions = [
        serde_json::from_str(text).unwrap(),
        serde_json::from_str(&text.replace('1', "\\u0031")).unwrap(),
        serde_json::from_reader(text.as_bytes()).unwrap(),
        serde_json::from_value(serde_json::json!({ "$serde_json::private::Number": "12" })).unwrap(),
        from_value(&json(text)).unwrap(),
        buffered,
    ];
    assert_eq!(conversions.map(|value: Value| value.to_string()), [text; 6]);
    let Buffered::Any(numbers) = serde_json::from_str("[1.5,12]").unwrap();
    assert_eq!(numbers.to_string(), "[1.5,12]");
}

#[test]
fn a_single_precision_number_keeps_the_digits_that_it_is_written_with() {
    for single in [0.1, -0.3, 3e10, 16_777_216.0, f32::MAX, f32::MIN_POSITIVE, 1e-45] {
        let expected = json(&serde_json::to_string(&single).unwrap());
        let visited =
            Value::deserialize(serde::de::value::F32Deserializer::<serde::de::value::Error>::new(single));
        let spliced = crate::embed::splice::Splice::new(&single)
            .value(&crate::json::Projection::All)
            .unwrap()
            .into_owned();
        for value in [to_value(&single).unwrap(), single.into(), visited.unwrap(), spliced] {
            assert_eq!(value, expected);
            assert_eq!(from_value::<f32>(&value).unwrap().to_bits(), single.to_bits());
        }
    }
    assert_eq!(to_value(&BTreeMap::from([("a", [0.1_f32])])).unwrap().to_string(), r#"{"a":[0.1]}"#);
    assert_eq!(Value::from(f32::NEG_INFINITY).as_f64(), Some(f64::NEG_INFINITY));
}
