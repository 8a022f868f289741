use super::cutter::Rows;
use super::writer::Writer;
use super::{parse_csv, to_csv};
use crate::__private::NULL;
use crate::__private::support::json::{Projection, Reader};
use crate::__private::support::pace::with_time_up;
use crate::__private::support::records::{Cutter as _, RowWriter as _};
use crate::__private::support::{Code, Value};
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
        let rows = rows.iter().filter(|row| names.len() == 1 || row[..names.len()].iter().any(|cell| !cell.is_empty()));
        let records: Value = rows.map(|row| names.iter().zip(row).collect::<Value>()).collect();
        for separator in [",", ";", "\t"] {
            let text = to_csv(&records, &separator.into(), &true.into()).unwrap();
            let stated = if names.len() > 1 { Value::NULL } else { separator.into() };
            prop_assert_eq!(parse_csv(&text, &stated, &NULL).unwrap().to_string(), records.to_string());
        }
    }

    /// That crate keeps the spaces around quotes, so here they stand between letters.
    #[test]
    fn the_csv_crate_reads_the_same(text in "(a b|[ab,\"\r\né]|\"\"|\",\"){0,90}") {
        let Ok(ours) = parse_csv(&text.as_str().into(), &",".into(), &false.into()) else { return Ok(()) };
        let mut reader = csv::ReaderBuilder::new().has_headers(false).flexible(true).from_reader(text.as_bytes());
        let rows = reader.records().map(Result::unwrap).filter(|row| row.len() == 1 || row.iter().any(|cell| !cell.is_empty()));
        prop_assert_eq!(ours, rows.map(|row| row.iter().collect::<Value>()).collect::<Value>());
    }

    #[test]
    fn a_stream_may_be_cut_anywhere(
        text in "((a,b,c|a\tb\tc|a;b,c|a: b|a,,,b)\r?\n)?([a1é ,;\t\r\n]|\"[a,\t\r\n]{0,3}\" ?[,\t]|\"){0,70}",
        rows_above in prop::sample::select(&[0, 50]),
        step in 1..20_usize,
    ) {
        // The first rows are cut in another way than the rest.
        let text = text.replacen('\n', &"\n".repeat(1 + rows_above), 1);
        prop_assert_eq!(streamed(text.as_bytes(), step), streamed(text.as_bytes(), usize::MAX));
    }
}

#[test]
fn mistakes_say_which_line_and_why() {
    for (text, expected) in [
        ("a,b\n\"1\n\",2\n3,4,5\n", "3 cells on line 4"),
        ("a,b,\n1,2,\n3,4,5\n", "a cell on line 3 in a column"),
        ("a,b\n\"1\n\",\"x\"y\n", "text after a closing quote on line 3"),
        ("\"a\"b,c\n", "text after a closing quote on line 1"),
        ("a,b\n1,\"x\" \"y\"\n", "text after a closing quote on line 2"),
        ("a,b\r1,\"2\r3,4\r", "a quote on line 2 that is never closed"),
        ("a,b\n1,\"2\n3,\"x\"\n", "a quote on line 2 that is never closed"),
    ] {
        assert!(parsed(text).contains(expected), "{}", parsed(text));
    }
}

#[test]
fn a_quote_counts_only_at_the_start_of_a_cell() {
    assert_eq!(
        parsed("size\";n\n5\" disk;a\"b\"\n1"),
        r#"[{"size\"":"5\" disk","n":"a\"b\""},{"size\"":"1","n":""}]"#
    );
}

