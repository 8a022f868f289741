//! The `main` of a compiled batch: runs both forms of each program, and prints a verdict for each.

use a0_runtime::{Budget, Error, Host, Value};
use std::fmt::Write;
use std::sync::Mutex;

pub type Form = fn(&Host<'_>, &Value, &Value) -> Result<Value, Error>;

pub struct Pair {
    pub seed: u64,
    /// Whether a host's `maxIterations` binds the analysed form.
    pub hosted: bool,
    pub plain: Form,
    pub analysed: Form,
}

const INPUTS: [&str; 2] = [
    r#"{"id":9007199254740993,"name":"a","rows":[{"a":2,"b":"x"},{"a":0,"b":"a text of more than fifteen bytes"}],"sizes":[3,1.5,-0],"odd":{"a":[1]},
        "n":3,"ints":[4,0,2],"grid":[[1,2],[0,5]],"reals":[0.5,2]}"#,
    r#"{"odd":4,"sizes":[],"rows":[{"b":"","a":1,"c":null}],"name":"k1","id":2,
        "n":-0,"ints":[1,2251799813685248,null],"grid":[[1,2.5],"ab"],"reals":[9007199254740993,1]}"#,
];

pub fn main(pairs: &[Pair]) {
    for pair in pairs {
        println!("{} {}", pair.seed, verdict(pair));
    }
}

fn verdict(pair: &Pair) -> String {
    let mut verdict = "failed";
    let limited = pair.hosted.then(|| (INPUTS[0], Budget::new().max_iterations(pair.seed % 12)));
    let patience = if std::env::var_os("A0_RUNNER").is_some() { 5000 } else { 100 };
    for (input, budget) in INPUTS.map(|input| (input, Budget::new())).into_iter().chain(limited) {
        // A few programs double a value over and over.
        let (plain, code) = observe(pair.plain, input, budget.time_ms(patience));
        if plain.contains("timeMs") || code == Some("E_LIMIT") {
            return "slow".into();
        }
        let (analysed, _) = observe(pair.analysed, input, budget);
        // A binary writes both zeros as `0`, so only for a host must they keep their sign.
        let seen = |log: &str| if pair.hosted { log.to_owned() } else { log.replace("0(-0.0)", "0(0.0)") };
        if seen(&plain) != seen(&analysed) {
            return format!("differs {:?}", format!("plain:\n{plain}\nanalysed:\n{analysed}"));
        }
        if code.is_none_or(|code| code == "E_CHECK") {
            verdict = "finished";
        }
    }
    starved(pair).unwrap_or(verdict.into())
}

/// Under a memory budget, a run must meet it or be as it would without. It gives the verdict if not.
fn starved(pair: &Pair) -> Option<String> {
    let form = if pair.hosted { pair.analysed } else { pair.plain };
    let (whole, _) = observe(form, INPUTS[0], Budget::new());
    [0, 300, 1000, 3000, 10_000].into_iter().find_map(|bytes| {
        let (seen, _) = observe(form, INPUTS[0], Budget::new().max_memory_bytes(bytes).time_ms(5000));
        // The trace tells of a budget that was met, even if the error was caught.
        (seen != whole && !seen.contains("maxMemoryBytes")).then(|| {
            format!("differs {:?}", format!("without a budget:\n{whole}\nwith {bytes} bytes:\n{seen}"))
        })
    })
}

/// All that the world can see of a run, and its error's code.
fn observe(form: Form, input: &str, budget: Budget) -> (String, Option<&'static str>) {
    let log = Mutex::new(String::new());
    let note = |value: &Value| describe(value, &mut log.lock().unwrap());
    let host = Host::new().budget(budget).on_evidence(note).on_trace(note);
    let host = host.tool("probe.echo", |arguments: &Value| Ok(arguments["value"].clone()));
    let data: Value = input.parse().unwrap();
    let result = form(&host, &data, &Value::from(3));
    note(&data);
    match &result {
        Ok(value) => note(value),
        Err(error) => {
            [error.value(), error.details()].into_iter().flatten().for_each(note);
            note(&format!("{:?} {} {:?}", error.code(), error.message(), error.span()).into());
        }
    }
    drop(host);
    (log.into_inner().unwrap(), result.err().map(|error| error.code().as_str()))
}

/// Unlike JSON, this tells NaN from `null` and the two zeros apart.
fn describe(value: &Value, text: &mut String) {
    if text.len() > 1 << 20 {
        return;
    }
    if let Some(items) = value.as_list() {
        text.push('[');
        for item in items {
            describe(item, text);
        }
        text.push(']');
    } else if let Some(record) = value.as_record() {
        text.push('{');
        for (key, field) in record.iter().filter(|(key, _)| !["ts", "runId", "durationMs"].contains(key)) {
            _ = write!(text, "{key}:");
            describe(field, text);
        }
        text.push('}');
    } else if let Some(number) = value.as_f64() {
        _ = write!(text, "{value}({number:?}),");
    } else {
        _ = write!(text, "{value},");
    }
}
