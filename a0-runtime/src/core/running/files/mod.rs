//! Reading and writing users' files, for the tools, binaries and the `a0` command alike.

pub mod encoding;
pub mod places;
pub mod replace;
