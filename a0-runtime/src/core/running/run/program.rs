//! What a program declares, and whether a host lets it run.

use super::files;
use crate::error::{Code, Error, Result, Site};
use crate::host::{Capability, Host};
use crate::value::Value;

/// What a program declares.
#[derive(Debug)]
pub struct Program {
    /// The file for spans.
    pub file: &'static str,
    /// The whole program.
    pub site: Site,
    /// The declared capabilities in order, those of host tools too.
    pub capabilities: &'static [&'static str],
    /// The names in the `tools` header, which are the host's even where a built-in tool has the same.
    pub host_tools: &'static [&'static str],
    /// The first `cap` header.
    pub capability_site: Site,
    /// The fields of the `budget` header, as written.
    pub budget: &'static [(&'static str, u64)],
    /// Whether there is a `budget` header, which may be empty.
    pub has_budget: bool,
    /// The files that it imports, by rising `lines_before`.
    pub modules: &'static [files::Module],
    /// Whether it is the body of `a0!`, whose imports start at the crate's root and not beside `file`.
    pub is_inline: bool,
}

impl Program {
    /// Its files, where the main one may have another name for this run.
    #[inline]
    pub(crate) fn files<'a>(&'a self, main: Option<&'a str>) -> files::Files<'a> {
        files::Files { main: main.unwrap_or(self.file), program: self }
    }

    /// The name of the file that `site` is in, and the site within that file.
    #[must_use]
    pub fn locate(&self, main: Option<&str>, site: Site) -> (String, Site) {
        let (file, site) = self.files(main).locate(site);
        (file.into_owned(), site)
    }

    /// The text of the imported file that spans call `name`.
    #[must_use]
    pub fn source_of_module(&self, main: Option<&str>, name: &str) -> Option<&'static str> {
        self.modules.iter().find(|module| self.files(main).name(module) == name).map(|module| module.source)
    }

    /// Whether `capability` is that of a built-in tool, and not of a host's.
    #[must_use]
    pub fn is_built_in(&self, capability: &str) -> bool {
        !self.host_tools.contains(&capability) && Capability::from_name(capability).is_some()
    }
}

/// Refuses a program that declares a capability which `host` does not grant.
#[inline]
pub fn admit(host: &Host<'_>, program: &Program) -> Result<()> {
    match program.capabilities.iter().find(|name| !host.grants(name, program.is_built_in(name))) {
        Some(name) => Err(denied(name, program.is_built_in(name))
            .placed(program.capability_site)
            .in_files(program.files(host.file))),
        None => Ok(()),
    }
}

#[cold]
pub(super) fn denied(name: &str, is_built_in: bool) -> Error {
    let hint = match Capability::from_name(name).filter(|_| is_built_in) {
        Some(capability) => format!("grant it with `Host::allow(Capability::{capability:?})`"),
        None if crate::IS_MODULE => "supply it among the `tools`".into(),
        None => format!("supply the tool with `Host::tool({name:?}, ...)`"),
    };
    Error::new(Code::CapabilityDenied, format!("the capability `{name}` is not allowed"))
        .with_details(Value::from_iter([("capability", name)]))
        .with_hint(hint)
}
