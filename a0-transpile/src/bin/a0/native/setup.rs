//! All in the surroundings that decides what the compilers make.

use super::toolchain::{self, Toolchain};
use std::env;
use std::ffi::OsString;
use std::path::PathBuf;

/// Set by the tests, for which optimising every group and every program of `run` would take minutes.
const QUICK: &str = "A0_TEST_QUICK";

/// It is part of the key of whatever is compiled with it.
#[derive(Clone, Hash)]
pub struct Setup<'a> {
    pub toolchain: &'a Toolchain,
    pub target: &'a str,
    pub linker: Option<PathBuf>,
    /// The variables that choose the C compiler, and the flags that are meant for this target alone.
    c_compiler: Vec<Option<OsString>>,
    pub is_quick: bool,
}

impl<'a> Setup<'a> {
    /// `target` is by default the toolchain's own.
    pub fn new(toolchain: &'a Toolchain, target: Option<&'a str>) -> Self {
        let target = target.unwrap_or(&toolchain.host);
        let spellings = [target.to_owned(), target.replace(['-', '.'], "_")];
        let own = spellings.iter().flat_map(|target| [format!("CC_{target}"), format!("CFLAGS_{target}")]);
        let names = own.chain(["CC", "HOST_CC", "TARGET_CC"].map(String::from));
        Self {
            toolchain,
            target,
            linker: toolchain::linker(target),
            c_compiler: names.map(env::var_os).collect(),
            is_quick: env::var_os(QUICK).is_some(),
        }
    }

    /// Whether it makes modules for a host, which have no `main` and no part in C.
    pub fn is_wasm(&self) -> bool {
        self.target == crate::wasm::TARGET
    }

    /// The profile of the runtime. A module is downloaded, so it is optimised whole, and for size.
    pub fn profile(&self) -> toml::Table {
        let mut profile = super::package::profile();
        if self.is_wasm() {
            profile.extend(toml::toml! { opt-level = "z" lto = true });
        }
        profile
    }

    /// A flag for every crate. A binary that aborts on a panic and is stripped has no use for unwind tables,
    /// but some systems demand them.
    pub fn unwind_flag(&self) -> Option<&'static str> {
        self.target.contains("-unknown-linux-").then_some("-Cforce-unwind-tables=no")
    }
}
