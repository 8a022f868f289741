//! Bad text gets an error with its place, and never a panic.

use crate::{NULL, holds};
use a0_runtime::__private::{Result, base64, ip, percent, regex, semver, stdlib, time, url, yaml};
use a0_runtime::{Code, Value};
use proptest::collection::vec;
use proptest::sample::{Index, select};

type Reader = fn(&Value) -> Result<Value>;

fn parse_time(text: &Value, format: Option<&str>) -> Result<Value> {
    time::time_parse(text, &Value::from(format), NULL).map(Value::from)
}

const TIME: Reader = |text| parse_time(text, None);
const LOG_TIME: Reader = |text| parse_time(text, Some("%d/%b/%Y:%T %z"));
const FORMAT: Reader = |format| time::time_format(&0.into(), format, NULL);
const READING_FORMAT: Reader = |format| parse_time(&"2024-01-31 é".into(), format.as_str());
const DURATION: Reader = |text| time::time_duration(text).map(Value::from);
const PATTERN: Reader = |pattern| regex::regex_capture(&"aé(b".into(), pattern);
const REPLACEMENT: Reader = |to| regex::regex_replace(&"ab".into(), &Value::from("(?<x>a)"), to);
const ADDRESS: Reader = |text| ip::ip_in_range(text, &Value::from("::/0")).map(Value::from);
const VERSION: Reader = |text| semver::semver_compare(text, text).map(Value::from);

const MISTAKES: &[(Reader, &str, &str)] = &[
    (stdlib::to_number, " -1.5e+x", "at column 8, expected a digit"),
    (stdlib::parse_kv, "é=\"a\\\"", "at column 7, expected a closing quote, but found the end"),
    (PATTERN, "é(a|b", "at column 2, unclosed group"),
    (REPLACEMENT, "é$1$x", "at column 4, expected `$1`"),
    (REPLACEMENT, "${x}${y}", "at column 5, expected a group that the pattern has"),
    (TIME, "2024-13-01", "at column 6, expected `-` and a month"),
    (TIME, "2023-02-29T10:00", "at column 9, "),
    (TIME, "2024-01-31T10:60", "at column 15, expected `:` and a minute"),
    (TIME, "2024-01-31T10:00:00 CET", "at column 20, expected only a fraction"),
    (TIME, "20240131", "at column 5, expected `-`"),
    (TIME, "2024-01-31T10:00[Mars/Base]", "at column 18, expected a zone"),
    (TIME, "Mon, 04 Mrz 2024 09:00:00 GMT", "month"),
    (TIME, "Tue, 04 Mar 2024 09:00:00 GMT", "the weekday of that date, which is Monday"),
    (TIME, "30 Feb 2024 09:00 GMT", "a day from 1 to 29"),
    (TIME, "4 Mar 2024 09:00 JST", "at column 18, expected an offset"),
    (TIME, "4 Mar 2024", "at column 11, expected a time of day"),
    (LOG_TIME, "01/Mar/24:00:30:08 +0200", "at column 8, expected four digits"),
    (LOG_TIME, "01/Mrz/2024:00:30:08 +0200", "at column 4, expected `%b` of the format"),
    (LOG_TIME, "01/Mar/2024:00:30:08 +02:00!", "at column 28, expected the end"),
    (FORMAT, "é %-3.6f %:::z %J", "at column 16, expected a directive"),
    (READING_FORMAT, "%F %q", "at column 4, a quarter"),
    (DURATION, "1h 30min", "at column 6, expected one of the units"),
    (DURATION, "P1.5DT2Y", "at column 8, expected `H`, `M` or `S`"),
    (DURATION, "P1M", "at column 3, expected `W` or `D`"),
    (yaml::parse_yaml, "a: &x [1]\nb: {c: *x, c: 2}\n", "at line 2, column 12, expected a key that"),
    (yaml::parse_yaml, "a: 1\n é: 2\n", "at line 2, column 3, "),
    (yaml::parse_yaml, "- !!int é\n- |\n  x\n", "at line 1, column 9, expected a number"),
    (yaml::parse_yaml, "&a [*a]", "at line 1, column 5, expected an alias"),
    (yaml::parse_yaml, "a:\u{a0}1\nb: 2\n", "line 1 has a no-break space"),
    (yaml::parse_yaml, "{<<: {}, <<: {}}", "at line 1, column 10, expected only one `<<`"),
    (yaml::parse_yaml, "<<: 1", "at line 1, column 5, expected only mappings"),
    (url::parse_url, "/a?b#c", "at column 1, expected a scheme"),
    (url::parse_url, "http://u:p@a.org:8o/", "at column 18, expected a port"),
    (url::parse_url, "http://a b/", "at column 8, expected a host"),
    (percent::decode_url, "é%4g", "at column 4, expected two hexadecimal digits"),
    (percent::decode_url, "%C3%A9a%FF", "at column 8, expected the bytes of UTF-8"),
    (base64::decode_base64, "aGk/\na!==", "at line 2, column 2, expected a letter"),
    (base64::decode_base64, "aGk//w==", "at column 5, expected the bytes of UTF-8"),
    (ADDRESS, "10.0.010.1", "at column 6, expected four numbers"),
    (ADDRESS, "::ffff:1.2.3.4/129", "at column 16, expected a prefix length from 0 to 128"),
    (VERSION, "v1.x-rc.1+b", "minor version"),
];

