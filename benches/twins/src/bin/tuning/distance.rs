//! The edit distances of `n` pairs of gene fragments.

use serde_json::{Value, json};
use twins::Random;

fn fragment(random: &mut Random) -> Vec<u8> {
    (0..40 + random.below(40)).map(|_| random.pick(b"ACGT")).collect()
}

fn distance(source: &[u8], target: &[u8]) -> usize {
    let mut above: Vec<usize> = (0..=target.len()).collect();
    let mut row = above.clone();
    for letter in source {
        row[0] = above[0] + 1;
        for (column, other) in target.iter().enumerate() {
            let replaced = above[column] + usize::from(letter != other);
            row[column + 1] = replaced.min(above[column + 1] + 1).min(row[column] + 1);
        }
        std::mem::swap(&mut above, &mut row);
    }
    above[target.len()]
}

pub fn run(n: usize) -> Value {
    let mut random = Random::new(5);
    let (mut total, mut farthest) = (0, 0);
    for _ in 0..n {
        let edits = distance(&fragment(&mut random), &fragment(&mut random));
        total += edits;
        farthest = farthest.max(edits);
    }
    json!({ "total": total, "farthest": farthest })
}
