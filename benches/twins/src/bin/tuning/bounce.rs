//! Moves a hundred balls around a box for `n` steps.

use serde_json::{Value, json};
use twins::Random;

const SIDE: i64 = 500;

struct Ball {
    x: i64,
    y: i64,
    dx: i64,
    dy: i64,
    bounces: i64,
}

impl Ball {
    fn advance(&mut self) {
        let (x, y) = (self.x + self.dx, self.y + self.dy);
        let hits_wall = !(0..=SIDE).contains(&x);
        let hits_floor = !(0..=SIDE).contains(&y);
        self.x = x.clamp(0, SIDE);
        self.y = y.clamp(0, SIDE);
        if hits_wall {
            self.dx = -self.dx;
        }
        if hits_floor {
            self.dy = -self.dy;
        }
        self.bounces += i64::from(hits_wall || hits_floor);
    }
}

pub fn run(n: usize) -> Value {
    let mut random = Random::new(74_755);
    let mut below = |limit: i64| random.draw() as i64 % limit;
    let mut balls: Vec<Ball> = (0..100)
        .map(|_| Ball {
            x: below(SIDE),
            y: below(SIDE),
            dx: below(300) - 150,
            dy: below(300) - 150,
            bounces: 0,
        })
        .collect();
    for _ in 0..n {
        balls.iter_mut().for_each(Ball::advance);
    }
    let bounces: i64 = balls.iter().map(|ball| ball.bounces).sum();
    let places: i64 = balls.iter().map(|ball| ball.x * SIDE + ball.y).sum();
    json!({ "bounces": bounces, "places": places })
}
