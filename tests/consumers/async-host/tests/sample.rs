//! A whole program, whose `main` asserts its results. Included, it keeps its layout.

include!("../sample.rs");
