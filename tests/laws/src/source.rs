//! The laws of the compiler and the formatter.

use crate::tree;
use a0_transpile::__private::{Source, check, parse, pretty, warnings};

/// Any bytes are either refused with errors that can be shown, or become Rust that `syn` parses.
pub fn compiling(bytes: &[u8]) {
    let source = Source::decode(bytes);
    let diagnostics = match parse(&source).map(|program| (check(&program, false), program)) {
        Ok((errors, program)) if errors.is_empty() => {
            // A module has nothing to run, but finding its warnings lowers it.
            if program.export().is_none() {
                a0_transpile::transpile(source.text()).unwrap_or_else(|error| panic!("{error}"));
            }
            warnings(&program)
        }
        Ok((errors, _)) | Err(errors) => {
            assert!(!errors.is_empty() && errors.iter().all(|error| error.hint().is_some()), "{errors:?}");
            errors
        }
    };
    let shown = pretty(&diagnostics, "main.a0", &source, false);
    assert!(diagnostics.iter().all(|diagnostic| shown.contains(diagnostic.code())));
}

/// The formatter keeps the tree and every comment, and is stable.
pub fn formatting(source: &str) {
    let Some(before) = tree(source) else { return };
    let format =
        |source: &str| a0_transpile::format(source).unwrap_or_else(|error| panic!("{source}\n{error}"));
    let once = format(source);
    assert_eq!(tree(&once), Some(before), "{source}\nbecame\n{once}");
    assert_eq!(comments(&once), comments(source), "{source}\nbecame\n{once}");
    assert_eq!(format(&once), once, "{source}");
}

fn comments(text: &str) -> Vec<String> {
    let source = Source::new(text);
    let spans = parse(&source).unwrap().comments;
    let mut comments: Vec<_> =
        spans.iter().map(|span| source.text()[span.range()].trim_end().to_owned()).collect();
    comments.sort();
    comments
}
