//! The most valuable load for each of `n` knapsacks, chosen from thirty items.

use serde_json::{Value, json};
use twins::Random;

const CAPACITY: usize = 200;

struct Item {
    weight: usize,
    value: usize,
}

fn best_load(items: &[Item]) -> usize {
    let mut best = [0; CAPACITY + 1];
    for item in items {
        for room in (item.weight..=CAPACITY).rev() {
            best[room] = best[room].max(best[room - item.weight] + item.value);
        }
    }
    best[CAPACITY]
}

pub fn run(n: usize) -> Value {
    let mut random = Random::new(31_337);
    let (mut total, mut richest) = (0, 0);
    for _ in 0..n {
        let items: Vec<Item> =
            (0..30).map(|_| Item { weight: random.below(40) + 1, value: random.below(100) + 1 }).collect();
        let value = best_load(&items);
        total += value;
        richest = richest.max(value);
    }
    json!({ "total": total, "richest": richest })
}
