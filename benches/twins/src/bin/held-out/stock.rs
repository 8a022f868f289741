//! Follows goods through warehouses, and values what is sold or lost by the oldest lots first.

use serde::{Deserialize, Serialize};
use std::collections::{HashMap, VecDeque};

#[derive(Deserialize)]
pub struct Input {
    movements: Vec<Movement>,
}

#[derive(Deserialize)]
struct Movement {
    id: u64,
    site: String,
    sku: String,
    count: i64,
    #[serde(flatten)]
    kind: Kind,
}

#[derive(Deserialize)]
#[serde(tag = "type", rename_all = "snake_case")]
enum Kind {
    Receipt { cost: i64 },
    Sale { price: i64 },
    Transfer { to: String },
    WriteOff { reason: String },
}

struct Lot {
    count: i64,
    cost: i64,
}

#[derive(Default, Serialize)]
pub struct Report {
    value: HashMap<String, i64>,
    margin: i64,
    losses: HashMap<String, i64>,
    short: Vec<u64>,
}

fn worth<'a>(lots: impl IntoIterator<Item = &'a Lot>) -> i64 {
    lots.into_iter().map(|lot| lot.count * lot.cost).sum()
}

fn take(lots: &mut VecDeque<Lot>, mut wanted: i64) -> Vec<Lot> {
    let mut taken = Vec::new();
    while wanted > 0 {
        let first = &mut lots[0];
        let count = first.count.min(wanted);
        taken.push(Lot { count, cost: first.cost });
        first.count -= count;
        wanted -= count;
        if first.count == 0 {
            lots.pop_front();
        }
    }
    taken
}

pub fn run(input: Input) -> Report {
    let mut shelves: HashMap<(&str, &str), VecDeque<Lot>> = HashMap::new();
    let mut report = Report::default();
    for Movement { id, site, sku, count, kind } in &input.movements {
        let lots = shelves.entry((site, sku)).or_default();
        match kind {
            Kind::Receipt { cost } => lots.push_back(Lot { count: *count, cost: *cost }),
            _ if *count > lots.iter().map(|lot| lot.count).sum() => report.short.push(*id),
            Kind::Sale { price } => report.margin += count * price - worth(&take(lots, *count)),
            Kind::Transfer { to } => {
                let taken = take(lots, *count);
                shelves.entry((to, sku)).or_default().extend(taken);
            }
            Kind::WriteOff { reason } => {
                *report.losses.entry(reason.clone()).or_default() += worth(&take(lots, *count))
            }
        }
    }
    for ((site, _), lots) in shelves {
        *report.value.entry(site.into()).or_default() += worth(&lots);
    }
    report
}
