//! Servers on the loopback interface, which live until the tests end.

use rustls::pki_types::pem::PemObject;
use rustls::pki_types::{CertificateDer, PrivateKeyDer};
use std::io::{Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::Arc;
use std::thread;

/// Hands each connection to `handle`, and gives the server's address.
pub fn listen(handle: impl Fn(TcpStream) + Send + 'static) -> String {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = listener.local_addr().unwrap().to_string();
    thread::spawn(move || listener.incoming().flatten().for_each(handle));
    address
}

/// The head of a request.
pub fn request(stream: &mut impl Read) -> String {
    let (mut head, mut byte) = (Vec::new(), [0]);
    while !head.ends_with(b"\r\n\r\n") && stream.read_exact(&mut byte).is_ok() {
        head.extend(byte);
    }
    String::from_utf8(head).unwrap()
}

/// A request with its body.
pub fn whole_request(stream: &mut impl Read) -> String {
    let mut text = request(stream);
    let length = text
        .lines()
        .find_map(|line| line.strip_prefix("content-length: "))
        .map_or(0, |length| length.parse().unwrap());
    stream.take(length).read_to_string(&mut text).unwrap();
    text
}

/// A response whose body ends with the connection, unless `head` says otherwise.
pub fn response(head: &str, body: impl AsRef<[u8]>) -> Vec<u8> {
    [format!("HTTP/1.1 {}\r\n\r\n", head.replace('\n', "\r\n")).as_bytes(), body.as_ref()].concat()
}

/// Answers each request, and gives the server's URL.
pub fn serve(answer: impl Fn(&str) -> Vec<u8> + Send + 'static) -> String {
    let address = listen(move |mut stream| {
        let answer = answer(&whole_request(&mut stream));
        _ = stream.write_all(&answer);
    });
    format!("http://{address}")
}

/// Answers "secret" under a certificate that only `tls/authority.pem` vouches for.
pub fn serve_tls() -> String {
    listen_tls(include_bytes!("tls/server.pem"), |mut stream| {
        request(&mut stream);
        _ = stream.write_all(&response("200 OK\nContent-Length: 6", "secret"));
    })
}

pub type TlsStream = rustls::StreamOwned<rustls::ServerConnection, TcpStream>;

/// Hands each connection to `handle`, under a `certificate` for `tls/server.key`, and gives the server's URL.
pub fn listen_tls(certificate: &[u8], handle: impl Fn(TlsStream) + Send + 'static) -> String {
    let certificate = CertificateDer::from_pem_slice(certificate).unwrap();
    let key = PrivateKeyDer::from_pem_slice(include_bytes!("tls/server.key")).unwrap();
    #[allow(deprecated, reason = "the provider that the client uses")]
    let provider = Arc::new(rustls::crypto::ring::default_provider());
    let config =
        rustls::ServerConfig::builder_with_provider(provider).with_safe_default_protocol_versions().unwrap();
    let config = Arc::new(config.with_no_client_auth().with_single_cert(vec![certificate], key).unwrap());
    let address = listen(move |stream| {
        // Otherwise a reset could drop an answer that still waits behind the session tickets.
        stream.set_nodelay(true).unwrap();
        handle(TlsStream::new(rustls::ServerConnection::new(config.clone()).unwrap(), stream));
    });
    format!("https://{address}")
}
