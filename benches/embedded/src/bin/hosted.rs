//! Runs a benchmark program through a host. Run `hosted macro|build NAME` in a data directory.

use a0_runtime::{Capability, Host};
use embedded as _;
use std::io::{self, BufWriter, Write};
use std::{env, error::Error};

mod built {
    include!(concat!(env!("OUT_DIR"), "/a0.rs"));
}

macro_rules! programs {
    ($($name:ident = $path:literal,)*) => {
        $(a0_macros::include_a0!(mod $name = $path);)*

        fn run(way: &str, name: &str, host: &Host<'_>) -> Result<a0_runtime::Value, Box<dyn Error>> {
            match (way, name) {
                $(
                    ("macro", stringify!($name)) => Ok($name::run(host)?),
                    ("build", stringify!($name)) => Ok(built::$name::run(host)?),
                )*
                _ => Err("usage: hosted macro|build NAME".into()),
            }
        }
    };
}

programs! {
    accumulate = "../sets/programs/accumulate.a0",
    csv = "../sets/programs/csv.a0",
    fib = "../sets/programs/fib.a0",
    orbit = "../sets/programs/orbit.a0",
    pipeline = "../sets/programs/pipeline.a0",
    reshape = "../sets/programs/reshape.a0",
    rules = "../sets/programs/rules.a0",
    sort = "../sets/programs/sort.a0",
    trees = "../sets/programs/trees.a0",
    wordcount = "../sets/programs/wordcount.a0",
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments = env::args().skip(1);
    let (way, name) = (arguments.next().unwrap_or_default(), arguments.next().unwrap_or_default());
    let result = run(&way, &name, &Host::new().allow(Capability::FsRead))?;
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    writeln!(out, "{result:#}")?;
    // A built binary does not free its result either.
    std::mem::forget(result);
    Ok(out.flush()?)
}
