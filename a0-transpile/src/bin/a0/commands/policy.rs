//! `a0 policy`: the policy in force.

use crate::failure::Result;
use crate::streams;
use a0_runtime::__private::Policy;
use std::fmt::Write;

pub fn policy(json: bool) -> Result {
    let policy = Policy::load()?;
    if json {
        return streams::print(&format!("{:#}\n", policy.to_value()));
    }
    let has_limits = policy.limits.as_record().is_some_and(|limits| !limits.is_empty());
    let rows = [
        ("Source:", policy.source.to_owned()),
        ("Path:", policy.path.as_ref().map(|path| path.display().to_string()).unwrap_or_default()),
        ("Allow:", policy.allow.join(", ")),
        ("Deny:", policy.deny.join(", ")),
        ("Effective allow:", policy.effective_allow().join(", ")),
        ("Limits:", if has_limits { policy.limits.to_string() } else { String::new() }),
    ];
    let mut text = String::from("Effective A0 policy\n");
    for (label, value) in rows {
        _ = writeln!(text, "  {label:<17}{}", if value.is_empty() { "(none)" } else { &value });
    }
    for warning in &policy.warnings {
        _ = writeln!(text, "warning[W_POLICY]: {warning}");
    }
    streams::print(&text)
}
