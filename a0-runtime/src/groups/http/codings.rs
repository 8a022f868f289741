//! Undoes `Content-Encoding` and `Transfer-Encoding`. Doing it here, and not in the client, keeps the headers
//! as they were sent and lets the limits count the inflated size.

use crate::__private::gzip::{self, Trailing};
use crate::__private::support::records::Bytes;
use flate2::bufread::{DeflateDecoder, ZlibDecoder};
use std::io::{self, BufRead, BufReader, Cursor, Read};
use ureq::http::Version;

/// Each takes a window of memory, and no honest server needs more.
const MOST: usize = 5;

/// The codings in the two headers that are still to be undone, in the order in which they were applied.
pub fn applied(content: &str, transfer: &str, version: Version) -> Vec<String> {
    let names = content.split(',').chain(transfer.split(',')).map(|name| name.trim().to_ascii_lowercase());
    let mut names: Vec<_> = names.filter(|name| !["", "identity", "none"].contains(&name.as_str())).collect();
    // The client joins the chunks, which HTTP/1.0 does not have.
    while version != Version::HTTP_10
        && !transfer.is_empty()
        && names.pop_if(|name| name == "chunked").is_some()
    {}
    names
}

pub fn decoded(body: impl Read + Send + 'static, codings: &[String]) -> io::Result<Bytes> {
    let mut body: Bytes = Box::new(BufReader::new(body));
    for (count, coding) in codings.iter().rev().enumerate() {
        body = match coding.as_str() {
            _ if body.fill_buf()?.is_empty() => break,
            _ if count == MOST => return Err(io::Error::other(format!("it has more than {MOST} codings"))),
            "gzip" | "x-gzip" => gzip::decode(body, Trailing::Anything),
            "deflate" => inflated(body)?,
            "chunked" => {
                return Err(io::Error::other("`chunked` must be the last coding, and needs HTTP/1.1"));
            }
            _ => return Err(io::Error::other(format!("it has the coding `{coding}`; ask for `gzip`"))),
        };
    }
    Ok(body)
}

/// `deflate` means the zlib format, but some servers leave its wrapper out.
fn inflated(mut body: Bytes) -> io::Result<Bytes> {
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
