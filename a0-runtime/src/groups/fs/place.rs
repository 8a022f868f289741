//! The file that a call names, and the way to it that its grant allows.
//!
//! Under a scope, the path is first followed through its links, and must end inside. It is then opened one name
//! at a time, following none, so a link that appears in between leads nowhere.

use crate::__private::support::replace::{self, Folder, Opening, Produce};
use crate::__private::support::{Call, Capability, Error, Result, outside_scope, places, scope_refuses};
use cap_fs_ext::{DirExt as _, FollowSymlinks, OpenOptionsFollowExt as _};
use cap_std::fs::{Dir, OpenOptions};
use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::{Component, Path, PathBuf};

pub struct Place {
    /// Absolute, without `.` and `..`.
    pub spelled: PathBuf,
    /// Under a scope, the same without links.
    confined: Option<PathBuf>,
}

/// A name in a folder, and its `type`.
pub type Entry = (OsString, &'static str);

impl Place {
    /// The place of the argument `path`, unless it is outside the scopes of `capability`.
    pub fn of(call: &Call<'_>, capability: Capability) -> Result<Self> {
        let path = call.text("path");
        let spelled = places::spelled_out(path.as_ref())
            .map_err(|error| Error::tool(format!("cannot find the working directory: {error}")))?;
        if call.grants.has_whole(capability) {
            return Ok(Self { spelled, confined: None });
        }
        let reached = places::real(&spelled);
        if !call.grants.holds_place(capability, &reached) {
            return Err(outside_scope(capability, path, if path.is_empty() { "." } else { path }));
        }
        if capability == Capability::FsWrite && places::is_guarded(&spelled, &reached) {
            let fault = format!("never reaches a policy file or the cache of a0, as `{path}` would");
            return Err(scope_refuses(capability, path, &fault));
        }
        Ok(Self { spelled, confined: Some(reached).filter(|reached| !places::is_own_stream(reached)) })
    }

    pub fn open(&self) -> io::Result<File> {
        let Some(path) = &self.confined else { return File::open(&self.spelled) };
        let (folder, name) = folder_of(path, false)?;
        folder.open_with(name, OpenOptions::new().read(true))
    }

    pub fn exists(&self) -> bool {
        let Some(path) = &self.confined else { return self.spelled.exists() };
        folder_of(path, false)
            .and_then(|(folder, name)| folder.0.symlink_metadata(name))
            .is_ok_and(|found| !found.is_symlink())
    }

    pub fn entries(&self) -> io::Result<Box<dyn Iterator<Item = io::Result<Entry>>>> {
        let named = |is_file, is_folder| match (is_file, is_folder) {
            (true, _) => "file",
            (_, true) => "directory",
            _ => "other",
        };
        let Some(path) = &self.confined else {
            return Ok(Box::new(fs::read_dir(&self.spelled)?.map(move |entry| {
                let entry = entry?;
                Ok((
                    entry.file_name(),
                    entry.file_type().map_or("other", |kind| named(kind.is_file(), kind.is_dir())),
                ))
            })));
        };
        let (folder, name) = folder_of(path, false)?;
        Ok(Box::new(folder.0.open_dir_nofollow(name)?.entries()?.map(move |entry| {
            let entry = entry?;
            // Some file systems do not list the type.
            let kind = entry.metadata().map_or("other", |found| named(found.is_file(), found.is_dir()));
            Ok((entry.file_name(), kind))
        })))
    }

    /// Replaces or creates the file, and the folders on the way.
    pub fn write(&self, produce: &Produce<'_>) -> io::Result<()> {
        let Some(path) = &self.confined else {
            if let Some(folder) = self.spelled.parent().filter(|folder| !folder.exists()) {
                fs::create_dir_all(folder)?;
            }
            return replace::replace_with(&self.spelled, produce);
        };
        let (folder, name) = folder_of(path, true)?;
        match folder.0.symlink_metadata(name) {
            Ok(old) if !old.is_file() => produce(&mut folder.open(name, Opening::Emptied)?),
            Err(error) if error.kind() != ErrorKind::NotFound => Err(error),
            old => replace::replace_in(&folder, name, old.is_ok(), produce),
        }
    }
}

/// Opens the folder that holds the absolute `path`, and gives the last name.
fn folder_of(path: &Path, create: bool) -> io::Result<(Confined, &Path)> {
    let root = path.ancestors().last().unwrap_or(path);
    let mut folder = Dir::open_ambient_dir(root, cap_std::ambient_authority())?;
    let mut names = path.components().filter(|component| matches!(component, Component::Normal(_)));
    let last = names.next_back().unwrap_or(Component::CurDir);
    for name in names {
        folder = match folder.open_dir_nofollow(name) {
            Err(error) if create && error.kind() == ErrorKind::NotFound => {
                // Another run may create it at the same moment.
                let created = folder.create_dir(name);
                folder.open_dir_nofollow(name).map_err(|error| created.err().unwrap_or(error))?
            }
            opened => opened?,
        };
    }
    Ok((Confined(folder), last.as_os_str().as_ref()))
}

/// A folder in which no link is followed.
struct Confined(Dir);

impl Confined {
    fn open_with(&self, name: &Path, options: &mut OpenOptions) -> io::Result<File> {
        self.0.open_with(name, options.follow(FollowSymlinks::No)).map(cap_std::fs::File::into_std)
    }
}

impl Folder for Confined {
    fn open(&self, name: &Path, opening: Opening) -> io::Result<File> {
        let mut options = OpenOptions::new();
        match opening {
            Opening::Existing => {}
            Opening::Emptied => _ = options.create(true).truncate(true),
            Opening::New | Opening::Private => _ = options.create_new(true),
        }
        if opening == Opening::Private {
            #[cfg(unix)]
            cap_std::fs::OpenOptionsExt::mode(&mut options, 0o600);
        }
        self.open_with(name, options.write(true))
    }

    fn rename(&self, from: &Path, to: &Path) -> io::Result<()> {
        self.0.rename(from, &self.0, to)
    }

    fn remove(&self, name: &Path) -> io::Result<()> {
        self.0.remove_file(name)
    }
}
