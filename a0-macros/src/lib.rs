//! The `a0!` and `include_a0!` macros.
