//! The cheapest order in which to multiply each of `n` chains of matrices.

use serde_json::{Value, json};
use twins::Random;

const MATRICES: usize = 60;

/// `table[span][first]` is the cost of the matrices from `first` to `first + span`.
fn cheapest(sizes: &[usize]) -> usize {
    let mut table = [[0; MATRICES]; MATRICES];
    for span in 1..MATRICES {
        for first in 0..MATRICES - span {
            let outer = sizes[first] * sizes[first + span + 1];
            table[span][first] = (0..span)
                .map(|cut| {
                    table[cut][first]
                        + table[span - cut - 1][first + cut + 1]
                        + outer * sizes[first + cut + 1]
                })
                .min()
                .expect("a cut");
        }
    }
    table[MATRICES - 1][0]
}

pub fn run(n: usize) -> Value {
    let mut random = Random::new(29);
    let sizes: Vec<usize> = (0..n * (MATRICES + 1)).map(|_| 5 + random.below(95)).collect();
    let costs: Vec<usize> = sizes.chunks(MATRICES + 1).map(cheapest).collect();
    json!({ "total": costs.iter().sum::<usize>(), "dearest": costs.iter().max() })
}
