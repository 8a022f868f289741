//! Semantic Versioning.

use crate::__private::support::arguments::string;
use crate::__private::support::{Reading, Result, Value};
use ::semver::Version;

const FUNCTION: &str = "semver.compare";

/// `semver.compare`.
///
/// # Errors
/// `E_FN` for anything but two versions.
pub fn semver_compare(first: &Value, second: &Value) -> Result<f64> {
    let (first, second) = (string(FUNCTION, "a", first)?, string(FUNCTION, "b", second)?);
    Ok(f64::from(version(first)?.cmp_precedence(&version(second)?) as i8))
}

fn version(text: &str) -> Result<Version> {
    let bare = text.strip_prefix(['v', 'V']).unwrap_or(text);
    let (numbers, labels) = bare.split_at(bare.find(['-', '+']).unwrap_or(bare.len()));
    let parsed = match numbers.matches('.').count() {
        0 => Version::parse(&format!("{numbers}.0.0{labels}")),
        1 => Version::parse(&format!("{numbers}.0{labels}")),
        _ => Version::parse(bare),
    };
    // The error names the part that is wrong.
    parsed.map_err(|error| Reading { function: FUNCTION, what: "a version", text }.mistake(&error))
}
