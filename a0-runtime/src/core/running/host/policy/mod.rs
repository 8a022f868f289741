//! The policy files, which say what programs may do on this machine.

mod slips;

pub use slips::nearest;

use crate::error::{Code, Error, Result};
use crate::files::encoding;
use crate::files::places::{self, PROJECT_POLICY};
use crate::host::grants::Grant;
use crate::host::{Capability, Host};
use crate::value::{Kind, Value};
use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

const FIELDS: [&str; 4] = ["version", "allow", "deny", "limits"];

/// The policy in force.
#[derive(Clone, Debug)]
pub struct Policy {
    /// `project`, `user` or `default`.
    pub source: &'static str,
    /// The absolute path of the file, if there is one.
    pub path: Option<PathBuf>,
    /// A number.
    pub version: Value,
    /// Sorted.
    pub allow: Vec<String>,
    /// Sorted.
    pub deny: Vec<String>,
    /// A record, which is only displayed.
    pub limits: Value,
    /// What in the file has no effect.
    pub warnings: Vec<String>,
}

impl Policy {
    /// Reads the first policy file that exists: the working directory's, then the home directory's.
    ///
    /// # Errors
    /// `E_POLICY` if that file is unreadable or malformed. The next one might allow more.
    pub fn load() -> Result<Self> {
        let user = places::user_policy().map(|path| ("user", path));
        for (source, path) in [("project", PathBuf::from(PROJECT_POLICY))].into_iter().chain(user) {
            let absent = |kind| matches!(kind, ErrorKind::NotFound | ErrorKind::NotADirectory);
            // A broken link is a policy that cannot be read, not a missing one.
            if !fs::symlink_metadata(&path).is_err_and(|error| absent(error.kind())) {
                let path = std::path::absolute(&path).unwrap_or(path);
                return Self::read(source, &path).map_err(|fault| {
                    Error::new(Code::Policy, format!("the policy file `{}` {fault}", path.display()))
                });
            }
        }
        Ok(Self::empty())
    }

    fn empty() -> Self {
        let (version, limits) = (1.into(), Value::empty_record());
        Self {
            source: "default",
            path: None,
            version,
            allow: Vec::new(),
            deny: Vec::new(),
            limits,
            warnings: Vec::new(),
        }
    }

    fn read(source: &'static str, path: &Path) -> std::result::Result<Self, String> {
        let bytes = fs::read(path).map_err(|error| format!("cannot be read: {error}"))?;
        let text = encoding::decode(&bytes).map_err(|fault| format!("{fault}. Save it as UTF-8"))?;
        let document = text.parse::<Value>().map_err(|error| format!("has {}", error.message()))?;
        if document.kind() != Kind::Record {
            let found = document.kind().described();
            return Err(format!(
                r#"must hold a record such as {{ "allow": ["fs.read"] }}, but holds {found}"#
            ));
        }
        let mut policy = Self { source, path: Some(path.to_owned()), ..Self::empty() };
        for (key, value) in slips::fields_with_repeats(&text) {
            if key.trim().eq_ignore_ascii_case("deny") {
                policy.deny.extend(names(&key, &value)?);
            } else if !FIELDS.contains(&key.as_str()) {
                let near = nearest(&key, FIELDS);
                policy.warnings.push(format!("the field {key:?} is ignored; the nearest is `{near}`"));
            }
        }
        let field = |key, kind: Kind| match document.get(key) {
            Some(value) if value.kind() != kind => Err(wrong_kind(key, &kind.described(), value)),
            value => Ok(value.cloned()),
        };
        policy.version = field("version", Kind::Number)?.unwrap_or(policy.version);
        policy.limits = field("limits", Kind::Record)?.unwrap_or(policy.limits);
        policy.allow = document.get("allow").map_or(Ok(Vec::new()), |list| names("allow", list))?;
        policy.allow.sort_unstable();
        policy.deny.sort_unstable();
        let faults = policy.allow.iter().filter_map(|entry| Grant::parse(entry).err());
        policy.warnings.extend(faults.map(|fault| format!("an entry of `allow` grants nothing: {fault}")));
        policy.warnings.extend(policy.deny.iter().filter_map(|entry| slips::idle_denial(entry)));
        Ok(policy)
    }

    /// Whether `deny` takes away the capability of `grant`.
    #[must_use]
    pub fn denies(&self, grant: &str) -> bool {
        self.deny.iter().any(|entry| slips::denies(entry, grant))
    }

    /// What is allowed and not denied, sorted and without repeats. An unknown name stays, though it grants
    /// nothing, but a scope that its capability cannot have does not.
    #[must_use]
    pub fn effective_allow(&self) -> Vec<&str> {
        let has_bad_scope = |entry: &str| {
            entry.split(':').next().and_then(Capability::from_name).is_some() && Grant::parse(entry).is_err()
        };
        let allowed = self.allow.iter().filter(|entry| !self.denies(entry) && !has_bad_scope(entry));
        let mut names: Vec<&str> = allowed.map(String::as_str).collect();
        names.dedup();
        names
    }

    /// A host that allows what it does.
    #[must_use]
    pub fn host<'a>(&self) -> Host<'a> {
        let folder = self.path.as_deref().filter(|_| self.source == "project").and_then(Path::parent);
        Host::allowing(&self.effective_allow(), folder.unwrap_or(Path::new("")))
    }

    /// `{ source, path, policy: { version, allow, deny, limits }, effectiveAllow }`.
    #[must_use]
    pub fn to_value(&self) -> Value {
        let policy = [
            ("version", self.version.clone()),
            ("allow", self.allow.as_slice().into()),
            ("deny", self.deny.as_slice().into()),
            ("limits", self.limits.clone()),
        ];
        Value::from_iter([
            ("source", self.source.into()),
            ("path", self.path.as_deref().map(Path::to_string_lossy).into()),
            ("policy", Value::from_iter(policy)),
            ("effectiveAllow", self.effective_allow().into()),
        ])
    }
}

fn names(key: &str, list: &Value) -> std::result::Result<Vec<String>, String> {
    let mut names = Vec::new();
    for item in list.as_list().ok_or_else(|| wrong_kind(key, "a list of strings", list))? {
        let wrong = || format!("needs only strings in `{key}`, but has {}", item.kind().described());
        names.push(item.as_str().ok_or_else(wrong)?.to_owned());
    }
    Ok(names)
}

fn wrong_kind(key: &str, expected: &str, found: &Value) -> String {
    format!("needs {expected} as `{key}`, but has {}", found.kind().described())
}

impl Host<'_> {
    /// A host that allows what the policy files do: `.a0policy.json` in the working directory, or
    /// else `.a0/policy.json` in the home directory. With neither, it allows nothing.
    ///
    /// ```
    /// let host = a0_runtime::Host::from_policy()?;
    /// # Ok::<(), a0_runtime::Error>(())
    /// ```
    ///
    /// # Errors
    /// `E_POLICY` if the file that counts is unreadable or malformed.
    pub fn from_policy() -> Result<Self> {
        Ok(Policy::load()?.host())
    }

    /// An entry that is no valid grant allows nothing. A relative path starts at `base`.
    #[doc(hidden)]
    #[must_use]
    pub fn allowing(entries: &[&str], base: &Path) -> Self {
        let mut host = Self::new();
        for grant in entries.iter().filter_map(|entry| Grant::parse(entry).ok()) {
            host.allowed.add(grant, base);
        }
        host
    }
}
