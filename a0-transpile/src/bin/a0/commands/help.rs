//! `a0 help`: the pages of the manual, and what it says of each function, tool and format.

use crate::failure::{Failure, Result};
use crate::pack::MANUAL;
use crate::streams;
use a0_transpile::__private::builtins::{Function, TOOLS, Tool, function, functions, tool};
use a0_transpile::__private::lacking;

const QUICK_REFERENCE: &str = "quick-reference";

/// The topics of the reference's `a0 help`, and the page for each.
const CLASSIC: [(&str, &str); 9] = [
    ("syntax", "language"),
    ("types", "types"),
    ("tools", "tools"),
    ("stdlib", "stdlib"),
    ("caps", "policy"),
    ("budget", "budgets"),
    ("flow", "flow"),
    ("diagnostics", "errors"),
    ("examples", "examples"),
];

/// The pages whose sections are topics too.
const REFERENCE: [&str; 3] = ["stdlib.md", "streams.md", "tools.md"];

/// Names, and the name or the heading under which the manual describes them.
const SYNONYMS: [(&[&str], &str); 9] = [
    (&["tsv"], "csv"),
    (&["yml"], "yaml"),
    (&["logfmt"], "kv"),
    (&["json", "jsonl", "ndjson", "array", "text", "gzip", "gz", "zstd", "zst"], "which records"),
    (&["regex"], "patterns"),
    (&["time"], "times and zones"),
    (&["fs"], "files"),
    (&["sh", "proc"], "commands"),
    (&["env"], "secrets"),
];

pub fn help(topic: Option<&str>, index: bool) -> Result {
    let page = topic.map_or(Ok(QUICK_REFERENCE), find);
    if index {
        return match page {
            Ok("stdlib") => streams::print(&stdlib_index()),
            _ => Err(Failure::Usage("--index lists the standard library: a0 help stdlib --index".into())),
        };
    }
    if let (Err(_), Some(text)) = (&page, topic.and_then(|topic| described(&topic.to_lowercase()))) {
        return streams::print(&text);
    }
    let page = page?;
    let text = MANUAL.file(&format!("{page}.md")).unwrap_or_default();
    if page == QUICK_REFERENCE {
        streams::print(&format!("{}\n{}\n", for_terminal(text), topic_list()))
    } else {
        streams::print(&for_terminal(text))
    }
}

/// Each topic with its page: the classic ones, then every other page by its own name.
fn topics() -> impl Iterator<Item = (&'static str, &'static str)> {
    let pages = MANUAL.files().filter_map(|(name, _)| name.strip_suffix(".md"));
    let others = pages.filter(|page| CLASSIC.iter().all(|(topic, _)| topic != page));
    CLASSIC.into_iter().chain(others.map(|page| (page, page)))
}

/// A prefix that singles out a classic topic keeps its meaning, whatever pages are added.
fn find(topic: &str) -> Result<&'static str> {
    let wanted = topic.to_lowercase();
    let only = |candidates: &mut dyn Iterator<Item = (&str, &'static str)>| {
        let mut pages = candidates.filter(|(name, _)| name.starts_with(&wanted)).map(|(_, page)| page);
        pages.next().filter(|first| pages.all(|page| page == *first))
    };
    let exact = topics().find_map(|(name, page)| (name == wanted).then_some(page));
    let page = exact.or_else(|| only(&mut CLASSIC.into_iter())).or_else(|| only(&mut topics()));
    page.ok_or_else(|| {
        let lack = lacking(topic).map(|hint| format!("; {hint}")).unwrap_or_default();
        let hint = "The name of a function, a tool or a format is a topic too. \
                    For the flags of a command, use `a0 COMMAND --help`.";
        Failure::Usage(format!("Unknown help topic: \"{topic}\"{lack}\n{}\n{hint}", topic_list()))
    })
}

fn topic_list() -> String {
    let names: Vec<_> = topics().map(|(name, _)| name).collect();
    let rows: Vec<_> = names.chunks(CLASSIC.len()).map(|row| row.join(" ")).collect();
    format!("Available topics, for `a0 help TOPIC`:\n  {}", rows.join("\n  "))
}

