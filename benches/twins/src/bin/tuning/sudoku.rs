//! Counts the solutions of `n` sudokus, made by blanking about half of a full grid.

use serde_json::{Value, json};
use std::array::from_fn;
use twins::Random;

fn sees(a: usize, b: usize) -> bool {
    a / 9 == b / 9 || a % 9 == b % 9 || a / 27 == b / 27 && a % 9 / 3 == b % 9 / 3
}

fn solutions(grid: &mut [u8; 81], peers: &[Vec<usize>; 81], from: usize) -> usize {
    let Some(cell) = (from..81).find(|&cell| grid[cell] == 0) else { return 1 };
    let mut found = 0;
    for digit in 1..10 {
        if peers[cell].iter().all(|&peer| grid[peer] != digit) {
            grid[cell] = digit;
            found += solutions(grid, peers, cell + 1);
        }
    }
    grid[cell] = 0;
    found
}

pub fn run(n: usize) -> Value {
    let mut random = Random::new(43);
    let peers = from_fn(|cell| (0..81).filter(|&other| other != cell && sees(cell, other)).collect());
    let full: [u8; 81] = from_fn(|cell| ((cell / 9 * 3 + cell / 27 + cell % 9) % 9 + 1) as u8);
    let (mut total, mut proper) = (0, 0);
    for _ in 0..n {
        let found =
            solutions(&mut full.map(|digit| if random.below(100) < 52 { 0 } else { digit }), &peers, 0);
        total += found;
        proper += usize::from(found == 1);
    }
    json!({ "total": total, "proper": proper })
}
