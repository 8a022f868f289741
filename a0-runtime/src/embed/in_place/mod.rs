//! Reading Rust's own types where they lie, for `a0!` and `#[derive(Fields)]`.
//!
//! The macro knows which paths a program reads, and nothing of their types. So it writes each path as steps from a
//! [`Spot`], and rustc picks for each step the form that the type allows. A part that allows none is converted
//! before the run, and the same steps then go through its `Value`.

mod scalar;
mod shapes;
mod spot;
mod steps;
mod total;

pub use scalar::Scalar;
pub use shapes::{Fields, Getter, Listed, Plain};
pub use spot::Spot;
