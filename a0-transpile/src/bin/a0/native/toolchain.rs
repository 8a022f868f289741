//! Finds the user's Rust toolchain, and recognises it later without starting it.

use super::cache::{Cache, Shelf};
use super::key::key;
use crate::failure::{Failure, Result};
use std::env::{self, consts::EXE_EXTENSION};
use std::ffi::OsStr;
use std::fs;
use std::hash::{Hash, Hasher};
use std::path::{Path, PathBuf, absolute};
use std::process::{Command, Stdio};
use std::time::SystemTime;

const OLDEST: &str = env!("CARGO_PKG_RUST_VERSION");
const INSTALL: &str = "install Rust from https://rustup.rs and put `rustc` and `cargo` on the PATH, \
    or run `a0 build` on a machine that has them and copy the binary";

pub struct Toolchain {
    /// Changes whenever compiled code may stop being compatible.
    id: String,
    /// The target triple that it compiles for by default.
    pub host: String,
    /// The compiler itself, without rustup's proxy in front, or else a wrapper.
    rustc: PathBuf,
    /// Whether `rustc` may start another compiler tomorrow, and not have changed itself.
    pub is_wrapped: bool,
}

impl Hash for Toolchain {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.id.hash(hasher);
    }
}

impl Toolchain {
    /// The toolchain that the environment selects. It is started only if it is new or has changed.
    pub fn find(cache: &Cache) -> Result<Self> {
        Self::recall(&selection(cache)?.1).map_or_else(|| Self::examine(cache), Ok)
    }

    /// The same, as it describes itself now.
    pub fn examine(cache: &Cache) -> Result<Self> {
        let (launcher, note) = selection(cache)?;
        let toolchain = Self::probe(&launcher)?;
        let Self { id, host, rustc, is_wrapped } = &toolchain;
        let text = format!("{}\n{id}\n{host}\n{is_wrapped}\n{}", key(&stamp(rustc)), rustc.display());
        let (_held, scratch) = (cache.hold()?, cache.scratch()?);
        let made = scratch.path().join("note");
        cache.checked(fs::write(&made, text))?;
        cache.publish(&made, &note)?;
        Ok(toolchain)
    }

    /// A noted toolchain, if its compiler is still the same file.
    fn recall(note: &Path) -> Option<Self> {
        let note = fs::read_to_string(note).ok()?;
        let [noted_stamp, id, host, is_wrapped, rustc] = *note.splitn(5, '\n').collect::<Vec<_>>() else {
            return None;
        };
        let toolchain = Self {
            id: id.into(),
            host: host.into(),
            rustc: rustc.into(),
            is_wrapped: is_wrapped.parse().ok()?,
        };
        (noted_stamp == key(&stamp(&toolchain.rustc))).then_some(toolchain)
    }

    fn probe(launcher: &Path) -> Result<Self> {
        let description = ask(launcher, &["-vV"])?;
        let field = |name| description.lines().find_map(|line| line.strip_prefix(name));
        let (Some(release), Some(host)) = (field("release: "), field("host: ")) else {
            let launcher = launcher.display();
            return Err(Failure::toolchain(format!("`{launcher}` does not answer as rustc does"), INSTALL));
        };
        if version(release) < version(OLDEST) {
            let message = format!("a0 needs Rust {OLDEST} or newer, but found {release}");
            return Err(Failure::toolchain(message, "run `rustup update`"));
        }
        let sysroot = PathBuf::from(ask(launcher, &["--print", "sysroot"])?);
        let inside = sysroot.join("bin/rustc").with_extension(EXE_EXTENSION);
        // A compiler that the user names may be a wrapper that must not be bypassed.
        let is_wrapped = inside != launcher && (env::var_os("RUSTC").is_some() || !inside.is_file());
        let rustc = if is_wrapped { launcher.into() } else { inside };
        Ok(Self { id: key(&(&description, sysroot)), host: host.into(), rustc, is_wrapped })
    }

    pub fn rustc(&self) -> Command {
        command(&self.rustc)
    }

    /// Cargo, set to use this toolchain's compiler and no flags or wrappers from elsewhere.
    pub fn cargo(&self) -> Result<Command> {
        let beside = Some(self.rustc.with_file_name("cargo").with_extension(EXE_EXTENSION));
        let cargo = beside.filter(|path| path.is_file()).or_else(|| program("CARGO", "cargo"));
        let mut cargo = command(&cargo.ok_or_else(|| missing("cargo"))?);
        cargo.env("RUSTC", &self.rustc);
        // Empty, they also outrank the `env` table of the Cargo home.
        let ignored = ["RUSTC_WRAPPER", "RUSTC_WORKSPACE_WRAPPER", "CFLAGS", "HOST_CFLAGS", "TARGET_CFLAGS"];
        cargo.envs(ignored.map(|name| (name, "")));
        // Cargo too would take a wrapper's old answer for today's.
        cargo.env("CARGO_CACHE_RUSTC_INFO", "0");
        Ok(cargo)
    }

