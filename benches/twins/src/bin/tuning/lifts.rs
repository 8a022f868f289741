//! Three lifts carry the passengers of a building with sixteen floors for `n` ticks.

use serde_json::{Value, json};
use twins::Random;

const FLOORS: i64 = 16;
const CAPACITY: usize = 6;

#[derive(Clone, Copy)]
struct Person {
    from: i64,
    to: i64,
    since: usize,
}

impl Person {
    fn direction(&self) -> i64 {
        if self.to > self.from { 1 } else { -1 }
    }
}

struct Lift {
    floor: i64,
    heading: i64,
    riders: Vec<Person>,
}

#[derive(Default)]
struct Journeys {
    delivered: usize,
    spent: usize,
    longest: usize,
}

impl Lift {
    /// Whether the lift would meet this person by keeping to its heading.
    fn ahead(&self, person: &Person) -> bool {
        if person.from == self.floor {
            person.direction() == self.heading
        } else {
            (person.from - self.floor) * self.heading > 0
        }
    }

    fn serve(&mut self, waiting: &mut Vec<Person>, journeys: &mut Journeys, tick: usize) {
        self.riders.retain(|person| {
            let leaves = person.to == self.floor;
            if leaves {
                journeys.delivered += 1;
                journeys.spent += tick - person.since;
                journeys.longest = journeys.longest.max(tick - person.since);
            }
            !leaves
        });
        if self.riders.is_empty() && !waiting.iter().any(|person| self.ahead(person)) {
            self.heading = -self.heading;
        }
        waiting.retain(|person| {
            let boards = person.from == self.floor
                && person.direction() == self.heading
                && self.riders.len() < CAPACITY;
            if boards {
                self.riders.push(*person);
            }
            !boards
        });
        self.floor = (self.floor + self.heading).clamp(0, FLOORS - 1);
    }
}

pub fn run(n: usize) -> Value {
    let mut random = Random::new(24_494);
    let mut below = |limit: i64| random.draw() as i64 % limit;
    let mut lifts = [0, 5, 10].map(|floor| Lift { floor, heading: 1, riders: Vec::new() });
    let mut waiting = Vec::new();
    let mut journeys = Journeys::default();
    for tick in 0..n {
        let (chance, from, offset) = (below(5), below(FLOORS), below(FLOORS - 1));
        if chance < 3 {
            waiting.push(Person { from, to: (from + 1 + offset) % FLOORS, since: tick });
        }
        for lift in &mut lifts {
            lift.serve(&mut waiting, &mut journeys, tick);
        }
    }
    let Journeys { delivered, spent, longest } = journeys;
    json!({ "delivered": delivered, "spent": spent, "longest": longest, "waiting": waiting.len() })
}
