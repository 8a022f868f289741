//! Whether another user could put a program of their own into the cache.

use std::io;
use std::path::{Path, PathBuf};

pub fn without_links(folder: &Path) -> io::Result<PathBuf> {
    // Windows would give a form of path that Cargo and linkers stumble over.
    if cfg!(unix) { folder.canonicalize() } else { Ok(folder.into()) }
}

/// The folder, `store` or one above it, that another user can change. Whoever can change a folder can
/// replace what it holds, unless it is sticky, as `/tmp` is.
#[cfg(unix)]
pub fn exposed_folder(store: &Path) -> io::Result<Option<&Path>> {
    use std::os::unix::fs::MetadataExt;
    const STICKY: u32 = 0o1000;
    let user = rustix::process::geteuid().as_raw();
    let system = Path::new("/").metadata()?.uid();
    for folder in store.ancestors() {
        let metadata = folder.metadata()?;
        let (owner, mode) = (metadata.uid(), metadata.mode());
        let is_safe = if folder == store {
            owner == user && mode & 0o022 == 0
        } else {
            let is_shared = mode & 0o002 != 0 || (mode & 0o020 != 0 && !is_own_group(metadata.gid()));
            [user, system, 0].contains(&owner) && (!is_shared || mode & STICKY != 0)
        };
        if !is_safe {
            return Ok(Some(folder));
        }
    }
    Ok(None)
}

/// The folder inherits the access list of the user's profile.
#[cfg(not(unix))]
#[expect(clippy::unnecessary_wraps, reason = "it can fail on Unix")]
pub fn exposed_folder(_: &Path) -> io::Result<Option<&Path>> {
    Ok(None)
}

/// Many systems give each user a group of their own, and make new folders writable for it.
#[cfg(unix)]
fn is_own_group(group: u32) -> bool {
    let table = |path| std::fs::read_to_string(path).unwrap_or_default();
    let user = rustix::process::geteuid().as_raw();
    group == rustix::process::getegid().as_raw()
        && is_alone(user, group, &table("/etc/passwd"), &table("/etc/group"))
}

/// Whether the system's tables show `group` to have no member but `user`.
#[cfg(unix)]
fn is_alone(user: u32, group: u32, users: &str, groups: &str) -> bool {
    let (user, group) = (user.to_string(), group.to_string());
    let rows = |table| {
        str::lines(table).filter_map(|line| line.split(':').collect::<Vec<_>>().first_chunk().copied())
    };
    let name = rows(users).find_map(|[name, _, id, _]| (id == user).then_some(name));
    let members = rows(groups).find_map(|[_, _, id, members]| (id == group).then_some(members));
    rows(users).all(|[_, _, id, first_group]| first_group != group || id == user)
        && members.is_some_and(|members| members.is_empty() || Some(members) == name)
}

#[cfg(all(test, unix))]
mod tests {
    use super::is_alone;

    #[test]
    fn a_group_is_private_only_without_other_members() {
        let users = "ada:x:1000:1000::/home/ada:/bin/sh\nbob:x:1001:100::/home/bob:/bin/sh";
        let groups = "ada:x:1000:\nusers:x:100:\nteam:x:50:ada,bob\nsolo:x:51:ada";
        let found = [1000, 100, 50, 51, 7].map(|group| is_alone(1000, group, users, groups));
        assert_eq!(found, [true, false, false, true, false]);
    }
}
