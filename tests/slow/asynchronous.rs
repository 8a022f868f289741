//! The conformance cases that call tools, in async form.

use a0_tests::{Batch, Case};

#[test]
fn the_cases_that_call_tools_give_the_same_results() {
    let (mut cases, mut programs) = (Vec::new(), Vec::new());
    for case in Case::all() {
        for program in [true, false].into_iter().filter_map(|optimise| case.program(optimise)?.awaiting()) {
            cases.push(case.clone());
            programs.push(program);
        }
    }
    assert!(programs.len() > 100, "only {} programs call tools", programs.len());
    let batch = Batch::compile("asynchronous", &programs);
    let faults = cases.iter().enumerate().flat_map(|(index, case)| {
        case.faults_in_batch(&batch, index).into_iter().map(|fault| format!("{}: {fault}", case.name))
    });
    let faults: Vec<String> = faults.collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    println!("{} programs agree", programs.len());
}
