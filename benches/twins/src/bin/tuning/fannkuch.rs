//! Counts the pancake flips of `n` successive permutations of a shuffled deck.

use serde_json::{Value, json};
use twins::Random;

const SIZE: usize = 12;

fn count_flips(mut cards: [usize; SIZE]) -> i64 {
    let mut flips = 0;
    while cards[0] != 0 {
        let top = cards[0];
        cards[..=top].reverse();
        flips += 1;
    }
    flips
}

fn advance(cards: &mut [usize; SIZE]) {
    let pivot = cards.windows(2).rposition(|pair| pair[0] < pair[1]).expect("a later permutation");
    let larger = cards.iter().rposition(|&card| card > cards[pivot]).expect("a larger card");
    cards.swap(pivot, larger);
    cards[pivot + 1..].reverse();
}

pub fn run(n: usize) -> Value {
    let mut random = Random::new(11);
    let mut cards = std::array::from_fn(|card| card);
    for at in 0..SIZE {
        cards.swap(at, random.below(at + 1));
    }
    let (mut sign, mut checksum, mut most) = (1, 0, 0);
    for _ in 0..n {
        let flips = count_flips(cards);
        checksum += sign * flips;
        most = most.max(flips);
        sign = -sign;
        advance(&mut cards);
    }
    json!({ "checksum": checksum, "most": most })
}
