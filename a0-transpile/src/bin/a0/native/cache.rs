//! The cache folder: where it is, who may use it, and how entries appear in it.
//!
//! An entry is made in `scratch` and renamed into its shelf, so it is whole or absent. Whoever makes
//! one holds the lock shared; whoever removes any holds it alone.

use super::privacy::{exposed_folder, without_links};
use crate::failure::{Failure, Result};
use std::fs::{self, DirBuilder, File};
use std::io;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};
use tempfile::TempDir;

/// A folder of the cache, for one kind of entry.
#[derive(Clone, Copy)]
pub enum Shelf {
    /// Compiled programs.
    Programs,
    /// The libraries of a compiled runtime, a folder for each.
    Runtimes,
    /// Cargo's work, which lets the parts of a runtime share their compiled dependencies.
    Builds,
    /// What is known of each toolchain without starting it.
    Toolchains,
    /// Entries in the making.
    Scratch,
}

impl Shelf {
    pub const ALL: [Self; 5] =
        [Self::Programs, Self::Runtimes, Self::Builds, Self::Toolchains, Self::Scratch];

    fn name(self) -> &'static str {
        match self {
            Self::Programs => "programs",
            Self::Runtimes => "runtimes",
            Self::Builds => "builds",
            Self::Toolchains => "toolchains",
            Self::Scratch => "scratch",
        }
    }
}

pub struct Cache {
    /// Our own folder inside the user's, so that cleaning never touches what else is there.
    store: PathBuf,
}

impl Cache {
    /// The absolute path of `A0_CACHE_DIR`, or else of the platform's cache folder for `a0`.
    pub fn folder() -> Result<PathBuf> {
        let folder = a0_runtime::__private::cache_folder();
        let folder = folder.ok_or_else(|| unusable("there is no home folder to hold the cache"))?;
        std::path::absolute(&folder).map_err(|error| unwritable(&folder, &error))
    }

    /// Opens the cache, which is created if need be.
    pub fn open() -> Result<Self> {
        let cache = Self { store: Self::folder()?.join(a0_runtime::__private::STORE) };
        cache.checked(create_private(&cache.store))?;
        // A link on the way could be changed later, so only the path without links is used.
        let cache = Self { store: cache.checked(without_links(&cache.store))? };
        match cache.checked(exposed_folder(&cache.store))? {
            None => Ok(cache),
            Some(folder) => {
                let message = format!(
                    "another user can change `{}`, and so the cache, whose programs are therefore not run",
                    folder.display()
                );
                let hint =
                    "take the permission away with `chmod go-w`, or set A0_CACHE_DIR to a folder of your own";
                Err(Failure::new("E_IO", message).with_hint(hint))
            }
        }
    }

    pub fn shelf(&self, shelf: Shelf) -> PathBuf {
        self.store.join(shelf.name())
    }

    /// Keeps entries from being removed until the result is dropped.
    pub fn hold(&self) -> Result<File> {
        let lock = self.lock()?;
        self.checked(lock.lock_shared())?;
        self.checked(Shelf::ALL.iter().try_for_each(|&shelf| create_private(&self.shelf(shelf))))?;
        Ok(lock)
    }

    pub(super) fn lock(&self) -> Result<File> {
        self.checked(File::create(self.store.join("lock")))
    }

    /// A new folder that is removed when it is dropped. The cache must be held.
    pub fn scratch(&self) -> Result<TempDir> {
        self.checked(tempfile::tempdir_in(self.shelf(Shelf::Scratch)))
    }

    /// Moves a finished file into its place.
    pub fn publish(&self, made: &Path, entry: &Path) -> Result {
        self.checked(flush(made).and_then(|()| fs::rename(made, entry)))
    }

    /// Blames the cache for a failure.
    pub fn checked<T>(&self, result: io::Result<T>) -> Result<T> {
        result.map_err(|error| unwritable(self.store.parent().unwrap_or(&self.store), &error))
    }
}

/// Whether the entry exists. If so, it counts as recently used.
pub fn touch(entry: &Path) -> bool {
    /// Writing the time on every run would slow a script that is run in a loop.
    const PRECISION: Duration = Duration::from_mins(1);
    let Ok(modified) = fs::metadata(entry).and_then(|metadata| metadata.modified()) else { return false };
    if modified.elapsed().is_ok_and(|age| age > PRECISION) {
        // A read-only cache still serves what it has.
        _ = File::open(entry).and_then(|file| file.set_modified(SystemTime::now()));
    }
    true
}

/// Without this, a power cut could leave an entry's name without its content.
fn flush(path: &Path) -> io::Result<()> {
    File::options().read(true).write(cfg!(windows)).open(path)?.sync_data()
}

fn create_private(folder: &Path) -> io::Result<()> {
    let mut builder = DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
    builder.recursive(true).create(folder)
}

fn unwritable(folder: &Path, error: &io::Error) -> Failure {
    unusable(&format!("cannot write to the cache `{}`: {error}", folder.display()))
}

fn unusable(message: &str) -> Failure {
    Failure::new("E_IO", message).with_hint("set A0_CACHE_DIR to a folder of your own that has free space")
}
