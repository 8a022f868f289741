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

/// Writes the content of a file.
pub type Produce<'a> = dyn Fn(&mut File) -> io::Result<()> + 'a;

/// How a file is opened for writing.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Opening {
    Existing,
    /// Or created.
    Emptied,
    New,
    /// New, and for its owner alone.
    Private,
}

/// Where names are looked up.
pub trait Folder {
    fn open(&self, name: &Path, opening: Opening) -> io::Result<File>;
    fn rename(&self, from: &Path, to: &Path) -> io::Result<()>;
    fn remove(&self, name: &Path) -> io::Result<()>;
}

struct Anywhere;

impl Folder for Anywhere {
    fn open(&self, name: &Path, opening: Opening) -> io::Result<File> {
        let mut options = OpenOptions::new();
        if opening == Opening::Private {
            #[cfg(unix)]
            std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
        }
        match opening {
            Opening::Emptied => create(name),
            _ => options.write(true).create_new(opening != Opening::Existing).open(name),
        }
    }

    fn rename(&self, from: &Path, to: &Path) -> io::Result<()> {
        fs::rename(from, to)
    }

    fn remove(&self, name: &Path) -> io::Result<()> {
        fs::remove_file(name)
    }
}

/// The same, with the content that `produce` writes. If it fails, a regular file stays as it was.
pub fn replace_with(path: &Path, produce: &Produce<'_>) -> io::Result<()> {
    let directly = || produce(&mut create(path)?);
    let exists = match fs::metadata(path) {
        Ok(old) if old.is_file() => true,
        Ok(_) => return directly(),
        Err(error) if error.kind() == ErrorKind::NotFound => false,
        Err(error) => return Err(error),
    };
    follow_links(path).map_or_else(directly, |target| replace_in(&Anywhere, &target, exists, produce))
}

/// The same for `target` in `folder`, which is a regular file if it `exists`.
pub fn replace_in(folder: &dyn Folder, target: &Path, exists: bool, produce: &Produce<'_>) -> io::Result<()> {
    // Without opening it, a rename would get round the file's own permissions.
    let old = exists.then(|| folder.open(target, Opening::Existing)?.metadata()).transpose()?;
    // The folder is closed to us, or the file is a mount point, as in a container.
    let fall_back = |error: io::Error| match error.kind() {
        ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem | ErrorKind::ResourceBusy => {
            produce(&mut folder.open(target, Opening::Emptied)?)
        }
        _ => Err(error),
    };
    let draft = target.with_file_name(format!(".a0-{:016x}.tmp", RandomState::new().hash_one(0)));
    let file = match folder.open(&draft, if exists { Opening::Private } else { Opening::New }) {
        Ok(file) => file,
        Err(error) => return fall_back(error),
    };
    let renamed = fill_draft(file, old.as_ref(), produce).map(|()| folder.rename(&draft, target));
    if !matches!(renamed, Ok(Ok(()))) {
        _ = folder.remove(&draft);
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

fn fill_draft(mut file: File, old: Option<&Metadata>, produce: &Produce<'_>) -> io::Result<()> {
    produce(&mut file)?;
    if let Some(old) = old {
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt as _, fchown};
            // Only the superuser may give a file away, but its group can often be kept.
            _ = fchown(&file, Some(old.uid()), Some(old.gid()))
                .or_else(|_| fchown(&file, None, Some(old.gid())));
        }
        // Some file systems have no permissions to set.
        _ = file.set_permissions(old.permissions());
    }
    // Else a crash could leave the name on an empty file. Also, some file systems report a full disk only now.
    file.sync_data().or_else(|error| match error.kind() {
        ErrorKind::InvalidInput | ErrorKind::Unsupported => Ok(()),
        _ => Err(error),
    })
}
