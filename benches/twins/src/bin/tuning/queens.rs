//! Counts the ways to place eight queens on `n` boards, each with one hole in every row.

use serde_json::{Value, json};
use twins::Random;

const SIZE: usize = 8;

#[derive(Default)]
struct Board {
    holes: [usize; SIZE],
    columns: [bool; SIZE],
    rising: [bool; 2 * SIZE],
    falling: [bool; 2 * SIZE],
}

impl Board {
    fn mark(&mut self, row: usize, column: usize, taken: bool) {
        self.columns[column] = taken;
        self.rising[row + column] = taken;
        self.falling[row + SIZE - column] = taken;
    }

    fn solutions(&mut self, row: usize) -> u64 {
        if row == SIZE {
            return 1;
        }
        let mut found = 0;
        for column in 0..SIZE {
            let attacked =
                self.columns[column] || self.rising[row + column] || self.falling[row + SIZE - column];
            if column != self.holes[row] && !attacked {
                self.mark(row, column, true);
                found += self.solutions(row + 1);
                self.mark(row, column, false);
            }
        }
        found
    }
}

pub fn run(n: usize) -> Value {
    let mut random = Random::new(8);
    let (mut total, mut most) = (0, 0);
    for _ in 0..n {
        let found =
            Board { holes: std::array::from_fn(|_| random.below(SIZE)), ..Board::default() }.solutions(0);
        total += found;
        most = most.max(found);
    }
    json!({ "total": total, "most": most })
}
