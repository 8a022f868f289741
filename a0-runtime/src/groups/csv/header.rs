//! The first row, which names the columns.

use super::scanner::Cell;
use crate::__private::support::records::Flaw;
use std::collections::HashMap;

pub struct Header {
    pub separator: u8,
    /// Without any, each row is a list.
    pub names: Option<Vec<String>>,
    /// The number of cells, with those at the end that have no name.
    pub width: usize,
    pub line: u64,
    /// The name of its input, if that is not a string.
    pub file: Option<String>,
}

/// A different name for each of the `cells` of `text`, up to the last that is not empty.
pub fn names(text: &str, cells: &[Cell]) -> Vec<String> {
    let mut names: Vec<String> = cells.iter().map(|cell| cell.content(text, 0).trim().into()).collect();
    while names.pop_if(|name| name.is_empty()).is_some() {}
    // For each name that is taken, this holds the last number that was tried after it. The names in
    // the file are entered first, so that no made-up name displaces one of them.
    let mut taken = HashMap::new();
    let is_unusable =
        |&index: &usize| names[index].is_empty() || taken.insert(names[index].clone(), 1_usize).is_some();
    let unusable: Vec<usize> = (0..names.len()).filter(is_unusable).collect();
    for index in unusable {
        let stem = match &names[index][..] {
            "" => format!("column_{}", index + 1),
            name => name.to_owned(),
        };
        let (mut name, mut number) = (stem.clone(), taken.get(&stem).copied().unwrap_or(1));
        while taken.contains_key(&name) {
            number += 1;
            name = format!("{stem}_{number}");
        }
        taken.extend([(name.clone(), 1), (stem, number)]);
        names[index] = name;
    }
    names
}

impl Header {
    /// The flaw of the row on `line`, whose `count` cells go on after the last name.
    #[cold]
    pub fn longer_row(&self, count: usize, line: u64) -> Flaw {
        let Self { width, line: own, .. } = self;
        let fault = if count > *width {
            format!("has {count} cells on line {line}, but only {width} in its header, on line {own}")
        } else {
            format!("has a cell on line {line} in a column that its header, on line {own}, does not name")
        };
        Flaw::new(line, fault).with_hint("a cell that holds the separator needs double quotes around it")
    }
}
