//! `help`, and the pages that it prints.

use crate::assert_has;
use a0_tests::{Sandbox, root};
use a0_transpile::__private::builtins::{FAMILIES, Function, Kinds, functions};
use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

#[test]
fn every_listed_topic_has_a_page() {
    let sandbox = Sandbox::default();
    let overview = sandbox.a0(&["help"]).success();
    assert!(overview.starts_with("A0 QUICK REFERENCE"));
    let topics = overview.split_once("`a0 help TOPIC`:").unwrap().1;
    assert_has(topics, &["syntax types tools stdlib caps budget flow diagnostics examples", "operators"]);
    for topic in topics.split_whitespace() {
        assert!(sandbox.a0(&["help", topic]).success().lines().count() > 10, "{topic}");
    }
}

#[test]
fn a_topic_is_found_in_any_case_or_by_a_unique_prefix() {
    let sandbox = Sandbox::default();
    let page = |topic| sandbox.a0(&["help", topic]).success();
    assert_eq!(
        [page("SYNTAX"), page("bud"), page("d"), page("op")],
        ["syntax", "budget", "diagnostics", "operators"].map(page)
    );
    for topic in ["t", "nothing", "constructor"] {
        assert_has(&sandbox.a0(&["help", topic]).failure(1), &["Unknown help topic", "syntax types"]);
    }
}

#[test]
fn the_index_is_for_the_standard_library() {
    let sandbox = Sandbox::default();
    let index = sandbox.a0(&["help", "stdlib", "--index"]).success();
    assert!(index.starts_with("A0 STDLIB INDEX\n"));
    assert_has(&index, &["  all\n  and\n  any\n", &format!("Total: {}\n", functions().count())]);
    for arguments in [&["help", "--index"][..], &["help", "tools", "--index"]] {
        assert_has(&sandbox.a0(arguments).failure(1), &["a0 help stdlib --index"]);
    }
}

#[test]
fn links_between_pages_lead_somewhere() {
    let pages = fs::read_dir(root().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    for page in pages.filter(|path| path.extension().is_some_and(|extension| extension == "md")) {
        for rest in fs::read_to_string(&page).unwrap().split("](").skip(1) {
            let target = rest.split([')', '#']).next().unwrap();
            let is_page = target.contains(".md") && !target.contains(':');
            assert!(!is_page || root().join("docs").join(target).exists(), "{}: {target}", page.display());
        }
    }
}

/// `A0_UPDATE_DOCS=1 cargo test --workspace --test cli stdlib_page` rewrites the tables.
#[test]
fn the_stdlib_page_has_the_compilers_declarations() {
    const START: &str = "<!-- From the declarations -->\n";
    const END: &str = "\n<!-- End of the declarations -->";
    let path = root().join("docs/stdlib.md");
    let page = fs::read_to_string(&path).unwrap();
    let (before, after) = (page.split_once(START).unwrap().0, page.split_once(END).unwrap().1);
    let table = |(title, functions): &(&str, &[Function])| {
        let rows: String = functions.iter().map(row).collect();
        format!("\n## {title}\n\n| Function | Takes | Gives | Sample |\n|---|---|---|---|\n{rows}")
    };
    let current = format!("{before}{START}{}{END}{after}", FAMILIES.iter().map(table).collect::<String>());
    if std::env::var_os("A0_UPDATE_DOCS").is_some() {
        fs::write(path, current).unwrap();
    } else {
        assert!(page == current, "docs/stdlib.md is out of date: run this test with A0_UPDATE_DOCS=1");
    }
}

fn row(function: &Function) -> String {
    let (mut names, mut takes) = (Vec::new(), Vec::new());
    for parameter in function.parameters {
        let is_typed = parameter.accepts != Kinds::ANY;
        let is_optional = is_typed && parameter.accepts.or(Kinds::NULL) == parameter.accepts;
        names.push(format!("{}{}", parameter.name, if is_optional { "?" } else { "" }));
        let kinds = [
            (Kinds::BOOLEAN, "boolean"),
            (Kinds::NUMBER, "number"),
            (Kinds::STRING, "string"),
            (Kinds::LIST, "list"),
            (Kinds::RECORD, "record"),
        ];
        let accepted = kinds.iter().filter(|(kind, _)| parameter.accepts.or(*kind) == parameter.accepts);
        let accepted: Vec<&str> = accepted.map(|(_, name)| *name).collect();
        takes.push(if is_typed { accepted.join(" or ") } else { "any".into() });
    }
    let mark = if function.extension { " †" } else { "" };
    format!(
        "| `{} {{ {} }}`{mark} | {} | {} | `{}` gives `{}` |\n",
        function.name,
        names.join(", "),
        takes.join(", "),
        function.summary,
        function.sample.0.replace('|', "\\|"),
        function.sample.1
    )
}

/// The codes that stand between two of `quote`.
fn codes(text: &str, quote: char) -> impl Iterator<Item = String> {
    let is_code = |word: &&str| {
        (word.starts_with("E_") || word.starts_with("W_"))
            && word.chars().all(|letter| letter == '_' || letter.is_ascii_uppercase())
    };
    text.split(quote).filter(is_code).map(String::from)
}

fn sources(folder: &Path) -> String {
    let read = |path: PathBuf| if path.is_dir() { sources(&path) } else { fs::read_to_string(path).unwrap() };
    fs::read_dir(folder).unwrap().map(|entry| read(entry.unwrap().path())).collect()
}

#[test]
fn the_errors_page_has_every_code_and_no_other() {
    let rust = sources(&root().join("a0-runtime/src")) + &sources(&root().join("a0-transpile/src"));
    let page = fs::read_to_string(root().join("docs/errors.md")).unwrap();
    assert_eq!(codes(&page, '`').collect::<BTreeSet<_>>(), codes(&rust, '"').collect());
}
