//! The A0 benchmarks in hand-written Rust. Run `native NAME` in a data directory.

mod events;
mod numeric;
mod orders;
mod output;
mod records;
mod tables;
mod text;

use output::print;
use serde::Deserialize;
use std::{env, error::Error, fs};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

#[derive(Deserialize)]
struct Size {
    accumulate: u32,
    bodies: u32,
    fib: u32,
    knapsack: u32,
    orbit: u32,
    pipeline: u32,
    results: u32,
    search: usize,
    sort: u32,
    trees: u32,
}

fn size() -> Result<Size> {
    Ok(serde_json::from_slice(&fs::read("size.json")?)?)
}

fn main() -> Result<()> {
    let read = fs::read_to_string;
    match env::args().nth(1).ok_or("usage: native NAME")?.as_str() {
        "accumulate" => print(records::accumulate(size()?.accumulate)),
        "csv" => print(text::csv(&read("table.csv")?)?),
        "fib" => print(numeric::fib(size()?.fib)),
        "orbit" => print(numeric::orbit(size()?.orbit)),
        "pipeline" => print(records::pipeline(size()?.pipeline)),
        "reshape" => print(events::reshape(&read("events.json")?)?),
        "rules" => print(events::rules(&read("events.json")?)?),
        "sort" => print(records::sort(size()?.sort)),
        "trees" => print(records::trees(size()?.trees)),
        "wordcount" => print(text::wordcount(&read("words.txt")?)),
        "bodies" => print(tables::bodies(size()?.bodies)),
        "groups" => print(events::groups(&read("events.json")?)?),
        "knapsack" => print(tables::knapsack(size()?.knapsack)),
        "results" => print(orders::results(size()?.results)),
        "runs" => print(text::runs(&read("words.txt")?)),
        "search" => print(tables::search(size()?.search)),
        name => Err(format!("no benchmark named {name}").into()),
    }
}
