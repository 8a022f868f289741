//! Finds the programs in a folder.

use std::path::{Path, PathBuf};
use std::{fs, io};

/// Every `.a0` file in `folder` and its subfolders, but for names that start with a dot, in an order that does
/// not depend on the file system.
///
/// # Errors
///
/// The folder that cannot be read, and why.
pub fn programs_in(folder: &Path) -> Result<Vec<PathBuf>, (PathBuf, io::Error)> {
    search(folder, &[])
}

/// `open` holds the real paths of the folders above, so that a link back to one is not followed.
fn search(folder: &Path, open: &[PathBuf]) -> Result<Vec<PathBuf>, (PathBuf, io::Error)> {
    let unreadable = |error| (folder.to_owned(), error);
    let (real, mut found) = (folder.canonicalize().map_err(unreadable)?, Vec::new());
    if open.contains(&real) {
        return Ok(found);
    }
    let open = [open, &[real]].concat();
    let names =
        fs::read_dir(folder).and_then(|entries| entries.map(|entry| Ok(entry?.file_name())).collect());
    let mut names: Vec<_> = names.map_err(unreadable)?;
    names.retain(|name| !name.as_encoded_bytes().starts_with(b"."));
    names.sort();
    for path in names.iter().map(|name| folder.join(name)) {
        if path.is_dir() {
            found.extend(search(&path, &open)?);
        } else if is_program(&path) {
            found.push(path);
        }
    }
    Ok(found)
}

/// Whether the name ends in `.a0`.
#[must_use]
pub fn is_program(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("a0"))
}
