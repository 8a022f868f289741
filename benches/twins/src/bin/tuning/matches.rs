//! Counts the overlapping occurrences of `n` patterns in a text, by Knuth, Morris and Pratt's method.

use serde_json::{Value, json};
use twins::Random;

fn letters(seed: usize, amount: usize) -> Vec<u8> {
    let mut random = Random::new(seed);
    (0..amount).map(|_| random.pick(b"aabc")).collect()
}

fn extend(pattern: &[u8], borders: &[usize], mut length: usize, letter: u8) -> usize {
    while pattern.get(length) != Some(&letter) {
        if length == 0 {
            return 0;
        }
        length = borders[length - 1];
    }
    length + 1
}

fn occurrences(text: &[u8], pattern: &[u8]) -> usize {
    let mut borders = vec![0; pattern.len()];
    for i in 1..pattern.len() {
        borders[i] = extend(pattern, &borders, borders[i - 1], pattern[i]);
    }
    let (mut length, mut found) = (0, 0);
    for &letter in text {
        length = extend(pattern, &borders, length, letter);
        found += usize::from(length == pattern.len());
    }
    found
}

pub fn run(n: usize) -> Value {
    let text = letters(47, 20_000);
    let mut random = Random::new(53);
    let (mut total, mut most) = (0, 0);
    for _ in 0..n {
        let roll = random.draw();
        let found = occurrences(&text, &letters(roll, 3 + roll % 7));
        total += found;
        most = most.max(found);
    }
    json!({ "found": total, "most": most })
}
