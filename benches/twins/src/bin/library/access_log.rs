use foldhash::fast::RandomState;
use indexmap::IndexMap;
use jiff::Timestamp;
use regex::Regex;
use serde_json::{Value, json};

const LINE: &str = r#"^(?<client>\S+) \S+ \S+ \[(?<time>[^\]]+)\] "(?<method>[A-Z]+) (?<path>\S+) [^"]*" (?<status>\d+) (?<bytes>\d+)"#;

pub fn run(_: usize) -> Value {
    let text = std::fs::read_to_string("access.log").unwrap();
    let pattern = Regex::new(LINE).unwrap();
    let mut groups = pattern.capture_locations();
    let mut bytes = 0;
    let mut paths: IndexMap<&str, u64, RandomState> = IndexMap::default();
    let mut failures: IndexMap<String, u64, RandomState> = IndexMap::default();
    for line in text.lines() {
        if pattern.captures_read(&mut groups, line).is_none() {
            continue;
        }
        let group = |index| groups.get(index).map_or("", |(start, end)| &line[start..end]);
        let time = Timestamp::strptime("%d/%b/%Y:%H:%M:%S %z", group(2)).unwrap();
        bytes += group(6).parse::<u64>().unwrap();
        *paths.entry(group(4)).or_default() += 1;
        if group(5).parse::<u16>().unwrap() >= 500 {
            *failures.entry(time.strftime("%F %H:00").to_string()).or_default() += 1;
        }
    }
    json!({ "bytes": bytes, "paths": Value::from_iter(paths), "failures": Value::from_iter(failures) })
}
