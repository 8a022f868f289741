//! `http.get` and `http.request`.

mod certificates;
mod client;
mod codings;
mod connection;
mod proxy;
mod request;
mod response;
mod socket;
mod url;

use crate::__private::support::{Call, Capability, Error, Grants, Result, Shape, Site, Tool, Value, Wait};
use crate::__private::support::{blocking, outside_scope, scope_refuses};
use client::Client;
use data_url::{DataUrl, DataUrlError};
use request::Request;
use std::io::ErrorKind;
use std::time::Instant;
use ureq::http::header;
use url::Url;

/// `http.get`.
pub static HTTP_GET: Tool = Tool {
    required: &[("url", Shape::Text)],
    optional: &[("headers", Shape::RecordOfText), ("timeoutMs", Shape::Milliseconds)],
    check_scope: Some(|call| check_scope(call, Capability::HttpGet)),
    perform: Some(|call| fetch(call, Capability::HttpGet)),
    wait: Wait::System,
    ..Tool::host("http.get", false)
};

/// `http.request`.
pub static HTTP_REQUEST: Tool = Tool {
    required: &[("method", Shape::Text), ("url", Shape::Text)],
    optional: &[
        ("query", Shape::Parameters),
        ("headers", Shape::RecordOfText),
        ("body", Shape::Text),
        ("json", Shape::Any),
        ("form", Shape::Parameters),
        ("timeoutMs", Shape::Milliseconds),
    ],
    conflict: Some(request::conflict),
    check_scope: Some(|call| check_scope(call, Capability::HttpRequest)),
    perform: Some(|call| fetch(call, Capability::HttpRequest)),
    wait: Wait::System,
    ..Tool::host("http.request", true)
};

const REDIRECTS: usize = 20;

fn check_scope(call: &Call<'_>, capability: Capability) -> Result<()> {
    if call.grants.has_whole(capability) || data_url(call)?.is_some() {
        return Ok(());
    }
    let url = Url::parse(call.text("url"))?;
    check_address(call.grants, capability, &url)?;
    if call.pairs("headers").any(|(name, _)| name.eq_ignore_ascii_case("host")) {
        return Err(scope_refuses(
            capability,
            url.host(),
            "does not allow a `Host` header, which can name another site",
        ));
    }
    Ok(())
}

fn check_address(grants: &Grants, capability: Capability, url: &Url) -> Result<()> {
    if grants.reaches_address(capability, url.host(), url.port()) {
        return Ok(());
    }
    let (host, port) = (url.host(), url.port());
    let needed = format!("{}:{port}", host.to_ascii_lowercase());
    let granted: Vec<_> = grants.ports_of(capability, host).map(|port| port.to_string()).collect();
    if granted.is_empty() {
        return Err(outside_scope(capability, host, &needed));
    }
    let fault = format!("does not reach `{host}` on port {port}, but only on port {}", granted.join(" or "));
    Err(scope_refuses(capability, host, &fault)
        .with_hint(format!("to allow it, grant `{capability}:{needed}`")))
}

fn data_url<'a>(call: &'a Call<'_>) -> Result<Option<DataUrl<'a>>> {
    match DataUrl::process(call.text("url")) {
        Ok(data) => Ok(Some(data)),
        Err(DataUrlError::NoComma) => Err(Error::tool("a `data:` URL needs a comma before its data")),
        Err(DataUrlError::NotADataUrl) => Ok(None),
    }
}

fn fetch(call: &Call<'_>, capability: Capability) -> Result<Value> {
    let headers = request::headers(call)?;
    if let Some(data) = data_url(call)? {
        return response::from_data(&data, call.site);
    }
    let mut request = Request::get(Url::parse(call.text("url"))?, headers);
    if capability == Capability::HttpRequest {
        request.extend(call.arguments)?;
    }
    let (origin, end, site) = (request.url.origin(), call.end(), call.site);
    let (client, grants) = (Client::of_run(call.kept), call.grants.clone());
    let work = move || follow(&client, request, end, site, &|url| check_address(&grants, capability, url));
    blocking::until(end, Box::new(work)).map_err(|error| match error.kind() {
        ErrorKind::TimedOut => timed_out(&origin),
        _ => Error::tool(error.to_string()),
    })?
}

fn timed_out(origin: &str) -> Error {
    Error::tool(format!("the exchange with {origin} timed out; `timeoutMs` sets how long it may take"))
}

/// We follow redirects ourselves, to hold each to the scope. Also, the client's rule for credentials
/// ignores the port, and drops cookies even within one origin.
fn follow(
    client: &Client,
    mut request: Request,
    end: Option<Instant>,
    site: Site,
    check: &dyn Fn(&Url) -> Result<()>,
) -> Result<Value> {
    for _ in 0..=REDIRECTS {
        let response = client.send(&request, end)?;
        let status = response.status().as_u16();
        let redirects = matches!(status, 301..=303 | 307 | 308);
        let Some(location) = response.headers().get(header::LOCATION).filter(|_| redirects) else {
            return response::from_network(response, &request.url.origin(), end, site);
        };
        let next = request.url.join(location.as_bytes())?;
        check(&next)?;
        client::skip_body(response);
        request.redirect(status, next);
    }
    Err(Error::tool(format!("gave up after {REDIRECTS} redirects, the last to {}", request.url.origin())))
}
