//! The comparison of passes would not notice a mistake that the evaluator makes after all of them alike.

use super::{Ending, Evaluator, library};
use crate::{assert_has, default_options, snapshots};
use a0_runtime::Budget;
use a0_transpile::__private::builtins::functions;

/// How a program with no inputs ends, which must be the same after each pass.
fn ending(source: &str) -> Ending {
    let all = snapshots(source, &default_options());
    let mut endings: Vec<_> =
        all.iter().map(|each| Evaluator::new(each, false).run(&[], Budget::new(), 2000)).collect();
    endings.dedup();
    assert_eq!(endings.len(), 1, "{source}\n{endings:#?}");
    endings.remove(0)
}

#[test]
fn each_function_of_the_runtime_is_in_the_table() {
    let unknown =
        functions().filter(|function| !function.lowered && library::function(function.name).is_none());
    assert_eq!(unknown.map(|function| function.name).collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn each_sample_of_the_manual_gives_its_result() {
    for (source, result) in functions().map(|function| function.sample) {
        let program = if source.contains("return ") { source.into() } else { format!("return {source}") };
        assert_eq!(ending(&program), Ending::Finished(format!("result {result}\n")), "{source}");
    }
}

#[test]
fn calls_evidence_and_the_error_are_observed() {
    let source = "tools { probe.echo: \"read\" }\ncap { probe.echo: true }\n\
        let zero = call? probe.echo { value: 0 }\ncheck { that: true, msg: \"seen\" }\nreturn 1 / zero";
    let Ending::Failed(log) = ending(source) else { panic!("it divides by zero") };
    assert_has(&log, &["call {\"value\":0}\nevidence ", "\"seen\"", "\nerror E_", "start_line: 5"]);
}

#[test]
fn a_runaway_program_is_stopped() {
    let rounds = "return loop { in: 1, times: 1000000000, as: \"n\" } { return (n * 7) % 11 }";
    assert_eq!(ending(rounds), Ending::OutOfSteps);
    let doubling = "return loop { in: \"ab\", times: 60, as: \"text\" } { return text + text }";
    assert_eq!(ending(doubling), Ending::Limited);
}