    /// Fails unless the standard library for `target` is installed.
    pub fn require_target(&self, target: &str) -> Result {
        let Ok(libraries) = ask(&self.rustc, &["--print", "target-libdir", &format!("--target={target}")])
        else {
            let remedy =
                "`rustc --print target-list` shows the targets, and `rustup target add` installs one";
            return Err(Failure::toolchain(format!("Rust has no target named `{target}`"), remedy));
        };
        if Path::new(&libraries).is_dir() {
            return Ok(());
        }
        let message = format!("the target `{target}` is not installed");
        Err(Failure::toolchain(message, format!("run `rustup target add {target}`")))
    }
}

/// The compiler that the environment selects, and the cache's note on it.
fn selection(cache: &Cache) -> Result<(PathBuf, PathBuf)> {
    let launcher = program("RUSTC", "rustc").ok_or_else(|| missing("rustc"))?;
    let rustup = home("RUSTUP_HOME", ".rustup").map(|home| home.join("settings.toml"));
    let settings = rustup.as_deref().and_then(stamp);
    let variables = ["RUSTC", "RUSTUP_TOOLCHAIN"].map(env::var_os);
    let name = key(&(&launcher, stamp(&launcher), variables, settings));
    Ok((launcher, cache.shelf(Shelf::Toolchains).join(name)))
}

/// The linker that the user has told Cargo to use for `target`.
pub fn linker(target: &str) -> Option<PathBuf> {
    let variable = format!("CARGO_TARGET_{}_LINKER", target.to_uppercase().replace(['-', '.'], "_"));
    env::var_os(variable).map(PathBuf::from).or_else(|| {
        let settings: toml::Table = cargo_settings()?.parse().ok()?;
        Some(settings.get("target")?.get(target)?.get("linker")?.as_str()?.into())
    })
}

pub fn cargo_home() -> Option<PathBuf> {
    absolute(home("CARGO_HOME", ".cargo")?).ok()
}

/// The text of the user's `config.toml`.
pub fn cargo_settings() -> Option<String> {
    fs::read_to_string(cargo_home()?.join("config.toml")).ok()
}

/// Runs in the root folder, because rustup and Cargo read the settings of every folder above theirs.
fn command(program: &Path) -> Command {
    let mut command = Command::new(program);
    command.current_dir(program.ancestors().last().unwrap_or(program)).stdin(Stdio::null());
    for name in ["CARGO_HOME", "RUSTUP_HOME"] {
        command.envs(env::var_os(name).and_then(|path| Some((name, absolute(path).ok()?))));
    }
    command
}

fn ask(rustc: &Path, arguments: &[&str]) -> Result<String> {
    let broken =
        |why: &str| Failure::toolchain(format!("`{}` failed: {}", rustc.display(), why.trim()), INSTALL);
    let output = command(rustc).args(arguments).output().map_err(|error| broken(&error.to_string()))?;
    if output.status.success() {
        Ok(String::from_utf8_lossy(&output.stdout).trim_end().into())
    } else {
        Err(broken(&String::from_utf8_lossy(&output.stderr)))
    }
}

fn missing(name: &str) -> Failure {
    Failure::toolchain(format!("a0 compiles programs with Rust, but `{name}` was not found"), INSTALL)
}

/// The absolute path of the program that `variable` names, or else of `name`.
fn program(variable: &str, name: &str) -> Option<PathBuf> {
    let chosen = env::var_os(variable).filter(|value| !value.is_empty());
    let name = Path::new(chosen.as_deref().unwrap_or(OsStr::new(name)));
    let found = if name.components().count() > 1 {
        Some(name.to_owned()).filter(|path| path.is_file())
    } else {
        let path = env::var_os("PATH")?;
        let mut candidates = env::split_paths(&path).map(|folder| folder.join(name));
        candidates
            .find_map(|path| Some(path.with_added_extension(EXE_EXTENSION)).filter(|path| path.is_file()))
    };
    absolute(found?).ok()
}

fn home(variable: &str, default: &str) -> Option<PathBuf> {
    env::var_os(variable).map(PathBuf::from).or_else(|| Some(env::home_dir()?.join(default)))
}

/// What changes when a file is replaced. Some package managers fix all times, but not the inode.
fn stamp(path: &Path) -> Option<(u64, Option<SystemTime>, u64)> {
    let metadata = fs::metadata(path).ok()?;
    #[cfg(unix)]
    let inode = std::os::unix::fs::MetadataExt::ino(&metadata);
    #[cfg(not(unix))]
    let inode = 0;
    Some((metadata.len(), metadata.modified().ok(), inode))
}

/// The major and minor numbers.
fn version(text: &str) -> Vec<u32> {
    text.split('.').take(2).map_while(|number| number.parse().ok()).collect()
}
