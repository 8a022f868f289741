//! The value type: its layout in memory, and all the `unsafe` code that the layout needs.

mod access;
mod adoption;
mod blocks;
#[doc(hidden)]
#[allow(clippy::must_use_candidate, reason = "public only for groups")]
mod buffer;
mod characters;
mod convert;
mod dictionary;
mod digits;
mod equality;
mod field;
mod free_lists;
mod header;
mod keys;
mod layers;
mod layout;
mod list;
mod number;
mod operand;
mod record;
mod record_builder;
mod release;
#[allow(clippy::must_use_candidate, reason = "public only for groups")]
mod scan;
mod shared;
mod sparse;
mod text;
mod typed_list;
mod windows;
mod word;

pub use access::Kind;
pub use buffer::Buffer;
pub use characters::{ascii_value, character_value};
pub use dictionary::Dictionary;
pub use field::{Field, Place, lookup, lookup_computed, lookup_slowly};
#[cfg(feature = "main")]
pub use free_lists::keep_more_blocks;
#[cfg(not(target_os = "unknown"))]
pub use header::use_atomic_counts;
#[cfg(feature = "main")]
pub use header::use_plain_counts;
pub use keys::{KeyTable, Keys, OnMiss, StaticKeys};
pub use layout::{NULL, Value, View};
pub use list::{IntoItems, ListBuilder, from_chunks};
pub use number::{Number, NumberText};
pub use operand::{Operand, natural};
pub use record::{Record, StaticRecord};
pub use record_builder::RecordBuilder;
pub use scan::{Block, truncated};
pub use shared::{Counted, Shared};
pub use text::TextBuilder;
pub(crate) use typed_list::LARGE as LARGE_LIST;
pub use typed_list::List;
pub use word::Word;

#[cfg(test)]
mod tests;
