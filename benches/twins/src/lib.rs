//! What the twins of several sets share.

mod random;

pub use random::Random;
use serde::{Serialize, de::DeserializeOwned};
use serde_json::Value;
use std::{
    env,
    error::Error,
    fs,
    io::{self, BufWriter, Write},
};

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

/// Prints a program's result for the `input.json` of the working directory.
pub fn transform<I: DeserializeOwned, O: Serialize>(program: fn(I) -> O) -> Result<(), Box<dyn Error>> {
    let input = serde_json::from_str(&fs::read_to_string("input.json")?)?;
    let mut out = BufWriter::new(io::stdout().lock());
    serde_json::to_writer(&mut out, &program(input))?;
    writeln!(out)?;
    Ok(out.flush()?)
}
