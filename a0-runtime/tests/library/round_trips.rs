//! What is written can be read back.

use crate::{NULL, holds};
use a0_runtime::__private::{base64, ip, percent, stdlib, time, url, yaml};
use a0_runtime::Value;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use std::net::Ipv4Addr;

fn text() -> impl Strategy<Value = String> {
    prop_oneof![".{0,20}", "[ -~\t\r\n]{0,40}", "[a-zé?>]{700,900}"]
}

fn value() -> impl Strategy<Value = Value> {
    let scalar = prop_oneof![
        Just(Value::default()),
        any::<bool>().prop_map(Value::from),
        any::<i64>().prop_map(Value::from),
        (-1e9..1e9).prop_map(Value::from),
        "\\PC{0,12}".prop_map(Value::from),
    ];
    scalar.prop_recursive(4, 24, 5, |inner| {
        prop_oneof![
            vec(inner.clone(), 0..5).prop_map(Value::from),
            vec(("\\PC{0,4}", inner), 0..5).prop_map(Value::from_iter),
        ]
    })
}

#[test]
fn json_is_read_back_as_json_and_as_yaml() {
    holds(&(value(), any::<bool>()), |(value, pretty)| {
        let text = stdlib::to_json(&value, &pretty.into()).unwrap();
        assert_eq!(stdlib::parse_json(&text).unwrap().to_string(), value.to_string());
        assert_eq!(yaml::parse_yaml(&text).unwrap().to_string(), value.to_string());
    });
}

#[test]
fn base64_in_either_alphabet() {
    holds(&(text(), any::<bool>()), |(text, url)| {
        let encoded = base64::encode_base64(&(&text).into(), &url.into()).unwrap();
        assert_eq!(base64::decode_base64(&encoded).unwrap().as_str(), Some(&*text));
    });
}

#[test]
fn percent_encoding_alone_and_in_a_url() {
    holds(&(text(), text()), |(key, value)| {
        let [name, content] = [&key, &value].map(|text| percent::encode_url(&text.into()).unwrap());
        assert_eq!(percent::decode_url(&content).unwrap().as_str(), Some(&*value));
        let address = format!("https://a.org/?{}={}", name.as_str().unwrap(), content.as_str().unwrap());
        assert_eq!(url::parse_url(&address.into()).unwrap()["query"], Value::from_iter([(key, value)]));
    });
}

#[test]
fn logfmt_with_the_quotes_of_json() {
    holds(&vec(("[a-z.é]{1,20}", text()), 0..40), |fields| {
        let pairs: Vec<_> =
            fields.iter().map(|(key, value)| format!("{key}={}", Value::from(value))).collect();
        assert_eq!(stdlib::parse_kv(&pairs.join(" ").into()).unwrap(), Value::from_iter(fields));
    });
}

#[test]
#[expect(clippy::cast_precision_loss, clippy::float_cmp, reason = "the times must come back exactly")]
fn times_in_any_zone() {
    let zones = select(&["UTC", "Europe/Berlin", "America/St_Johns", "Australia/Lord_Howe", "-11:30"]);
    let times = prop_oneof![
        (-4_000_000_000_000_000..4_000_000_000_000_000_i64)
            .prop_map(|microseconds| microseconds as f64 / 1000.0),
        (-62_000_000_000_000..253_402_200_000_000_i64).prop_map(|milliseconds| milliseconds as f64),
    ];
    holds(
        &(times, zones, select(&[None, Some("%d/%b/%Y:%T%.f %z"), Some("%G-W%V-%u %I:%M:%S.%6f %p %::z")])),
        |(moment, zone, format)| {
            let format = Value::from(format);
            let text = time::time_format(&moment.into(), &format, &Value::from(zone)).unwrap();
            assert_eq!(time::time_parse(&text, &format, NULL).unwrap(), moment, "{text}");
        },
    );
}

#[test]
fn rounding_agrees_with_integer_arithmetic() {
    holds(&(-99_999_999_999_i64..99_999_999_999, 0..9_u32, any::<bool>()), |(mut units, places, is_half)| {
        units = if is_half { units / 10 * 10 + 5 } else { units };
        let decimal = |units: i64, places| format!("{units}e-{places}").parse::<f64>().unwrap();
        let (number, rounded) =
            (decimal(units, places + 1), decimal((units + 5 * units.signum()) / 10, places));
        assert_eq!(stdlib::math_round(&number.into(), &places.into()).unwrap(), Value::from(rounded));
        let text = stdlib::to_string(&number.into(), &places.into()).unwrap();
        assert_eq!(text.as_str(), Some(&*format!("{rounded:.*}", places as usize)));
        assert_eq!(stdlib::to_number(&text).unwrap(), Value::from(rounded));
    });
}

#[test]
fn logarithms_are_exact_on_powers() {
    let logarithm =
        |power: f64, base: i32| Value::from(stdlib::math_log(&power.into(), &base.into()).unwrap());
    for exponent in -300..=300 {
        assert_eq!(logarithm(format!("1e{exponent}").parse().unwrap(), 10), Value::from(exponent));
        assert_eq!(logarithm(2_f64.powi(exponent), 2), Value::from(exponent));
    }
}

#[test]
fn the_search_of_ranges_agrees_with_trying_each() {
    let range = || (0..64_u32, 26..=32_u32);
    holds(&(range(), vec(range(), 0..6)), |(inner, ranges)| {
        let spelt = |(address, length): (u32, u32)| format!("{}/{length}", Ipv4Addr::from(address));
        let is_outer = |outer: &(u32, u32)| outer.1 <= inner.1 && (outer.0 ^ inner.0) >> (32 - outer.1) == 0;
        let list: Value = ranges.iter().copied().map(spelt).collect();
        assert_eq!(ip::ip_in_range(&spelt(inner).into(), &list).unwrap(), ranges.iter().any(is_outer));
    });
}

#[test]
fn a_compiled_time_format_reads_what_the_general_reader_does() {
    let logs = [
        (
            "%d/%b/%Y:%H:%M:%S %z",
            "[0-3][0-9]/(Feb|dec|Oct)/(1900|2024):[0-2][0-5]:[05][09]:[056]0  ?[+-][0-2][0-6]:?[036]0",
        ),
        (
            "%FT%T%.f%z",
            "[02]000-(00|02|12)-[0-3][019]T[012]3:59:59(\\.[0-9]{0,10})?(Z|\\+02|-0130|\\+010203)",
        ),
        ("%Y%m%d %H", "2024[01][0-3][0-3][01] [0-2]?[0-9]"),
    ];
    for (format, texts) in logs {
        holds(&texts, |text| {
            let zone = Value::from("Europe/Berlin");
            let read =
                |format: &str, text: &str| time::time_parse(&text.into(), &Value::from(format), &zone).ok();
            // No format with `%%` is compiled.
            assert_eq!(read(format, &text), read(&format!("%%{format}"), &format!("%{text}")), "{text}");
        });
    }
}
