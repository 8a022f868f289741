//! Readers of one type, since each type behind a `dyn Read` brings its own copy of all the provided methods.

use crate::__private::support::records::Bytes;
use std::io::{self, BufReader, Read};

type Reading = dyn FnMut(&mut [u8]) -> io::Result<usize> + Send;

struct Erased(Box<Reading>);

impl Read for Erased {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0(buffer)
    }
}

pub fn erased(mut reader: impl Read + Send + 'static) -> Box<dyn Read + Send> {
    from_fn(move |buffer| reader.read(buffer))
}

pub fn from_fn(read: impl FnMut(&mut [u8]) -> io::Result<usize> + Send + 'static) -> Box<dyn Read + Send> {
    Box::new(Erased(Box::new(read)))
}

pub fn buffered(reader: Box<dyn Read + Send>) -> Bytes {
    Box::new(BufReader::with_capacity(32 << 10, reader))
}
