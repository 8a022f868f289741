//! The capabilities that a host grants, whole or as `CAPABILITY:SCOPE`.

mod address;

use super::Capability;
use crate::error::{Code, Error};
use crate::files::places;
use crate::value::Value;
use address::Address;
use std::env;
use std::path::{Path, PathBuf};

/// One valid entry of an `allow` list.
#[derive(Clone, Debug)]
pub struct Grant {
    capability: Capability,
    scope: Option<Scope>,
}

#[derive(Clone, Debug)]
enum Scope {
    /// A file or folder. Once granted, it is absolute and has no links.
    Place(PathBuf),
    Address(Address),
    /// A variable's name, or with a final `*` a prefix.
    Variable(String),
    /// A program's name, and once granted, the files that it may be.
    Program(String, Vec<PathBuf>),
}

impl Grant {
    /// Reads `CAPABILITY` or `CAPABILITY:SCOPE`.
    ///
    /// # Errors
    /// Why it grants nothing, in plain words.
    pub fn parse(text: &str) -> Result<Self, String> {
        let (name, scope) = text.split_once(':').map_or((text, None), |(name, scope)| (name, Some(scope)));
        let Some(capability) = Capability::from_name(name) else {
            return Err(format!(
                "there is no capability {name:?}; the nearest is `{}`",
                Capability::nearest(name)
            ));
        };
        let scope = scope.map(|scope| Scope::parse(capability, scope)).transpose();
        Ok(Self { capability, scope: scope.map_err(|fault| format!("{text:?} {fault}"))? })
    }

    /// The grants in one value of `--allow`.
    ///
    /// # Errors
    /// As [`Self::parse`].
    pub fn split_flag(value: &str) -> Result<Vec<String>, String> {
        let entries = value.split(',').map(str::trim).filter(|entry| !entry.is_empty());
        entries.map(|entry| Self::parse(entry).map(|_| entry.to_owned())).collect()
    }
}

impl From<Capability> for Grant {
    fn from(capability: Capability) -> Self {
        Self { capability, scope: None }
    }
}

impl Scope {
    fn parse(capability: Capability, text: &str) -> Result<Self, &'static str> {
        match capability {
            Capability::ShExec | Capability::Time => Err("has a scope, which this capability cannot have"),
            _ if text.trim().is_empty() => Err("has an empty scope"),
            Capability::FsRead | Capability::FsWrite => Ok(Self::Place(text.into())),
            Capability::HttpGet | Capability::HttpRequest => Address::parse(text)
                .map(Self::Address)
                .ok_or("needs a host as its scope, as in `api.example.com` or `*.example.com:8443`"),
            Capability::EnvGet if text.strip_suffix('*').unwrap_or(text).contains('*') => {
                Err("may have `*` only at its end")
            }
            Capability::EnvGet => Ok(Self::Variable(text.into())),
            Capability::ProcRun => Ok(Self::Program(text.into(), Vec::new())),
        }
    }

    /// Settles what it names, so that nothing that a run does can move it. A relative path starts at `base`.
    fn pinned(self, base: &Path) -> Self {
        // Without a working directory, a relative path stays so, and nothing is inside it.
        let absolute = |path: &Path| places::spelled_out(&base.join(path));
        match self {
            Self::Place(path) => Self::Place(absolute(&path).map_or(path, |path| places::real(&path))),
            Self::Program(name, _) => {
                let files = if name.contains(std::path::is_separator) {
                    absolute(name.as_ref()).into_iter().collect()
                } else {
                    search_path().map(|folder| folder.join(&name)).collect()
                };
                Self::Program(name, files)
            }
            other => other,
        }
    }
}

/// The absolute entries of `PATH`. What a relative one means depends on the folder that a call names.
pub fn search_path() -> impl Iterator<Item = PathBuf> {
    let folders: Vec<PathBuf> = env::split_paths(&env::var_os("PATH").unwrap_or_default()).collect();
    folders.into_iter().filter(|folder| folder.is_absolute())
}

