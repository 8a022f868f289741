//! Where the cache keeps the binaries of one program: one for each setup that compiled it.

use super::cache::{self, Cache, Shelf};
use super::groups::Part;
use super::key::key;
use super::runtime::Runtime;
use super::setup::Setup;
use super::{Order, Purpose, eviction};
use std::env::consts::EXE_EXTENSION;
use std::hash::Hash;
use std::path::PathBuf;

pub struct Program {
    shelf: PathBuf,
    /// What the names of its binaries start with.
    name: String,
    purpose: Purpose,
}

impl Program {
    /// `content` is all of the source.
    pub fn of(cache: &Cache, order: &Order<'_>, content: &impl Hash) -> Self {
        let name = key(&(env!("A0_BUILD_ID"), order, content));
        Self { shelf: cache.shelf(Shelf::Programs), name, purpose: order.purpose }
    }

    /// A makeshift has the system's allocator, because the runtime's could not be compiled.
    pub fn entry(&self, setup: &Setup<'_>, is_makeshift: bool) -> PathBuf {
        self.shelf
            .join(format!("{}-{}", self.name, key(&(setup, is_makeshift))))
            .with_extension(EXE_EXTENSION)
    }

    /// A makeshift is never shipped from the cache, and is run only while there is no allocator.
    pub fn find(&self, runtime: &Runtime<'_>) -> Option<PathBuf> {
        let found =
            |is_makeshift| Some(self.entry(runtime.setup, is_makeshift)).filter(|entry| cache::touch(entry));
        found(false).or_else(|| {
            found(true).filter(|_| self.purpose != Purpose::Build && !runtime.has(Part::Allocator))
        })
    }

    /// The binary that was used last, which still runs when Rust is out of reach.
    pub fn of_any_setup(&self) -> Option<PathBuf> {
        let is_own = |entry: &PathBuf| {
            entry.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(self.name.as_bytes()))
        };
        let used = |entry: &PathBuf| entry.metadata().and_then(|metadata| metadata.modified()).ok();
        eviction::entries(&self.shelf).filter(is_own).max_by_key(used).filter(|entry| cache::touch(entry))
    }
}
