//! Large and deep source, on a thread with a small stack.

use crate::errors;
use a0_transpile::__private::{Diagnostic, Source, format_source};

fn codes(source: String) -> Vec<&'static str> {
    let work = move || {
        let found: Vec<_> = errors(&source, false).iter().map(Diagnostic::code).collect();
        assert_eq!(format_source(&Source::new(source)).is_ok(), found.is_empty());
        found
    };
    std::thread::Builder::new().stack_size(2 << 20).spawn(work).unwrap().join().unwrap()
}

#[test]
fn nesting_works_to_256_levels_and_no_further() {
    for (open, close) in [
        ("[", "]"),
        ("(", ")"),
        ("{ a: ", " }"),
        ("- ", ""),
        ("r[", "]"),
        ("r?.[", "]"),
        ("[...", "]"),
        ("{ [", "]: 1 }"),
        ("$\"{", "}\""),
        ("r |> join { sep: ", " }"),
        ("-(", ")"),
        ("1 ? ", " : 2"),
        ("len { in: ", " }"),
        ("if (1) { return 1 } else { return ", " }"),
        ("match r { ok { v } { return v } err { e } { return ", " } }"),
        ("1 || 1 && 1 == 1 in 1 ?? 1 + 1 * [", "].a ? 1 : 2"),
    ] {
        let nest = |depth| format!("let r = 1 return {}1{}", open.repeat(depth), close.repeat(depth));
        assert_eq!(codes(nest(256)), [""; 0], "{open}");
        assert_eq!(codes(nest(257)), ["E_LIMIT"], "{open}");
        assert_eq!(codes(nest(2_000)), ["E_LIMIT"], "{open}");
    }
}

#[test]
fn the_fields_of_an_arrow_count_as_nesting() {
    let nest = |depth| format!("1 -> a{}\nreturn a", ".b".repeat(depth));
    assert_eq!([codes(nest(256)), codes(nest(257))], [&[][..], &["E_LIMIT"]]);
}

#[test]
fn chains_work_to_10_000_links_along_one_path() {
    for link in [" + 1", " ?? 1", " ? 1 : 1", ".a", "[0]", "?.a", " |> len"] {
        assert_eq!(codes(format!("return 1{}", link.repeat(10_000))), [""; 0], "{link}");
        assert_eq!(codes(format!("return [1{0}]{0}", link.repeat(5_001))), ["E_LIMIT"], "{link}");
    }
}

#[test]
fn lambdas_nest_against_the_limit_and_else_if_does_not() {
    let nest = |depth| format!("return {}1{}", "map { in: 1, fn: x => ".repeat(depth), " }".repeat(depth));
    assert_eq!([codes(nest(128)), codes(nest(129))], [&[][..], &["E_LIMIT"]]);
    assert_eq!(codes(format!("return {}1", "x => ".repeat(100_000))), ["E_LIMIT"]);
    let chain = |count| format!("return {}{{ return 1 }}", "if (1) { return 1 } else ".repeat(count));
    assert_eq!([codes(chain(10_001)), codes(chain(10_002))], [&[][..], &["E_LIMIT"]]);
}

/// Looking ahead from each `[` for an arrow would take 10^10 steps.
#[test]
fn a_run_of_spaced_indexes_is_read_once() {
    assert_eq!(codes(format!("let a = 1{} return a", " [0]".repeat(150_000))), ["E_LIMIT"]);
}

#[test]
fn long_programs_work_and_huge_ones_are_refused() {
    let statements: Vec<_> = (0..10_000).map(|index| format!("let x{index} = {index} # note\n")).collect();
    assert_eq!(codes(format!("{} return [{}]", statements.concat(), "1, ".repeat(50_000))), [""; 0]);
    assert_eq!(codes(format!("return 1{}", " ".repeat(16 << 20))), ["E_LIMIT"]);
}

/// A parser that backtracked would read the innermost statement 2^100 times.
#[test]
fn mistakes_in_nested_blocks_are_read_once() {
    let source = format!("{}1{}", "1 - [try { ".repeat(100), " } catch { e } { return 1 } = ]".repeat(100));
    assert_eq!(codes(source), ["E_PARSE"; 50]);
}
