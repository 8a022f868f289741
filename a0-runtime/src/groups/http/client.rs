//! Sends one request, with each setting of the client chosen on purpose.

use super::url::Url;
use crate::__private::support::{Error, Result};
use std::sync::{Arc, LazyLock};
use std::time::{Duration, Instant};
use ureq::http::{HeaderMap, Request, Response};
use ureq::tls::{Certificate, RootCerts, TlsConfig};
use ureq::{Agent, Body, Proxy, ProxyProtocol};

/// The system's certificate store, or what `SSL_CERT_FILE` and `SSL_CERT_DIR` name.
static ROOTS: LazyLock<RootCerts> = LazyLock::new(|| {
    let found = rustls_native_certs::load_native_certs().certs;
    found.iter().map(|certificate| Certificate::from_der(certificate).to_owned()).into()
});

pub fn request(url: &Url, headers: HeaderMap, end: Option<Instant>) -> Result<Response<Body>> {
    if super::blocking::check(end).is_err() {
        return Err(super::timed_out(&url.origin()));
    }
    // The caller keeps time. This only ends the work that it has stopped waiting for.
    let timeout = end.map(|end| end.saturating_duration_since(Instant::now()) + Duration::from_millis(100));
    let proxy = proxy(url)?;
    let route =
        proxy.as_ref().map(|proxy| format!(" through the proxy {}", proxy.host())).unwrap_or_default();
    let secure = url.scheme() == "https"
        || proxy.as_ref().is_some_and(|proxy| proxy.protocol() == ProxyProtocol::Https);
    #[allow(
        deprecated,
        reason = "it lacks post-quantum key exchange, but the provider with it is slow to build"
    )]
    let provider = Arc::new(rustls::crypto::ring::default_provider());
    let tls = TlsConfig::builder().unversioned_rustls_crypto_provider(provider).root_certs(if secure {
        ROOTS.clone()
    } else {
        RootCerts::new_with_certs(&[])
    });
    let config = Agent::config_builder()
        .http_status_as_error(false)
        .max_redirects(0)
        .max_response_header_size(64 << 10)
        // Runs share nothing, and no request meets a connection that the server has since closed.
        .max_idle_connections(0)
        .timeout_global(timeout)
        .user_agent(concat!("a0/", env!("CARGO_PKG_VERSION")))
        .accept("*/*")
        .accept_encoding("gzip")
        .proxy(proxy)
        .tls_config(tls.build());

    let mut request = Request::new(());
    (*request.uri_mut(), *request.headers_mut()) = (url.0.clone(), headers);
    config.build().new_agent().run(request).map_err(|error| {
        let mut message = format!("no answer from {}{route}: {error}", url.origin());
        if message.contains("UnknownIssuer") {
            message +=
                ". The system does not trust its certificate; `SSL_CERT_FILE` can name the authority's";
        }
        Error::tool(message)
    })
}

/// The client would use the first proxy variable for every scheme, and skip a malformed one.
fn proxy(url: &Url) -> Result<Option<Proxy>> {
    let own =
        if url.scheme() == "https" { ["https_proxy", "HTTPS_PROXY"] } else { ["http_proxy", "HTTP_PROXY"] };
    let set = |name| Some((name, std::env::var(name).ok().filter(|value| !value.is_empty())?));
    let Some((name, address)) = own.into_iter().chain(["all_proxy", "ALL_PROXY"]).find_map(set) else {
        return Ok(None);
    };
    if Proxy::try_from_env().is_some_and(|proxy| proxy.is_no_proxy(&url.0)) {
        return Ok(None);
    }
    match Proxy::new(&address) {
        Ok(proxy) if matches!(proxy.protocol(), ProxyProtocol::Http | ProxyProtocol::Https) => {
            Ok(Some(proxy))
        }
        _ => Err(Error::tool(format!("`{name}` must be the URL of an HTTP or HTTPS proxy"))),
    }
}
