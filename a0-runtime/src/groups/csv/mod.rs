//! CSV as spreadsheets and people save it.
//!
//! The `csv` crate takes a quote that is never closed for a long cell, cannot say where a stream may be cut
//! for another thread, and copies the cells that nobody reads. So the scanning is done here, and the tests
//! hold it to that crate.

mod absent;
mod cutter;
mod functions;
mod header;
mod parser;
mod preamble;
mod row_ends;
mod scanner;
mod separator;
mod writer;

pub use functions::{parse_csv, to_csv};

use crate::__private::support::records::Tables;

/// What a binary's `main` needs for `--from csv` and `--to csv`.
pub const FORMAT: Tables = Tables {
    cutter: |file, separator, skipped| Box::new(cutter::Rows::new(separator, skipped, true).of_file(file)),
    writer: |separator, keeps_formulas| Box::new(writer::Writer::new(separator, keeps_formulas)),
};

#[cfg(test)]
mod tests;
