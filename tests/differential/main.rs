//! The optimiser must never change an answer: generated programs agree with the analyses on and off.
//! Each runs on many mutations of its input, and every sixth is analysed in its async form.
//!
//! `A0_SEEDS=0..20000 cargo test --release --workspace --test differential -- --nocapture` tries more of
//! them. Those from 1000000 on are kernels, and those from 2000000 on are calls of the library.
//! `A0_RUNNER=valgrind` starts each batch under that command.

#[expect(dead_code, reason = "it runs in the batches, and is here for the linters")]
mod driver;

use a0_tests::{CALLS, KERNELS, Program, Wrapping, callee_count, generate, inputs, link_runtime, scratch};
use quote::{format_ident, quote};
use std::collections::BTreeMap;
use std::ops::Range;
use std::path::Path;
use std::process::Command;
use std::{env, fs, thread};

const BATCH: usize = 250;

/// How many programs got each verdict, and how many runs were `compared`.
type Counts = BTreeMap<String, u64>;

#[test]
fn both_forms_agree() {
    let usual = format!("0..60,{KERNELS}..{},{CALLS}..{}", KERNELS + 20, CALLS + callee_count() + 60);
    for range in env::var("A0_SEEDS").unwrap_or(usual).split(',') {
        let (first, end) = range.split_once("..").unwrap();
        agree(first.parse().unwrap(), end.parse().unwrap());
    }
}

/// One asks a record of several shapes only for a key that none has. Another keeps a `null` for a loop of one round.
#[test]
fn what_is_never_read_draws_no_warning() {
    agree(KERNELS + 455, KERNELS + 465);
    agree(CALLS + 1600, CALLS + 1660);
}

fn agree(first: u64, end: u64) {
    let mut counts = Counts::new();
    for start in (first..end).step_by(BATCH) {
        // Most of rustc's work on a crate takes one core.
        let [middle, stop] = [2, 1].map(|parts| start + (end - start).min(BATCH as u64) / parts);
        let halves = thread::scope(|scope| {
            [start..middle, middle..stop]
                .map(|seeds| scope.spawn(|| run_batch(seeds)))
                .map(|half| half.join().unwrap())
        });
        for run in halves.iter().flat_map(|(_, runs)| runs) {
            *counts.entry(run.clone()).or_default() += 1;
        }
        for (seed, verdict) in halves.into_iter().flat_map(|(verdicts, _)| verdicts) {
            let (word, details) = verdict.split_once(' ').unwrap_or((&verdict, ""));
            if !details.is_empty() {
                let report = scratch("differences").join(format!("{seed}.a0"));
                fs::write(&report, format!("{}# {}\n", generate(seed), details.replace("\\n", "\n# ")))
                    .unwrap();
                println!("{word}: {}", report.display());
            }
            *counts.entry(word.into()).or_default() += 1;
        }
        println!("{counts:?}");
    }
    let count = |word: &str| counts.get(word).copied().unwrap_or(0);
    assert_eq!(count("finished") + count("failed") + count("slow"), end - first, "{counts:?}");
    assert!(count("finished") * 10 >= (end - first) * 7, "too few programs run to their end: {counts:?}");
}

/// The verdict on each seed, and a word for each run. A fault of the compiler is the verdict `broken`.
fn run_batch(seeds: Range<u64>) -> (BTreeMap<u64, String>, Vec<String>) {
    let folder = tempfile::tempdir_in(scratch("differential")).unwrap();
    let mut verdicts = BTreeMap::new();
    for seed in seeds.clone() {
        let source = generate(seed);
        fs::write(folder.path().join(format!("inputs_{seed}.jsonl")), inputs(seed, &source).join("\n"))
            .unwrap();
        for (form, optimise) in [("plain", false), ("analysed", true)] {
            let program = Program {
                name: form.into(),
                source: source.clone(),
                optimise,
                asynchronous: optimise && seed % 6 == 0,
                trace: seed % 7 == 0 && seed < KERNELS,
                ..Program::default()
            };
            // The plain form is always hosted, so that the driver can stop it.
            match program.to_rust(if !optimise || is_hosted(seed) {
                Wrapping::Hosted
            } else {
                Wrapping::Bare
            }) {
                Ok(rust) => fs::write(folder.path().join(format!("{form}_{seed}.rs")), rust).unwrap(),
                Err(fault) => _ = verdicts.insert(seed, format!("broken {fault:?}")),
            }
        }
    }
    fs::write(folder.path().join("driver.rs"), include_str!("driver.rs")).unwrap();
    loop {
        let sound: Vec<u64> = seeds.clone().filter(|seed| !verdicts.contains_key(seed)).collect();
        fs::write(folder.path().join("main.rs"), crate_root(&sound)).unwrap();
        let mut rustc = Command::new("rustc");
        rustc.args([
            "main.rs",
            "--edition=2024",
            "--error-format=short",
            "-Cstrip=debuginfo",
            "-Cpanic=abort",
        ]);
        rustc.args(["-Dwarnings", "-Ccodegen-units=4"]);
        let output = link_runtime(rustc.current_dir(&folder)).output().unwrap();
        if output.status.success() {
            break;
        }
        let (log, known) = (String::from_utf8(output.stderr).unwrap(), verdicts.len());
        for line in log.lines() {
            let seed = line.split_once(".rs:").and_then(|(file, _)| file.rsplit('_').next()?.parse().ok());
            verdicts.extend(seed.map(|seed| (seed, format!("broken {line}"))));
        }
        assert!(verdicts.len() > known, "{log}");
    }
    let runs = run_binary(folder.path(), seeds.start, &mut verdicts);
    (verdicts, runs)
}

/// Runs a batch from the seed `first` on, and starts it again after each program that breaks it.
fn run_binary(folder: &Path, mut first: u64, verdicts: &mut BTreeMap<u64, String>) -> Vec<String> {
    let (runner, mut runs) = (env::var("A0_RUNNER").unwrap_or("env".into()), Vec::new());
    loop {
        let mut words = runner.split_whitespace();
        let mut command = Command::new(words.next().unwrap());
        command.args(words).arg(folder.join("main")).arg(first.to_string()).current_dir(folder);
        let (output, mut last) = (command.output().unwrap(), None);
        for line in String::from_utf8(output.stdout).unwrap().lines() {
            if let Some((seed, verdict)) = line.split_once(' ') {
                verdicts.insert(*last.insert(seed.parse().unwrap()), verdict.to_owned());
            } else {
                runs.push(line.to_owned());
            }
        }
        if output.status.success() {
            return runs;
        }
        let log = String::from_utf8_lossy(&output.stderr);
        let broken =
            last.filter(|seed| verdicts[seed].starts_with("broken")).unwrap_or_else(|| panic!("{log}"));
        println!("{broken} ended with {}: {log}", output.status);
        first = broken + 1;
    }
}

fn is_hosted(seed: u64) -> bool {
    seed.is_multiple_of(3)
}

fn crate_root(seeds: &[u64]) -> String {
    let names = |form: &str| seeds.iter().map(|seed| format_ident!("{form}_{seed}")).collect::<Vec<_>>();
    let (plain, analysed, hosted) = (names("plain"), names("analysed"), seeds.iter().copied().map(is_hosted));
    let root = quote! {
        mod driver;
        #(mod #plain; mod #analysed;)*
        fn main() {
            driver::main(&[#(driver::Pair { seed: #seeds, hosted: #hosted, plain: #plain::run, analysed: #analysed::run }),*]);
        }
    };
    root.to_string()
}
