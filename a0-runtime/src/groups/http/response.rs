//! Makes `{ status, headers, body }`.

use super::codings;
use crate::__private::encodings::{self, Encoding, UTF_8};
use crate::__private::support::{
    Buffer, Error, Result, Site, Value, blocking, memory, text_within_limit, warn,
};
use data_url::DataUrl;
use data_url::mime::Mime;
use std::collections::BTreeMap;
use std::io::{self, ErrorKind};
use std::time::Instant;
use ureq::Body;
use ureq::http::Response;

pub fn from_data(url: &DataUrl<'_>, site: Site) -> Result<Value> {
    let (bytes, _) = url.decode_to_vec().map_err(|_| Error::tool("the `data:` URL is not valid base64"))?;
    let headers = BTreeMap::from([("content-type", url.mime_type().to_string())]);
    record(200, headers, bytes.into_iter().collect(), site)
}

pub fn from_network(
    response: Response<Body>,
    origin: &str,
    end: Option<Instant>,
    site: Site,
) -> Result<Value> {
    let (head, body) = response.into_parts();
    let mut headers = BTreeMap::<&str, String>::new();
    for (name, value) in &head.headers {
        let value = header_text(value.as_bytes());
        headers.entry(name.as_str()).and_modify(|all| all.extend([", ", &value])).or_insert(value);
    }
    let failure = |error: io::Error| match error.kind() {
        ErrorKind::TimedOut => super::timed_out(origin),
        ErrorKind::UnexpectedEof | ErrorKind::BrokenPipe => {
            Error::tool(format!("the body from {origin} was cut off"))
        }
        _ => Error::tool(format!("cannot read the body from {origin}: {error}")),
    };
    let expected = body.content_length().map_or(0, |length| usize::try_from(length).unwrap_or(usize::MAX));
    let [content, transfer] =
        ["content-encoding", "transfer-encoding"].map(|name| headers.get(name).map_or("", String::as_str));
    let codings = codings::applied(content, transfer, head.version);
    let mut source = codings::decoded(body.into_reader(), &codings).map_err(failure)?;
    record(head.status.as_u16(), headers, blocking::read_all(&mut source, expected, end, &failure)?, site)
}

/// A header's bytes as UTF-8, or else as Latin-1, so that none is lost.
fn header_text(bytes: &[u8]) -> String {
    str::from_utf8(bytes).map_or_else(|_| bytes.iter().copied().map(char::from).collect(), String::from)
}

/// As the Fetch standard finds it: of several types the last counts, and may take the charset of its like.
fn charset(content_type: &str) -> Option<String> {
    let mut is_quoted = false;
    let pieces = content_type.split(|letter| {
        is_quoted ^= letter == '"';
        letter == ',' && !is_quoted
    });
    let (mut kind, mut charset) = (None, None);
    for media in pieces.filter_map(|piece| piece.parse::<Mime>().ok()).filter(|media| media.subtype != "*") {
        let own = media.get_parameter("charset").map(String::from);
        let own_kind = Some((media.type_, media.subtype));
        charset = own.or(charset.filter(|_| kind == own_kind));
        kind = own_kind;
    }
    charset
}

fn record(status: u16, headers: BTreeMap<&str, String>, bytes: Buffer<u8>, site: Site) -> Result<Value> {
    let label = headers.get("content-type").and_then(|text| charset(text));
    // `data:,` claims US-ASCII by default, as old servers do. What is not ASCII there is UTF-8.
    let label = label.filter(|label| !label.eq_ignore_ascii_case("us-ascii"));
    let named = label.and_then(|label| Encoding::for_label_no_replacement(label.as_bytes())).unwrap_or(UTF_8);
    let decode = |bytes: Buffer<u8>| {
        memory::reserve(2 * bytes.len())?;
        let (text, is_malformed) = encodings::decode(named, &bytes);
        if is_malformed {
            let message = format_args!(
                "the body was no text in {}, so some of its bytes became U+FFFD, and a copy of it would be spoilt",
                named.name()
            );
            warn("W_NOT_TEXT", site, &message);
        }
        text_within_limit(&text)
    };
    let plain = named == UTF_8 && Encoding::for_bom(&bytes).is_none();
    let body = if plain { bytes.into_text().or_else(decode) } else { decode(bytes) }?;
    Ok(Value::from_iter([("status", status.into()), ("headers", headers.into()), ("body", body)]))
}
