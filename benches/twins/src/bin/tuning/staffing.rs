//! The largest matchings of workers to jobs in `n` bipartite graphs, by augmenting paths.

use serde_json::{Value, json};
use twins::Random;

const SIZE: usize = 120;

/// Finds the worker a job, moving its holder to another if need be.
fn place(skills: &[Vec<usize>], worker: usize, holders: &mut [Option<usize>], seen: &mut [bool]) -> bool {
    for &job in &skills[worker] {
        if seen[job] {
            continue;
        }
        seen[job] = true;
        if holders[job].is_none_or(|holder| place(skills, holder, holders, seen)) {
            holders[job] = Some(worker);
            return true;
        }
    }
    false
}

pub fn run(n: usize) -> Value {
    let mut random = Random::new(1955);
    let (mut filled, mut checksum) = (0, 0);
    for _ in 0..n {
        let skills: Vec<Vec<usize>> =
            (0..SIZE).map(|_| (0..random.below(4) + 1).map(|_| random.below(SIZE)).collect()).collect();
        let mut holders = [None; SIZE];
        for worker in 0..SIZE {
            place(&skills, worker, &mut holders, &mut [false; SIZE]);
        }
        for (job, holder) in holders.iter().enumerate() {
            if let Some(worker) = holder {
                filled += 1;
                checksum += job * worker;
            }
        }
    }
    json!({ "filled": filled, "checksum": checksum })
}
