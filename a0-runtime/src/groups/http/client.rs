//! Sends requests over the connections of one run, with each setting of the client chosen on purpose.

use super::connection::Dialer;
use super::request::Request;
use super::{certificates, proxy};
use crate::__private::support::{Error, Kept, Result, blocking};
use std::io::{self, ErrorKind, Read as _};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::time::{Duration, Instant};
use ureq::http::{self, Method, Response, Version, header};
use ureq::tls::{RootCerts, TlsConfig};
use ureq::unversioned::resolver::DefaultResolver;
use ureq::{Agent, AsSendBody, Body, Proxy, ProxyProtocol};

/// How many idle connections a run keeps.
const KEPT: usize = 10;

/// Runs share nothing, so each has its own.
#[derive(Default)]
pub struct Client {
    /// Without and with TLS, since only the second has to load the certificates.
    agents: [OnceLock<Agent>; 2],
    /// The latest origins that left their connection open.
    open: Mutex<Vec<String>>,
}

impl Client {
    pub fn of_run(kept: &Kept) -> Arc<Self> {
        kept.get_or_init(|| Box::new(Arc::<Self>::default())).downcast_ref().cloned().unwrap_or_default()
    }

    pub fn send(&self, request: &Request, end: Option<Instant>) -> Result<Response<Body>> {
        let (origin, proxy) = (request.url.origin(), proxy::for_url(&request.url)?);
        let was_open = self.note(&origin, false);
        let mut outcome = self.attempt(request, proxy.as_ref(), end);
        // A server may close an idle connection just as a request sets out.
        if request.repeatable && was_open && outcome.as_ref().is_err_and(is_closed) {
            outcome = self.attempt(request, proxy.as_ref(), end);
        }
        let response = outcome.map_err(|error| explain(&error, &origin, proxy.as_ref()))?;
        self.note(&origin, stays_open(&response));
        Ok(response)
    }

    /// Notes whether a connection to `origin` is open, and says whether one was.
    fn note(&self, origin: &str, is_open: bool) -> bool {
        let mut open = self.open.lock().unwrap_or_else(PoisonError::into_inner);
        let was_open = open.extract_if(.., |known| known == origin).count() > 0;
        open.splice(..0, is_open.then(|| origin.to_owned()));
        open.truncate(KEPT);
        was_open
    }

    fn attempt(&self, request: &Request, proxy: Option<&Proxy>, end: Option<Instant>) -> Outcome {
        blocking::check(end)?;
        let secure = request.url.scheme() == "https"
            || proxy.is_some_and(|proxy| proxy.protocol() == ProxyProtocol::Https);
        let agent = self.agents[usize::from(secure)].get_or_init(|| agent(secure));
        // The caller keeps time. This only ends the work that it has stopped waiting for.
        let timeout =
            end.map(|end| end.saturating_duration_since(Instant::now()) + Duration::from_millis(100));
        let expects_body = [Method::POST, Method::PUT, Method::PATCH].contains(&request.method);
        match request.body.as_str().or(expects_body.then_some("")) {
            Some(body) => run(agent, request, body, proxy, timeout),
            None => run(agent, request, (), proxy, timeout),
        }
    }
}

type Outcome = std::result::Result<Response<Body>, ureq::Error>;

fn run(
    agent: &Agent,
    request: &Request,
    body: impl AsSendBody,
    proxy: Option<&Proxy>,
    timeout: Option<Duration>,
) -> Outcome {
    let mut message = http::Request::new(body);
    *message.method_mut() = request.method.clone();
    (*message.uri_mut(), *message.headers_mut()) = (request.url.uri.clone(), request.headers.clone());
    if let Some(credentials) = &request.url.credentials {
        message.headers_mut().entry(header::AUTHORIZATION).or_insert(credentials.clone());
    }
    agent.run(agent.configure_request(message).timeout_global(timeout).proxy(proxy.cloned()).build())
}

fn agent(secure: bool) -> Agent {
    #[allow(
        deprecated,
        reason = "it lacks post-quantum key exchange, but the provider with it is slow to build"
    )]
    let provider = Arc::new(rustls::crypto::ring::default_provider());
    let roots = if secure { certificates::ROOTS.clone() } else { RootCerts::new_with_certs(&[]) };
    let tls = TlsConfig::builder().unversioned_rustls_crypto_provider(provider).root_certs(roots);
    let config = Agent::config_builder()
        .http_status_as_error(false)
        .max_redirects(0)
        .max_response_header_size(64 << 10)
        .max_idle_connections(KEPT)
        .allow_non_standard_methods(true)
        .user_agent(concat!("a0/", env!("CARGO_PKG_VERSION")))
        .accept("*/*")
        .accept_encoding("gzip")
        .proxy(None)
        .tls_config(tls.build());
    Agent::with_parts(config.build(), Dialer::default(), DefaultResolver::default())
}

fn is_closed(error: &ureq::Error) -> bool {
    use ErrorKind::{BrokenPipe, ConnectionAborted, ConnectionReset, UnexpectedEof};
    matches!(error, ureq::Error::Io(error) if matches!(error.kind(), BrokenPipe | ConnectionAborted | ConnectionReset | UnexpectedEof))
}

fn stays_open(response: &Response<Body>) -> bool {
    let headers = response.headers();
    let has_end = matches!(response.status().as_u16(), 204 | 304)
        || [header::CONTENT_LENGTH, header::TRANSFER_ENCODING].iter().any(|name| headers.contains_key(name));
    let says = |word: &[u8]| {
        headers.get_all(header::CONNECTION).iter().any(|value| value.as_bytes().eq_ignore_ascii_case(word))
    };
    has_end && !says(b"close") && (response.version() == Version::HTTP_11 || says(b"keep-alive"))
}

/// Reads past the short body of a redirect, so that its connection can be used again.
pub fn skip_body(response: Response<Body>) {
    const SHORT: u64 = 64 << 10;
    if stays_open(&response) && response.body().content_length().is_none_or(|length| length < SHORT) {
        _ = io::copy(&mut response.into_body().into_reader().take(SHORT), &mut io::sink());
    }
}

fn explain(error: &ureq::Error, origin: &str, proxy: Option<&Proxy>) -> Error {
    let route = proxy.map(|proxy| format!(" through the proxy {}", proxy.host())).unwrap_or_default();
    let said = error.to_string();
    match error {
        ureq::Error::Timeout(_) => super::timed_out(origin),
        ureq::Error::Io(error) if error.kind() == ErrorKind::TimedOut => super::timed_out(origin),
        _ if said.contains("too many headers") || matches!(error, ureq::Error::LargeResponseHeader(..)) => {
            Error::tool(format!(
                "the answer from {origin} passes the limit of 128 headers, or of 64 KiB for them all"
            ))
        }
        _ => {
            let cause = certificates::cause(&said).map(|cause| format!(". {cause}")).unwrap_or_default();
            Error::tool(format!("no answer from {origin}{route}: {said}{cause}"))
        }
    }
}
