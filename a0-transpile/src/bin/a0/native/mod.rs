//! From a script to a native binary, by way of the cache.

mod cache;
mod cargo;
mod eviction;
mod explain;
mod groups;
mod key;
pub mod package;
mod privacy;
mod program;
mod runtime;
mod rustc;
mod setup;
mod toolchain;

pub use cache::Cache;
pub use eviction::clean;
pub use groups::ALLOCATOR;

use crate::failure::Result;
use crate::progress::Progress;
use crate::script::Script;
use crate::translation::Recipe;
use a0_transpile::__private::builtins::TOOLS;
use groups::Part;
use program::Program;
use runtime::Runtime;
use setup::Setup;
use std::path::PathBuf;
use toolchain::Toolchain;

/// What a binary is for, which decides how hard rustc works on it.
#[derive(Clone, Copy, Hash, PartialEq, Eq)]
pub enum Purpose {
    /// One run, so code that runs once is not worth optimising.
    Run,
    /// Any number of records.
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

/// The path of the binary in the cache. When it is there already, no toolchain process is started.
pub fn binary(script: &Script, order: &Order<'_>) -> Result<PathBuf> {
    // A mistake in the source is worth knowing even on a machine that cannot compile it.
    let after_checks = |failure| script.check(false).err().unwrap_or(failure);
    let cache = Cache::open().map_err(after_checks)?;
    let program = Program::of(&cache, order, &(&script.bytes, script.modules()?, &script.one_liner));
    let cached = |entry| script.warn().map(|()| entry);
    let mut toolchain = match Toolchain::find(&cache) {
        Ok(toolchain) => toolchain,
        Err(failure) => return cached(program.of_any_setup().ok_or_else(|| after_checks(failure))?),
    };
    if let Some(entry) = program.find(&Runtime::of(&cache, &Setup::new(&toolchain, order.target))) {
        return cached(entry);
    }

    let (translation, cap) = (script.translate(&order.recipe)?, eviction::cap()?);
    if toolchain.is_wrapped {
        toolchain = Toolchain::examine(&cache)?;
    }
    let setup = Setup::new(&toolchain, order.target);
    let (runtime, mut parts) = (Runtime::of(&cache, &setup), groups::parts(&translation.compiled.features));
    let optimise = order.purpose != Purpose::Run || translation.compiled.repeats;
    // Starting the faster allocator would cost a short script with no data more than it saves.
    let allocator =
        !setup.is_wasm() && (optimise || !translation.compiled.inputs.is_empty() || parts.len() > 1);
    parts.extend((!setup.is_wasm()).then_some(Part::Main));
    let held = cache.hold()?;
    let is_makeshift = runtime.complete(&parts, allocator)?.is_err() && allocator;
    parts.extend((allocator && !is_makeshift).then_some(Part::Allocator));
    let entry = program.entry(&setup, is_makeshift);
    let progress = Progress::start(&format!("Compiling {}", script.name().escape_debug()));
    let optimise = optimise && (!setup.is_quick || order.purpose == Purpose::Build);
    let job = rustc::Job { runtime: &runtime, parts: &parts, optimise };
    let rust = if setup.is_wasm() { translation.wasm() } else { translation.executable(allocator) }?;
    job.compile(&rust, &entry)?;
    drop((progress, held));
    eviction::trim(&cache, cap, &[&entry, &runtime.folder])?;
    Ok(entry)
}

/// Compiles the core and every group, so that no later script waits for one.
pub fn warm(target: Option<&str>) -> Result {
    let (cache, cap) = (Cache::open()?, eviction::cap()?);
    let toolchain = Toolchain::examine(&cache)?;
    let setup = Setup::new(&toolchain, target);
    let (runtime, held) = (Runtime::of(&cache, &setup), cache.hold()?);
    let mut groups = groups::all();
    groups.retain(|&group| !setup.is_wasm() || TOOLS.iter().all(|tool| tool.feature != Some(group)));
    let mut parts = groups::parts(&groups);
    parts.extend((!setup.is_wasm()).then_some(Part::Main));
    let allocator = runtime.complete(&parts, true)?;
    drop(held);
    allocator.and(eviction::trim(&cache, cap, &[&runtime.folder]))
}
