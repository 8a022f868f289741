//! Sieves the primes below each of `n` limits, and counts them and their twins.

use serde_json::{Value, json};
use twins::Random;

fn primes_below(limit: usize) -> Vec<usize> {
    let mut is_prime = vec![true; limit];
    for prime in 2..=limit.isqrt() {
        if is_prime[prime] {
            for multiple in (prime * prime..limit).step_by(prime) {
                is_prime[multiple] = false;
            }
        }
    }
    (2..limit).filter(|&number| is_prime[number]).collect()
}

pub fn run(n: usize) -> Value {
    let mut random = Random::new(17);
    let (mut count, mut twins) = (0, 0);
    for _ in 0..n {
        let primes = primes_below(50_000 + random.below(50_000));
        count += primes.len();
        twins += primes.windows(2).filter(|pair| pair[1] - pair[0] == 2).count();
    }
    json!({ "primes": count, "twins": twins })
}
