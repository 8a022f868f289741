//! Records of every format, however they arrive, and whatever happens to the output.

use crate::{assert_error, assert_has, json};
use a0_tests::{Batch, Outcome, Program, Sandbox};
use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Command, Stdio};
use std::sync::LazyLock;

const SAME: usize = 0;
const CHECKED: usize = 1;
const LENGTH: usize = 2;

fn command(program: usize, sandbox: &Sandbox, words: &str) -> Command {
    static BATCH: LazyLock<Batch> = LazyLock::new(|| {
        let sources = [
            "input { it } return it",
            "input { it } fn deep { n } { return n > 0 ? deep { n: n - 1 } + 0 : len { in: [check { that: it > 1 }] } } \
             return deep { n: 150000 }",
            "input { it } return len { in: it.text }",
        ];
        let program = |source: &str| Program {
            source: source.into(),
            optimise: true,
            slurps: true,
            trace: true,
            ..Program::default()
        };
        Batch::compile("streams", &sources.map(program))
    });
    let mut command = BATCH.command(program, sandbox).unwrap();
    command.args(words.split(' '));
    command
}

fn run(words: &str, input: impl AsRef<[u8]>) -> Outcome {
    Outcome::of(&mut command(SAME, &Sandbox::default(), words), input)
}

fn gzip(text: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(text).unwrap();
    encoder.finish().unwrap()
}

/// Blocks that are stored as they are, under a window of 2 MiB.
fn zstd(text: &[u8]) -> Vec<u8> {
    let mut frame = vec![0x28, 0xb5, 0x2f, 0xfd, 0, 11 << 3];
    for block in text.chunks(1000) {
        frame.extend(&(block.len() << 3).to_le_bytes()[..3]);
        frame.extend(block);
    }
    [frame, vec![1, 0, 0]].concat()
}

