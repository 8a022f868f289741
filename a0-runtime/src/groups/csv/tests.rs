use super::cutter::Rows;
use super::{parse_csv, to_csv};
use crate::__private::NULL;
use crate::__private::support::Value;
use crate::__private::support::json::{Projection, Reader};
use crate::__private::support::records::Cutter as _;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const CELL: &str = "[a1 é😀,;|\t\"\r\n='-]{0,5}|[ab\"\n]{60,140}";

fn parsed(text: &str) -> String {
    match parse_csv(&text.into(), &NULL, &NULL) {
        Ok(rows) => rows.to_string(),
        Err(error) => error.message().into(),
    }
}

fn written(rows: &str) -> String {
    to_csv(&rows.parse().unwrap(), &NULL, &NULL).unwrap().as_str().unwrap().into()
}

/// Each record or flaw with its line, when the text arrives `step` bytes at a time.
fn streamed(text: &[u8], step: usize) -> Vec<String> {
    let (mut cutter, mut found, mut start, mut is_over) = (Rows::new(None, 0, true), Vec::new(), 0, false);
    let ends = (step..=text.len()).step_by(step).map(|end| (end, false)).chain([(text.len(), true)]);
    for (end, has_ended) in ends {
        while !is_over && let Some(piece) = cutter.cut(&text[start..end], has_ended).transpose() {
            let mut take = |row: Result<_, _>| {
                found.push(format!("{row:?}"));
                is_over = row.is_err_and(|flaw: crate::__private::support::records::Flaw| flaw.ends_input);
                !is_over
            };
            match piece {
                Ok(piece) => {
                    piece.parser.parse(
                        &text[start..][..piece.length],
                        &Projection::All,
                        &mut Reader::default(),
                        &mut take,
                    );
                    start += piece.length;
                }
                Err(flaw) => _ = take(Err(flaw.ending_input())),
            }
        }
    }
    found
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn records_come_back_as_they_were_written(
        names in prop::collection::btree_set("[a,;|\"é]{1,4}", 1..4),
        rows in prop::collection::vec(prop::array::uniform3(CELL), 1..5),
    ) {
        let rows = rows.iter().filter(|row| row[..names.len()].iter().any(|cell| !cell.is_empty()));
        let records: Value = rows.map(|row| names.iter().zip(row).collect::<Value>()).collect();
        for separator in [",", ";", "\t"] {
            let text = to_csv(&records, &separator.into(), &true.into()).unwrap();
            let stated = if names.len() > 1 { Value::NULL } else { separator.into() };
            prop_assert_eq!(parse_csv(&text, &stated, &NULL).unwrap().to_string(), records.to_string());
        }
    }

    #[test]
    fn the_csv_crate_reads_the_same(text in "([ab ,\"\r\né]|\"\"|\",\"){0,90}") {
        let Ok(ours) = parse_csv(&text.as_str().into(), &",".into(), &false.into()) else { return Ok(()) };
        let mut reader = csv::ReaderBuilder::new().has_headers(false).flexible(true).from_reader(text.as_bytes());
        let rows = reader.records().map(Result::unwrap).filter(|row| row.iter().any(|cell| !cell.is_empty()));
        prop_assert_eq!(ours, rows.map(|row| row.iter().collect::<Value>()).collect::<Value>());
    }

    #[test]
    fn a_stream_may_be_cut_anywhere(text in "(a,b,c\r?\n)?([abé,\r\n]|\"[a,\r\n]{0,3}\",|\"){0,70}", step in 1..20_usize) {
        prop_assert_eq!(streamed(text.as_bytes(), step), streamed(text.as_bytes(), usize::MAX));
    }
}

#[test]
fn mistakes_say_which_line_and_why() {
    for (text, expected) in [
        ("a,b\n\"1\n\",2\n3,4,5\n", "3 cells on line 4"),
        ("a,b,\n1,2,\n3,4,5\n", "a cell on line 3 in a column"),
        ("\n\na,,b\n", "no name for column 2 in its header, on line 3"),
        ("a, a\n", "the name \"a\" twice"),
        ("a,b\r1,\"2\r3,4\r", "a quote on line 2 that is never closed"),
        ("a,b\n1,\"2\n3,\"x\"\n", "a quote on line 2 that is never closed"),
    ] {
        assert!(parsed(text).contains(expected), "{}", parsed(text));
    }
}

#[test]
fn a_quote_counts_only_at_the_start_of_a_cell() {
    assert_eq!(
        parsed("size\";n\n5\" disk;\"a\"b\n1"),
        r#"[{"size\"":"5\" disk","n":"ab"},{"size\"":"1","n":""}]"#
    );
}

#[test]
fn formulas_become_text_and_numbers_do_not() {
    assert_eq!(
        written(r#"[{"=a":"-1.5e3","b":"-inf","c":-2,"d":"\r","e":[1,"x"],"f":1e999,"g":"+1+1"}]"#),
        "'=a,b,c,d,e,f,g\n-1.5e3,'-inf,-2,\"'\r\",\"[1,\"\"x\"\"]\",,'+1+1\n"
    );
    assert_eq!(written(r#"[[null],[],[true,""]]"#), "\"\"\n\ntrue,\n");
}

#[test]
fn a_line_of_spaces_is_a_row_only_in_a_table_of_one_column() {
    assert_eq!(parsed("  \na,b\n \n\" \"\n , \n"), r#"[{"a":" ","b":""},{"a":" ","b":" "}]"#);
    assert_eq!(parsed("a\n \n"), r#"[{"a":" "}]"#);
}
