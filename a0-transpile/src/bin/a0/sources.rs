//! Finds the source files that the paths on a command line mean.

use crate::failure::{Failure, Result};
use std::fs;
use std::path::{Path, PathBuf};

/// Each file of `paths`, and every `*.a0` under each folder, by name. Hidden folders and links to folders
/// are not entered.
pub fn find(paths: &[PathBuf]) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for path in paths {
        match path.metadata() {
            Ok(found) if found.is_dir() => search(path, &mut files)?,
            Ok(_) => files.push(path.clone()),
            Err(error) => return Err(Failure::io("read", path, error)),
        }
    }
    Ok(files)
}

fn search(folder: &Path, files: &mut Vec<PathBuf>) -> Result {
    let entries = fs::read_dir(folder).and_then(Iterator::collect::<std::io::Result<Vec<_>>>);
    let mut entries = entries.map_err(|error| Failure::io("read", folder, error))?;
    entries.sort_by_key(fs::DirEntry::file_name);
    for entry in entries.iter().filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b".")) {
        let path = entry.path();
        if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
            search(&path, files)?;
        } else if path.extension().is_some_and(|extension| extension == "a0") && !path.is_dir() {
            files.push(path);
        }
    }
    Ok(())
}
