//! The applications in Rust. Run `applications NAME` in the folder of its `input.json`.

mod articles;
mod billing;
mod election;
mod entitlements;
mod gateway;
mod ladder;
mod reconciliation;
mod sessions;
mod signups;
mod traces;

use std::{env, error::Error};
use twins::transform;

fn main() -> Result<(), Box<dyn Error>> {
    match env::args().nth(1).ok_or("expected the argument NAME")?.as_str() {
        "articles" => transform(articles::run),
        "billing" => transform(billing::run),
        "election" => transform(election::run),
        "entitlements" => transform(entitlements::run),
        "gateway" => transform(gateway::run),
        "ladder" => transform(ladder::run),
        "reconciliation" => transform(reconciliation::run),
        "sessions" => transform(sessions::run),
        "signups" => transform(signups::run),
        "traces" => transform(traces::run),
        name => Err(format!("no benchmark named {name}").into()),
    }
}
