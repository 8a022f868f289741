//! The `main` of a compiled batch: runs both forms of each program, and prints a verdict for each.

use a0_runtime::{Budget, Error, Host, Value};
use std::fmt::Write;
use std::sync::{Mutex, mpsc};
use std::time::Duration;
use std::{env, fs, process, thread};

pub type Form = fn(&Host<'_>, &Value, &Value) -> Result<Value, Error>;

pub struct Pair {
    pub seed: u64,
    /// Whether a host's `maxIterations` binds the analysed form.
    pub hosted: bool,
    pub plain: Form,
    pub analysed: Form,
}

/// Runs the pairs from the seed in the first argument on. The last line with a seed is its verdict, and each
/// line `compared` stands for a run of an analysed form.
pub fn main(pairs: &[Pair]) {
    let first: u64 = env::args().nth(1).unwrap().parse().unwrap();
    let slowdown = if env::var_os("A0_RUNNER").is_some() { 50 } else { 1 };
    // No budget stops a form that is not hosted.
    let (progress, watched) = mpsc::channel();
    let watchdog = thread::spawn(move || {
        loop {
            match watched.recv_timeout(Duration::from_secs(20 * slowdown)) {
                Ok(()) => {}
                Err(mpsc::RecvTimeoutError::Timeout) => process::exit(1),
                Err(mpsc::RecvTimeoutError::Disconnected) => break,
            }
        }
    });
    for pair in pairs.iter().filter(|pair| pair.seed >= first) {
        progress.send(()).unwrap();
        println!("{} {}", pair.seed, verdict(pair, slowdown));
    }
    drop(progress);
    watchdog.join().unwrap();
}

fn verdict(pair: &Pair, slowdown: u64) -> String {
    let inputs = fs::read_to_string(format!("inputs_{}.jsonl", pair.seed)).unwrap();
    let usual = inputs.lines().next().unwrap();
    let limited = pair.hosted.then(|| (usual, Budget::new().max_iterations(pair.seed % 12)));
    let (mut verdict, mut is_usual_slow) = ("failed", false);
    for (place, (input, budget)) in
        inputs.lines().map(|input| (input, Budget::new())).chain(limited).enumerate()
    {
        println!("{} broken {:?}", pair.seed, format!("it crashes or never ends on {input}"));
        // Some programs double a value over and over, and some inputs ask for billions of rounds.
        let patience = slowdown * if place == 0 { 100 } else { 10 };
        let (plain, code) = observe(pair.plain, input, budget.time_ms(patience).max_memory_bytes(4 << 20));
        if ["timeMs", "maxMemoryBytes", "E_LIMIT"].iter().any(|word| plain.contains(word))
            || code == Some("E_LIMIT")
        {
            is_usual_slow |= place == 0;
            continue;
        }
        if let Some(difference) = difference(pair, input, budget, &plain) {
            return format!("differs {difference:?}");
        }
        if code.is_none_or(|code| code == "E_CHECK") {
            verdict = "finished";
        }
    }
    if is_usual_slow { "slow".into() } else { starved(pair, usual).unwrap_or(verdict.into()) }
}

/// How the analysed form differs from `plain`.
fn difference(pair: &Pair, input: &str, budget: Budget, plain: &str) -> Option<String> {
    // A binary writes both zeros as `0`, so only for a host must they keep their sign.
    let seen = |log: &str| if pair.hosted { log.to_owned() } else { log.replace("0(-0.0)", "0(0.0)") };
    let (analysed, _) = observe(pair.analysed, input, budget);
    println!("compared");
    (seen(plain) != seen(&analysed))
        .then(|| format!("input:\n{input}\nplain:\n{plain}\nanalysed:\n{analysed}"))
}

/// Under a memory budget, a run must meet it or be as it would without. It gives the verdict if not.
fn starved(pair: &Pair, input: &str) -> Option<String> {
    let form = if pair.hosted { pair.analysed } else { pair.plain };
    let (whole, _) = observe(form, input, Budget::new());
    [0, 300, 1000, 3000, 10_000].into_iter().find_map(|bytes| {
        let (seen, _) = observe(form, input, Budget::new().max_memory_bytes(bytes).time_ms(5000));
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
    let (input, before): (Value, Value) = (input.parse().unwrap(), input.parse().unwrap());
    let result = form(&host, &input["data"], &input["count"]);
    assert!(input.to_string() == before.to_string(), "the run has changed its input");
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
