//! Makes a request of a call's arguments, and changes it at a redirect, both as the Fetch standard says.

use super::url::Url;
use crate::__private::support::{Call, Error, Pace, Result, TextBuilder, Value, json};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use ureq::http::Method;
use ureq::http::header::{self, HeaderMap, HeaderName, HeaderValue};

/// Each argument that can be the body, with its content type.
const BODIES: [(&str, &str); 3] = [
    ("body", "text/plain;charset=UTF-8"),
    ("json", "application/json"),
    ("form", "application/x-www-form-urlencoded"),
];

pub struct Request {
    pub method: Method,
    pub url: Url,
    pub headers: HeaderMap,
    /// A string, or null.
    pub body: Value,
    /// Whether it is sent again when a kept connection turns out to be closed.
    pub repeatable: bool,
}

/// What is wrong with the arguments of `http.request` taken together.
pub fn conflict(arguments: &Value) -> Option<String> {
    let Some(method) = method(arguments) else {
        return Some("needs a method such as \"POST\" as `method`, and not CONNECT, TRACE or TRACK".into());
    };
    let mut given = BODIES.iter().map(|(name, _)| name).filter(|name| arguments.get(name).is_some());
    match (given.next(), given.next()) {
        (Some(first), Some(second)) => Some(format!("takes one body, but got `{first}` and `{second}`")),
        (Some(name), None) if method == Method::GET || method == Method::HEAD => {
            Some(format!("cannot send `{name}` with {method}: use `query`, or another method"))
        }
        _ => None,
    }
}

fn method(arguments: &Value) -> Option<Method> {
    let given = arguments["method"].as_str()?;
    let capitals = given.to_ascii_uppercase();
    match capitals.as_str() {
        "CONNECT" | "TRACE" | "TRACK" => None,
        // Fetch leaves `patch` as it is, and hardly a server knows that.
        "DELETE" | "GET" | "HEAD" | "OPTIONS" | "PATCH" | "POST" | "PUT" => capitals.parse().ok(),
        _ => given.parse().ok(),
    }
}

pub fn headers(call: &Call<'_>) -> Result<HeaderMap> {
    let mut headers = HeaderMap::new();
    for (name, value) in call.pairs("headers") {
        // The value may be a secret, so no message repeats it.
        let fault = |fault| Error::tool(format!("the header {name:?} {fault}"));
        let name = HeaderName::try_from(name).map_err(|_| fault("does not have a valid name"))?;
        let value = HeaderValue::from_bytes(value.trim_matches([' ', '\t']).as_bytes())
            .map_err(|_| fault("has a line break or another control character in its value"))?;
        if [header::AUTHORIZATION, header::HOST].contains(&name) && !value.as_bytes().is_ascii() {
            return Err(fault("must be ASCII"));
        }
        // A wrong length would make the server read the body as another request.
        if name != header::CONTENT_LENGTH && name != header::TRANSFER_ENCODING {
            headers.try_append(name, value).map_err(|_| fault("is one too many"))?;
        }
    }
    // The client adds some of its own, and the map would panic when it is full.
    if headers.len() > 1000 {
        return Err(Error::tool("a request may have at most 1,000 headers"));
    }
    Ok(headers)
}

impl Request {
    pub fn get(url: Url, headers: HeaderMap) -> Self {
        Self { method: Method::GET, url, headers, body: Value::NULL, repeatable: true }
    }

    /// Adds what only `http.request` takes.
    pub fn extend(&mut self, arguments: &Value) -> Result<()> {
        (self.method, self.repeatable) = (method(arguments).unwrap_or_default(), false);
        self.url.add_query(encoded(&arguments["query"])?.as_str().unwrap_or_default())?;
        for (name, content_type) in BODIES {
            let Some(given) = arguments.get(name) else { continue };
            self.body = match name {
                "json" => {
                    let mut text = TextBuilder::new();
                    json::push(&mut text, given).and_then(|()| Ok(text.finish()?))?
                }
                "form" => encoded(given)?,
                _ => given.clone(),
            };
            self.headers.entry(header::CONTENT_TYPE).or_insert(HeaderValue::from_static(content_type));
        }
        Ok(())
    }

    pub fn redirect(&mut self, status: u16, next: Url) {
        let becomes_get = match status {
            301 | 302 => self.method == Method::POST,
            303 => self.method != Method::GET && self.method != Method::HEAD,
            _ => false,
        };
        if becomes_get {
            (self.method, self.body) = (Method::GET, Value::NULL);
            for name in [
                header::CONTENT_ENCODING,
                header::CONTENT_LANGUAGE,
                header::CONTENT_LOCATION,
                header::CONTENT_TYPE,
            ] {
                self.headers.remove(name);
            }
        }
        if next.origin() != self.url.origin() {
            for name in [header::AUTHORIZATION, header::COOKIE, header::PROXY_AUTHORIZATION, header::HOST] {
                self.headers.remove(name);
            }
        }
        self.url = next;
    }
}

/// A record as `application/x-www-form-urlencoded`. A list repeats its key, and null is left out.
fn encoded(parameters: &Value) -> Result<Value> {
    const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'*').remove(b'-').remove(b'.').remove(b'_');
    let (mut text, mut pace, mut separator) = (TextBuilder::new(), Pace::default(), "");
    let mut push = |lead: &str, plain: &str| {
        text.push(lead);
        pace.step()?;
        utf8_percent_encode(plain, ESCAPED).try_for_each(|piece| {
            text.push(if piece == "%20" { "+" } else { piece });
            pace.steps(1 + piece.len() / 64)
        })
    };
    for (key, field) in parameters.as_record().into_iter().flat_map(crate::__private::support::Record::iter) {
        for item in
            field.as_list().unwrap_or(std::slice::from_ref(field)).iter().filter(|item| !item.is_null())
        {
            push(std::mem::replace(&mut separator, "&"), key)?;
            match item.as_str() {
                Some(plain) => push("=", plain)?,
                None => push("=", &item.to_string())?,
            }
        }
    }
    Ok(text.finish()?)
}
