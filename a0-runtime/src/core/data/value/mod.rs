//! The value type: its layout in memory, and all the `unsafe` code that the layout needs.

mod access;
mod blocks;
#[doc(hidden)]
#[allow(clippy::must_use_candidate, reason = "public only for groups")]
mod buffer;
mod characters;
mod convert;
mod digits;
mod equality;
mod field;
mod footprint;
mod header;
mod keys;
mod layout;
mod list;
mod number;
mod record;
mod record_builder;
mod release;
#[allow(clippy::must_use_candidate, reason = "public only for groups")]
mod scan;
mod sparse;
mod text;
mod typed_list;

pub use access::Kind;
#[cfg(feature = "main")]
pub(crate) use blocks::keep_more_blocks;
pub use buffer::Buffer;
pub use characters::{Cursors, ascii_value, character_value, forget_cursors};
pub use field::{Field, Place};
#[cfg(not(target_os = "unknown"))]
pub(crate) use header::expect_company;
#[cfg(feature = "main")]
pub(crate) use header::work_alone;
pub use keys::{KeyTable, Keys, StaticKeys};
pub use layout::{NULL, Value, View};
pub use list::{IntoItems, ListBuilder, from_chunks};
pub use number::{Number, NumberText};
pub use record::{Record, StaticRecord};
pub use record_builder::RecordBuilder;
pub use scan::{Block, truncated};
pub use text::TextBuilder;
pub use typed_list::{Items, List};
