//! Counts the palindromes in `n` lines of letters by growing them from each centre, and keeps the longest.

use serde_json::{Value, json};
use twins::Random;

/// The widest palindrome around the one at `from..to`.
fn grow(line: &[u8], mut from: usize, mut to: usize) -> &[u8] {
    while from > 0 && to < line.len() && line[from - 1] == line[to] {
        from -= 1;
        to += 1;
    }
    &line[from..to]
}

pub fn run(n: usize) -> Value {
    let mut seeds = Random::new(97);
    let mut found = 0;
    let mut longest = Vec::new();
    for _ in 0..n {
        let mut random = Random::new(seeds.draw() + 1);
        let line: Vec<u8> = (0..200).map(|_| random.pick(b"aaaabbn")).collect();
        for centre in 0..line.len() {
            for span in [grow(&line, centre, centre + 1), grow(&line, centre + 1, centre + 1)] {
                found += span.len().div_ceil(2);
                if span.len() > longest.len() {
                    longest = span.to_vec();
                }
            }
        }
    }
    json!({ "found": found, "longest": String::from_utf8_lossy(&longest) })
}
