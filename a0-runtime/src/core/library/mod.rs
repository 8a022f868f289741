//! The standard library, then the notations of its arguments, and then the operators that generated code calls.

pub mod intrinsics;
pub mod notation;
pub mod stdlib;
