//! The samples of the manual, the README and the functions' declarations, as cases.
//!
//! A sample is an `a0` block that is directly followed by a `json` block with its result, or by a
//! `text` block that starts with its error code. Any other `a0` block must pass `a0 check`.
//!
//! A `console` block is a sample too: its `a0` command must print the lines below it. It finds the blocks of
//! its page that have a file's name after their language.

use a0_tests::{Case, root};
use a0_transpile::__private::{Source, builtins, check, parse};
use std::fs;

pub fn all() -> Vec<Case> {
    let mut pages: Vec<_> =
        fs::read_dir(root().join("docs")).unwrap().map(|entry| entry.unwrap().path()).collect();
    pages.push(root().join("README.md"));
    pages.retain(|path| path.is_file() && path.extension().is_some_and(|extension| extension == "md"));
    pages.sort();
    let mut cases = Vec::new();
    for path in pages {
        let blocks = blocks(&fs::read_to_string(&path).unwrap());
        for (index, block) in blocks.iter().enumerate().filter(|(_, block)| block.language == "a0") {
            let name = format!("manual/{}:{}", path.file_name().unwrap().display(), block.line);
            cases.push(case(name, &block.text, blocks.get(index + 1).filter(|next| next.adjacent)));
        }
        for block in blocks.iter().filter(|block| block.language == "console") {
            let name = format!("manual/{}:{}", path.file_name().unwrap().display(), block.line);
            cases.push(session(name, &block.text, &blocks));
        }
    }
    assert!(!cases.is_empty(), "the manual has no samples");
    cases.extend(builtins::functions().map(declared));
    cases
}

fn session(name: String, text: &str, page: &[Block]) -> Case {
    let (command, stdout) = text.split_once("$ a0 ").and_then(|(_, rest)| rest.split_once('\n')).unwrap();
    let words = command.split('\'').enumerate().flat_map(|(index, part)| {
        if index % 2 == 1 { vec![part] } else { part.split_whitespace().collect() }
    });
    let file = |block: &Block| Some((block.language.split_once(' ')?.1.to_owned(), block.text.clone()));
    let (args, files) = (Some(words.map(String::from).collect()), page.iter().filter_map(file).collect());
    Case { name, args, files, stdout: stdout.into(), ..Case::default() }
}

fn declared(function: &builtins::Function) -> Case {
    let (source, value) = function.sample;
    let source = if source.contains("return ") { source.into() } else { format!("return {source}") };
    Case { name: format!("declared/{}", function.name), source, value: Some(value.into()), ..Case::default() }
}

fn case(name: String, source: &str, next: Option<&Block>) -> Case {
    let case = Case { name, source: source.into(), ..Case::default() };
    let allow = Some(builtins::capabilities().into_iter().map(String::from).collect());
    match next.map(|next| (next.language.as_str(), next.text.as_str(), error_code(&next.text))) {
        Some(("json", value, _)) => Case { value: Some(value.into()), allow, ..case },
        Some(("text", _, Some(code))) => match code {
            "E_CAP_DENIED" => Case { exit: 3, error: Some(code.into()), ..case },
            "E_ASSERT" => Case { exit: 5, error: Some(code.into()), allow, ..case },
            _ if is_source_error(source) => Case { exit: 2, diagnostics: Some(vec![code.into()]), ..case },
            _ => Case { exit: 4, error: Some(code.into()), allow, ..case },
        },
        _ => Case { args: Some(vec!["check".into(), "main.a0".into()]), stdout: "[]\n".into(), ..case },
    }
}

/// Some codes belong both to source errors and to run-time errors.
fn is_source_error(source: &str) -> bool {
    parse(&Source::new(source)).map_or(true, |program| !check(&program, false).is_empty())
}

/// The code in `E_TYPE…` or `error[E_TYPE]…`.
fn error_code(text: &str) -> Option<&str> {
    let text = text.strip_prefix("error[").unwrap_or(text);
    let word = text.split(|character: char| !character.is_ascii_uppercase() && character != '_').next()?;
    word.starts_with("E_").then_some(word)
}

struct Block {
    language: String,
    text: String,
    line: usize,
    /// Whether only blank lines lie between it and the block before.
    adjacent: bool,
}

fn blocks(page: &str) -> Vec<Block> {
    let (mut blocks, mut lines, mut adjacent) = (Vec::new(), page.lines().zip(1..), false);
    while let Some((text, line)) = lines.next() {
        if let Some(language) = text.strip_prefix("```") {
            let body = lines.by_ref().map(|(text, _)| text).take_while(|text| *text != "```");
            let text = body.flat_map(|text| [text, "\n"]).collect();
            blocks.push(Block { language: language.into(), text, line, adjacent });
            adjacent = true;
        } else {
            adjacent &= text.is_empty();
        }
    }
    blocks
}