#[test]
fn spaces_around_quotes_are_skipped() {
    assert_eq!(
        parsed("a, \"b;c\"\n  \"1\" , \"x,\n\"\"y\"  \n 2 , z"),
        r#"[{"a":"1","b;c":"x,\n\"y"},{"a":" 2 ","b;c":" z"}]"#
    );
    let rows = parse_csv(&"\"a\"  \"b c\"".into(), &" ".into(), &false.into()).unwrap();
    assert_eq!(rows.to_string(), r#"[["a","","b c"]]"#);
}

#[test]
fn a_cell_of_tsv_may_start_with_a_quote() {
    assert_eq!(
        parsed("a\tb\n\"x\" or \"y\"\t\"p\tq\"\n\"open\t5\" disk\n"),
        r#"[{"a":"\"x\" or \"y\"","b":"p\tq"},{"a":"\"open","b":"5\" disk"}]"#
    );
}

#[test]
fn the_rows_say_which_separator_of_the_header_is_meant() {
    for (text, names) in [
        ("a;b, c\n1;2,5\n3;4\n", "a|b, c"),
        ("a;b, c\n1;2,5\n", "a|b, c"),
        ("a;b, c\n", "a|b, c"),
        ("a\tb, c\n1\t2,5\n", "a|b, c"),
        ("a;b, c, d\n1;2,5\n", "a|b, c, d"),
        ("a;b, c\n\"1\";\"2,5\";\n", "a|b, c"),
        ("a,b;c\n1,2;3\n\n4,5\n", "a|b;c"),
        ("a,b;c;d\n1,\"x;\ny;z\"\n", "a|b;c;d"),
        ("a,b,c;d\n1,2,3;4\n", "a|b|c;d"),
        ("a\nx;y\n1;2\n", "a"),
    ] {
        let rows = parse_csv(&text.into(), &NULL, &false.into()).unwrap();
        let found: Vec<_> = rows[0].as_list().unwrap().iter().filter_map(Value::as_str).collect();
        assert_eq!(found.join("|"), names, "{text:?}");
    }
    assert_eq!(written(r#"[{"a;b":"1;2","c":3}]"#), "\"a;b\",c\n1;2,3\n");
}

#[test]
fn every_column_gets_a_name_of_its_own() {
    for (header, names) in [
        ("\"\",a,,b,,", "column_1 a column_3 b"),
        ("a, a,a", "a a_2 a_3"),
        ("a,a,a_2,a_2,a", "a a_3 a_2 a_2_2 a_4"),
        (",column_1,column_1", "column_1_2 column_1 column_1_3"),
    ] {
        let rows = parse_csv(&format!("{header}\n1").into(), &NULL, &NULL).unwrap();
        let found: Vec<_> = rows[0].as_record().unwrap().iter().map(|(name, _)| name).collect();
        assert_eq!(found.join(" "), names);
    }
    assert_eq!(
        parsed(",,n\na,x,1\nb,y,2"),
        r#"[{"column_1":"a","column_2":"x","n":"1"},{"column_1":"b","column_2":"y","n":"2"}]"#
    );
}

#[test]
fn a_preamble_gets_the_number_of_rows_to_skip() {
    let pairs = "Key;1\n".repeat(25);
    for (preamble, rows) in [
        ("Account;12345\nFrom;2024-01-01\n\n", 3),
        ("Account;Main\nOwner;Jo\nBank;North\n", 3),
        ("Statement\nAccount;Main\n\n", 3),
        ("Statement of May\n", 1),
        ("Statement, May\n", 1),
        ("Period: April, May\n\"Owner\";\"Jo\nDoe\"\n\"\"\n", 3),
        ("\nAccount;1;;\nPeriod;2024-01-01;2024-02-01;\n;;;\n", 4),
        ("Sales;;;May\n", 1),
        ("sep=;\n# Export\n", 1),
        (&pairs, 25),
    ] {
        let text =
            format!("{preamble}date;item;n;price\n2024-01-02;nut;1;3,50\n2024-01-03;bolt;2;4\nSum;7\n");
        for step in [1, usize::MAX] {
            let found = streamed(text.as_bytes(), step);
            assert!(found.last().unwrap().contains(&format!("`--skip-rows {rows}`")), "{text}{found:?}");
        }
    }
}

#[test]
fn pairs_above_a_table_of_two_columns_are_noticed() {
    assert!(parsed("Account;12345\n\ndate;n\n2024-01-02;1\n").contains("its header on line 3"));
    assert_eq!(
        parsed("item;2024\n\nnut;none\nbolt;1\n"),
        r#"[{"item":"nut","2024":"none"},{"item":"bolt","2024":"1"}]"#
    );
}

#[test]
fn plain_rows_are_cut_without_a_wait_for_more() {
    for (header, row) in
        [("full name\n", "Jo\n"), (",a\n", "0,x\n"), ("a;b, c\n", "1;2\n"), ("a,b\n", "1,2,3\n")]
    {
        let mut cutter = Rows::new(None, 0, true);
        let mut cut = |text: &str| cutter.cut(text.as_bytes(), false).unwrap().map(|piece| piece.length);
        assert_eq!([cut(&format!("{header}{row}")), cut(row)], [Some(header.len()), Some(row.len())]);
    }
}

#[test]
fn a_long_row_among_data_is_not_taken_for_the_header() {
    for text in ["a,b\n1,2,3\n4,5\n", "name,city\nDoe, Jo,Rome\nRoe, Al,Oslo\n", "amount\n3,50\n4,20\n"] {
        let found = streamed(text.as_bytes(), 1);
        assert!(found.len() == 2 && found[0].contains("double quotes"), "{found:?}");
    }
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

#[test]
fn a_spent_time_budget_stops_long_rows_and_blank_lines() {
    let (long, blank) = (Value::from("x".repeat(100_000)), "\n".repeat(100_000));
    let rows = Value::from(vec![Value::from_iter([("x".repeat(10_000), 1)]); 100]);
    let outcomes = with_time_up(|| {
        [
            to_csv(&rows, &NULL, &NULL),
            parse_csv(&format!("{blank}a\n").into(), &NULL, &NULL),
            parse_csv(&format!("a\n{blank}").into(), &NULL, &false.into()),
        ]
    });
    assert_eq!(outcomes.map(|outcome| outcome.unwrap_err().code()), [Code::Budget; 3]);
    let written = with_time_up(|| Writer::new(b',', false).write(&mut Vec::new(), &[&long, &long].into()));
    assert_eq!(written.unwrap_err().code(), Code::Budget);
}
