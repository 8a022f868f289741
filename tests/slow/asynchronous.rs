//! Programs that call tools, in async form.

use a0_tests::{Batch, Case};

/// Runs each case that calls a tool, with the analyses on and off, and gives their number.
fn run(name: &str, all: impl IntoIterator<Item = Case>) -> usize {
    let (mut cases, mut programs) = (Vec::new(), Vec::new());
    for case in all {
        for program in [true, false].into_iter().filter_map(|optimise| case.program(optimise)?.awaiting()) {
            cases.push(case.clone());
            programs.push(program);
        }
    }
    let batch = Batch::compile(name, &programs);
    let faults = cases.iter().enumerate().flat_map(|(index, case)| {
        case.faults_in_batch(&batch, index).into_iter().map(|fault| format!("{}: {fault}", case.name))
    });
    let faults: Vec<String> = faults.collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    cases.len() / 2
}

#[test]
fn the_cases_that_call_tools_give_the_same_results() {
    let count = run("asynchronous", Case::all());
    assert!(count > 30, "only {count} cases call tools");
}

#[test]
fn long_deep_and_typed_programs_can_wait() {
    const ONE: &str = "((call? time.sleep { ms: 1 }) ?? 1)";
    let lines = |count: usize, line: &dyn Fn(usize) -> String| (1..=count).map(line).collect::<String>();
    let sums = lines(300, &|n| format!("let n{n} = n{} + {ONE}\n", n - 1));
    let chain = lines(150, &|n| {
        format!("fn f{n} {{ x }} {{ return x > 0 ? 1 + f{0} {{ x: x }} : f{0} {{ x: 1 }} }}\n", n - 1)
    });
    let (tries, catches) = ("try { return ".repeat(100), " } catch { e } { return 0 }".repeat(100));
    let typed = format!(
        "fn walk {{ n, row, rows, maybe, unused }} {{
            fn back {{ n, row, rows, maybe }} {{ return 1 * walk {{ n: n, row: row, rows: rows, maybe: maybe, unused: n }} }}
            return n == 0 ? row.a + rows[1].a + (maybe?.a ?? 5) : {ONE} + back {{ n: n - 1, row: row, rows: rows, maybe: maybe }}
        }}
        let rows = for {{ in: range {{ from: 1, to: 3 }}, as: \"i\" }} {{ return {{ a: i, text: $\"row {{i}}\" }} }}
        return for {{ in: rows, as: \"row\" }} {{ return walk {{ n: 3, row: row, rows: rows, unused: 0, maybe: row.a > 1 ? row : null }} }}"
    );
    let programs = [
        ("long", format!("let n0 = 0\n{sums}return n300"), "300"),
        (
            "long-recursive",
            format!("fn f {{ n0 }} {{ {sums}return n0 > 0 ? n300 : f {{ n0: n300 }} }} return f {{ n0: 0 }}"),
            "600",
        ),
        ("chain", format!("fn f0 {{ x }} {{ return {ONE} }}\n{chain}return f150 {{ x: {ONE} }}"), "151"),
        ("tries", format!("return {tries}{ONE}{catches}"), "1"),
        ("typed", typed, "[11,9]"),
        (
            "ruled-out",
            format!(
                "fn f {{ x }} {{ return typeof {{ in: x }} == \"list\" ? f {{ x: x[0] }} : {ONE} }} return f {{ x: 1 }}"
            ),
            "1",
        ),
    ];
    let cases = programs.map(|(name, source, value)| Case {
        name: name.into(),
        source: format!("cap {{ time: true }}\n{source}"),
        value: Some(value.into()),
        allow: Some(vec!["time".into()]),
        ..Case::default()
    });
    assert_eq!(run("asynchronous-shapes", cases), 6);
}
