//! Turns a month of metered usage into an invoice for each account, with tiered prices, discounts and tax.

use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, HashMap};

#[derive(Deserialize)]
pub struct Input {
    plans: HashMap<String, Plan>,
    tax: HashMap<String, u64>,
    accounts: Vec<Account>,
    usage: Vec<Usage>,
}

#[derive(Deserialize)]
struct Plan {
    seat: u64,
    meters: HashMap<String, Vec<Tier>>,
}

#[derive(Deserialize)]
struct Tier {
    from: u64,
    to: Option<u64>,
    /// In cents for a thousand units.
    price: u64,
}

#[derive(Deserialize)]
struct Account {
    id: String,
    name: String,
    country: String,
    plan: String,
    seats: u64,
    vat_id: Option<String>,
    discounts: Vec<Discount>,
}

#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
enum Discount {
    Percent { points: u64 },
    Credit { cents: u64 },
    FreeMeter { meter: String },
}

#[derive(Deserialize)]
struct Usage {
    account: String,
    meter: String,
    quantity: u64,
}

#[derive(Serialize)]
struct Line {
    item: String,
    quantity: u64,
    cents: u64,
}

#[derive(Serialize)]
struct Invoice {
    to: String,
    lines: Vec<Line>,
    net: u64,
    tax: u64,
    total: String,
}

#[derive(Serialize)]
pub struct Report {
    invoices: Vec<Invoice>,
    revenue: String,
}

fn share(cents: u64, points: u64) -> u64 {
    (cents * points + 5000) / 10_000
}

fn show(cents: u64) -> String {
    format!("{}.{:02}", cents / 100, cents % 100)
}

fn tiered(quantity: u64, tiers: &[Tier]) -> u64 {
    let part = |tier: &Tier| quantity.min(tier.to.unwrap_or(quantity)).saturating_sub(tier.from) * tier.price;
    tiers.iter().map(part).sum::<u64>().div_ceil(1000)
}

fn invoice(input: &Input, account: &Account, used: BTreeMap<&str, u64>) -> Invoice {
    let plan = &input.plans[&account.plan];
    let mut lines =
        vec![Line { item: "seats".into(), quantity: account.seats, cents: account.seats * plan.seat }];
    for (meter, quantity) in used {
        lines.push(Line { item: meter.into(), quantity, cents: tiered(quantity, &plan.meters[meter]) });
    }
    let mut net: u64 = lines.iter().map(|line| line.cents).sum();
    for discount in &account.discounts {
        net = net.saturating_sub(match discount {
            Discount::Percent { points } => share(net, *points),
            Discount::Credit { cents } => *cents,
            Discount::FreeMeter { meter } => {
                lines.iter().find(|line| line.item == *meter).map_or(0, |line| line.cents)
            }
        });
    }
    let tax = match (&account.vat_id, input.tax.get(&account.country)) {
        (None, Some(&points)) => share(net, points),
        _ => 0,
    };
    Invoice { to: format!("{} ({})", account.name, account.id), lines, net, tax, total: show(net + tax) }
}

pub fn run(input: Input) -> Report {
    let mut usage: HashMap<&str, BTreeMap<&str, u64>> = HashMap::new();
    for event in &input.usage {
        *usage.entry(&event.account).or_default().entry(&event.meter).or_default() += event.quantity;
    }
    let invoices: Vec<Invoice> = input
        .accounts
        .iter()
        .map(|account| invoice(&input, account, usage.remove(account.id.as_str()).unwrap_or_default()))
        .filter(|bill| bill.net > 0)
        .collect();
    Report { revenue: show(invoices.iter().map(|bill| bill.net).sum()), invoices }
}
