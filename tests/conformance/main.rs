//! Every conformance case and every sample of the manual, with the analyses on and off.
//!
//! `cargo test --workspace --test conformance -- TEXT` compiles and runs only those whose name has TEXT.
//! For a [`Foreign`] system it runs those that suit it and can be batched.

mod samples;

use a0_tests::{Batch, Case, Foreign};
use libtest_mimic::{Arguments, Failed, Trial};
use std::sync::{Arc, LazyLock};

const BATCHES: usize = 2;

fn main() {
    let arguments = Arguments::from_args();
    let is_wanted = |name: &str| !arguments.is_filtered_out(&Trial::test(name, || Ok(())));
    let (mut trials, mut batched, mut programs) = (Vec::new(), Vec::new(), Vec::new());
    for case in Case::all().into_iter().chain(samples::all()) {
        let forms =
            [("", true), (" (no analyses)", false)].map(|(note, optimise)| (note, case.program(optimise)));
        let is_unsuited = Foreign::get().is_some_and(|foreign| forms[0].1.is_none() || !case.suits(foreign));
        if is_unsuited || cfg!(windows) && case.needs_unix() {
            continue;
        }
        if forms[0].1.is_none() {
            trials.push(Trial::test(case.name.clone(), move || verdict(&case.faults_of_command())));
            continue;
        }
        for (note, program) in forms {
            let name = format!("{}{note}", case.name);
            if is_wanted(&name) {
                programs.extend(program);
                batched.push((name, case.clone()));
            }
        }
    }
    // Most of rustc's work on a crate takes one core, so neighbouring cases go into different batches.
    let batch = |number| {
        let programs: Vec<_> = programs.iter().skip(number).step_by(BATCHES).cloned().collect();
        Arc::new(LazyLock::new(move || Batch::compile(&format!("conformance-{number}"), &programs)))
    };
    let batches: Vec<_> = (0..BATCHES).map(batch).collect();
    trials.extend(batched.into_iter().enumerate().map(|(index, (name, case))| {
        let batch = Arc::clone(&batches[index % BATCHES]);
        Trial::test(name, move || verdict(&case.faults_in_batch(&batch, index / BATCHES)))
    }));
    libtest_mimic::run(&arguments, trials).exit();
}

fn verdict(faults: &[String]) -> Result<(), Failed> {
    if faults.is_empty() { Ok(()) } else { Err(faults.join("\n").into()) }
}
