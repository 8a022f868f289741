//! Keeps the cache under its size cap, and empties it.

use super::cache::{Cache, Shelf};
use crate::failure::{Failure, Result};
use std::path::{Path, PathBuf};
use std::time::SystemTime;
use std::{env, fs, io};

const DEFAULT_CAP_MIB: u64 = 1024;

/// The size cap in bytes.
pub fn cap() -> Result<u64> {
    let Some(text) = env::var_os("A0_CACHE_MAX_MIB").filter(|text| !text.is_empty()) else {
        return Ok(DEFAULT_CAP_MIB << 20);
    };
    let mebibytes: u64 = text.to_str().and_then(|text| text.parse().ok()).ok_or_else(|| {
        let text = text.display();
        Failure::Usage(format!(
            "error: A0_CACHE_MAX_MIB must be a whole number, such as 500, but is `{text}`"
        ))
    })?;
    Ok(mebibytes.saturating_mul(1 << 20))
}

/// Removes what interrupted builds left, then the least recently used entries above `cap`, but
/// none of `needed`. While another build runs it does nothing, since that build will come here too.
pub fn trim(cache: &Cache, cap: u64, needed: &[&Path]) -> Result {
    let lock = cache.lock()?;
    if lock.try_lock().is_err() {
        return Ok(());
    }
    let shelves = [Shelf::Programs, Shelf::Runtimes, Shelf::Builds];
    let mut stored: Vec<_> =
        shelves.iter().flat_map(|&shelf| entries(&cache.shelf(shelf))).map(weigh).collect();
    stored.sort();
    let mut total: u64 = stored.iter().map(|entry| entry.bytes).sum();
    for entry in stored.iter().filter(|entry| !needed.contains(&&*entry.path)) {
        if total <= cap {
            break;
        }
        // Windows cannot remove a program that is running; a later build will.
        if discard(cache, &entry.path).is_ok() {
            total -= entry.bytes;
        }
    }
    for leftover in entries(&cache.shelf(Shelf::Scratch)) {
        _ = fs::remove_dir_all(leftover);
    }
    Ok(())
}

/// Removes every entry, once no build is running.
pub fn clean(cache: &Cache) -> Result {
    let lock = cache.lock()?;
    cache.checked(lock.lock())?;
    cache.checked(fs::create_dir_all(cache.shelf(Shelf::Scratch)))?;
    for folder in Shelf::ALL.map(|shelf| cache.shelf(shelf)).iter().filter(|folder| folder.exists()) {
        let is_scratch = *folder == cache.shelf(Shelf::Scratch);
        cache.checked(if is_scratch { fs::remove_dir_all(folder) } else { discard(cache, folder) })?;
    }
    Ok(())
}

/// Renames first, so that an interruption never leaves half an entry on a shelf.
fn discard(cache: &Cache, entry: &Path) -> io::Result<()> {
    let bin = tempfile::tempdir_in(cache.shelf(Shelf::Scratch))?;
    fs::rename(entry, bin.path().join("discarded"))?;
    bin.close()
}

/// Ordered by age, the oldest first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Entry {
    used: Option<SystemTime>,
    bytes: u64,
    path: PathBuf,
}

fn weigh(path: PathBuf) -> Entry {
    let Ok(metadata) = fs::symlink_metadata(&path) else { return Entry { used: None, bytes: 0, path } };
    let bytes =
        if metadata.is_dir() { entries(&path).map(|inner| weigh(inner).bytes).sum() } else { metadata.len() };
    Entry { used: metadata.modified().ok(), bytes, path }
}

pub fn entries(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path())
}
