//! The longest knight's path from a corner of each of `n` boards with missing squares, by backtracking.

use serde_json::{Value, json};
use std::array;
use twins::Random;

const SIDE: usize = 5;
const JUMPS: [(isize, isize); 8] = [(1, 2), (2, 1), (2, -1), (1, -2), (-1, -2), (-2, -1), (-2, 1), (-1, 2)];

fn longest(board: &mut [[bool; SIDE]; SIDE], row: usize, column: usize) -> usize {
    board[row][column] = false;
    let mut best = 0;
    for (down, across) in JUMPS {
        let (row, column) = (row.wrapping_add_signed(down), column.wrapping_add_signed(across));
        if row < SIDE && column < SIDE && board[row][column] {
            best = best.max(longest(board, row, column));
        }
    }
    board[row][column] = true;
    best + 1
}

pub fn run(n: usize) -> Value {
    let mut seeds = Random::new(101);
    let (mut total, mut best) = (0, 0);
    for _ in 0..n {
        let mut random = Random::new(seeds.draw() + 1);
        let mut board = array::from_fn(|row| {
            array::from_fn(|column| random.below(7) != 0 && (row * SIDE + column) % 6 != 2)
        });
        let length = longest(&mut board, 0, 0);
        total += length;
        best = best.max(length);
    }
    json!({ "total": total, "best": best })
}
