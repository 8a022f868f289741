//! The expansions of `a0!` and `include_a0!`, on `proc-macro2` so that ordinary tests can call them.

mod errors;
mod field_names;
mod include;
mod inline;
mod string_form;
mod values;
mod warnings;
mod watch;

pub use field_names::{field_name, field_number};
pub use include::expand_include;
pub use inline::expand_inline;
