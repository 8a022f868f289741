//! The held-out set in Rust. Run `held-out NAME` in the folder of its `input.json`.

mod bookings;
mod contacts;
mod drift;
mod flags;
mod freezers;
mod helpdesk;
mod ledger;
mod mailing;
mod packages;
mod stock;

use std::{env, error::Error};
use twins::transform;

fn main() -> Result<(), Box<dyn Error>> {
    match env::args().nth(1).ok_or("expected the argument NAME")?.as_str() {
        "bookings" => transform(bookings::run),
        "contacts" => transform(contacts::run),
        "drift" => transform(drift::run),
        "flags" => transform(flags::run),
        "freezers" => transform(freezers::run),
        "helpdesk" => transform(helpdesk::run),
        "ledger" => transform(ledger::run),
        "mailing" => transform(mailing::run),
        "packages" => transform(packages::run),
        "stock" => transform(stock::run),
        name => Err(format!("no benchmark named {name}").into()),
    }
}
