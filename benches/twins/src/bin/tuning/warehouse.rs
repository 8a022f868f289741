//! Sells and reorders the forty products of a warehouse for `n` days.

use serde_json::{Value, json};
use twins::Random;

struct Order {
    due: usize,
    amount: usize,
}

struct Shelf {
    pace: usize,
    lead: usize,
    stock: usize,
    orders: Vec<Order>,
    sold: usize,
    missed: usize,
}

impl Shelf {
    fn open(roll: usize) -> Self {
        let pace = 5 + roll % 20;
        Self { pace, lead: 2 + roll % 7, stock: pace * 4, orders: Vec::new(), sold: 0, missed: 0 }
    }

    fn trade(&mut self, day: usize, roll: usize) {
        self.stock +=
            self.orders.iter().filter(|order| order.due == day).map(|order| order.amount).sum::<usize>();
        self.orders.retain(|order| order.due > day);
        let demand = roll % (2 * self.pace + 1);
        let sold = demand.min(self.stock);
        self.stock -= sold;
        self.sold += sold;
        self.missed += demand - sold;
        let expected = self.stock + self.orders.iter().map(|order| order.amount).sum::<usize>();
        if expected < self.pace * (self.lead + 1) {
            self.orders.push(Order { due: day + self.lead + roll % 3, amount: self.pace * 3 });
        }
    }
}

pub fn run(n: usize) -> Value {
    let mut random = Random::new(103);
    let mut shelves: Vec<Shelf> = (0..40).map(|_| Shelf::open(random.draw())).collect();
    let mut random = Random::new(107);
    for day in 0..n {
        for shelf in &mut shelves {
            shelf.trade(day, random.draw());
        }
    }
    let total = |field: fn(&Shelf) -> usize| shelves.iter().map(field).sum::<usize>();
    json!({ "sold": total(|shelf| shelf.sold), "missed": total(|shelf| shelf.missed), "stock": total(|shelf| shelf.stock) })
}