#[test]
fn a_mistake_has_its_place_and_what_was_expected() {
    let fault = |(read, text, wanted): &(Reader, &str, &str)| match read(&(*text).into()) {
        Err(error) if error.code() == Code::Function && error.message().contains(wanted) => None,
        outcome => Some(format!("{text}: {outcome:?}")),
    };
    assert_eq!(MISTAKES.iter().filter_map(fault).collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn any_edit_gives_a_value_or_an_error() {
    let pieces = [
        "",
        "",
        "é",
        "😂",
        "%",
        "\\",
        "\"",
        "0",
        "99999999999",
        ".",
        ":",
        "-",
        " ",
        "\n",
        "$",
        "{",
        "[",
        "%0f",
    ];
    for (read, original, _) in MISTAKES {
        holds(
            &vec((proptest::arbitrary::any::<Index>(), 0..3_usize, select(pieces.to_vec())), 1..4),
            |edits| {
                let mut text: Vec<char> = original.chars().collect();
                for (place, removed, piece) in edits {
                    let start = place.index(text.len() + 1);
                    text.splice(start..text.len().min(start + removed), piece.chars());
                }
                if let Err(error) = read(&String::from_iter(text).into()) {
                    assert!(matches!(error.code(), Code::Function | Code::Limit), "{error}");
                }
            },
        );
    }
}

#[test]
fn what_is_huge_meets_a_limit() {
    let level = |n: u32| format!("- &a{n} [{}]\n", format!("*a{},", n - 1).repeat(9));
    let laughs = format!("- &a0 ha\n{}", (1..20).map(level).collect::<String>());
    let nested = |levels, inner| format!("{}{inner}{}", "[".repeat(levels), "]".repeat(levels));
    let huge: [(Reader, String); 10] = [
        (PATTERN, format!("(?si){}", r"[\S]".repeat(20_000))),
        (PATTERN, "((a{1000}){1000}){1000}".into()),
        (PATTERN, "a".repeat(1 << 20)),
        (PATTERN, r"\w".repeat(50_000)),
        (PATTERN, "(a)".repeat(10_000)),
        (FORMAT, "%Y".repeat(10_000)),
        (yaml::parse_yaml, laughs),
        (yaml::parse_yaml, nested(100_000, "")),
        (yaml::parse_yaml, "- ".repeat(100_000)),
        (yaml::parse_yaml, format!("[&a {}, {}]", nested(600, ""), nested(600, "*a"))),
    ];
    for (read, text) in huge {
        assert_eq!(read(&text.into()).unwrap_err().code(), Code::Limit);
    }
    assert_eq!(yaml::parse_yaml(&nested(1000, "1").into()).unwrap().to_string(), nested(1000, "1"));
}
