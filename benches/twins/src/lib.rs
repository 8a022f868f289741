//! What the twins of the tuning and held-out sets share.

mod random;

pub use random::Random;
use serde_json::Value;
use std::{env, error::Error};

/// A benchmark's name, and its result for a size.
pub type Program = (&'static str, fn(usize) -> Value);

/// Prints the result of the program that the arguments `NAME N` choose.
pub fn run(programs: &[Program]) -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let [name, size] = arguments.as_slice() else {
        return Err("expected the arguments NAME N".into());
    };
    let (_, program) = programs
        .iter()
        .find(|(known, _)| known == name)
        .ok_or_else(|| format!("no benchmark named {name}"))?;
    println!("{}", program(size.parse()?));
    Ok(())
}
