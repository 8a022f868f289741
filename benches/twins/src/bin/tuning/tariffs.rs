//! Works out `n` monthly phone bills in cents, with allowances, roaming, caps and loyalty discounts.

use serde_json::{Value, json};
use twins::Random;

struct Plan {
    fee: usize,
    minutes: usize,
    megabytes: usize,
    minute_rate: usize,
    text_rate: usize,
    cap: usize,
    roams: bool,
}

const PLANS: [Plan; 3] = [
    Plan { fee: 900, minutes: 60, megabytes: 500, minute_rate: 12, text_rate: 8, cap: 6000, roams: false },
    Plan { fee: 1900, minutes: 120, megabytes: 1500, minute_rate: 9, text_rate: 4, cap: 4500, roams: false },
    Plan { fee: 3900, minutes: 200, megabytes: 3000, minute_rate: 6, text_rate: 0, cap: 3000, roams: true },
];

enum Usage {
    Call { seconds: usize, hour: usize },
    Text { characters: usize },
    Data { megabytes: usize },
}

struct Item {
    usage: Usage,
    abroad: bool,
}

struct Bill {
    due: usize,
    capped: bool,
}

fn draw_item(random: &mut Random) -> Item {
    let (kind, abroad, amount) = (random.draw(), random.below(10) == 0, random.draw());
    let usage = match kind % 4 {
        0 | 1 => Usage::Call { seconds: 1 + amount % 1500, hour: kind % 23 },
        2 => Usage::Text { characters: 1 + amount % 400 },
        _ => Usage::Data { megabytes: 1 + amount % 600 },
    };
    Item { usage, abroad }
}

/// Takes what it can of `amount` from an allowance, and gives the rest.
fn beyond(allowance: &mut usize, amount: usize) -> usize {
    let free = amount.min(*allowance);
    *allowance -= free;
    amount - free
}

fn bill(plan: &Plan, items: &[Item], years: usize) -> Bill {
    let (mut free_minutes, mut free_megabytes) = (plan.minutes, plan.megabytes);
    let (mut home, mut roaming) = (0, 0);
    for item in items {
        let away = item.abroad && !plan.roams;
        match item.usage {
            Usage::Call { seconds, .. } if away => roaming += 50 + seconds.div_ceil(60) * 45,
            Usage::Call { seconds, hour } => {
                let cost = beyond(&mut free_minutes, seconds.div_ceil(60)) * plan.minute_rate;
                home += if (7..19).contains(&hour) { cost } else { cost.div_ceil(2) };
            }
            Usage::Text { characters } if away => roaming += characters.div_ceil(160) * 25,
            Usage::Text { characters } => home += characters.div_ceil(160) * plan.text_rate,
            Usage::Data { megabytes } if away => roaming += megabytes * 3,
            Usage::Data { megabytes } => home += beyond(&mut free_megabytes, megabytes).div_ceil(100) * 150,
        }
    }
    let discount = plan.fee * (years * 2).min(15) / 100;
    let taxed = plan.fee - discount + home.min(plan.cap);
    Bill { due: taxed + (taxed * 21 + 50) / 100 + roaming, capped: home > plan.cap }
}

pub fn run(n: usize) -> Value {
    let mut random = Random::new(26_457);
    let mut capped = 0;
    let mut revenue = [0; PLANS.len()];
    for _ in 0..n {
        let (plan, years) = (random.below(PLANS.len()), random.below(12));
        let items: Vec<Item> = (0..24).map(|_| draw_item(&mut random)).collect();
        let result = bill(&PLANS[plan], &items, years);
        capped += usize::from(result.capped);
        revenue[plan] += result.due;
    }
    let [basic, plus, world] = revenue;
    json!({ "capped": capped, "revenue": { "basic": basic, "plus": plus, "world": world } })
}
