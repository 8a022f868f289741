//! Users' files, then the host, then the tools, and then a run, which brings them together.

pub mod files;
pub mod host;
pub mod run;
pub mod tools;
