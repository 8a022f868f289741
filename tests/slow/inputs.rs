//! Inputs that are too large for a runtime without optimisation.

use a0_tests::{Outcome, Sandbox, assert_error};

#[test]
fn a_record_of_100_megabytes_passes_and_an_endless_one_is_refused() {
    let sandbox = Sandbox::with_program("input { it } return len { in: it }");
    let build = Outcome::of(sandbox.a0_command(&["build", "main.a0"]).env_remove("A0_TEST_QUICK"), "");
    assert_eq!(build.success(), "");
    let run = |words: &str, input: &[u8]| {
        Outcome::of(sandbox.command(sandbox.path("main")).args(words.split(' ')), input)
    };

    let long = format!("\"{}\"\n", "é".repeat(50_000_000));
    for format in ["jsonl", "json"] {
        assert_eq!(run(&format!("--lines --from {format}"), long.as_bytes()).success(), "50000000\n");
    }

    // Each block of four bytes stands for 128 KiB, which makes 128 GiB.
    let endless = [&[0x28, 0xb5, 0x2f, 0xfd, 0, 7 << 3][..], &[2, 0, 0x10, b'1'].repeat(1 << 20)].concat();
    for words in ["-", "--lines", "--slurp --from csv"] {
        assert_error(&run(words, &endless).failure(4), "E_LIMIT", "1 GiB", "");
    }
}
