//! What the program of an `a0!` does with its Rust values, as far as the text shows.
//!
//! The types are rustc's to know. So the program gets a function for each way in which it reads a place, and the
//! macro writes those functions where the types are in view. An item of a list is then only its index.

mod inlining;
mod loop_chains;
mod named;
mod places;
mod reads;
mod totals;

pub use places::{PlaceId, Places, Step};
pub use reads::{Read, TextTest, Use, View};
pub use totals::Total;

use crate::ir::Projection;
use crate::lower::tree::Program;
use std::collections::BTreeMap;

/// What the macro must supply.
pub struct Plan {
    /// Every place that the program names, read or not.
    pub places: Places,
    /// The places that it reads, and those on the way to them.
    pub views: BTreeMap<PlaceId, View>,
    /// Those that it takes as `Value`s, after its inputs.
    pub arguments: Vec<PlaceId>,
    /// Each of its functions, by [`Reading::index`](crate::ir::Reading::index).
    pub reads: Vec<Read>,
}

/// Makes `program`, which `reads` this of its Rust values, read them through a plan. Unless `in_place`, it takes
/// each as one `Value`.
pub fn plan(program: &mut Program, reads: Vec<Projection>, in_place: bool) -> Plan {
    let mut places = Places::new(reads);
    named::note(program, &mut places);
    if !in_place {
        return Plan { places, views: BTreeMap::new(), arguments: Vec::new(), reads: Vec::new() };
    }
    let mut plan = reads::rewrite(program, places);
    totals::add(program, &mut plan);
    program.headers.readings =
        Some(plan.reads.iter().enumerate().map(|(index, read)| read.reading(index, &plan.places)).collect());
    plan
}
