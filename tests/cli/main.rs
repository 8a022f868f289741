//! The real `a0` command, as a user runs it.
#![cfg(unix)]

mod budgets;
mod cache;
mod endings;
mod examples;
mod limits;
mod lines;
mod manual;
mod modules;
mod reports;
mod sandbox;
mod shipping;
mod slurp;
mod source;
mod stored;
mod streams;
mod toolchain;
mod usage;
mod warnings;

use a0_tests::{assert_error, assert_has, json};
