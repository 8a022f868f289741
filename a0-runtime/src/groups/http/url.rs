//! Reads URLs as people and servers write them. The `url` crate would double the build time of
//! `http.get`, mostly for international host names.

use crate::__private::support::{Error, Result};
use std::fmt::Write as _;
use ureq::http::Uri;

/// An `http` or `https` URL with a host, in plain ASCII and without a fragment.
pub struct Url(pub Uri);

impl Url {
    pub fn parse(text: &str) -> Result<Self> {
        let invalid = |reason: &str| Error::tool(format!("{text:?} is not a usable URL: {reason}"));
        let (scheme, rest) = without_fragment(text).split_once("://").unwrap_or_default();
        let scheme = scheme.to_ascii_lowercase();
        if scheme != "http" && scheme != "https" {
            return Err(invalid("it must start with `http://`, `https://` or `data:`"));
        }
        let (authority, rest) = rest.split_at(rest.find(['/', '?']).unwrap_or(rest.len()));
        if !authority.is_ascii() {
            return Err(invalid("write its host in ASCII, in the `xn--` form"));
        }
        let (path, query) = rest.split_at(rest.find('?').unwrap_or(rest.len()));
        let plain = format!("{scheme}://{authority}{}{}", escaped(&without_dots(path)), escaped(query));
        let uri = Uri::try_from(plain).map_err(|error| invalid(&error.to_string()))?;
        let host = uri.host().filter(|host| !host.is_empty()).ok_or_else(|| invalid("it has no host"))?;
        // A port that is not a number would otherwise be taken for the default one.
        if uri.port().is_none() && !authority.trim_end_matches(':').ends_with(host) {
            return Err(invalid("its port must be a number up to 65535"));
        }
        Ok(Self(uri))
    }

    /// The URL that a `Location` header means.
    pub fn join(&self, reference: &str) -> Result<Self> {
        let reference = without_fragment(reference);
        let (scheme, path) = (self.scheme(), self.0.path());
        let authority = self.0.authority().map_or("", |authority| authority.as_str());
        let first_part = reference.split(['/', '?']).next().unwrap_or_default();
        Self::parse(&match reference.as_bytes() {
            _ if first_part.contains(':') => reference.to_owned(),
            [] => self.0.to_string(),
            [b'/', b'/', ..] => format!("{scheme}:{reference}"),
            [b'/', ..] => format!("{scheme}://{authority}{reference}"),
            [b'?', ..] => format!("{scheme}://{authority}{path}{reference}"),
            _ => format!("{scheme}://{authority}{}/{reference}", path.rsplit_once('/').unwrap_or_default().0),
        })
    }

    pub fn scheme(&self) -> &str {
        self.0.scheme_str().unwrap_or_default()
    }

    /// Scheme, host and port. Messages show only this, as the rest may hold a secret.
    pub fn origin(&self) -> String {
        let port = self.0.port_u16().unwrap_or(if self.scheme() == "https" { 443 } else { 80 });
        format!("{}://{}:{port}", self.scheme(), self.0.host().unwrap_or_default().to_ascii_lowercase())
    }
}

fn without_fragment(text: &str) -> &str {
    text.trim_ascii().split('#').next().unwrap_or_default()
}

fn without_dots(path: &str) -> String {
    let mut kept = Vec::new();
    for segment in path.split('/').skip(1) {
        match segment {
            "." => {}
            ".." => _ = kept.pop(),
            _ => kept.push(segment),
        }
    }
    if path.ends_with("/.") || path.ends_with("/..") {
        kept.push("");
    }
    format!("/{}", kept.join("/"))
}

fn escaped(text: &str) -> String {
    text.bytes().fold(String::new(), |mut out, byte| {
        if byte.is_ascii_graphic() && !b"\"<>`".contains(&byte) {
            out.push(byte.into());
        } else {
            _ = write!(out, "%{byte:02X}");
        }
        out
    })
}

#[cfg(test)]
mod tests {
    use super::Url;

    #[test]
    fn references_resolve_against_the_base() {
        let base = Url::parse("HTTP://host:81/one/two?old#part").unwrap();
        for (reference, expected) in [
            ("", "http://host:81/one/two?old"),
            ("?new", "http://host:81/one/two?new"),
            ("three?at=a:b/../c", "http://host:81/one/three?at=a:b/../c"),
            ("../../../up/.", "http://host:81/up/"),
            ("/é b#part", "http://host:81/%C3%A9%20b"),
            ("//other", "http://other/"),
            ("https://other?q", "https://other/?q"),
        ] {
            assert_eq!(base.join(reference).unwrap().0.to_string(), expected);
        }
        for reference in ["file:///etc", "data:,x", "http://", "http://host:99999/", "http://é/"] {
            assert!(base.join(reference).is_err(), "{reference}");
        }
    }
}
