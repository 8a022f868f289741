//! Undoes `Content-Encoding`. Doing it here, and not in the client, keeps the headers as they were sent and
//! lets the limits count the inflated size.

use flate2::bufread::{DeflateDecoder, MultiGzDecoder, ZlibDecoder};
use std::io::{self, BufRead, BufReader, Cursor, Read};

/// Each takes a window of memory, and no honest server needs more.
const MOST: usize = 5;

pub fn decoded(body: impl Read + 'static, codings: &str) -> io::Result<Box<dyn BufRead>> {
    let mut body: Box<dyn BufRead> = Box::new(BufReader::new(body));
    let codings = codings.to_ascii_lowercase();
    let applied =
        codings.rsplit(',').map(str::trim).filter(|coding| !["", "identity", "none"].contains(coding));
    for (count, coding) in applied.enumerate() {
        body = match coding {
            _ if body.fill_buf()?.is_empty() => break,
            _ if count == MOST => return Err(io::Error::other(format!("it has more than {MOST} codings"))),
            "gzip" | "x-gzip" => Box::new(BufReader::new(MultiGzDecoder::new(body))),
            "deflate" => inflated(body)?,
            _ => return Err(io::Error::other(format!("it has the coding `{coding}`; ask for `gzip`"))),
        };
    }
    Ok(body)
}

/// `deflate` means the zlib format, but some servers leave its wrapper out.
fn inflated(mut body: Box<dyn BufRead>) -> io::Result<Box<dyn BufRead>> {
    let mut start = [0; 2];
    body.read_exact(&mut start)?;
    let is_wrapped = start[0] & 0x8f == 8 && u16::from_be_bytes(start).is_multiple_of(31);
    let whole = Cursor::new(start).chain(body);
    Ok(if is_wrapped {
        Box::new(BufReader::new(ZlibDecoder::new(whole)))
    } else {
        Box::new(BufReader::new(DeflateDecoder::new(whole)))
    })
}
