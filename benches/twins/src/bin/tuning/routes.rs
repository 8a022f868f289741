//! Dijkstra's shortest paths from `n` towns of a road map, with a binary heap.

use serde_json::{Value, json};
use std::{cmp::Reverse, collections::BinaryHeap};
use twins::Random;

const TOWNS: usize = 2000;

struct Road {
    to: usize,
    length: usize,
}

fn costs_from(roads: &[Vec<Road>], origin: usize) -> Vec<Option<usize>> {
    let mut costs = vec![None; roads.len()];
    costs[origin] = Some(0);
    let mut heap = BinaryHeap::from([Reverse((0, origin))]);
    while let Some(Reverse((cost, town))) = heap.pop() {
        if Some(cost) > costs[town] {
            continue;
        }
        for road in &roads[town] {
            let offer = cost + road.length;
            if costs[road.to].is_none_or(|known| offer < known) {
                costs[road.to] = Some(offer);
                heap.push(Reverse((offer, road.to)));
            }
        }
    }
    costs
}

pub fn run(n: usize) -> Value {
    let mut random = Random::new(7);
    let roads: Vec<Vec<Road>> = (0..TOWNS)
        .map(|_| (0..4).map(|_| Road { to: random.below(TOWNS), length: random.below(100) + 1 }).collect())
        .collect();
    let (mut reached, mut total) = (0, 0);
    for round in 0..n {
        for cost in costs_from(&roads, round % TOWNS).into_iter().flatten() {
            reached += 1;
            total += cost;
        }
    }
    json!({ "reached": reached, "total": total })
}
