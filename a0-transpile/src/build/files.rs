//! Finding, reading and writing the files of a build.

use crate::diagnostic::Diagnostic;
use crate::diagnostic::error::Error;
use crate::driver::{folders, module};
use crate::source::Source;
use a0_runtime::__private::replace_file;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

#[derive(Clone, Debug)]
pub enum Input {
    Folder(PathBuf),
    File(PathBuf),
}

pub struct ProgramFile {
    pub path: PathBuf,
    /// What errors and generated code call it. It is the same on every machine.
    pub name: String,
    /// The folders between the input and the file.
    pub folders: Vec<String>,
    pub stem: String,
}

impl Input {
    pub fn path(&self) -> &Path {
        let (Self::Folder(path) | Self::File(path)) = self;
        path
    }

    /// The programs, in an order that does not depend on the file system.
    pub fn files(&self) -> Result<Vec<ProgramFile>, Error> {
        let name = portable(self.path());
        match self {
            Self::File(path) => Ok(vec![ProgramFile::new(path.clone(), &name, Vec::new())]),
            Self::Folder(path) => {
                let file = |found: &PathBuf| {
                    let inside = found.strip_prefix(path).unwrap_or(found);
                    let folders = inside.parent().into_iter().flatten();
                    let folders = folders.map(|folder| folder.to_string_lossy().into_owned()).collect();
                    ProgramFile::new(found.clone(), &name.join(inside), folders)
                };
                let found = folders::programs_in(path).map_err(|(path, error)| unreadable(&path, &error))?;
                Ok(found.iter().map(file).collect())
            }
        }
    }
}

impl ProgramFile {
    fn new(path: PathBuf, name: &Path, folders: Vec<String>) -> Self {
        let stem = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        let parts: Vec<_> =
            name.iter().filter(|part| *part != ".").map(|part| part.to_string_lossy()).collect();
        Self { path, name: parts.join("/"), folders, stem }
    }

    pub fn read(&self) -> Result<Source, Error> {
        module::read(&self.path).map_err(|error| unreadable(&self.path, &error))
    }
}

/// Has Cargo run the build script again when `path` changes. A directive is a trimmed line of UTF-8 with no
/// escapes, so for a path that it cannot hold, a folder above is watched.
pub fn watch(path: &Path) {
    if env::var_os("OUT_DIR").is_some() {
        let fits = |text: &&str| !text.is_empty() && text.trim() == *text && !text.contains(char::is_control);
        // The older spelling, because Cargo refuses `cargo::` in a crate with an old `rust-version`.
        println!(
            "cargo:rerun-if-changed={}",
            path.ancestors().filter_map(Path::to_str).find(fits).unwrap_or(".")
        );
    }
}

/// Has Cargo show a warning. It must stay one line, or its text could be read as a further directive.
pub fn warn(file: &str, warning: &Diagnostic) {
    let hint = warning.hint().map(|hint| format!("; hint: {hint}")).unwrap_or_default();
    let (line, column) = (warning.start_line(), warning.start_column());
    let text = format!("{file}:{line}:{column}: {}: {}{hint}", warning.code(), warning.message());
    let text = text.replace(char::is_control, " ");
    if env::var_os("OUT_DIR").is_some() {
        println!("cargo:warning={text}");
    } else {
        eprintln!("warning: {text}");
    }
}

/// The path from the crate's root if it is absolute, or just its last part if it leads elsewhere.
fn portable(path: &Path) -> PathBuf {
    if !path.has_root() {
        return path.to_owned();
    }
    let inside = env::var_os("CARGO_MANIFEST_DIR").and_then(|root| path.strip_prefix(root).ok());
    inside.map_or_else(|| path.file_name().unwrap_or_default().into(), Path::to_owned)
}

fn unreadable(path: &Path, error: &io::Error) -> Error {
    let hint = "in a build script, a relative path starts at the folder of the crate's Cargo.toml";
    Error::other(format_args!("cannot read `{}`: {error}", path.display()), hint)
}

/// Replaces the file whole, and only if that changes it, so that its time stamp causes no rebuild.
pub fn write_if_changed(folder: &Path, name: &str, text: &str) -> Result<(), Error> {
    let path = folder.join(name);
    if fs::read(&path).is_ok_and(|old| old == text.as_bytes()) {
        return Ok(());
    }
    fs::create_dir_all(folder).and_then(|()| replace_file(&path, text.as_bytes())).map_err(|error| {
        let message = format!("cannot write `{}`: {error}", path.display());
        Error::other(message, "check that the folder can be written, or choose another with `Build::out_dir`")
    })
}
