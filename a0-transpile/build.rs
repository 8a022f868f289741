//! Packs what the installed `a0` command must carry: the runtime's source and the manual.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::{env, fs, io};

/// Files by their relative path, with `/` between folders.
type Files = Vec<(String, String)>;

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=build.rs");
    if env::var_os("CARGO_FEATURE_CLI").is_none() {
        return Ok(());
    }
    let out = path_variable("OUT_DIR")?;
    let runtime = runtime(&path_variable("DEP_A0_RUNTIME_0_1_SOURCE")?)?;
    pack(&runtime, &out.join("runtime.pack"))?;

    // `cargo package` copies the pages through the link. Git on Windows checks a link out as a file.
    let manual = if Path::new("manual").is_dir() { "manual" } else { "../docs" };
    pack(&tree(Path::new(manual), "", "md")?, &out.join("manual.pack"))?;

    let compiler = tree(Path::new("src"), "", "rs")?;
    println!("cargo::rustc-env=A0_RUNTIME_ID={:016x}", digest(&runtime));
    println!("cargo::rustc-env=A0_BUILD_ID={:016x}", digest(&(&runtime, compiler)));
    Ok(())
}

fn path_variable(name: &str) -> io::Result<PathBuf> {
    env::var_os(name).map(PathBuf::from).ok_or_else(|| io::Error::other(format!("Cargo did not set {name}")))
}

fn runtime(root: &Path) -> io::Result<Files> {
    let mut files = tree(&root.join("src"), "src/", "rs")?;
    files.push(("Cargo.toml".into(), read(&root.join("Cargo.toml"))?));
    // A packaged crate has its own lock file; a checkout has the workspace's.
    let beside = root.join("Cargo.lock");
    let lock = if beside.exists() { beside } else { root.with_file_name("Cargo.lock") };
    if lock.exists() {
        files.push(("Cargo.lock".into(), read(&lock)?));
    }
    Ok(files)
}

/// The files under `folder` that have `extension`, sorted, each name after `prefix`.
fn tree(folder: &Path, prefix: &str, extension: &str) -> io::Result<Files> {
    println!("cargo::rerun-if-changed={}", folder.display());
    let mut files = Files::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let (path, name) = (entry.path(), format!("{prefix}{}", entry.file_name().display()));
        if path.is_dir() {
            files.extend(tree(&path, &format!("{name}/"), extension)?);
        } else if path.extension().is_some_and(|found| found == extension) {
            files.push((name, read(&path)?));
        }
    }
    files.sort();
    Ok(files)
}

fn read(path: &Path) -> io::Result<String> {
    println!("cargo::rerun-if-changed={}", path.display());
    fs::read_to_string(path)
}

/// Writes each name and each content with a NUL after it, as `src/bin/a0/pack.rs` reads them.
fn pack(files: &Files, path: &Path) -> io::Result<()> {
    if let Some((name, _)) = files.iter().find(|(_, content)| content.contains('\0')) {
        return Err(io::Error::other(format!("{name} holds a NUL, so it cannot be packed")));
    }
    fs::write(path, files.iter().flat_map(|(name, content)| [name, "\0", content, "\0"]).collect::<String>())
}

fn digest(content: &impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    content.hash(&mut hasher);
    hasher.finish()
}
