//! Programs of several files.

use crate::assert_has;
use a0_tests::{Outcome, Sandbox};
use std::fs;

const MAIN: &str = "input { n }\nimport \"../lib/./rates.a0\" as rates\nreturn rates.convert { amount: n }";
const RATES: &str = "export { convert }\nlet rate = 2\nfn convert { amount } { return amount * rate }";

fn project() -> Sandbox {
    let sandbox = Sandbox::default();
    sandbox.write("app/main.a0", MAIN);
    sandbox.write("lib/rates.a0", RATES);
    sandbox
}

#[test]
fn an_edit_to_a_module_is_a_cache_miss_and_errors_quote_the_module() {
    let sandbox = project();
    let run =
        |file, input| Outcome::of(&mut sandbox.a0_command(&["run", file, "--input", "-", "--pretty"]), input);
    assert_eq!(run("app/main.a0", "4").success(), "8\n");
    let excerpt = "3 | fn convert { amount } { return amount * rate }";
    assert_has(&run("./app/main.a0", "[]").failure(4), &["--> app/../lib/rates.a0:3:32", excerpt]);
    // The same binary, from another place.
    sandbox.write("other/main.a0", MAIN);
    assert_has(&run("other/main.a0", "[]").failure(4), &["--> other/../lib/rates.a0:3:32", excerpt]);

    sandbox.write("lib/rates.a0", RATES.replace('2', "3"));
    assert_eq!(run("app/main.a0", "4").success(), "12\n");
    sandbox.write("lib/rates.a0", RATES.replace("* rate", "* rte"));
    assert_has(
        &run("app/main.a0", "4").failure(2),
        &["--> app/../lib/rates.a0:3:41", "amount * rte", "`rate`"],
    );
    fs::remove_file(sandbox.path("lib/rates.a0")).unwrap();
    assert_has(&run("app/main.a0", "4").failure(2), &["E_IMPORT", "--> app/main.a0:2:1"]);
}

#[test]
fn a_project_holds_its_modules_and_no_output_replaces_one() {
    let sandbox = project();
    assert_eq!(sandbox.a0(&["transpile", "app/main.a0", "--project", "out"]).success(), "");
    let rust = sandbox.read("out/src/main.rs").unwrap();
    assert_has(&rust, &["fn convert", "\"../lib/rates.a0\""]);
    assert!(!rust.contains(&*sandbox.path("").to_string_lossy()));
    for command in ["build", "transpile"] {
        assert_has(
            &sandbox.a0(&[command, "app/main.a0", "-o", "lib/rates.a0"]).failure(1),
            &["is the source"],
        );
        assert_has(&sandbox.a0(&[command, "lib/rates.a0"]).failure(2), &["E_MODULE"]);
    }
    assert_eq!(sandbox.read("lib/rates.a0").unwrap(), RATES);
}

#[test]
fn stdin_imports_from_the_working_directory() {
    let sandbox = project();
    let check = |source: &str| Outcome::of(&mut sandbox.a0_command(&["check", "-"]), source);
    assert_eq!(check(&MAIN.replace("../", "./")).success(), "[]\n");
    assert_has(&check(MAIN).failure(2), &["E_IMPORT"]);
}

#[test]
fn a_file_that_is_no_module_is_not_quoted() {
    let sandbox = Sandbox::with_program("import \"./notes.a0\" as notes\nreturn 1");
    for text in ["password = 'hunter2'", "return hunter2", "# export { hunter2 }\nhunter2 ="] {
        sandbox.write("notes.a0", text);
        let stderr = sandbox.a0(&["check", "main.a0", "--pretty"]).failure(2);
        assert!(stderr.contains("E_IMPORT") && !stderr.contains("hunter2"), "{stderr}");
    }
}

#[test]
fn a_module_may_be_saved_as_other_systems_save_text() {
    let (sandbox, windows) = (project(), format!("\u{feff}{}", RATES.replace('\n', "\r\n")));
    let utf16: Vec<u8> = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [windows.into_bytes(), utf16, [b"# caf\xe9\n", RATES.as_bytes()].concat()] {
        sandbox.write("lib/rates.a0", bytes);
        assert_eq!(sandbox.a0(&["check", "app/main.a0"]).success(), "[]\n");
    }
}

/// Each file imports the two before it, so there are 10^41 paths to the first.
#[test]
fn each_of_200_files_is_compiled_once() {
    let sandbox = Sandbox::with_program(
        "import \"./lib/m199.a0\" as last\ninput { n }\nreturn [last.step { n: n ?? 0 }, last.height]",
    );
    sandbox.write("lib/m0.a0", "export { step, height }\nlet height = 0\nfn step { n } { return n + len { in: [n, \"in the first\"] } }");
    for index in 1..200_usize {
        let [a, b] = [1, 2].map(|back| index.saturating_sub(back));
        let source = format!(
            "export {{ step, height }}\nimport \"./m{a}.a0\" as a\nimport \"../lib/m{b}.a0\" as b\n\
             let height = math.max {{ in: [a.height, b.height] }} + 1\n\
             fn step {{ n }} {{ return n < 0 ? b.step {{ n: n }} : a.step {{ n: n + 1 }} }}"
        );
        sandbox.write(&format!("lib/m{index}.a0"), source);
    }
    let rust = sandbox.a0(&["transpile", "main.a0", "--no-optimize"]).success();
    assert_eq!(
        [
            rust.matches("fn step").count() - rust.matches("`fn step").count(),
            rust.matches("\"in the first\"").count()
        ],
        [200, 1]
    );
    assert_eq!(a0_tests::compact(&sandbox.a0(&["run", "main.a0"]).success()), "[201,199]");
}
