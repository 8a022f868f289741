//! Reading and printing JSON, beside `serde_json::Value`. Run `json FILE`.

use a0_runtime::Value;
use embedded::compare;
use std::hint::black_box;
use std::{env, error::Error, fs};

fn main() -> Result<(), Box<dyn Error>> {
    let text = fs::read_to_string(env::args().nth(1).ok_or("usage: json FILE")?)?;
    let (ours, theirs): (Value, serde_json::Value) = (text.parse()?, text.parse()?);
    compare(
        &format!("Reading {} MB of JSON, beside `serde_json::Value`", text.len() / 1_000_000),
        1,
        || drop(black_box(text.parse::<Value>())),
        || drop(black_box(text.parse::<serde_json::Value>())),
    );
    compare(
        "Printing it, beside the same",
        1,
        || drop(black_box(ours.to_string())),
        || drop(black_box(serde_json::to_string(&theirs))),
    );
    Ok(())
}
