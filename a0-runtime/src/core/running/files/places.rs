//! Where a path leads, and where `a0` keeps what decides what may run.

use std::path::{Component, Path, PathBuf};
use std::{env, fs, io};

/// The name of a project's policy file.
pub const PROJECT_POLICY: &str = ".a0policy.json";
/// The user's policy file, from the home directory.
pub const USER_POLICY: [&str; 2] = [".a0", "policy.json"];
/// The folder that `a0` owns inside its cache folder.
pub const STORE: &str = "a0-store";

/// The absolute path, with `.` and `..` resolved by spelling, as the reference does.
///
/// # Errors
/// If there is no working directory.
pub fn spelled_out(path: &Path) -> io::Result<PathBuf> {
    let mut resolved = PathBuf::new();
    for component in std::path::absolute(Path::new(".").join(path))?.components() {
        match component {
            Component::ParentDir => _ = resolved.pop(),
            component => resolved.push(component),
        }
    }
    Ok(resolved)
}

/// Where the absolute `path` leads through all its links. Its end need not exist.
#[must_use]
pub fn real(path: &Path) -> PathBuf {
    fn follow(path: &Path, reached: &mut PathBuf, links_left: &mut u32) {
        for component in path.components() {
            match component {
                Component::CurDir => {}
                Component::ParentDir => _ = reached.pop(),
                component => {
                    reached.push(component);
                    // A ring of links is left in the path, which then cannot be opened.
                    if let Some(target) = fs::read_link(&reached).ok().filter(|_| *links_left > 0) {
                        *links_left -= 1;
                        reached.pop();
                        follow(&target, reached, links_left);
                    }
                }
            }
        }
    }
    if is_own_stream(path) {
        return path.to_owned();
    }
    // Only the system knows the true spelling of a name in a folder that ignores letter case.
    let known =
        path.ancestors().find_map(|start| Some((start.canonicalize().ok()?, path.strip_prefix(start).ok()?)));
    let (mut reached, rest) = known.unwrap_or((PathBuf::new(), path));
    follow(rest, &mut reached, &mut 40);
    reached
}

/// Whether `path` names a stream of this process, which has no place among the files.
#[must_use]
pub fn is_own_stream(path: &Path) -> bool {
    ["/dev/stdin", "/dev/stdout", "/dev/stderr"].iter().any(|name| path == *name)
}

/// `A0_CACHE_DIR`, or else the platform's cache folder for `a0`.
#[must_use]
pub fn cache_folder() -> Option<PathBuf> {
    variable("A0_CACHE_DIR").or_else(default_cache_folder)
}

fn default_cache_folder() -> Option<PathBuf> {
    let platform = if cfg!(windows) {
        variable("LOCALAPPDATA")
    } else if cfg!(target_os = "macos") {
        Some(env::home_dir()?.join("Library/Caches"))
    } else {
        let chosen = variable("XDG_CACHE_HOME").filter(|path| path.is_absolute());
        chosen.or_else(|| Some(env::home_dir()?.join(".cache")))
    };
    Some(platform?.join("a0"))
}

fn variable(name: &str) -> Option<PathBuf> {
    env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from)
}

pub(crate) fn user_policy() -> Option<PathBuf> {
    Some(env::home_dir()?.join(PathBuf::from_iter(USER_POLICY)))
}

/// Whether writing at `spelled`, which leads to `reached`, would change a policy file or a cache of `a0`.
#[must_use]
pub fn is_guarded(spelled: &Path, reached: &Path) -> bool {
    let in_use = [Some(PROJECT_POLICY.into()), user_policy(), cache_folder(), default_cache_folder()];
    let mut in_use = in_use.into_iter().flatten().filter_map(|path| std::path::absolute(path).ok());
    has_guarded_name(spelled)
        || has_guarded_name(reached)
        || in_use.any(|path| reached.starts_with(real(&path)))
}

/// Any folder may be the working directory or the home of a later run, on any file system.
fn has_guarded_name(path: &Path) -> bool {
    let plain = |component: Component<'_>| {
        let name = component.as_os_str().to_string_lossy().to_uppercase().to_lowercase();
        // Windows ignores these ends of a name.
        name.split(':').next().unwrap_or_default().trim_end_matches(['.', ' ']).to_owned()
    };
    let names: Vec<String> = path.components().map(plain).collect();
    names.iter().any(|name| name == PROJECT_POLICY || name == STORE)
        || names.windows(2).any(|pair| pair == USER_POLICY)
}
