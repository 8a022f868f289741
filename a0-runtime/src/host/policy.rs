//! The policy files, which say what programs may do on this machine.

use crate::error::{Code, Error, Result};
use crate::files::encoding;
use crate::host::{Capability, Host};
use crate::value::{Kind, Value};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::{env, fs};

/// The name of a project's policy file.
pub const PROJECT_FILE: &str = ".a0policy.json";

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
}

impl Policy {
    /// Reads the first policy file that exists: the working directory's, then the home directory's.
    ///
    /// # Errors
    /// `E_POLICY` if that file is unreadable or malformed. The next one might allow more.
    pub fn load() -> Result<Self> {
        let user = env::home_dir().map(|home| ("user", home.join(".a0").join("policy.json")));
        for (source, path) in [("project", PathBuf::from(PROJECT_FILE))].into_iter().chain(user) {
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
        Self { source: "default", path: None, version, allow: Vec::new(), deny: Vec::new(), limits }
    }

    fn read(source: &'static str, path: &Path) -> std::result::Result<Self, String> {
        let bytes = fs::read(path).map_err(|error| format!("cannot be read: {error}"))?;
        let text = encoding::decode(&bytes).map_err(|fault| format!("{fault}. Save it as UTF-8"))?;
        let document = text.parse::<Value>().map_err(|error| format!("has {}", error.message()))?;
        let Some(fields) = document.as_record() else {
            let found = document.kind().described();
            return Err(format!(
                r#"must hold a record such as {{ "allow": ["fs.read"] }}, but holds {found}"#
            ));
        };
        let mut policy = Self { source, path: Some(path.to_owned()), ..Self::empty() };
        for (key, value) in fields.iter() {
            let wrong =
                |expected| format!("needs {expected} as `{key}`, but has {}", value.kind().described());
            match (key, value.kind()) {
                ("version", Kind::Number) => policy.version = value.clone(),
                ("limits", Kind::Record) => policy.limits = value.clone(),
                ("allow", Kind::List) => policy.allow = names(key, value)?,
                ("deny", Kind::List) => policy.deny = names(key, value)?,
                ("version", _) => return Err(wrong("a number")),
                ("limits", _) => return Err(wrong("a record")),
                ("allow" | "deny", _) => return Err(wrong("a list of strings")),
                _ => {}
            }
        }
        Ok(policy)
    }

    /// What is allowed and not denied, sorted and without repeats.
    #[must_use]
    pub fn effective_allow(&self) -> Vec<&str> {
        let allowed = self.allow.iter().filter(|name| !self.deny.contains(name));
        let mut names: Vec<&str> = allowed.map(String::as_str).collect();
        names.dedup();
        names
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
    for item in list.as_list().unwrap_or_default() {
        let wrong = || format!("needs only strings in `{key}`, but has {}", item.kind().described());
        names.push(item.as_str().ok_or_else(wrong)?.to_owned());
    }
    names.sort_unstable();
    Ok(names)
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
        Ok(Self::allowing(&Policy::load()?.effective_allow()))
    }

    /// Other names than the built-in capabilities' grant nothing.
    pub(crate) fn allowing(names: &[&str]) -> Self {
        names.iter().copied().filter_map(Capability::from_name).fold(Self::new(), Self::allow)
    }
}
