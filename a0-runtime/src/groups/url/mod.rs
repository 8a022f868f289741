//! URLs, by WHATWG's rules.

use crate::__private::support::arguments::string;
use crate::__private::support::{Code, Error, Reading, Result, Value, limits, memory};
use crate::__private::{StaticKeys, percent, record, text};
use ::url::{ParseError, Url};

/// Nothing interrupts the conversion of a host to ASCII, which takes up to a second for a megabyte.
const LONGEST_HOST: usize = 1 << 16;

static NAMES: [Value; 6] =
    [text("scheme"), text("host"), text("port"), text("path"), text("query"), text("fragment")];
static KEYS: StaticKeys<6> = StaticKeys::new(&NAMES);

/// `parse.url`.
///
/// # Errors
/// `E_FN` for anything but an absolute URL, and `E_LIMIT` for too long a host.
pub fn parse_url(text: &Value) -> Result<Value> {
    let text = string("parse.url", "in", text)?;
    let reading = Reading { function: "parse.url", what: "a URL", text };
    if text.len() > LONGEST_HOST && domain_length(text) > LONGEST_HOST {
        return Err(Error::new(Code::Limit, "the host of a URL may hold at most 64 KiB"));
    }
    // Percent-encoding can make three bytes of each.
    let _held = memory::Held::new(text.len().saturating_mul(3))?;
    let url = Url::parse(text).map_err(|error| {
        let (host, port) = authority(text);
        match error {
            ParseError::RelativeUrlWithoutBase => reading.expected(0, "a scheme such as `https://`"),
            ParseError::InvalidPort => reading.mistake_at(port, &"expected a port from 0 to 65535"),
            ParseError::Overflow => limits::Exceeded::bytes().into(),
            _ => reading.mistake_at(host, &format_args!("expected a host ({error})")),
        }
    })?;
    limits::check_bytes(url.as_str().len())?;
    let query = percent::query(url.query().unwrap_or_default())?;
    let host = url.host_str().filter(|host| !host.is_empty());
    Ok(record(
        &KEYS,
        [
            url.scheme().into(),
            host.into(),
            url.port().into(),
            url.path().into(),
            query,
            url.fragment().into(),
        ],
    ))
}

/// The length of the host with its port, if the scheme is one whose host is a domain.
#[cold]
fn domain_length(text: &str) -> usize {
    // The parser drops these wherever they stand.
    const DROPPED: [char; 3] = ['\t', '\n', '\r'];
    let Some((scheme, rest)) = text.trim_start_matches(|next| next <= ' ').split_once(':') else { return 0 };
    let scheme: String = scheme.chars().filter(|next| !DROPPED.contains(next)).take(6).collect();
    let after_slashes =
        rest.trim_start_matches(|next| next == '/' || next == '\\' || DROPPED.contains(&next));
    let authority = after_slashes.split(['/', '\\', '?', '#']).next().unwrap_or_default();
    match &*scheme.to_ascii_lowercase() {
        "http" | "https" | "ws" | "wss" | "ftp" => authority.rsplit('@').next().unwrap_or_default().len(),
        "file" => authority.len(),
        _ => 0,
    }
}

/// Where the host and the port start. The parser does not say where a mistake is.
fn authority(text: &str) -> (usize, usize) {
    let rest = text.split_once(':').map_or(text, |(_, rest)| rest.trim_start_matches(['/', '\\']));
    let (start, authority) =
        (text.len() - rest.len(), rest.split(['/', '?', '#']).next().unwrap_or_default());
    let after = |separator| start + authority.rfind(separator).map_or(0, |at| at + 1);
    (after('@'), after(':'))
}
