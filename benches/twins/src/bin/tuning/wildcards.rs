//! Parses `n` wildcard patterns with nested alternatives into trees, and matches file names against each.

use serde_json::{Value, json};
use twins::Random;

const PIECES: [&str; 10] = ["a", "b", "?", "*", "*", "ab", "{a,b}", "{c,a*}", "{ab,{b,c}?,}", "c"];

enum Node {
    Letter(u8),
    Any,
    Star,
    Choice(Vec<Node>),
    Sequence(Vec<Node>),
}

fn parse_sequence(text: &[u8], at: &mut usize) -> Node {
    let mut parts = Vec::new();
    while let Some(&letter) = text.get(*at).filter(|letter| !matches!(letter, b',' | b'}')) {
        parts.push(match letter {
            b'{' => parse_choice(text, at),
            b'*' => Node::Star,
            b'?' => Node::Any,
            _ => Node::Letter(letter),
        });
        *at += 1;
    }
    Node::Sequence(parts)
}

fn parse_choice(text: &[u8], at: &mut usize) -> Node {
    let mut options = Vec::new();
    while text[*at] != b'}' {
        *at += 1;
        options.push(parse_sequence(text, at));
    }
    Node::Choice(options)
}

/// Where a match of the node can end, if it begins at one of the places.
fn ends(node: &Node, name: &[u8], mut places: Vec<usize>) -> Vec<usize> {
    if places.is_empty() {
        return places;
    }
    match node {
        Node::Letter(letter) => {
            places.into_iter().filter(|&at| name.get(at) == Some(letter)).map(|at| at + 1).collect()
        }
        Node::Any => places.into_iter().filter(|&at| at < name.len()).map(|at| at + 1).collect(),
        Node::Star => {
            let first = places.drain(..).fold(usize::MAX, usize::min);
            places.extend(first..=name.len());
            places
        }
        Node::Choice(options) => {
            let mut reached = Vec::new();
            for at in options.iter().flat_map(|option| ends(option, name, places.clone())) {
                if !reached.contains(&at) {
                    reached.push(at);
                }
            }
            reached
        }
        Node::Sequence(parts) => parts.iter().fold(places, |reached, part| ends(part, name, reached)),
    }
}

pub fn run(n: usize) -> Value {
    let mut random = Random::new(83);
    let names: Vec<Vec<u8>> = (0..20).map(|_| (0..8).map(|_| random.pick(b"abc")).collect()).collect();
    let mut random = Random::new(89);
    let (mut hits, mut useless) = (0, 0);
    for _ in 0..n {
        let text: String = (0..6).map(|_| random.pick(&PIECES)).collect();
        let tree = parse_sequence(text.as_bytes(), &mut 0);
        let found = names.iter().filter(|name| ends(&tree, name, vec![0]).contains(&name.len())).count();
        hits += found;
        useless += usize::from(found == 0);
    }
    json!({ "hits": hits, "useless": useless })
}
