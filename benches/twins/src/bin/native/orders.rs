//! Validation with `Result`: `results`.

use crate::numeric::rem;
use serde::Serialize;

fn priced(qty: f64, price: f64) -> Result<f64, &'static str> {
    if qty == 0.0 {
        Err("empty")
    } else if price > 950.0 {
        Err("dear")
    } else {
        Ok(qty * price)
    }
}

fn discounted(qty: f64, price: f64) -> Result<f64, &'static str> {
    let total = priced(qty, price)?;
    if total < 20.0 { Err("small") } else { Ok(total - rem(total, 10)) }
}

#[derive(Default, Serialize)]
pub struct Sums {
    paid: f64,
    dear: f64,
    other: f64,
}

pub fn results(count: u32) -> Sums {
    let mut sums = Sums::default();
    for i in (0..count).map(f64::from) {
        match discounted(rem(i, 11), rem(i * 7919.0, 1000)) {
            Ok(total) => sums.paid += total,
            Err("dear") => sums.dear += 1.0,
            Err(_) => sums.other += 1.0,
        }
    }
    sums
}
