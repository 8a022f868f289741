//! Representation inference: chooses one layout for each class, for the whole program, and makes the code use it.
//!
//! A class is a struct, a typed list or a typed dictionary unless something [`demands`] a `Value` of it that
//! cannot be made at the border. [`layouts`] decides that, and [`selection`] spells out each conversion and check.
//!
//! ```text
//! row = at grid, y                    row: &List<i64>? = at! grid, y
//! cell = at row, x            =>      check[at] row, x
//! text = to_json cell                 %1: &List<i64> = present row
//!                                     cell: i64? = at! %1, x
//!                                     %2 = convert cell
//!                                     text = to_json %2
//! ```

mod containers;
pub mod demands;
mod layouts;
mod operators;
mod selection;

pub use layouts::choose;
pub use selection::select;
