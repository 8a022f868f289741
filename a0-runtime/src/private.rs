//! What generated code and the compiler need. It changes with every version.

pub use crate::context::memory::affordable;
pub use crate::embed::features::*;
pub use crate::embed::splice::{Returned, Splice, Spliceable, located};
pub use crate::error::{At, Result, Site};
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
pub use crate::run::{Program, Run, execute};
pub use crate::tools::Tool;

#[cfg(all(feature = "main", not(target_os = "unknown")))]
pub use crate::binary::{
    Binary, Flags, HELPER_FLAG, Mode, Parts, SOURCE_FLAG, Streamed, explain_compression, has_limits, main,
    units,
};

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
    pub use super::{At, Expected, Fault, Part, Projection, Result, Run, Site};
    pub use crate::value::{Buffer, Items, List};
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
    #[cfg(all(feature = "main", not(target_os = "unknown")))]
    pub use crate::binary::stream::*;
    pub use crate::stdlib::*;
}

/// What groups need of the core, beside the above.
pub mod support {
    pub use crate::context::memory;
    pub use crate::context::pace::{self, Deadline, Pace};
    pub use crate::error::{Code, Error, Result};
    pub use crate::files::{encoding, places, replace};
    pub use crate::formats::records;
    pub use crate::host::Capability;
    pub use crate::host::grants::{Grants, outside_scope, scope_refuses, search_path};
    pub use crate::run::stack::spawn as spawn_thread;
    pub use crate::stdlib::mistakes::{Reading, unsuitable};
    pub use crate::tools::{Call, Kept, Leash, Shape, Tool, Wait, blocking, text_within_limit};
    pub use crate::value::{
        Block, Buffer, Keys, Kind, ListBuilder, Record, RecordBuilder, TextBuilder, Value,
    };

    pub mod arguments {
        pub use crate::stdlib::arguments::*;
    }

    pub mod json {
        pub use crate::json::*;
    }

    pub mod limits {
        pub use crate::limits::*;
    }
}
