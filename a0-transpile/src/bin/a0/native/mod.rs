//! From a script to a native binary, by way of the cache.

mod cache;
mod eviction;
mod explain;
mod key;
pub mod package;
mod runtime;
mod rustc;
mod toolchain;

pub use cache::Cache;
pub use eviction::clean;
pub use runtime::ALLOCATOR;

use crate::failure::Result;
use crate::progress::Progress;
use crate::script::{Recipe, Script};
use cache::Shelf;
use runtime::Runtime;
use std::env::consts::EXE_EXTENSION;
use std::path::PathBuf;
use toolchain::Toolchain;

/// What a binary is for, which decides how hard rustc works on it.
#[derive(Clone, Copy, Hash, PartialEq, Eq)]
pub enum Purpose {
    /// One run, so code that runs once is not worth optimising.
    Run,
    /// A run for each line of input.
    Lines,
    /// Shipping.
    Build,
}

/// All that decides a binary's content, beside the source, `a0` itself and the toolchain.
#[derive(Hash)]
pub struct Order<'a> {
    pub recipe: Recipe,
    pub purpose: Purpose,
    /// By default, the toolchain's own.
    pub target: Option<&'a str>,
}

/// The path of the binary in the cache. When it is there already, nothing is parsed or started.
pub fn binary(script: &Script, order: &Order<'_>) -> Result<PathBuf> {
    // A mistake in the source is worth knowing even on a machine that cannot compile it.
    let cache = Cache::open().or_else(|failure| script.check(false).and(Err(failure)))?;
    let entry = |toolchain: &Toolchain| {
        let name = key::key(&(env!("A0_BUILD_ID"), &toolchain.id, order, &script.bytes));
        cache.shelf(Shelf::Programs).join(name).with_extension(EXE_EXTENSION)
    };
    let toolchain = match Toolchain::find(&cache) {
        Ok(toolchain) => toolchain,
        Err(failure) => {
            let kept = Toolchain::latest(&cache).as_ref().map(entry).filter(|entry| cache::touch(entry));
            return kept.map_or_else(|| script.check(false).and(Err(failure)), Ok);
        }
    };
    let entry = entry(&toolchain);
    if cache::touch(&entry) {
        return Ok(entry);
    }

    let (translation, cap) = (script.translate(&order.recipe)?, eviction::cap()?);
    let target = order.target.unwrap_or(&toolchain.host);
    let held = cache.hold()?;
    let runtime = Runtime::obtain(&cache, &toolchain, target, &translation.compiled.features)?;
    let progress = Progress::start(&format!("Compiling {}", script.name().escape_debug()));
    let job = rustc::Job {
        toolchain: &toolchain,
        runtime: &runtime,
        target,
        optimise: order.purpose != Purpose::Run || translation.compiled.repeats,
    };
    // Starting the faster allocator would cost a short script with no data more than it saves.
    let has_data = !translation.compiled.inputs.is_empty() || !translation.compiled.features.is_empty();
    job.compile(&cache, &translation.executable(job.optimise || has_data)?, &entry)?;
    drop((progress, held));
    eviction::trim(&cache, cap, &[&entry, &runtime.folder])?;
    Ok(entry)
}
