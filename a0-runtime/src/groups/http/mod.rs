//! `http.get`.

mod client;
mod response;
mod url;

use crate::__private::support::{Call, Error, Result, Shape, Tool, Value, blocking};
use std::io::ErrorKind;
use std::time::Instant;
use ureq::http::header::{self, HeaderMap, HeaderName, HeaderValue};
use url::Url;

/// `http.get`.
pub static HTTP_GET: Tool = Tool {
    required: &[("url", Shape::Text)],
    optional: &[("headers", Shape::RecordOfText), ("timeoutMs", Shape::Milliseconds)],
    perform: Some(get),
    ..Tool::host("http.get", false)
};

const REDIRECTS: usize = 20;

fn get(call: &Call<'_>) -> Result<Value> {
    let headers = headers(call)?;
    match data_url::DataUrl::process(call.text("url")) {
        Ok(data) => return response::from_data(&data),
        Err(data_url::DataUrlError::NoComma) => {
            return Err(Error::tool("a `data:` URL needs a comma before its data"));
        }
        Err(data_url::DataUrlError::NotADataUrl) => {}
    }
    let (url, end) = (Url::parse(call.text("url"))?, call.end());
    let origin = url.origin();
    blocking::until(end, Box::new(move || follow(url, headers, end))).map_err(|error| match error.kind() {
        ErrorKind::TimedOut => timed_out(&origin),
        _ => Error::tool(error.to_string()),
    })?
}

fn timed_out(origin: &str) -> Error {
    Error::tool(format!("the exchange with {origin} timed out; `timeoutMs` sets how long it may take"))
}

fn headers(call: &Call<'_>) -> Result<HeaderMap> {
    let mut headers = HeaderMap::new();
    for (name, value) in call.pairs("headers") {
        // The value may be a secret, so no message repeats it.
        let fault = |fault| Error::tool(format!("the header {name:?} {fault}"));
        let name = HeaderName::try_from(name).map_err(|_| fault("does not have a valid name"))?;
        let value = HeaderValue::try_from(value.trim_matches([' ', '\t']))
            .map_err(|_| fault("has a line break or another control character in its value"))?;
        headers.try_append(name, value).map_err(|_| fault("is one too many"))?;
    }
    Ok(headers)
}

/// We follow redirects ourselves. The client's rule for credentials ignores the port, and drops
/// cookies even within one origin.
fn follow(mut url: Url, mut headers: HeaderMap, end: Option<Instant>) -> Result<Value> {
    for _ in 0..=REDIRECTS {
        let response = client::request(&url, headers.clone(), end)?;
        let redirects = matches!(response.status().as_u16(), 301..=303 | 307 | 308);
        let Some(location) = response.headers().get(header::LOCATION).filter(|_| redirects) else {
            return response::from_network(response, &url.origin(), end);
        };
        let next = url.join(&String::from_utf8_lossy(location.as_bytes()))?;
        if next.origin() != url.origin() {
            for name in [header::AUTHORIZATION, header::COOKIE, header::PROXY_AUTHORIZATION, header::HOST] {
                headers.remove(name);
            }
        }
        url = next;
    }
    Err(Error::tool(format!("gave up after {REDIRECTS} redirects, the last to {}", url.origin())))
}
