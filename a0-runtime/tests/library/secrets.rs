//! No part of a secret is in the error of a function that cannot read it.

use crate::NULL;
use a0_runtime::__private::tools::ENV_GET;
use a0_runtime::__private::{
    Program, Result, base64, csv, execute, ip, percent, regex, semver, stdlib, time, url, yaml,
};
use a0_runtime::{Capability, Host, Value};

const SITE: [u32; 4] = [1; 4];
const PROGRAM: Program = Program {
    file: "test.a0",
    site: SITE,
    capabilities: &["env.get"],
    host_tools: &[],
    capability_site: SITE,
    budget: &[],
    has_budget: false,
    modules: &[],
    is_inline: false,
};

const READERS: &[fn(&Value) -> Result<Value>] = &[
    url::parse_url,
    stdlib::parse_json,
    stdlib::parse_kv,
    stdlib::to_number,
    |text| stdlib::to_bool(text, NULL).map(Value::from),
    yaml::parse_yaml,
    base64::decode_base64,
    percent::decode_url,
    |text| csv::parse_csv(text, NULL, NULL),
    |text| time::time_parse(text, NULL, NULL).map(Value::from),
    |text| time::time_parse(&"1".into(), text, NULL).map(Value::from),
    |text| time::time_format(&0.into(), NULL, text),
    |text| time::time_duration(text).map(Value::from),
    |text| regex::regex_capture(&"a".into(), text),
    |text| ip::ip_in_range(text, &Value::from("::/0")).map(Value::from),
    |text| semver::semver_compare(text, text).map(Value::from),
    |text| stdlib::sort(Value::from([1, 2]), &Value::from([text.clone(), 1.into()]), SITE),
    |text| stdlib::slice(text.clone(), text, NULL),
];

/// The error of `work` on the secret, in a run that has read it.
fn error_of(secret: &str, work: impl FnOnce(&str) -> Result<Value>) -> Option<String> {
    let host = Host::new().allow(Capability::EnvGet).tool("env.get", |_: &Value| Ok(secret.into()));
    let outcome = execute(&host, &PROGRAM, |run| {
        run.call(&ENV_GET, &Value::from_iter([("name", "DB")]), SITE, SITE)?;
        work(secret)
    });
    outcome.err().map(|error| format!("{error:?}"))
}

#[test]
fn a_secret_that_is_cut_escaped_or_taken_apart_is_still_hidden() {
    let long = format!("zq://ZZuser:ZZpassZZword{}@[ZZhost/%zz", "ZZpad".repeat(20));
    let secrets = [&*long, "ZZab\"ZZcd\\ZZef\n(ZZ", "ZZk=\"ZZopen: [ZZ%ff", "ZZñZZüZZéZZ*(?P<"];
    let uses: [fn(&str) -> String; 4] = [
        str::to_owned,
        |secret| format!("{}{secret}", "x".repeat(57)),
        |secret| format!("{{\"key\": {secret}}}"),
        |secret| secret.chars().skip(5).take(6).collect(),
    ];
    let mut errors = 0;
    for (secret, make) in secrets.iter().flat_map(|secret| uses.map(|make| (secret, make))) {
        for error in READERS.iter().filter_map(|read| error_of(secret, |secret| read(&make(secret).into()))) {
            assert!(!error.contains('Z'), "{error}");
            errors += 1;
        }
    }
    assert!(errors > 150, "{errors}");
}

#[test]
fn an_error_about_other_text_keeps_its_words() {
    let error = error_of("ZZtopZZsecret", |_| stdlib::to_number(&"12x".into())).unwrap();
    assert!(error.contains(r#""12x""#) && error.contains("at column 3, expected"), "{error}");
}
