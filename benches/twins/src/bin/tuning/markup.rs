//! Scans `n` pages of careless markup, and matches their tags.

use serde_json::{Value, json};
use twins::Random;

const PIECES: [&str; 9] =
    ["<p>", "</p>", "<em>", "</em>", "<table>", "</table>", "some words ", "and a few more. ", "x "];

#[derive(Clone, Copy)]
enum Kind {
    Open,
    Close,
}

/// The tags, and the number of characters outside them.
fn scan(text: &str) -> (Vec<(Kind, &str)>, usize) {
    let (mut tags, mut letters, mut inside) = (Vec::new(), 0, None);
    for (at, character) in text.char_indices() {
        match (inside, character) {
            (None, '<') => inside = Some((Kind::Open, at + 1)),
            (None, _) => letters += 1,
            (Some((kind, start)), '>') => {
                tags.push((kind, &text[start..at]));
                inside = None;
            }
            (Some(_), '/') => inside = Some((Kind::Close, at + 1)),
            (Some(_), _) => {}
        }
    }
    (tags, letters)
}

pub fn run(n: usize) -> Value {
    let mut random = Random::new(37);
    let (mut letters, mut matched) = (0, 0);
    for _ in 0..n {
        let text: String = (0..200).map(|_| random.pick(&PIECES)).collect();
        let (tags, outside) = scan(&text);
        letters += outside;
        let mut open = Vec::new();
        for (kind, name) in tags {
            match kind {
                Kind::Open => open.push(name),
                Kind::Close => matched += usize::from(open.pop_if(|last| *last == name).is_some()),
            }
        }
    }
    json!({ "letters": letters, "matched": matched })
}
