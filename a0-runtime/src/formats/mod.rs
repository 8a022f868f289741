//! The interface of a format of records, and the format of errors. The groups, binaries and the compiler share them.

pub mod records;
pub mod report;
