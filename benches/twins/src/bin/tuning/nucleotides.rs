//! Counts the fragments of four lengths in each of `n` strands of DNA.

use foldhash::HashMap;
use serde_json::{Value, json};
use twins::Random;

const PROBES: [&[u8]; 4] = [b"g", b"gt", b"ggta", b"ggtatt"];

fn frequencies(strand: &[u8], width: usize) -> HashMap<&[u8], usize> {
    let mut counts = HashMap::default();
    for fragment in strand.windows(width) {
        *counts.entry(fragment).or_default() += 1;
    }
    counts
}

pub fn run(n: usize) -> Value {
    let mut random = Random::new(1953);
    let (mut distinct, mut commonest, mut found) = (0, 0, 0);
    for _ in 0..n {
        let strand: Vec<u8> = (0..2000).map(|_| random.pick(b"aaaccggttt")).collect();
        for probe in PROBES {
            let counts = frequencies(&strand, probe.len());
            distinct += counts.len();
            commonest += counts.values().copied().max().unwrap_or(0);
            found += counts.get(probe).copied().unwrap_or(0);
        }
    }
    json!({ "distinct": distinct, "commonest": commonest, "found": found })
}
