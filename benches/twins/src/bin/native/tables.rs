//! Lists that are indexed and rebuilt: `bodies`, `knapsack` and `search`.

use crate::numeric::rem;
use serde::Serialize;

#[derive(Clone, Copy)]
struct Body {
    x: f64,
    y: f64,
    vx: f64,
    vy: f64,
    mass: f64,
}

pub fn bodies(steps: u32) -> Vec<f64> {
    let place =
        |i: u32| Body { x: (i % 4).into(), y: (i / 4).into(), vx: 0.0, vy: 0.0, mass: (1 + i % 3).into() };
    let mut bodies: Vec<Body> = (0..16).map(place).collect();
    for _ in 0..steps {
        let moved = |body: &Body| {
            let (x, y) = bodies.iter().fold((0.0, 0.0), |(x, y), other| {
                let (dx, dy) = (other.x - body.x, other.y - body.y);
                let strength = other.mass / (dx * dx + dy * dy + 0.5);
                (x + dx * strength, y + dy * strength)
            });
            let (vx, vy) = (body.vx + x * 0.001, body.vy + y * 0.001);
            Body { x: body.x + vx * 0.001, y: body.y + vy * 0.001, vx, vy, ..*body }
        };
        bodies = bodies.iter().map(moved).collect();
    }
    bodies.iter().map(|body| body.x).collect()
}

pub fn knapsack(items: u32) -> f64 {
    let mut best = vec![0.0; 2001];
    for item in 0..items {
        let (weight, worth) = (item as usize % 23 + 1, rem(f64::from(item) * 37.0, 101));
        for room in (weight..=2000).rev() {
            let with = best[room - weight] + worth;
            if with > best[room] {
                best[room] = with;
            }
        }
    }
    best[2000]
}

#[derive(Serialize)]
pub struct Distances {
    farthest: Option<f64>,
    total: f64,
}

pub fn search(nodes: usize) -> Distances {
    let mut distance = vec![-1.0; nodes];
    distance[0] = 0.0;
    let mut queue = vec![0];
    for _ in 0..64 {
        for node in std::mem::take(&mut queue) {
            let here = distance[node];
            for next in [(node + 1) % nodes, node * 2 % nodes, (node * 3 + 7) % nodes] {
                if distance[next] < 0.0 {
                    distance[next] = here + 1.0;
                    queue.push(next);
                }
            }
        }
    }
    Distances { farthest: distance.iter().copied().reduce(f64::max), total: distance.iter().sum() }
}
