//! The runtime's optional groups as crates of their own, and the Rust that joins them to the core.
//!
//! With Cargo features, each set of groups would need its own build of the core.

use super::package;
use crate::pack::RUNTIME;
use std::collections::BTreeSet;

/// The group that holds the allocator, which is written in C. It alone does not stand on the core.
pub const ALLOCATOR: &str = "mimalloc";

const MAIN_ROOT: &str = "mod standalone { pub mod binary; }\npub use standalone::binary as main;\n";

/// What Cargo compiles in one go.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Part {
    Core,
    /// What only a binary needs: its flags, input and output.
    Main,
    Allocator,
    Group(&'static str),
}

impl Part {
    pub fn crate_name(self) -> String {
        match self {
            Self::Core => "a0_runtime".into(),
            Self::Main => "a0_main".into(),
            Self::Allocator => format!("a0_group_{ALLOCATOR}"),
            Self::Group(name) => format!("a0_group_{name}"),
        }
    }

    /// Reads as "the A0 runtime".
    pub fn described(self) -> String {
        match self {
            Self::Core => "the A0 runtime".into(),
            Self::Main => "the A0 runtime's `main`".into(),
            Self::Allocator => "the A0 runtime's allocator".into(),
            Self::Group(name) => format!("the A0 runtime's `{name}` group"),
        }
    }

    pub fn features(self) -> String {
        match self {
            Self::Core | Self::Main => "main".into(),
            Self::Allocator => ALLOCATOR.into(),
            Self::Group(name) => format!("main,{name}"),
        }
    }

    /// The parts that must be compiled before it.
    pub fn foundations(self) -> Vec<Self> {
        match self {
            Self::Core | Self::Allocator => Vec::new(),
            Self::Main => vec![Self::Core],
            Self::Group(name) => parts(&[name].into()).into_iter().filter(|&part| part != self).collect(),
        }
    }

    /// The text that takes the place of the runtime's `lib.rs`.
    pub fn root(self) -> Option<String> {
        let own = |name| format!("mod groups {{ pub mod {name}; }}\npub use groups::{name};\n");
        match self {
            Self::Core => None,
            Self::Main => Some(MAIN_ROOT.to_owned() + &joined(&self.foundations())),
            Self::Allocator => Some(own(ALLOCATOR)),
            Self::Group(name) => Some(own(name) + &joined(&self.foundations())),
        }
    }

    /// The name by which `joined` knows the crate.
    pub fn alias(self) -> String {
        if self == Self::Core { "a0_core".into() } else { self.crate_name() }
    }
}

/// Every group but the allocator.
pub fn all() -> BTreeSet<&'static str> {
    let names = RUNTIME.files().filter_map(|(path, _)| path.strip_prefix("src/groups/")?.split_once('/'));
    names.map(|(name, _)| name).filter(|&name| name != ALLOCATOR).collect()
}

/// The core and the groups that `features` enable, each after those that it stands on.
pub fn parts(features: &BTreeSet<&str>) -> Vec<Part> {
    fn visit(feature: &str, table: &toml::Value, groups: &BTreeSet<&'static str>, parts: &mut Vec<Part>) {
        let enabled = table.get(feature).and_then(toml::Value::as_array).into_iter().flatten();
        enabled.filter_map(toml::Value::as_str).for_each(|inner| visit(inner, table, groups, parts));
        let part = groups.get(feature).map(|&name| Part::Group(name));
        parts.extend(part.filter(|part| !parts.contains(part)));
    }
    let (mut parts, groups) = (vec![Part::Core], all());
    if let Some(table) = package::manifest().get("features") {
        for feature in features {
            visit(feature, table, &groups, &mut parts);
        }
    }
    parts
}

/// Items for the root of a crate, by which `a0_runtime::__private` holds what Cargo's features would put there.
pub fn joined(parts: &[Part]) -> String {
    let import = |&part: &Part| {
        let path = match part {
            Part::Core => "__private::*".into(),
            Part::Main => "main".into(),
            Part::Allocator => format!("{ALLOCATOR}::{{Allocator, keep_within}}"),
            Part::Group(name) => name.to_owned(),
        };
        format!("    pub use ::{}::{path};\n", part.alias())
    };
    let imports: String = parts.iter().map(import).collect();
    format!("extern crate self as a0_runtime;\nmod __private {{\n{imports}}}\n")
}

#[cfg(test)]
mod tests {
    use super::{Part, RUNTIME, all, package, parts};

    #[test]
    fn a_group_comes_once_and_after_those_that_it_stands_on() {
        let names: Vec<_> =
            parts(&["http", "fs", "serde"].into()).into_iter().map(Part::crate_name).collect();
        let place = |name| names.iter().position(|found| found == name).unwrap();
        assert_eq!(place("a0_runtime"), 0);
        assert!(place("a0_group_encodings") < place("a0_group_fs").min(place("a0_group_http")));
        assert_eq!(names.iter().filter(|name| name.ends_with("encodings")).count(), 1);
        assert!(parts(&[].into()) == [Part::Core]);
    }

    /// Cargo would not notice, since it compiles the groups and the core as one crate.
    #[test]
    fn each_group_has_a_feature_and_keeps_apart_from_the_core() {
        let requirements = RUNTIME.file("src/embed/features.rs").unwrap();
        for name in all() {
            let full = package::manifest()["features"]["full"].as_array().unwrap();
            assert!(full.contains(&name.into()), "{name} is not in the feature `full`");
            assert!(requirements.contains(&format!("require_{name},")), "{name} is not in features.rs");
        }
        for (path, text) in RUNTIME.files().filter(|(path, _)| !path.ends_with("tests.rs")) {
            let code = text.split("#[cfg(test)]").next().unwrap();
            let is_main = path.starts_with("src/standalone/binary/");
            if is_main || path.strip_prefix("src/groups/").is_some_and(|rest| rest.contains('/')) {
                let named = code.split("crate::").skip(1);
                let mut named = named.filter(|rest| !(is_main && rest.starts_with("standalone::binary")));
                assert!(
                    named.all(|rest| rest.starts_with("__private")),
                    "{path} must use `crate::__private`"
                );
            } else if path != "src/private.rs" {
                assert!(!code.contains("crate::groups"), "{path} names a group");
            }
        }
    }
}
