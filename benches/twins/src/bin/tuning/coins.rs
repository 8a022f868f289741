//! The fewest coins that make each amount up to 500, in each of `n` currencies.

use serde_json::{Value, json};
use twins::Random;

const LARGEST: usize = 500;

fn fewest(coins: &[usize]) -> Vec<usize> {
    let mut table = vec![0; LARGEST + 1];
    for amount in 1..=LARGEST {
        let usable = coins.iter().filter(|&&coin| coin <= amount);
        table[amount] = usable.map(|coin| table[amount - coin] + 1).fold(usize::MAX, usize::min);
    }
    table
}

pub fn run(n: usize) -> Value {
    let mut seeds = Random::new(73);
    let (mut total, mut worst) = (0, 0);
    for _ in 0..n {
        let seed = seeds.draw();
        let mut random = Random::new(seed + 1);
        let mut coins = vec![1];
        coins.extend((0..3 + seed % 5).map(|_| 2 + random.below(120)));
        for needed in fewest(&coins) {
            total += needed;
            worst = worst.max(needed);
        }
    }
    json!({ "total": total, "worst": worst })
}
