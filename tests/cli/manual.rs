//! `help`, and the pages that it prints.

use crate::assert_has;
use a0_tests::{Sandbox, root};
use a0_transpile::__private::builtins::{FAMILIES, Function, Kinds, Parameter, TOOLS, functions};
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
fn a_function_is_a_topic() {
    let entry = Sandbox::default().a0(&["help", "count_by"]).success();
    assert_has(&entry, &["count_by { in, by? }\n", "to its count.", r#"# {"a":2,"b":1}"#]);
}

#[test]
fn a_tool_or_a_format_is_a_topic() {
    let sandbox = Sandbox::default();
    let page = |topic| sandbox.a0(&["help", topic]).success();
    for tool in &TOOLS {
        assert_has(&page(tool.name), &[&format!("{} {{", tool.name), "Capability: ", "Result: "]);
    }
    assert_has(&page("fs.write"), &["`format?`", "replaced atomically"]);
    assert_has(&page("http.get"), &["Redirects"]);
    assert_has(&page("csv"), &["parse.csv {", "to_csv {", "RFC 4180"]);
    assert_has(&page("YAML"), &["parse.yaml {", "core schema"]);
    assert_has(&page("math"), &["math.abs {", "math.pow {"]);
    assert_eq!([page("yml"), page("tsv")], [page("yaml"), page("csv")]);
    for format in ["json", "jsonl", "array", "text", "gzip", "zstd"] {
        assert_has(&page(format), &["`--from`", format]);
    }
    assert_has(&sandbox.a0(&["help", "math.random"]).failure(1), &["there is none"]);
}

#[test]
fn a_link_is_shown_as_the_command_for_its_page() {
    let page = Sandbox::default().a0(&["help", "caps"]).success();
    assert!(page.contains("a call of a tool (a0 help tools) whose") && !page.contains("]("), "{page}");
    let page = Sandbox::default().a0(&["help", "architecture"]).success();
    assert!(page.contains("The cases and the manual's samples") && !page.contains("a0 help .."), "{page}");
}

fn pages() -> impl Iterator<Item = PathBuf> {
    let files = fs::read_dir(root().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    files.filter(|path| path.extension().is_some_and(|extension| extension == "md"))
}

/// The fragment that leads to a heading on GitHub.
fn anchor(heading: &str) -> String {
    let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
    words.replace(|letter: char| !letter.is_alphanumeric() && !"-_".contains(letter), "")
}

#[test]
fn links_lead_somewhere() {
    for page in pages().chain([root().join("README.md")]) {
        for rest in fs::read_to_string(&page).unwrap().split("](").skip(1) {
            let link = rest.split(')').next().unwrap();
            let (file, fragment) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let has_heading = || {
                let text = fs::read_to_string(&target).unwrap();
                text.lines().any(|line| line.starts_with('#') && anchor(line) == fragment)
            };
            let is_found = || target.exists() && (fragment.is_empty() || has_heading());
            assert!(link.contains("://") || is_found(), "{}: {link}", page.display());
        }
    }
}

#[test]
fn the_readme_lists_every_page() {
    let readme = fs::read_to_string(root().join("README.md")).unwrap();
    let table = readme.split_once("## The manual").unwrap().1;
    for page in pages() {
        assert_has(table, &[&format!("(docs/{})", page.file_name().unwrap().display())]);
    }
}

/// `A0_UPDATE_DOCS=1 cargo test --workspace --test cli declarations` rewrites what follows from them.
fn assert_declared(name: &str, declared: &str) {
    const START: &str = "<!-- From the declarations -->\n";
    const END: &str = "\n<!-- End of the declarations -->";
    let path = root().join("docs").join(name);
    let page = fs::read_to_string(&path).unwrap();
    let (before, after) = (page.split_once(START).unwrap().0, page.split_once(END).unwrap().1);
    let current = format!("{before}{START}{declared}{END}{after}");
    if std::env::var_os("A0_UPDATE_DOCS").is_some() {
        fs::write(path, current).unwrap();
    } else {
        assert!(page == current, "docs/{name} is out of date: run this test with A0_UPDATE_DOCS=1");
    }
}

#[test]
fn the_stdlib_page_has_the_compilers_declarations() {
    let table = |(title, functions): &(&str, &[Function])| {
        let rows: String = functions.iter().map(row).collect();
        format!("\n## {title}\n\n| Function | Takes | Gives | Sample |\n|---|---|---|---|\n{rows}")
    };
    assert_declared("stdlib.md", &FAMILIES.iter().map(table).collect::<String>());
}

#[test]
fn the_quick_reference_has_the_compilers_declarations() {
    let mut lines: Vec<String> = Vec::new();
    for (_, functions) in FAMILIES {
        for (index, heading) in functions.iter().map(Function::heading).enumerate() {
            match lines.last_mut().filter(|line| index > 0 && line.len() + heading.len() < 108) {
                Some(line) => line.extend(["  ", &heading]),
                None => lines.push(format!("{}{heading}", if index > 0 { "  " } else { "" })),
            }
        }
    }
    assert_declared("quick-reference.md", &format!("```text\n{}\n```", lines.join("\n")));
}

fn row(function: &Function) -> String {
    let takes = |parameter: &Parameter| {
        let kinds = [
            (Kinds::BOOLEAN, "boolean"),
            (Kinds::NUMBER, "number"),
            (Kinds::STRING, "string"),
            (Kinds::LIST, "list"),
            (Kinds::RECORD, "record"),
        ];
        let is_typed = parameter.accepts != Kinds::ANY;
        let accepted = kinds.iter().filter(|(kind, _)| is_typed && parameter.accepts.meets(*kind));
        let names: Vec<_> =
            parameter.lambda.map(|_| "lambda").into_iter().chain(accepted.map(|(_, name)| *name)).collect();
        if names.is_empty() { "any".into() } else { names.join(" or ") }
    };
    format!(
        "| `{}`{} | {} | {} | `{}` gives `{}` |\n",
        function.heading(),
        if function.extension { " †" } else { "" },
        function.parameters.iter().map(takes).collect::<Vec<_>>().join(", "),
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