/// Random records, and their text in each format.
fn formats(rng: &mut fastrand::Rng) -> (Vec<Value>, [(&'static str, String); 4]) {
    let mut text = || -> String {
        let length = if rng.u8(..) < 2 { 9000 } else { rng.usize(1..30) };
        (0..length)
            .map(|_| rng.choice(['a', 'é', '😀', '"', '\\', '\n', '\r', ',', ']', '}', ' ']).unwrap())
            .collect()
    };
    let records: Vec<Value> = (0..600).map(|_| json!({ "a": text(), "b": text() })).collect();
    let each = |line: &dyn Fn(&Value) -> String| records.iter().map(line).collect::<String>();
    let cell = |cell: &Value| format!("\"{}\"", cell.as_str().unwrap().replace('"', "\"\""));
    let texts = [
        ("jsonl", each(&|record| format!("{record}\n"))),
        ("json", each(&|record| format!("{record:#}"))),
        ("array", format!("{:#}", json!(records))),
        (
            "csv",
            format!("a,b{}", each(&|record| format!("\r\n{},{}", cell(&record["a"]), cell(&record["b"])))),
        ),
    ];
    (records, texts)
}

#[test]
fn any_jobs_give_the_same_bytes_from_every_format_and_packing() {
    let (sandbox, mut rng) = (Sandbox::default(), fastrand::Rng::with_seed(1));
    for _ in 0..2 {
        let (records, texts) = formats(&mut rng);
        let expected: String = records.iter().flat_map(|record| [record.to_string(), "\n".into()]).collect();
        for (format, text) in texts {
            let (first, second) = text.as_bytes().split_at(rng.usize(..text.len()));
            let packings = [
                text.clone().into(),
                format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
                [gzip(first), gzip(second)].concat(),
                [zstd(first), vec![0x50, 0x2a, 0x4d, 0x18, 1, 0, 0, 0, 7], zstd(second)].concat(),
            ];
            for (packing, bytes) in packings.iter().enumerate() {
                sandbox.write("data", bytes);
                for mode in ["--lines", "--slurp --each"] {
                    let words = format!("{mode} --from {format} --jobs {} data", rng.u8(1..9));
                    let printed = Outcome::of(&mut command(SAME, &sandbox, &words), "").success();
                    assert!(printed == expected, "{words}, packing {packing}");
                }
            }
        }
    }
}

#[test]
fn any_jobs_give_the_same_errors_from_damaged_input() {
    let (sandbox, mut rng) = (Sandbox::default(), fastrand::Rng::with_seed(2));
    for (format, text) in formats(&mut rng).1 {
        for _ in 0..3 {
            let mut bytes = text.clone().into_bytes();
            for _ in 0..20 {
                bytes[rng.usize(100..text.len())] = rng.choice(*b"\"\n,{]\xff").unwrap();
            }
            sandbox.write("data", bytes);
            for mode in ["--lines --to csv", "--slurp --each"] {
                let [alone, shared] = [1, 6].map(|jobs| {
                    let words = format!("{mode} --from {format} --jobs {jobs} data data");
                    Outcome::of(&mut command(SAME, &sandbox, &words), "")
                });
                assert!(
                    alone.exit == Some(4) && alone == shared,
                    "{mode} {format}\n{}\n{}",
                    alone.stderr,
                    shared.stderr
                );
            }
        }
    }
}

#[test]
fn a_record_of_a_slow_pipe_is_printed_before_the_next_is_written() {
    let sandbox = Sandbox::default();
    for mode in ["--lines", "--slurp --each"] {
        for (format, start, record, end) in [
            ("csv", "a\n", "\"é\n\"\r\n", ""),
            ("json", "", "{\n\"a\":\"é\\n\"}", ""),
            ("array", "[", "{\"a\":\"é\\n\"},", "0]"),
        ] {
            let mut command = command(SAME, &sandbox, &format!("{mode} --jobs 3 --from {format}"));
            let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
            let (mut stdin, mut stdout) =
                (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()).lines());
            stdin.write_all(start.as_bytes()).unwrap();
            for _ in 0..10 {
                record.bytes().for_each(|byte| stdin.write_all(&[byte]).unwrap());
                assert_eq!(stdout.next().unwrap().unwrap(), r#"{"a":"é\n"}"#);
            }
            stdin.write_all(end.as_bytes()).unwrap();
            drop(stdin);
            assert_eq!(child.wait().unwrap().code(), Some(0));
        }
    }
}

#[test]
fn a_bad_record_ends_slurp_while_its_pipe_stays_open() {
    let sandbox = Sandbox::default();
    let mut command = command(SAME, &sandbox, "--slurp --jobs 4");
    let mut child = command.stdin(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    stdin.write_all(("1\n".repeat(20_000) + "}\n").as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!(json(str::from_utf8(&output.stderr).unwrap())["line"], 20_001);
}

#[test]
fn a_stream_that_is_cut_off_gives_the_records_before_the_cut() {
    let text: String = (0..5000).flat_map(|number| [number.to_string(), "\n".into()]).collect();
    for (name, bytes) in [("gzip", gzip(text.as_bytes())), ("zstd", zstd(text.as_bytes()))] {
        let outcome = run("--lines", &bytes[..bytes.len() * 3 / 4]);
        assert!(text.starts_with(&outcome.stdout) && outcome.stdout.len() > text.len() / 2, "{name}");
        assert_error(&outcome.stderr, "E_IO", &format!("its {name} stream is cut off"), "");
        assert_eq!(json(&outcome.stderr)["line"], outcome.stdout.lines().count() + 1);
    }
}

#[test]
fn a_record_may_be_far_larger_than_a_batch() {
    let (sandbox, text) = (Sandbox::default(), "é,\n".repeat(1_500_000));
    let record = json!({ "text": text });
    for (format, input) in
        [("jsonl", format!("{record}\n{record}")), ("csv", format!("text\n\"{text}\"\n\"{text}\""))]
    {
        let outcome = Outcome::of(&mut command(LENGTH, &sandbox, &format!("--lines --from {format}")), input);
        assert_eq!(outcome.success(), "4500000\n4500000\n");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn streamed_rows_end_at_a_closed_stdout_or_a_full_disk() {
    let sandbox = Sandbox::default();
    for (stdout, exit) in [(Stdio::piped(), 0), (std::fs::File::create("/dev/full").unwrap().into(), 4)] {
        let mut command = command(SAME, &sandbox, "--slurp --to csv");
        let mut child = command.stdin(Stdio::piped()).stdout(stdout).stderr(Stdio::piped()).spawn().unwrap();
        let mut stdin = child.stdin.take().unwrap();
        drop(child.stdout.take());
        while stdin.write_all(b"[1]\n").is_ok() {}
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), output.stderr.is_empty()), (Some(exit), exit == 0));
    }
}

#[test]
fn input_of_another_kind_gets_one_error_that_names_the_cause() {
    for (words, input, cause) in [
        ("--lines", &b"\n[\n 1,\n 2\n]\n"[..], "`--from array`"),
        ("--slurp", b"a,b\n1,2\n", "`--from csv`"),
        ("-", b"{\n}\n{\n}", "`--from json`"),
        ("--lines --from array", b"{}", "`--from json`"),
        ("--lines --from csv", b"Staff\nMarch\n\nname,n\nJo,1\nAl,2\n", "`--skip-rows 3`"),
        ("--lines --from csv", b"Staff,,\nname,n,m\nJo,1,2\n", "`--skip-rows 1`"),
        ("--lines --from csv", b"n\0a\0m\0e\0\n\0", "`--encoding utf-16le`"),
        ("--lines --from csv", b"PK\x03\x04\n", "ZIP"),
        ("--lines --from array", b"[1,\n 2, tru]", "line 2, column 5"),
        ("--lines --from array", b"[1,2", "cut off"),
    ] {
        let Outcome { exit, stderr, .. } = run(words, input);
        assert_eq!(exit, Some(4));
        assert_error(&stderr, "E_IO", cause, "");
    }
    for (words, cause) in
        [("a b", "`--slurp`"), ("--lines --slurp", "choose"), ("--lines --encoding x", "label")]
    {
        assert_has(&run(words, "").failure(1), &[cause]);
    }
}

#[test]
fn the_evidence_and_the_trace_of_lines_tell_their_runs_apart() {
    let sandbox = Sandbox::default();
    sandbox.write("data", "1\n\n2\n");
    let words = "--lines --evidence evidence data -";
    assert_eq!(Outcome::of(&mut command(CHECKED, &sandbox, words), "3").exit, Some(5));
    let evidence = json(&sandbox.read("evidence").unwrap());
    let places: Vec<_> =
        evidence.as_array().unwrap().iter().map(|one| json!([one["file"], one["line"]])).collect();
    assert_eq!(json!(places), json!([["data", 1], ["data", 3], [null, 1]]));

    let outcome =
        Outcome::of(&mut command(LENGTH, &sandbox, "--lines --trace trace"), "1\n{\"text\":\"\"}\n2");
    assert_eq!(outcome.exit, Some(4));
    assert_error(&sandbox.a0(&["trace", "trace", "--json"]).failure(4), "E_TRACE", "multiple", "--all");
    let summary = json(&sandbox.a0(&["trace", "trace", "--json", "--all"]).success());
    let events = sandbox.read("trace").unwrap().lines().count();
    assert_eq!(json!([summary["runs"], summary["failures"], summary["totalEvents"]]), json!([3, 2, events]));
}

#[test]
#[cfg(target_os = "linux")]
fn a_terminal_hears_of_piped_input_that_is_not_read() {
    let sandbox = Sandbox::default();
    let shown = |words| {
        a0_tests::on_terminal(command(SAME, &sandbox, words), |child| {
            child.wait_with_output().unwrap().stdout
        })
    };
    let (value, warning) = shown("--compact");
    assert_eq!(value, b"null\n");
    assert_has(&warning, &["W_UNSET_INPUT", "`it` was not given", "`--input -`"]);
    assert_eq!(shown("--argjson it 1"), (b"1\n".into(), String::new()));
    assert_eq!(run("--compact", "[1]").success(), "null\n");
}

#[test]
#[cfg(target_os = "linux")]
fn files_that_take_long_show_a_bar_that_goes_away() {
    let sandbox = Sandbox::default();
    sandbox.write("data", format!("\"{}\"\n", "a".repeat(997)).repeat(2000));
    let (printed, shown) =
        a0_tests::on_terminal(command(SAME, &sandbox, "--lines --jobs 1 data"), |mut child| {
            let mut stdout = child.stdout.take().unwrap();
            stdout.read_exact(&mut [0]).unwrap();
            // The full pipe holds the run up for longer than the bar waits.
            std::thread::sleep(std::time::Duration::from_millis(1100));
            (std::io::read_to_string(stdout).unwrap().len(), child.wait().unwrap().code())
        });
    assert_eq!(printed, (1_999_999, Some(0)));
    assert!(shown.contains("% of 2 MB") && shown.ends_with("\r\x1b[K"), "{shown:?}");
}
