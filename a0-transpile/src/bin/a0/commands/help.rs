//! `a0 help`: the pages of the manual.

use crate::failure::{Failure, Result};
use crate::pack::MANUAL;
use crate::streams;
use a0_transpile::__private::builtins::{Function, function, functions};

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

pub fn help(topic: Option<&str>, index: bool) -> Result {
    let page = topic.map_or(Ok(QUICK_REFERENCE), find);
    if index {
        return match page {
            Ok("stdlib") => streams::print(&stdlib_index()),
            _ => Err(Failure::Usage("--index lists the standard library: a0 help stdlib --index".into())),
        };
    }
    if let (Err(_), Some(function)) = (&page, topic.and_then(function)) {
        return streams::print(&entry(function));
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
        let hint = "A function's name is a topic too. For the flags of a command, use `a0 COMMAND --help`.";
        Failure::Usage(format!("Unknown help topic: \"{topic}\"\n{}\n{hint}", topic_list()))
    })
}

fn topic_list() -> String {
    let names: Vec<_> = topics().map(|(name, _)| name).collect();
    let rows: Vec<_> = names.chunks(CLASSIC.len()).map(|row| row.join(" ")).collect();
    format!("Available topics, for `a0 help TOPIC`:\n  {}", rows.join("\n  "))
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
