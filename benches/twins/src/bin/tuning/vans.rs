//! Counts the ways to load each of `n` sets of parcels into three vans, by backtracking.

use serde_json::{Value, json};
use twins::Random;

fn count_ways(parcels: &[usize], rooms: &mut [usize; 3]) -> usize {
    let Some((&weight, rest)) = parcels.split_first() else {
        return 1;
    };
    let mut ways = 0;
    for van in 0..rooms.len() {
        if weight <= rooms[van] {
            rooms[van] -= weight;
            ways += count_ways(rest, rooms);
            rooms[van] += weight;
        }
    }
    ways
}

pub fn run(n: usize) -> Value {
    let mut random = Random::new(2718);
    let (mut ways, mut most) = (0, 0);
    for _ in 0..n {
        let parcels: Vec<usize> = (0..11).map(|_| random.below(50) + 10).collect();
        let third = parcels.iter().sum::<usize>() / 3;
        let found = count_ways(&parcels, &mut [third - 15, third + 2, third + 20]);
        ways += found;
        most = most.max(found);
    }
    json!({ "ways": ways, "most": most })
}
