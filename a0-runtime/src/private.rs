//! What generated code and the compiler need. It changes with every version.

pub use crate::embed::features::*;
pub use crate::embed::splice::{Returned, Splice, Spliceable, located};
pub use crate::error::{At, Result, Site, affordable};
pub use crate::files::places::{STORE, cache_folder};
pub use crate::files::replace::replace_file;
pub use crate::formats::records::Formats;
pub use crate::host::grants::Grant;
pub use crate::host::policy::Policy;
pub use crate::json::Projection;
#[cfg(not(any(a0_command, target_os = "unknown")))]
pub use crate::run::asynchronous::{AsyncRun, Later, execute_async, later};
pub use crate::run::direct::execute_directly;
pub use crate::run::files::{Module, imported_file};
pub use crate::run::{Claim, Program, Run, execute};
pub use crate::tools::Tool;

#[cfg(all(feature = "main", not(any(a0_command, target_os = "unknown"))))]
pub use crate::standalone::binary as main;

// The global allocator for a binary: `static ALLOCATOR: Allocator = Allocator;`.
#[cfg(feature = "mimalloc")]
pub use crate::groups::mimalloc::{Allocator, keep_within};
#[cfg(not(feature = "mimalloc"))]
pub use std::alloc::System as Allocator;
/// The system's allocator gives large blocks back unasked.
#[cfg(not(feature = "mimalloc"))]
pub fn keep_within(_limit: u64) {}

#[allow(unused_imports, reason = "every group may be off")]
pub use crate::groups::*;
pub use crate::intrinsics::*;
pub use crate::limits::ITEMS;
pub use crate::value::{Field, NULL, Place, StaticKeys, StaticRecord, from_chunks};
pub use std::mem::take;

/// The names that generated code uses without a path.
pub mod prelude {
    pub use super::{At, Boxed, Expected, Fault, Part, Projection, Result, Run, Same, Site};
    pub use crate::value::{Buffer, Dictionary, List, Shared, Word};
    pub use crate::{Host, Kind, Value};
}

/// The built-in tools that need no group.
pub mod tools {
    pub use crate::tools::LOG_WRITE;
    #[cfg(not(target_os = "unknown"))]
    pub use crate::tools::{ENV_GET, TIME_NOW, TIME_SLEEP};
}

/// The entry of a WebAssembly module.
#[cfg(all(feature = "main", target_os = "unknown"))]
pub mod wasm {
    pub use crate::wasm::*;
}

/// Reading Rust's own types where they lie.
pub mod in_place {
    pub use crate::embed::in_place::*;
}

/// Decoding of files.
pub mod encoding {
    pub use crate::files::encoding::*;
}

/// Arguments in a notation of their own.
pub mod notation {
    pub use crate::notation::*;
}

/// Rendering of errors and warnings.
pub mod report {
    pub use crate::formats::report::{Report, Severity, Style};
}

/// The standard library.
pub mod stdlib {
    pub use crate::stdlib::*;
}

/// What the groups and `binary` need of the core, beside the above. `a0` compiles each of them as a crate of its own.
pub mod support {
    pub use crate::context::pace::{self, Deadline, Pace};
    pub use crate::context::{Account, Context, memory};
    pub use crate::core::context::{self, limits};
    pub use crate::core::data::json;
    pub use crate::core::library::stdlib::{self, arguments};
    pub use crate::error::{Code, Error, Result, Site, affordable};
    pub use crate::files::{encoding, places, replace};
    pub use crate::formats::{records, report};
    pub use crate::host::grants::{Grant, Grants, outside_scope, scope_refuses, search_path};
    pub use crate::host::policy::{Policy, nearest};
    pub use crate::host::{Budget, Capability, Host};
    #[cfg(not(target_os = "unknown"))]
    pub use crate::run::segment;
    pub use crate::run::{Program, admit};
    pub use crate::stdlib::mistakes::{Reading, discreet, quoted, unsuitable};
    pub use crate::tools::{Call, Kept, Leash, Shape, Tool, Wait, blocking, text_within_limit};
    pub use crate::value::{
        Block, Buffer, IntoItems, Keys, Kind, ListBuilder, OnMiss, Record, RecordBuilder, TextBuilder, Value,
    };
    #[cfg(all(feature = "main", not(target_os = "unknown")))]
    pub use crate::value::{keep_more_blocks, use_atomic_counts, use_plain_counts};
    pub use crate::warnings::{Warning, Warnings, warn};
}