/// A function or a tool; or else all the functions, tools and sections that have `name` in theirs.
fn described(name: &str) -> Option<String> {
    if let Some(function) = function(name) {
        return Some(entry(function));
    }
    if let Some(tool) = tool(name) {
        let of_tools = || sections("tools.md").skip(1);
        let own = of_tools().find(|(heading, _)| heading == name);
        let section = own.or_else(|| of_tools().find(|(_, text)| text.contains(name)));
        return Some(
            tool_entry(tool)
                + &section.map(|(_, text)| format!("\n{}", for_terminal(&text))).unwrap_or_default(),
        );
    }
    let synonym = SYNONYMS.iter().find_map(|(names, other)| names.contains(&name).then_some(*other));
    let is_meant = |word: &str| word == name || Some(word) == synonym;
    let has_name = |full: &str| full.trim_start_matches("to_").split('.').any(is_meant);
    let functions = functions().filter(|function| has_name(function.name)).map(entry);
    let tools = TOOLS.iter().filter(|tool| has_name(tool.name)).map(tool_entry);
    let sections = REFERENCE.into_iter().flat_map(sections).filter(|(heading, _)| is_meant(heading));
    let parts: Vec<_> = functions.chain(tools).chain(sections.map(|(_, text)| for_terminal(&text))).collect();
    (!parts.is_empty()).then(|| parts.join("\n"))
}

/// Each heading of a page in lower case, with its Markdown up to the next heading of any level.
fn sections(page: &str) -> impl Iterator<Item = (String, String)> {
    MANUAL.file(page).unwrap_or_default().split("\n##").map(|section| {
        let heading = section.lines().next().unwrap_or_default().trim_start_matches(['#', ' ']);
        (heading.to_lowercase(), format!("##{section}"))
    })
}

/// The tool's row in the manual's table of tools, with each cell under the name of its column.
fn tool_entry(tool: &Tool) -> String {
    let page = MANUAL.file("tools.md").unwrap_or_default();
    let cells = |start: &str| {
        let row = page.lines().find_map(|line| line.strip_prefix(start)).unwrap_or_default();
        row.trim_end_matches('|').split('|').map(str::trim)
    };
    let rows = cells("| Tool |").zip(cells(&format!("| `{}` |", tool.name)));
    let mut text = format!("{} {{ {} }}\n\n", tool.name, tool.arguments.join(", ")).replace("{  }", "{}");
    for (column, cell) in rows.filter(|(_, cell)| !cell.is_empty()) {
        text.extend(["    ", column, ": ", &without_links(cell), "\n"]);
    }
    text
}

fn entry(function: &Function) -> String {
    let (sample, result) = function.sample;
    format!("{}\n\n{}\n\n    {sample}\n    # {result}\n", function.heading(), without_links(function.summary))
}

fn stdlib_index() -> String {
    let mut names: Vec<_> = functions().map(|function| function.name).collect();
    names.sort_unstable();
    format!("A0 STDLIB INDEX\n\n  {}\n\nTotal: {}\n", names.join("\n  "), names.len())
}

/// Markdown with its title in capitals, its headings underlined and its samples indented.
fn for_terminal(page: &str) -> String {
    let (mut text, mut in_sample) = (String::new(), false);
    for line in page.lines().filter(|line| !line.starts_with("<!--")) {
        let underlined = |title: &str, mark: &str| format!("{title}\n{}", mark.repeat(title.chars().count()));
        let shown = match line.split_once(' ') {
            _ if line.starts_with("```") => {
                in_sample = !in_sample;
                continue;
            }
            _ if in_sample => format!("    {line}"),
            Some(("#", title)) => underlined(&title.to_uppercase(), "="),
            Some(("##" | "###", title)) => underlined(title, "-"),
            _ => without_links(&line.replace("\\|", "|")),
        };
        text.extend([shown.trim_end(), "\n"]);
    }
    text
}

/// A link to another page becomes the command that prints it.
fn without_links(mut line: &str) -> String {
    let mut text = String::new();
    while let Some((before, after)) = line.split_once("](")
        && let Some(((start, label), (target, rest))) = before.rsplit_once('[').zip(after.split_once(')'))
    {
        let file = target.split('#').next().unwrap_or_default();
        let place = match file.strip_suffix(".md") {
            _ if file.contains("://") => format!(" ({target})"),
            Some(page) if MANUAL.file(file).is_some() => format!(" (a0 help {page})"),
            _ => String::new(),
        };
        text.extend([start.strip_suffix('!').unwrap_or(start), label, &place]);
        line = rest;
    }
    text + line
}