/// All that a host grants of the built-in capabilities.
#[derive(Clone, Debug, Default)]
pub struct Grants {
    /// A bit for each capability that is granted whole.
    whole: u32,
    scoped: Vec<(Capability, Scope)>,
}

impl Grants {
    pub(super) const NONE: Self = Self { whole: 0, scoped: Vec::new() };

    pub(crate) fn add(&mut self, Grant { capability, scope }: Grant, base: &Path) {
        match scope {
            None => self.whole |= 1 << capability as u8,
            Some(scope) => self.scoped.push((capability, scope.pinned(base))),
        }
    }

    /// Whether `capability` is granted without a scope.
    #[must_use]
    pub fn has_whole(&self, capability: Capability) -> bool {
        self.whole & 1 << capability as u8 != 0
    }

    pub(super) fn has_any(&self, capability: Capability) -> bool {
        self.has_whole(capability) || self.scopes(capability).next().is_some()
    }

    fn scopes(&self, wanted: Capability) -> impl Iterator<Item = &Scope> {
        self.scoped.iter().filter(move |(capability, _)| *capability == wanted).map(|(_, scope)| scope)
    }

    /// Whether a scope holds `path`, which is absolute and has no links.
    #[must_use]
    pub fn holds_place(&self, capability: Capability, path: &Path) -> bool {
        self.scopes(capability).any(|scope| matches!(scope, Scope::Place(place) if path.starts_with(place)))
    }

    /// Whether `capability` reaches `host` on `port`.
    #[must_use]
    pub fn reaches_address(&self, capability: Capability, host: &str, port: u16) -> bool {
        let holds = |scope: &Scope| matches!(scope, Scope::Address(address) if address.holds(host, port));
        self.has_whole(capability) || self.scopes(capability).any(holds)
    }

    /// The ports that the scopes of `capability` name for `host`.
    pub fn ports_of(&self, capability: Capability, host: &str) -> impl Iterator<Item = u16> {
        self.scopes(capability).filter_map(move |scope| match scope {
            Scope::Address(address) => address.port_of(host),
            _ => None,
        })
    }

    /// Whether `env.get` reaches the variable `name`.
    #[must_use]
    pub fn reaches_variable(&self, name: &str) -> bool {
        let holds = |scope: &Scope| {
            matches!(scope, Scope::Variable(pattern)
                if pattern.strip_suffix('*').map_or(name == pattern, |prefix| name.starts_with(prefix)))
        };
        self.has_whole(Capability::EnvGet) || self.scopes(Capability::EnvGet).any(holds)
    }

    /// The files that `program` may be, in order, if a scope names it.
    #[must_use]
    pub fn files_of_program(&self, program: &str) -> Option<&[PathBuf]> {
        self.scopes(Capability::ProcRun).find_map(|scope| match scope {
            Scope::Program(name, files) if name == program => Some(files.as_slice()),
            _ => None,
        })
    }
}

/// `E_CAP_DENIED` for a call that reaches for `target`, which the scope `needed` would hold.
#[cold]
#[must_use]
pub fn outside_scope(capability: Capability, target: &str, needed: &str) -> Error {
    scope_refuses(capability, target, &format!("does not reach `{target}`"))
        .with_hint(format!("to allow it, grant `{capability}:{needed}`"))
}

/// `E_CAP_DENIED` for what no scope allows. `fault` goes on from the capability's name.
#[cold]
#[must_use]
pub fn scope_refuses(capability: Capability, target: &str, fault: &str) -> Error {
    Error::new(Code::CapabilityDenied, format!("the scoped grant of `{capability}` {fault}"))
        .with_details(Value::from_iter([("capability", capability.as_str()), ("target", target)]))
        .with_hint(format!("to allow it, grant `{capability}` without a scope"))
}
