//! No pass of the optimiser may change an answer, or claim what is false. Generated programs are verified and evaluated
//! after each pass, with no need of rustc.
//!
//! `A0_SEEDS=0..20000,1000000..1002000 cargo test --release --workspace --test passes -- generated --nocapture` tries more of
//! them. Those from 1000000 on are kernels, and those from 2000000 on are calls of the library.

mod comparison;
mod mutations;

use a0_runtime::Value;
use a0_tests::{CALLS, Case, Ending, KERNELS, callee_count, default_options, scratch, stands_alone};
use a0_transpile::__private::Options;
use comparison::{Difference, Subject};
use std::collections::BTreeMap;
use std::{env, fs, thread};

/// A longer case is about a limit of the compiler, and takes it seconds.
const LONGEST_CASE: usize = 10_000;

/// How many programs got each verdict, and how many `runs` were compared.
type Counts = BTreeMap<&'static str, u64>;

#[test]
fn generated_programs_keep_their_answers() {
    let usual = format!("0..40,{KERNELS}..{},{CALLS}..{}", KERNELS + 20, CALLS + callee_count());
    let ranges = env::var("A0_SEEDS").unwrap_or(usual);
    let examine = |range: &str| {
        let (first, end) = range.split_once("..").unwrap();
        let seeds = first.parse::<u64>().unwrap()..end.parse().unwrap();
        on_large_stack(|| examine(range, seeds.map(Subject::generated)))
    };
    for counts in ranges.split(',').map(examine).collect::<Vec<_>>() {
        assert_agreed(&counts, 70);
    }
}

/// People write what no generator does. Many of these cases are about an error, and some need a file or a flag.
#[test]
fn conformance_cases_keep_their_answers() {
    let cases =
        Case::all().into_iter().filter(|case| case.source.len() < LONGEST_CASE && stands_alone(&case.source));
    let subject = |(place, case): (u64, Case)| Subject {
        name: case.name.replace(|letter: char| !letter.is_alphanumeric(), "_"),
        source: case.source,
        options: Options { hosted: place.is_multiple_of(2), ..default_options() },
        inputs: vec![if case.stdin.parse::<Value>().is_ok() { case.stdin } else { "{}".into() }],
        rounds: place / 2 % 12,
    };
    assert_agreed(&on_large_stack(|| examine("cases", (0..).zip(cases).map(subject))), 50);
}

/// Asserts that nothing differs, and that this share of the programs has run to its end.
fn assert_agreed(counts: &Counts, percent: u64) {
    let count = |word| counts.get(word).copied().unwrap_or(0);
    assert_eq!(count("differs"), 0, "{counts:?}");
    assert!(count("finished") * 100 > count("programs") * percent, "too few run to their end: {counts:?}");
}

fn on_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    thread::scope(|scope| {
        thread::Builder::new().stack_size(256 << 20).spawn_scoped(scope, work).unwrap().join().unwrap()
    })
}

fn examine(title: &str, subjects: impl Iterator<Item = Subject>) -> Counts {
    let mut counts = Counts::new();
    for subject in subjects {
        let verdict = match subject.examine() {
            Ok(trials) => {
                *counts.entry("runs").or_default() += trials.len() as u64;
                let has_finished = trials.iter().any(|trial| matches!(trial.expected, Ending::Finished(_)));
                if has_finished {
                    "finished"
                } else if trials.is_empty() {
                    "slow"
                } else {
                    "failed"
                }
            }
            Err(difference) => {
                report(&subject, &difference);
                "differs"
            }
        };
        for word in [verdict, "programs"] {
            *counts.entry(word).or_default() += 1;
        }
        if counts["programs"].is_multiple_of(1000) {
            println!("{title}, so far: {counts:?}");
        }
    }
    println!("{title}: {counts:?}");
    counts
}

/// Writes the program with the complaint in comments, and beside it the program after the pass that is to blame.
fn report(
    Subject { name, source, options, .. }: &Subject,
    Difference { snapshot, input, complaint }: &Difference,
) {
    let path = scratch("differences").join(format!("pass_{name}.a0"));
    let pass = snapshot.as_ref().map_or("the compiler".into(), |snapshot| format!("{:?}", snapshot.pass));
    let flags = [
        (!options.optimise, "plain"),
        (options.hosted, "hosted"),
        (options.asynchronous, "asynchronous"),
        (options.trace, "traced"),
        (options.limited, "limited"),
    ];
    let flags: Vec<_> = flags.into_iter().filter_map(|(is_set, name)| is_set.then_some(name)).collect();
    let details = format!("after {pass}, with the options {flags:?}\ninput: {input}\n{complaint}");
    fs::write(&path, format!("{source}# {}\n", details.replace('\n', "\n# "))).unwrap();
    if let Some(snapshot) = snapshot {
        fs::write(path.with_extension("ir"), snapshot.program.to_string()).unwrap();
    }
    println!("{}: {pass}: {:.150}", path.display(), complaint.lines().next().unwrap_or_default());
}
