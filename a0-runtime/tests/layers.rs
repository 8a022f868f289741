//! The runtime's modules stand in an order, and each imports only from those before it.

use std::fs;
use std::path::{Path, PathBuf};

/// From the lowest. A module's name is the last step of its path.
const LAYERS: &[&str] = &[
    "core/context",
    "core/data/value",
    "core/data/error",
    "core/data/json",
    "core/data/secrets",
    "core/data/warnings",
    "core/library/stdlib",
    "core/library/notation",
    "core/library/intrinsics",
    "core/running/files",
    "core/running/host",
    "core/running/tools",
    "core/running/run",
    "embed",
    "formats",
    "groups",
    "standalone",
];

/// The place in [`LAYERS`] of what `crate::` is followed by.
fn place_of(name: &str) -> Option<usize> {
    let module = match name {
        // A constant and macros of the root.
        "IS_MODULE" | "__require_system" => return None,
        "limits" => "context",
        "Kind" | "Record" | "Value" => "value",
        "Code" | "Error" | "Span" => "error",
        "Budget" | "Capability" | "Host" | "ToolError" => "host",
        // It gathers all that lies below the groups.
        "__private" => "formats",
        "wasm" => "standalone",
        name => name,
    };
    let place = LAYERS.iter().position(|layer| layer.rsplit('/').next() == Some(module));
    Some(place.unwrap_or_else(|| panic!("`crate::{name}` is in no layer")))
}

fn sources(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { sources(&path) } else { vec![path] }).collect()
}

/// The names that `text` imports from the crate's root, but for those in comments and tests.
fn imports(text: &str) -> Vec<&str> {
    let code = text
        .split("#[cfg(test)]")
        .next()
        .unwrap()
        .lines()
        .filter(|line| !line.trim_start().starts_with("//"));
    let paths = code.flat_map(|line| line.split("crate::").skip(1));
    paths
        .map(|path| path.split(|letter: char| !letter.is_alphanumeric() && letter != '_').next().unwrap())
        .collect()
}

#[test]
fn no_import_points_upward() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut upward = Vec::new();
    for path in sources(&root).iter().filter(|path| !path.ends_with("tests.rs")) {
        let (module, text) =
            (path.strip_prefix(&root).unwrap().with_extension(""), fs::read_to_string(path).unwrap());
        let Some(own) = LAYERS.iter().position(|layer| module.starts_with(layer)) else {
            let is_root = module == Path::new("lib") || module == Path::new("private");
            assert!(
                is_root || module.ends_with("mod") && imports(&text).is_empty(),
                "{} is in no layer",
                path.display()
            );
            continue;
        };
        let higher = imports(&text).into_iter().filter(|name| place_of(name) > Some(own));
        upward.extend(higher.map(|name| format!("{} imports {name}", module.display())));
    }
    assert_eq!(upward, [""; 0]);
}

#[test]
fn a_listing_shows_the_layers_in_their_order() {
    let folders = LAYERS.iter().map(|layer| layer.split('/').take(2).collect::<Vec<_>>());
    assert!(folders.is_sorted());
}
