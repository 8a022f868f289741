//! The public Rust interface, as rustdoc shows it. A line of `surface.txt` that was released stays.
//!
//! `A0_UPDATE_DOCS=1` rewrites the file.

use a0_tests::{cargo, root, scratch};
use std::collections::BTreeSet;
use std::fs;

/// Where a declaration starts and ends on a page. The methods of a trait's implementation have another class.
const DECLARATIONS: [(&str, &str, &str); 4] = [
    ("class=\"rust item-decl\"", "<code>", "</code></pre>"),
    ("class=\"impl\"", "<h3 class=\"code-header\">", "</h3>"),
    ("class=\"method\"", "<h4 class=\"code-header\">", "</h4>"),
    ("class=\"associatedconstant\"", "<h4 class=\"code-header\">", "</h4>"),
];

/// The compiler derives more traits than these, and adds to them from version to version.
fn is_promised(declaration: &str) -> bool {
    !["Freeze for", "Unpin for", "UnwindSafe for", "StructuralPartialEq for"]
        .iter()
        .any(|name| declaration.contains(name))
}

fn plain(html: &str) -> String {
    let pieces = html.split('<').map(|piece| piece.split_once('>').map_or(piece, |(_, text)| text));
    let text = pieces.collect::<String>().replace("&lt;", "<").replace("&gt;", ">").replace("&amp;", "&");
    text.replace("where", " where").split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn the_public_surface_is_as_pinned() {
    let crates = ["a0-macros", "a0-runtime", "a0-transpile"];
    let mut command = cargo(root());
    command.args(["doc", "--no-deps", "--lib", "--no-default-features", "--features", "a0-runtime/serde"]);
    let output = command.args(crates.map(|name| format!("--package={name}"))).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));

    let mut lines = BTreeSet::new();
    for name in crates.map(|name| name.replace('-', "_")) {
        for page in
            fs::read_dir(scratch("").join("../doc").join(&name)).unwrap().map(|entry| entry.unwrap().path())
        {
            let html = fs::read_to_string(&page).unwrap_or_default();
            let own = html.split("id=\"blanket-implementations\"").next().unwrap();
            let item = page.file_stem().unwrap().to_str().unwrap().rsplit('.').next().unwrap();
            for (class, start, end) in DECLARATIONS {
                let found = own
                    .split(class)
                    .skip(1)
                    .filter_map(|rest| Some(plain(rest.split_once(start)?.1.split_once(end)?.0)));
                lines.extend(
                    found.filter(|text| is_promised(text)).map(|text| format!("{name}::{item}: {text}\n")),
                );
            }
        }
    }
    let (path, found) = (root().join("tests/embedding/surface.txt"), lines.into_iter().collect::<String>());
    if std::env::var_os("A0_UPDATE_DOCS").is_some() {
        fs::write(&path, &found).unwrap();
    }
    assert_eq!(found, fs::read_to_string(path).unwrap());
}
