//! Counts the points of an `n` by `n` grid that stay in the Mandelbrot set, and the steps taken.

use serde_json::{Value, json};

const LIMIT: usize = 50;

fn escape(cx: f64, cy: f64) -> usize {
    let (mut x, mut y, mut steps) = (0.0, 0.0, 0);
    while steps < LIMIT && x * x + y * y <= 4.0 {
        (x, y) = (x * x - y * y + cx, 2.0 * x * y + cy);
        steps += 1;
    }
    steps
}

pub fn run(n: usize) -> Value {
    let scale = |index: usize| 2.0 * index as f64 / n as f64;
    let (mut inside, mut total) = (0, 0);
    for row in 0..n {
        for column in 0..n {
            let steps = escape(scale(column) - 1.5, scale(row) - 1.0);
            inside += usize::from(steps == LIMIT);
            total += steps;
        }
    }
    json!({ "inside": inside, "steps": total })
}
