//! Cars on a ring road for `n` steps, by the rules of Nagel and Schreckenberg.

use serde_json::{Value, json};
use twins::Random;

const FLEET: usize = 200;
const ROAD: usize = 1400;

struct Car {
    place: usize,
    speed: usize,
    random: Random,
    driven: usize,
}

fn step(cars: &mut [Car]) {
    // The last car follows the first, which has moved by its turn.
    let first = cars[0].place;
    for i in 0..cars.len() {
        let ahead = cars.get(i + 1).map_or(first, |car| car.place);
        let car = &mut cars[i];
        let gap = (ahead + ROAD - car.place - 1) % ROAD;
        let dawdles = car.random.below(4) == 0;
        car.speed = (car.speed + 1).min(5).min(gap).saturating_sub(usize::from(dawdles));
        car.place = (car.place + car.speed) % ROAD;
        car.driven += car.speed;
    }
}

pub fn run(n: usize) -> Value {
    let mut cars: Vec<Car> = (0..FLEET)
        .map(|i| Car { place: i * 7, speed: 0, random: Random::new(41 + i * 1009), driven: 0 })
        .collect();
    for _ in 0..n {
        step(&mut cars);
    }
    let driven: usize = cars.iter().map(|car| car.driven).sum();
    json!({ "driven": driven, "stopped": cars.iter().filter(|car| car.speed == 0).count() })
}
