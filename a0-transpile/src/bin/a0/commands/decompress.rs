//! `a0 decompress`: what a binary of `a0 run` starts for a compressed input, since it has no decoders.

use crate::arguments::Compression;
use crate::failure::{Failure, Result, to_stderr};
use a0_runtime::__private::main::explain_compression;
use a0_runtime::__private::{gzip, zstd};
use std::io::{self, BufReader, Read, Write};

pub fn decompress(compression: Compression) -> Result {
    let (name, decode) = match compression {
        Compression::Gzip => ("gzip", gzip::FORMAT),
        Compression::Zstd => ("zstd", zstd::FORMAT),
    };
    let mut input = decode(Box::new(BufReader::with_capacity(64 << 10, io::stdin())));
    let (mut block, mut output) = (vec![0; 64 << 10], io::stdout().lock());
    loop {
        match input.read(&mut block) {
            Ok(0) => return Ok(()),
            Ok(count) => {
                output.write_all(&block[..count]).and_then(|()| output.flush()).or(Err(Failure::Exit(4)))?;
            }
            Err(error) => {
                to_stderr(&explain_compression(name, &error));
                return Err(Failure::Exit(4));
            }
        }
    }
}
