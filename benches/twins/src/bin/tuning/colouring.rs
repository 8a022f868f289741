//! Counts the ways to paint each of `n` maps in three colours so that neighbours differ, by backtracking.

use serde_json::{Value, json};
use twins::Random;

const REGIONS: usize = 22;

#[derive(Clone, Copy, PartialEq)]
enum Colour {
    Red,
    Green,
    Blue,
}

/// Each region lists its neighbours among those before it.
fn draw_map(random: &mut Random) -> Vec<Vec<usize>> {
    let mut borders = vec![Vec::new()];
    for region in 1..REGIONS {
        let drawn = [random.below(region), random.below(region), random.below(region)];
        let count = if random.below(4) == 0 { 3 } else { 2 };
        borders.push(drawn[..count].to_vec());
    }
    borders
}

fn ways(borders: &[Vec<usize>], painted: &mut Vec<Colour>) -> usize {
    let Some(neighbours) = borders.get(painted.len()) else { return 1 };
    let mut found = 0;
    for colour in [Colour::Red, Colour::Green, Colour::Blue] {
        if neighbours.iter().all(|&neighbour| painted[neighbour] != colour) {
            painted.push(colour);
            found += ways(borders, painted);
            painted.pop();
        }
    }
    found
}

pub fn run(n: usize) -> Value {
    let mut random = Random::new(28_284);
    let (mut total, mut most, mut impossible) = (0, 0, 0);
    for _ in 0..n {
        let found = ways(&draw_map(&mut random), &mut Vec::with_capacity(REGIONS));
        total += found;
        most = most.max(found);
        impossible += usize::from(found == 0);
    }
    json!({ "total": total, "most": most, "impossible": impossible })
}
