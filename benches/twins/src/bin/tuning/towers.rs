//! Moves a tower of Hanoi to another peg `n` times.

use serde_json::{Value, json};
use twins::Random;

const DISKS: usize = 12;

struct Game {
    pegs: [Vec<usize>; 3],
    moves: usize,
    effort: usize,
}

impl Game {
    fn move_disk(&mut self, from: usize, to: usize) {
        let disk = self.pegs[from].pop().expect("a disk");
        self.pegs[to].push(disk);
        self.moves += 1;
        self.effort += disk * (to + 1);
    }

    fn move_tower(&mut self, height: usize, from: usize, to: usize) {
        if height == 1 {
            return self.move_disk(from, to);
        }
        let spare = 3 - from - to;
        self.move_tower(height - 1, from, spare);
        self.move_disk(from, to);
        self.move_tower(height - 1, spare, to);
    }
}

pub fn run(n: usize) -> Value {
    let mut random = Random::new(19);
    let mut game = Game { pegs: [(1..=DISKS).rev().collect(), vec![], vec![]], moves: 0, effort: 0 };
    for _ in 0..n {
        let from = game.pegs.iter().position(|peg| !peg.is_empty()).expect("a tower");
        game.move_tower(DISKS, from, (from + 1 + random.below(2)) % 3);
    }
    json!({ "moves": game.moves, "effort": game.effort })
}
