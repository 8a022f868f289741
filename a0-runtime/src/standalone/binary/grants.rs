//! Which policy or recording a binary runs under, and what to tell a user whom it stops.

use super::{Binary, Flags};
use crate::__private::support::places::PROJECT_POLICY;
use crate::__private::support::{
    Capability, Code, Deadline, Error, Host, Policy, Result, Value, Warning, Warnings, admit, encoding,
};
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Instant;

/// Who says what is allowed.
enum Authority<'a> {
    BuiltIn(&'a [&'a str]),
    Flag(Vec<&'a str>),
    File(Policy),
}

/// A host that allows all that the program declares, within the limits of the flags.
pub fn host<'a>(binary: &Binary, flags: &'a Flags) -> Result<Host<'a>> {
    let declared = binary.program.capabilities;
    let authority = match (binary.allow, &flags.allow) {
        (Some(allowed), _) => Authority::BuiltIn(allowed),
        (None, Some(allowed)) => Authority::Flag(allowed.iter().map(String::as_str).collect()),
        _ if flags.unsafe_allow_all || flags.replay.is_some() => Authority::Flag(declared.into()),
        _ => Authority::File(Policy::load()?),
    };
    let host = match &authority {
        Authority::BuiltIn(allowed) => Host::allowing(allowed, Path::new("")),
        Authority::Flag(allowed) => Host::allowing(allowed, Path::new("")),
        Authority::File(policy) => {
            warn(policy);
            policy.host()
        }
    };
    let host = under_flags(host, flags)?;
    match admit(&host, binary.program) {
        Ok(()) => Ok(host),
        Err(error) => {
            let name = error.details().and_then(|details| details["capability"].as_str()).unwrap_or_default();
            let hint = remedy(name, binary, &authority);
            Err(error.with_hint(hint))
        }
    }
}

/// The same for a program that declares nothing, which no policy concerns.
pub fn host_without_tools<'a>(_: &Binary, flags: &'a Flags) -> Result<Host<'a>> {
    under_flags(Host::new(), flags)
}

fn under_flags<'a>(mut host: Host<'a>, flags: &'a Flags) -> Result<Host<'a>> {
    if let Some(path) = &flags.replay {
        host = replaying(host, path)?;
    }
    // One recording holds the calls of all lines.
    if let Some(replay) = host.replay.as_mut().filter(|_| flags.mode() == super::Mode::Lines) {
        replay.shared_place = Some(AtomicUsize::new(0));
    }
    host.file = flags.source.as_deref();
    // The time of the only run covers the reading of its input.
    let limit = flags.max_time.filter(|_| flags.mode() != super::Mode::Lines);
    host.deadline = limit.map(|limit_ms| Deadline { start: Instant::now(), limit_ms });
    Ok(host.budget(flags.budget()))
}

fn warn(policy: &Policy) {
    let Some(warnings) = Warnings::current() else { return };
    let file = policy.path.as_ref().map(|path| path.display().to_string());
    for message in &policy.warnings {
        warnings.add(Warning {
            subject: None,
            file: file.clone(),
            ..Warning::new("W_POLICY", [1; 4], message.clone())
        });
    }
}

fn replaying<'a>(host: Host<'a>, path: &Path) -> Result<Host<'a>> {
    let unusable =
        |fault: String| Error::new(Code::Io, format!("the recording `{}` {fault}", path.display()));
    let bytes = std::fs::read(path).map_err(|error| unusable(format!("cannot be read: {error}")))?;
    host.replay(&encoding::decode(&bytes).map_err(|fault| unusable(format!("{fault}. Save it as UTF-8")))?)
}

/// Fails if the runs have left calls in the recording that they share.
pub fn check_replayed(host: &Host<'_>) -> Result<()> {
    let shared = host.replay.as_ref().and_then(|replay| Some((replay, replay.shared_place.as_ref()?)));
    shared.map_or(Ok(()), |(replay, place)| replay.check_finished(place.load(Ordering::Relaxed)))
}

/// How to allow `name`.
fn remedy(name: &str, binary: &Binary, authority: &Authority<'_>) -> String {
    let program = binary.program;
    if !program.is_built_in(name) {
        return "only a Rust program that embeds this one can supply that tool, with `Host::tool`".into();
    }
    let mut needed: Vec<&str> = match authority {
        Authority::BuiltIn(allowed) => allowed.to_vec(),
        Authority::Flag(allowed) => allowed.clone(),
        Authority::File(policy) => policy.allow.iter().map(String::as_str).collect(),
    };
    // What has a scope keeps it.
    let granted = Host::allowing(&needed, Path::new(""));
    needed.extend(
        program.capabilities.iter().filter(|name| program.is_built_in(name) && !granted.grants(name, true)),
    );
    let (flag, list) = (format!("`--allow {}`", needed.join(",")), Value::from(needed));
    let way = match authority {
        Authority::BuiltIn(_) => format!("this binary has its policy built in; build it again with {flag}"),
        Authority::Flag(_) => format!("to allow it, run with {flag}"),
        Authority::File(Policy { path: None, .. }) => {
            format!("to allow it, run with {flag}, or put {{ \"allow\": {list} }} in `{PROJECT_POLICY}`")
        }
        Authority::File(policy @ Policy { path: Some(path), .. }) => {
            let first = if policy.denies(name) { "take it out of \"deny\" and " } else { "" };
            format!(
                "to allow it, {first}set \"allow\": {list} in `{}`, or replace that file for one run with `--allow`",
                path.display()
            )
        }
    };
    let scope = match Capability::from_name(name) {
        Some(Capability::FsRead | Capability::FsWrite) => "./data",
        Some(Capability::HttpGet | Capability::HttpRequest) => "api.example.com",
        Some(Capability::EnvGet) => "API_TOKEN",
        Some(Capability::ProcRun) => "git",
        _ => return way,
    };
    format!("{way}; a scope, as in `{name}:{scope}`, allows only a part")
}

/// The hint for a call outside its scope. That of the tool names the grant, and this adds where it goes.
pub fn remedy_for_scope(error: &Error, binary: &Binary) -> Option<String> {
    error.details().filter(|_| error.code() == Code::CapabilityDenied)?.get("target")?;
    let place = if binary.allow.is_some() {
        "in the `--allow` of `a0 build`"
    } else {
        "with `--allow` or in the policy file"
    };
    Some(format!("{} {place}", error.hint()?))
}
