//! Writes a file so that a reader, a crash or a full disk finds the old content or the new, whole.

use std::fs::{self, File, Metadata, OpenOptions};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, ErrorKind, Write as _};
use std::path::{Path, PathBuf};

/// Replaces the content of the file at `path`, or creates it.
///
/// A regular file is replaced atomically, through any symbolic link and keeping its permissions.
/// A device, a pipe, or a file in a folder that cannot be written is written directly.
///
/// # Errors
/// Whatever the system refuses.
pub fn replace_file(path: &Path, content: &[u8]) -> io::Result<()> {
    replace_with(path, &|file| file.write_all(content))
}

/// The same, with the content that `produce` writes. If it fails, a regular file stays as it was.
pub fn replace_with(path: &Path, produce: &dyn Fn(&mut File) -> io::Result<()>) -> io::Result<()> {
    let directly = || produce(&mut create(path)?);
    let old = match fs::metadata(path) {
        Ok(old) if old.is_file() => Some(old),
        Ok(_) => return directly(),
        Err(error) if error.kind() == ErrorKind::NotFound => None,
        Err(error) => return Err(error),
    };
    let Some(target) = follow_links(path) else { return directly() };
    if old.is_some() {
        // A rename would get round the file's own permissions.
        OpenOptions::new().write(true).open(&target)?;
    }
    // The folder is closed to us, or the file is a mount point, as in a container.
    let fall_back = |error: io::Error| match error.kind() {
        ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem | ErrorKind::ResourceBusy => directly(),
        _ => Err(error),
    };
    let draft = target.with_file_name(format!(".a0-{:016x}.tmp", RandomState::new().hash_one(0)));
    let file = match create_draft(&draft, old.is_some()) {
        Ok(file) => file,
        Err(error) => return fall_back(error),
    };
    let renamed = fill_draft(file, old.as_ref(), produce).map(|()| fs::rename(&draft, &target));
    if !matches!(renamed, Ok(Ok(()))) {
        _ = fs::remove_file(&draft);
    }
    renamed?.or_else(fall_back)
}

/// Like `File::create`, but shares the position of our own streams, which may be files.
pub fn create(path: &Path) -> io::Result<File> {
    #[cfg(unix)]
    {
        use std::os::fd::AsFd as _;
        match path.to_str() {
            Some("/dev/stdout") => return io::stdout().as_fd().try_clone_to_owned().map(File::from),
            Some("/dev/stderr") => return io::stderr().as_fd().try_clone_to_owned().map(File::from),
            _ => {}
        }
    }
    File::create(path)
}

/// The end of a chain of links, which need not exist. There is none for the name of an open
/// descriptor, whose holder would go on writing to the replaced file.
fn follow_links(path: &Path) -> Option<PathBuf> {
    let mut path = path.to_owned();
    // The system has just followed the chain, so only a race could make it endless.
    for _ in 0..64 {
        if path.starts_with("/proc") || path.starts_with("/dev/fd") {
            break;
        }
        let Ok(next) = fs::read_link(&path) else { return Some(path) };
        path.pop();
        path.push(next);
    }
    None
}

fn create_draft(path: &Path, private: bool) -> io::Result<File> {
    let mut options = OpenOptions::new();
    if private {
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    }
    options.write(true).create_new(true).open(path)
}

fn fill_draft(
    mut file: File,
    old: Option<&Metadata>,
    produce: &dyn Fn(&mut File) -> io::Result<()>,
) -> io::Result<()> {
    produce(&mut file)?;
    let Some(old) = old else { return Ok(()) };
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt as _, fchown};
        // Only the superuser may give a file away, but its group can often be kept.
        _ = fchown(&file, Some(old.uid()), Some(old.gid())).or_else(|_| fchown(&file, None, Some(old.gid())));
    }
    file.set_permissions(old.permissions())?;
    // Some file systems report a full disk only now, while the old content is still there.
    file.sync_data()
}
