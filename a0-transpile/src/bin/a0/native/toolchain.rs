//! Finds the user's Rust toolchain, and recognises it later without starting it.

use super::cache::{Cache, Shelf};
use super::key::key;
use crate::failure::{Failure, Result};
use std::env::{self, consts::EXE_EXTENSION};
use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf, absolute};
use std::process::{Command, Stdio};
use std::time::SystemTime;

const OLDEST: &str = env!("CARGO_PKG_RUST_VERSION");
const INSTALL: &str = "install Rust from https://rustup.rs and put `rustc` and `cargo` on the PATH, \
    or run `a0 build` on a machine that has them and copy the binary";
/// The name under which the toolchain that was used last is also noted.
const LATEST: &str = "latest";

pub struct Toolchain {
    /// Changes whenever compiled code may stop being compatible.
    pub id: String,
    /// The target triple that it compiles for by default.
    pub host: String,
    /// The compiler itself, without rustup's proxy in front.
    rustc: PathBuf,
}

impl Toolchain {
    /// The toolchain that the environment selects. It is started only if it is new or has changed.
    pub fn find(cache: &Cache) -> Result<Self> {
        let launcher = program("RUSTC", "rustc").ok_or_else(|| missing("rustc"))?;
        let rustup = home("RUSTUP_HOME", ".rustup").map(|home| home.join("settings.toml"));
        let settings = rustup.as_deref().and_then(stamp);
        let selection = key(&(&launcher, stamp(&launcher), env::var_os("RUSTUP_TOOLCHAIN"), settings));
        if let Some((toolchain, true)) = Self::recall(cache, &selection) {
            return Ok(toolchain);
        }
        let toolchain = Self::probe(&launcher)?;
        toolchain.note(cache, &selection)?;
        Ok(toolchain)
    }

    /// The toolchain that was found last, whose programs still run when Rust is out of reach.
    pub fn latest(cache: &Cache) -> Option<Self> {
        Self::recall(cache, LATEST).map(|(toolchain, _)| toolchain)
    }

    /// A noted toolchain, and whether its compiler is still the same file.
    fn recall(cache: &Cache, name: &str) -> Option<(Self, bool)> {
        let note = fs::read_to_string(cache.shelf(Shelf::Toolchains).join(name)).ok()?;
        let mut fields = note.splitn(4, '\n');
        let (noted_stamp, id, host, rustc) = (fields.next()?, fields.next()?, fields.next()?, fields.next()?);
        let unchanged = noted_stamp == key(&stamp(Path::new(rustc)));
        Some((Self { id: id.into(), host: host.into(), rustc: rustc.into() }, unchanged))
    }

    fn note(&self, cache: &Cache, selection: &str) -> Result {
        let Self { id, host, rustc } = self;
        let text = format!("{}\n{id}\n{host}\n{}", key(&stamp(rustc)), rustc.display());
        let (_held, scratch) = (cache.hold()?, cache.scratch()?);
        [selection, LATEST].into_iter().try_for_each(|name| {
            let made = scratch.path().join(name);
            cache.checked(fs::write(&made, &text))?;
            cache.publish(&made, &cache.shelf(Shelf::Toolchains).join(name))
        })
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
        let rustc = if env::var_os("RUSTC").is_none() && inside.is_file() { inside } else { launcher.into() };
        Ok(Self { id: key(&(&description, sysroot)), host: host.into(), rustc })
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
        cargo.envs(
            ["CARGO_ENCODED_RUSTFLAGS", "RUSTC_WRAPPER", "RUSTC_WORKSPACE_WRAPPER"].map(|name| (name, "")),
        );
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

/// The linker that the user has told Cargo to use for `target`.
pub fn linker(target: &str) -> Option<PathBuf> {
    let variable = format!("CARGO_TARGET_{}_LINKER", target.to_uppercase().replace(['-', '.'], "_"));
    env::var_os(variable).map(PathBuf::from).or_else(|| {
        let settings = fs::read_to_string(home("CARGO_HOME", ".cargo")?.join("config.toml")).ok()?;
        let settings: toml::Table = settings.parse().ok()?;
        Some(settings.get("target")?.get(target)?.get("linker")?.as_str()?.into())
    })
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
