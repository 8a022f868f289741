//! Settles `n` insurance claims, and totals the outcomes.

use Peril::{Fire, Flood, Glass, Storm, Theft};
use serde_json::{Value, json};
use twins::Random;

#[derive(Clone, Copy, PartialEq)]
enum Peril {
    Fire,
    Flood,
    Theft,
    Glass,
    Storm,
}

enum Outcome {
    Uncovered,
    Late,
    Referred,
    Paid,
    Small,
}

struct Plan {
    covers: &'static [Peril],
    excess: usize,
    limit: usize,
    rider: Option<(Peril, usize)>,
}

struct Claim {
    plan: &'static Plan,
    peril: Peril,
    earlier: usize,
    days: usize,
    loss: usize,
}

static PLANS: [Plan; 3] = [
    Plan { covers: &[Fire, Theft], excess: 500, limit: 8000, rider: None },
    Plan { covers: &[Fire, Theft, Storm], excess: 250, limit: 12_000, rider: Some((Glass, 900)) },
    Plan { covers: &[Fire, Theft, Storm, Glass], excess: 100, limit: 20_000, rider: Some((Flood, 5000)) },
];

fn settle(claim: &Claim) -> (Outcome, usize) {
    let limit = match claim.plan.rider {
        Some((peril, limit)) if peril == claim.peril => limit,
        _ if claim.plan.covers.contains(&claim.peril) => claim.plan.limit,
        _ => return (Outcome::Uncovered, claim.loss),
    };
    if claim.days > 90 {
        return (Outcome::Late, claim.loss);
    }
    if claim.peril == Theft && claim.loss > 10_000 || claim.earlier >= 6 {
        return (Outcome::Referred, claim.loss);
    }
    let worth = claim.loss * (100 - 5 * claim.earlier) / 100;
    match worth.saturating_sub(claim.plan.excess).min(limit) {
        0 => (Outcome::Small, claim.loss),
        amount => (Outcome::Paid, amount),
    }
}

pub fn run(n: usize) -> Value {
    let mut random = Random::new(61);
    let mut totals = [0; 5];
    for _ in 0..n {
        let (a, b) = (random.draw(), random.draw());
        let peril = [Fire, Flood, Theft, Glass, Storm][a % 5];
        let claim = Claim { plan: &PLANS[a % 3], peril, earlier: a % 7, days: b % 101, loss: b % 15_000 };
        let (outcome, amount) = settle(&claim);
        totals[outcome as usize] += amount;
    }
    json!(totals)
}
