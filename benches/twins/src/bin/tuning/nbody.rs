//! Moves a star and seven planets under gravity for `n` steps, and compares their energy before and after.

use serde_json::{Value, json};
use twins::Random;

const DT: f64 = 0.01;
const SOFTENING: f64 = 0.01;
const STAR_MASS: f64 = 40.0;

type Vector = [f64; 3];

struct Body {
    mass: f64,
    position: Vector,
    velocity: Vector,
}

fn square([x, y, z]: Vector) -> f64 {
    x * x + y * y + z * z
}

/// The way from one body to another, and its softened length.
fn separation(from: &Body, to: &Body) -> (Vector, f64) {
    let offset = std::array::from_fn(|axis| to.position[axis] - from.position[axis]);
    (offset, (square(offset) + SOFTENING).sqrt())
}

fn advance(bodies: &mut [Body]) {
    for i in 0..bodies.len() {
        let mut velocity = bodies[i].velocity;
        for (j, other) in bodies.iter().enumerate() {
            if i != j {
                let (offset, d) = separation(&bodies[i], other);
                let strength = other.mass * DT / (d * d * d);
                for (speed, part) in velocity.iter_mut().zip(offset) {
                    *speed += part * strength;
                }
            }
        }
        bodies[i].velocity = velocity;
    }
    for body in bodies {
        for (place, speed) in body.position.iter_mut().zip(body.velocity) {
            *place += speed * DT;
        }
    }
}

fn energy(bodies: &[Body]) -> i64 {
    let shares = bodies.iter().enumerate().map(|(i, a)| {
        let potential: f64 = bodies[i + 1..].iter().map(|b| a.mass * b.mass / separation(a, b).1).sum();
        0.5 * a.mass * square(a.velocity) - potential
    });
    (shares.sum::<f64>() * 1e9).floor() as i64
}

fn spread(random: &mut Random) -> f64 {
    (random.below(2001) as f64 - 1000.0) / 1000.0
}

pub fn run(n: usize) -> Value {
    let mut random = Random::new(16_180);
    let mut bodies = vec![Body { mass: STAR_MASS, position: [0.0; 3], velocity: [0.0; 3] }];
    bodies.extend((1..=7).map(|id| {
        let radius = f64::from(3 * id);
        Body {
            mass: (1 + random.below(40)) as f64 / 1000.0,
            position: [radius, spread(&mut random), spread(&mut random)],
            velocity: [0.0, (STAR_MASS / radius).sqrt(), 0.0],
        }
    }));
    let before = energy(&bodies);
    for _ in 0..n {
        advance(&mut bodies);
    }
    json!({ "before": before, "after": energy(&bodies) })
}
