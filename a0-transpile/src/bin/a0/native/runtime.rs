//! The compiled runtime in the cache. It starts as the core, and gains each group when one is first needed.

use super::cache::{self, Cache, Shelf};
use super::cargo::{Artifacts, Job};
use super::groups::Part;
use super::key::key;
use super::setup::Setup;
use crate::failure::Result;
use crate::progress::Progress;
use std::ffi::OsString;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::thread;

/// A folder with the library of each compiled part, and those of its dependencies.
pub struct Runtime<'a> {
    pub cache: &'a Cache,
    pub setup: &'a Setup<'a>,
    pub folder: PathBuf,
}

impl<'a> Runtime<'a> {
    pub fn of(cache: &'a Cache, setup: &'a Setup<'a>) -> Self {
        let mut setup_key = setup.clone();
        // Libraries are not linked.
        setup_key.linker = None;
        let name = key(&(env!("A0_RUNTIME_ID"), setup_key, setup.unwind_flag(), setup.profile().to_string()));
        Self { cache, setup, folder: cache.shelf(Shelf::Runtimes).join(name) }
    }

    pub fn has(&self, part: Part) -> bool {
        self.library(part).exists()
    }

    /// Compiles those of `parts` that are missing, in order. The cache must be held.
    ///
    /// The allocator is compiled beside them, with the core or if it is wanted. It may fail, as it does without
    /// a C compiler, and the result is then that failure: the system's allocator will do until the next try.
    pub fn complete(&self, parts: &[Part], wants_allocator: bool) -> Result<Result> {
        cache::touch(&self.folder);
        let missing: Vec<Part> = parts.iter().copied().filter(|&part| !self.has(part)).collect();
        let tries_allocator = (wants_allocator || missing.contains(&Part::Core))
            && !self.has(Part::Allocator)
            && !self.setup.is_wasm();
        if missing.is_empty() && !tries_allocator {
            return Ok(Ok(()));
        }
        self.setup.toolchain.require_target(self.setup.target)?;
        let announce = |part: Part, count: &str| {
            Progress::start(&format!("Compiling {}{count} (only this once)", part.described()))
        };
        thread::scope(|scope| {
            let allocator =
                tries_allocator.then(|| scope.spawn(|| self.add(Part::Allocator, &Progress::hidden())));
            for (&part, number) in missing.iter().zip(1..) {
                let count = format!(", {number} of {}", missing.len());
                self.add(part, &announce(part, if missing.len() > 1 { &count } else { "" }))?;
            }
            let Some(allocator) = allocator else { return Ok(Ok(())) };
            let _progress = announce(Part::Allocator, "");
            Ok(allocator.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
        })
    }

    /// The arguments with which `rustc` finds `parts`.
    pub fn arguments(&self, parts: &[Part]) -> Vec<OsString> {
        let assign = |name: &str, path: &Path| [name.as_ref(), path.as_os_str()].join("=".as_ref());
        let mut arguments = vec!["-L".into(), assign("dependency", &self.folder)];
        for &part in parts {
            arguments.extend(["--extern".into(), assign(&part.alias(), &self.library(part))]);
            let native_paths = fs::read_to_string(self.native_paths(part)).unwrap_or_default();
            arguments.extend(native_paths.lines().flat_map(|path| ["-L".into(), path.into()]));
        }
        arguments
    }

    fn library(&self, part: Part) -> PathBuf {
        self.folder.join(format!("lib{}.rlib", part.crate_name()))
    }

    /// A file that lists the folders of the part's native libraries, one a line.
    fn native_paths(&self, part: Part) -> PathBuf {
        self.library(part).with_extension("paths")
    }

    fn add(&self, part: Part, progress: &Progress) -> Result {
        let Self { cache, setup, .. } = *self;
        // Parts share Cargo's folder, and so the crates that they have in common.
        let name = key(&(setup, part == Part::Allocator));
        let work = cache.shelf(Shelf::Builds).join(name);
        cache.checked(fs::create_dir_all(&work))?;
        let turn = cache.checked(File::create(work.join("lock")))?;
        progress.detail("waiting for another a0".into());
        cache.checked(turn.lock())?;
        if self.has(part) {
            return Ok(());
        }
        progress.detail(String::new());
        let foundations = self.arguments(&part.foundations());
        self.store(part, &Job { cache, setup, part, foundations, work, progress }.run()?)
    }

    /// The part's own library comes last, so that a part is whole or absent.
    fn store(&self, part: Part, artifacts: &Artifacts) -> Result {
        let (cache, own) = (self.cache, self.library(part));
        let scratch = cache.scratch()?;
        let draft = scratch.path().join("draft");
        cache.checked(fs::create_dir_all(&self.folder))?;
        cache.checked(fs::write(&draft, artifacts.native_paths.join("\n")))?;
        cache.publish(&draft, &self.native_paths(part))?;
        let place = |library: &PathBuf| self.folder.join(library.file_name().unwrap_or_default());
        let mut libraries: Vec<_> =
            artifacts.libraries.iter().map(|library| (library, place(library))).collect();
        libraries.sort_by_key(|(_, entry)| *entry == own);
        for (library, entry) in libraries.iter().filter(|(_, entry)| !entry.exists()) {
            cache.checked(fs::copy(library, &draft))?;
            cache.publish(&draft, entry)?;
        }
        Ok(())
    }
}
