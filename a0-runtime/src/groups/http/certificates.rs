//! The certificates that a run trusts, and why a server's is not among them.

use std::env;
use std::path::Path;
use std::sync::LazyLock;
use ureq::tls::{Certificate, RootCerts};

/// The system's certificate store, or what `SSL_CERT_FILE` and `SSL_CERT_DIR` name.
pub static ROOTS: LazyLock<RootCerts> = LazyLock::new(|| {
    let found = rustls_native_certs::load_native_certs().certs;
    found.iter().map(|certificate| Certificate::from_der(certificate).to_owned()).into()
});

/// A sentence on the cause, if the client's `error` is about a certificate that it does not trust.
pub fn cause(error: &str) -> Option<String> {
    let says = |names: &[&str]| names.iter().any(|name| error.contains(name));
    if says(&["CaUsedAsEndEntity", "UnsupportedCertVersion"]) {
        return Some(
            "Its certificate is probably self-signed, and is not made for a server. That takes X.509 version 3 and \
             `basicConstraints=CA:FALSE`, and `SSL_CERT_FILE` can then name it"
                .into(),
        );
    }
    says(&["UnknownIssuer", "BadSignature"]).then(|| {
        unusable_store().unwrap_or_else(|| {
            "The system does not trust its certificate, which is self-signed or from an unknown authority; \
             `SSL_CERT_FILE` can name that certificate, or the authority's"
                .into()
        })
    })
}

/// What keeps the store from giving certificates, if anything does.
fn unusable_store() -> Option<String> {
    let fault = |variable: &str, path: &Path, found: rustls_native_certs::CertificateResult| {
        let problem = match found.errors.first().and_then(std::error::Error::source) {
            _ if !found.certs.is_empty() => return None,
            Some(error) => format!("cannot be read: {error}"),
            None => "holds no certificate in PEM".into(),
        };
        Some(format!("`{variable}` names `{}`, which {problem}", path.display()))
    };
    let load = rustls_native_certs::load_certs_from_paths;
    let of_file = env::var_os("SSL_CERT_FILE")
        .and_then(|file| fault("SSL_CERT_FILE", file.as_ref(), load(Some(file.as_ref()), None)));
    if !matches!(&*ROOTS, RootCerts::Specific(roots) if roots.is_empty()) {
        return of_file;
    }
    let of_folders = || {
        env::split_paths(&env::var_os("SSL_CERT_DIR")?)
            .find_map(|folder| fault("SSL_CERT_DIR", &folder, load(None, Some(&folder))))
    };
    let none =
        "The system has no certificates: install its `ca-certificates` package, or set `SSL_CERT_FILE`";
    of_file.or_else(of_folders).or_else(|| Some(none.into()))
}
