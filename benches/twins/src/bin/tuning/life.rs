//! Conway's game of life on a torus, for `n` generations.

use serde_json::{Value, json};
use std::array::from_fn;
use twins::Random;

const SIDE: usize = 64;
const OFFSETS: [(isize, isize); 8] = [(-1, -1), (-1, 0), (-1, 1), (0, -1), (0, 1), (1, -1), (1, 0), (1, 1)];

type Grid = [[bool; SIDE]; SIDE];

fn shifted(place: usize, offset: isize) -> usize {
    (place + SIDE).wrapping_add_signed(offset) % SIDE
}

fn step(grid: &Grid) -> Grid {
    from_fn(|y| {
        from_fn(|x| {
            let neighbours = OFFSETS.iter().filter(|&&(dy, dx)| grid[shifted(y, dy)][shifted(x, dx)]).count();
            neighbours == 3 || neighbours == 2 && grid[y][x]
        })
    })
}

fn population(grid: &Grid) -> usize {
    grid.iter().flatten().filter(|&&alive| alive).count()
}

pub fn run(n: usize) -> Value {
    let mut random = Random::new(42);
    let mut grid: Grid = from_fn(|_| from_fn(|_| random.below(3) == 0));
    let mut lived = 0;
    for _ in 0..n {
        grid = step(&grid);
        lived += population(&grid);
    }
    json!({ "alive": population(&grid), "lived": lived })
}
