//! Splitting and building strings: `csv`, `wordcount` and `runs`.
//!
//! Short fields are split on `[char]`: a plain scan beats starting `memchr` for each one.

use crate::Result;
use foldhash::HashMap;
use serde::Serialize;

#[derive(Serialize)]
pub struct Report {
    rows: usize,
    length: usize,
}

fn report_line(row: usize, line: &str) -> Result<String> {
    let mut cells = line.split([',']).skip(1);
    let mut cell = || cells.next().ok_or("a row has too few cells");
    let name = cell()?;
    let city = cell()?.replace('_', " ");
    let amount = cell()?.parse::<f64>()? * 2.0;
    let (mut integer, mut float) = (itoa::Buffer::new(), ryu_js::Buffer::new());
    let (row, amount) = (integer.format(row), float.format(amount));
    Ok([row, ". ", name, " of ", &city, " owes ", amount].concat())
}

pub fn csv(text: &str) -> Result<Report> {
    let report = text
        .split('\n')
        .enumerate()
        .skip(1)
        .map(|(row, line)| report_line(row, line))
        .collect::<Result<Vec<_>>>()?;
    Ok(Report { rows: report.len(), length: report.join("\n").chars().count() })
}

#[derive(Serialize)]
pub struct WordCounts {
    distinct: usize,
    most: Option<f64>,
}

pub fn wordcount(text: &str) -> WordCounts {
    let mut counts = HashMap::<&str, f64>::default();
    for word in text.split([' ']) {
        *counts.entry(word).or_default() += 1.0;
    }
    WordCounts { distinct: counts.len(), most: counts.into_values().reduce(f64::max) }
}

pub fn runs(text: &str) -> usize {
    let mut out = String::new();
    let mut characters = text.chars().peekable();
    while let Some(character) = characters.next() {
        let mut count = 1u32;
        while characters.next_if_eq(&character).is_some() {
            count += 1;
        }
        if count > 1 {
            out.push_str(itoa::Buffer::new().format(count));
        }
        out.push(character);
    }
    out.chars().count()
}
