//! Makes `{ status, headers, body }`.

use crate::__private::encodings::{self, Encoding, UTF_8};
use crate::__private::support::{Buffer, Error, Result, Value, blocking, text_within_limit};
use data_url::DataUrl;
use data_url::mime::Mime;
use flate2::bufread::{MultiGzDecoder, ZlibDecoder};
use std::collections::BTreeMap;
use std::io::{self, BufRead, BufReader, ErrorKind, Read};
use std::time::Instant;
use ureq::Body;
use ureq::http::Response;

pub fn from_data(url: &DataUrl<'_>) -> Result<Value> {
    let (bytes, _) = url.decode_to_vec().map_err(|_| Error::tool("the `data:` URL is not valid base64"))?;
    let headers = BTreeMap::from([("content-type", url.mime_type().to_string())]);
    record(200, headers, bytes.into_iter().collect())
}

pub fn from_network(response: Response<Body>, origin: &str, end: Option<Instant>) -> Result<Value> {
    let (head, body) = response.into_parts();
    let mut headers = BTreeMap::<&str, String>::new();
    for (name, value) in &head.headers {
        let value = String::from_utf8_lossy(value.as_bytes());
        headers
            .entry(name.as_str())
            .and_modify(|all| all.extend([", ", &value]))
            .or_insert_with(|| value.into());
    }
    let failure = |error: io::Error| match error.kind() {
        ErrorKind::TimedOut => super::timed_out(origin),
        ErrorKind::UnexpectedEof => Error::tool(format!("the body from {origin} was cut off")),
        _ => Error::tool(format!("cannot read the body from {origin}: {error}")),
    };
    let expected = body.content_length().map_or(0, |length| usize::try_from(length).unwrap_or(usize::MAX));
    let coding =
        headers.get("content-encoding").map(|coding| coding.to_ascii_lowercase()).unwrap_or_default();
    let mut source = inflated(BufReader::new(body.into_reader()), &coding).map_err(failure)?;
    record(head.status.as_u16(), headers, blocking::read_all(&mut source, expected, end, &failure)?)
}

/// Inflating here, not in the client, keeps the headers as they were sent and counts the inflated size.
fn inflated(mut body: impl BufRead + 'static, coding: &str) -> io::Result<Box<dyn Read>> {
    Ok(match coding {
        _ if body.fill_buf()?.is_empty() => Box::new(io::empty()),
        "gzip" | "x-gzip" => Box::new(MultiGzDecoder::new(body)),
        "deflate" => Box::new(ZlibDecoder::new(body)),
        "br" | "zstd" | "compress" => {
            return Err(io::Error::other(format!("it is compressed with `{coding}`; ask for `gzip`")));
        }
        _ => Box::new(body),
    })
}

fn record(status: u16, headers: BTreeMap<&str, String>, bytes: Buffer<u8>) -> Result<Value> {
    let media_type = headers.get("content-type").and_then(|text| text.parse::<Mime>().ok());
    let label = media_type.as_ref().and_then(|media_type| media_type.get_parameter("charset"));
    // `data:,` claims US-ASCII by default, as old servers do. What is not ASCII there is UTF-8.
    let label = label.filter(|label| !label.eq_ignore_ascii_case("us-ascii"));
    let named = label.and_then(|label| Encoding::for_label_no_replacement(label.as_bytes())).unwrap_or(UTF_8);
    let decode = |bytes: Buffer<u8>| text_within_limit(&encodings::decode(named, &bytes).0);
    let plain = named == UTF_8 && Encoding::for_bom(&bytes).is_none();
    let body = if plain { bytes.into_text().or_else(decode) } else { decode(bytes) }?;
    Ok(Value::from_iter([("status", status.into()), ("headers", headers.into()), ("body", body)]))
}
