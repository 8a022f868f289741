//! Unpacks the runtime crate, for the cache or for a user's project.

use crate::pack::RUNTIME;
use std::path::Path;
use std::sync::LazyLock;
use std::{fs, io};
use toml::Table;

/// The profile of a compiled runtime. Every setting is stated, so that the user's own do not show through.
pub fn profile() -> Table {
    toml::toml! {
        opt-level = 3
        codegen-units = 16
        lto = false
        panic = "abort"
        debug = false
        debug-assertions = false
        overflow-checks = false
        incremental = false
        strip = true
        // In one unit it is optimised once and not twice, which saves a third of the work and of its copies.
        package.a0-runtime.codegen-units = 1
        // Its fast paths are the same, and the rest is smaller.
        package.libmimalloc-sys.opt-level = 2
        // Optimised, it would add a third to the first wait, and it only decodes legacy text.
        package.encoding_rs.opt-level = 0
    }
}

/// The crate's manifest, without what describes its tests and its build script, which are not carried.
pub fn manifest() -> &'static Table {
    static MANIFEST: LazyLock<Table> = LazyLock::new(|| {
        // Cargo has read this text, to build `a0`.
        let mut manifest: Table =
            RUNTIME.file("Cargo.toml").and_then(|text| text.parse().ok()).unwrap_or_default();
        manifest.retain(|key, _| {
            matches!(key, "package" | "lib" | "features" | "dependencies" | "target" | "lints")
        });
        if let Some(package) = manifest.get_mut("package").and_then(toml::Value::as_table_mut) {
            package
                .retain(|key, _| matches!(key, "name" | "version" | "edition" | "rust-version" | "license"));
        }
        manifest
    });
    &MANIFEST
}

/// Writes the crate's library into `folder`.
pub fn unpack(folder: &Path, manifest: &Table) -> io::Result<()> {
    for (name, content) in RUNTIME.files().filter(|(name, _)| name.starts_with("src/")) {
        let path = folder.join(name);
        fs::create_dir_all(path.parent().unwrap_or(folder))?;
        fs::write(path, content)?;
    }
    fs::write(folder.join("Cargo.toml"), manifest.to_string())
}

/// Writes the lock file into a workspace's `folder`. Cargo prunes it and keeps its versions.
pub fn pin_versions(folder: &Path) -> io::Result<()> {
    RUNTIME.file("Cargo.lock").map_or(Ok(()), |lock| fs::write(folder.join("Cargo.lock"), lock))
}
