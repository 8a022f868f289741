//! Drops `n` grains of sand on a table, and follows the avalanches that they start.

use serde_json::{Value, json};
use twins::Random;

const SIDE: usize = 24;

fn neighbours_of(cell: usize) -> Vec<usize> {
    let (x, y) = (cell % SIDE, cell / SIDE);
    [(x.wrapping_sub(1), y), (x + 1, y), (x, y.wrapping_sub(1)), (x, y + 1)]
        .into_iter()
        .filter(|&(x, y)| x < SIDE && y < SIDE)
        .map(|(x, y)| y * SIDE + x)
        .collect()
}

/// A cell topples at its fourth grain, and joins the next wave.
fn add_grain(heights: &mut [usize], toppled: &mut Vec<usize>, cell: usize) {
    heights[cell] += 1;
    if heights[cell] == 4 {
        heights[cell] = 0;
        toppled.push(cell);
    }
}

pub fn run(n: usize) -> Value {
    let mut random = Random::new(1987);
    let neighbours: Vec<Vec<usize>> = (0..SIDE * SIDE).map(neighbours_of).collect();
    let mut heights = vec![0; SIDE * SIDE];
    let (mut wave, mut toppled) = (Vec::new(), Vec::new());
    let (mut topples, mut largest) = (0, 0);
    for _ in 0..n {
        add_grain(&mut heights, &mut toppled, random.below(SIDE * SIDE));
        let mut size = 0;
        while !toppled.is_empty() {
            size += toppled.len();
            std::mem::swap(&mut wave, &mut toppled);
            for source in wave.drain(..) {
                for &cell in &neighbours[source] {
                    add_grain(&mut heights, &mut toppled, cell);
                }
            }
        }
        topples += size;
        largest = largest.max(size);
    }
    json!({ "grains": heights.iter().sum::<usize>(), "topples": topples, "largest": largest })
}
