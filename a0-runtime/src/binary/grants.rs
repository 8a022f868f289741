//! Which policy a binary runs under, and what to tell a user whom it stops.

use super::{Binary, Flags};
use crate::error::Result;
use crate::files::places::PROJECT_POLICY;
use crate::host::policy::Policy;
use crate::host::{Capability, Host};
use crate::run;
use crate::value::Value;

/// A host that allows all that the program declares.
pub fn host<'a>(binary: &Binary, flags: &'a Flags) -> Result<Host<'a>> {
    let declared = binary.program.capabilities;
    let mut policy = None;
    let mut host = match binary.allow {
        Some(allowed) => Host::allowing(allowed, "".as_ref()),
        None if flags.unsafe_allow_all || declared.is_empty() => Host::allowing(declared, "".as_ref()),
        None => policy.insert(Policy::load()?).host(),
    };
    host.file = flags.source.as_deref();
    match run::admit(&host, binary.program) {
        Ok(()) => Ok(host),
        Err(error) => {
            let name = error.details().and_then(|details| details["capability"].as_str()).unwrap_or_default();
            let hint = remedy(name, declared, policy.as_ref());
            Err(error.with_hint(hint))
        }
    }
}

/// How to allow `name`. Without a policy file's `policy`, the binary has its own.
fn remedy(name: &str, declared: &[&str], policy: Option<&Policy>) -> String {
    if Capability::from_name(name).is_none() {
        return "only a Rust program that embeds this one can supply that tool, with `Host::tool`".into();
    }
    let mut needed: Vec<&str> = policy.iter().flat_map(|policy| &policy.allow).map(String::as_str).collect();
    for name in declared {
        if !needed.contains(name) {
            needed.push(name);
        }
    }
    let Some(policy) = policy else {
        return format!(
            "this binary has its policy built in; build it again with `--allow {}`",
            needed.join(",")
        );
    };
    let needed = Value::from(needed);
    match &policy.path {
        None => format!("to allow it, put {{ \"allow\": {needed} }} in `{PROJECT_POLICY}`"),
        Some(path) if policy.deny.iter().any(|denied| denied == name) => {
            format!(
                "to allow it, take it out of \"deny\" and set \"allow\": {needed} in `{}`",
                path.display()
            )
        }
        Some(path) => format!("to allow it, set \"allow\": {needed} in `{}`", path.display()),
    }
}
