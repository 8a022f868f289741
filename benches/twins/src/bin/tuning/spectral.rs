//! The square of the spectral norm of an `n` by `n` matrix, by the power method.

use serde_json::{Value, json};
use twins::Random;

fn entry(i: usize, j: usize) -> f64 {
    1.0 / ((i + j) * (i + j + 1) / 2 + i + 1) as f64
}

fn multiply(vector: &[f64], weight: impl Fn(usize, usize) -> f64) -> Vec<f64> {
    (0..vector.len())
        .map(|i| vector.iter().enumerate().map(|(j, value)| weight(i, j) * value).sum())
        .collect()
}

fn multiply_both(vector: &[f64]) -> Vec<f64> {
    multiply(&multiply(vector, entry), |i, j| entry(j, i))
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

pub fn run(n: usize) -> Value {
    let mut random = Random::new(13);
    let start: Vec<f64> = (0..n).map(|_| (1 + random.below(10)) as f64).collect();
    let before = (0..19).fold(start, |vector, _| multiply_both(&vector));
    json!(dot(&multiply_both(&before), &before) / dot(&before, &before))
}
