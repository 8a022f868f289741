//! Reads URLs as people and servers write them. The `url` crate would double the build time of
//! `http.get`, mostly for international host names.

use crate::__private::support::{Error, Result};
use base64::Engine as _;
use std::fmt::Write as _;
use ureq::http::{HeaderValue, Uri};

/// An `http` or `https` URL with a host.
pub struct Url {
    /// In plain ASCII, without credentials or a fragment.
    pub uri: Uri,
    /// The `Authorization` header for its user and password.
    pub credentials: Option<HeaderValue>,
}

/// No message repeats a URL: any part of a malformed one may be a secret.
fn unusable(subject: &str, reason: &str) -> Error {
    Error::tool(format!("{subject} is not a usable URL: {reason}"))
}

impl Url {
    pub fn parse(text: &str) -> Result<Self> {
        Self::read(text).map_err(|reason| unusable("`url`", &reason))
    }

    fn read(text: &str) -> std::result::Result<Self, String> {
        if text.len() > usize::from(u16::MAX) {
            return Err("it is longer than 64 KiB".into());
        }
        let (scheme, rest) = without_fragment(text).split_once("://").unwrap_or_default();
        let scheme = scheme.to_ascii_lowercase();
        if scheme != "http" && scheme != "https" {
            return Err("it must start with `http://`, `https://` or `data:`".into());
        }
        let (authority, rest) = rest.split_at(rest.find(['/', '?']).unwrap_or(rest.len()));
        if authority.contains('\\') {
            return Err("it has a backslash before its path".into());
        }
        let (user, address) = authority.rsplit_once('@').unwrap_or(("", authority));
        if !address.is_ascii() {
            return Err("write its host in ASCII, in the `xn--` form".into());
        }
        let (path, query) = rest.split_at(rest.find('?').unwrap_or(rest.len()));
        let plain = format!("{scheme}://{address}{}{}", escaped(&without_dots(path)), escaped(query));
        let uri = Uri::try_from(plain).map_err(|error| error.to_string())?;
        let host = uri.host().filter(|host| !host.is_empty()).ok_or("it has no host")?;
        // A port that is not a number would otherwise be taken for the default one.
        if uri.port().is_none() && address.trim_end_matches(':') != host {
            return Err("its port must be a number up to 65535".into());
        }
        Ok(Self { uri, credentials: basic(user) })
    }

    /// The URL that a `Location` header means. Its credentials last as long as its origin does.
    pub fn join(&self, location: &[u8]) -> Result<Self> {
        let reference = location.utf8_chunks().fold(String::new(), |mut text, chunk| {
            text += chunk.valid();
            chunk.invalid().iter().for_each(|byte| _ = write!(text, "%{byte:02X}"));
            text
        });
        let reference = without_fragment(&reference);
        let (scheme, path) = (self.scheme(), self.uri.path());
        let authority = self.uri.authority().map_or("", |authority| authority.as_str());
        let first_part = reference.split(['/', '?']).next().unwrap_or_default();
        let next = Self::read(&match reference.as_bytes() {
            _ if first_part.contains(':') => reference.to_owned(),
            [] => self.uri.to_string(),
            [b'/', b'/', ..] => format!("{scheme}:{reference}"),
            [b'/', ..] => format!("{scheme}://{authority}{reference}"),
            [b'?', ..] => format!("{scheme}://{authority}{path}{reference}"),
            _ => format!("{scheme}://{authority}{}/{reference}", path.rsplit_once('/').unwrap_or_default().0),
        });
        let next =
            next.map_err(|reason| unusable(&format!("the `Location` from {}", self.origin()), &reason))?;
        let kept = self.credentials.clone().filter(|_| next.origin() == self.origin());
        Ok(Self { credentials: next.credentials.or(kept), ..next })
    }

    /// Adds encoded `parameters` after any that it has.
    pub fn add_query(&mut self, parameters: &str) -> Result<()> {
        if !parameters.is_empty() {
            let lead = self.uri.query().map_or("?", |query| if query.is_empty() { "" } else { "&" });
            self.uri = Self::parse(&format!("{}{lead}{parameters}", self.uri))?.uri;
        }
        Ok(())
    }

    pub fn scheme(&self) -> &str {
        self.uri.scheme_str().unwrap_or_default()
    }

    /// As it was written.
    pub fn host(&self) -> &str {
        self.uri.host().unwrap_or_default()
    }

    pub fn port(&self) -> u16 {
        self.uri.port_u16().unwrap_or(if self.scheme() == "https" { 443 } else { 80 })
    }

    /// Scheme, host and port. Messages show only this, as the rest may hold a secret.
    pub fn origin(&self) -> String {
        format!("{}://{}:{}", self.scheme(), self.host().to_ascii_lowercase(), self.port())
    }
}

/// The header for `USER:PASSWORD` as a URL spells it.
fn basic(user: &str) -> Option<HeaderValue> {
    if user.is_empty() {
        return None;
    }
    let colon = (!user.contains(':')).then_some(b':');
    let plain: Vec<u8> = percent_encoding::percent_decode_str(user).chain(colon).collect();
    format!("Basic {}", base64::engine::general_purpose::STANDARD.encode(plain)).try_into().ok()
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
            assert_eq!(base.join(reference.as_bytes()).unwrap().uri.to_string(), expected);
        }
        for reference in ["file:///etc", "data:,x", "http://", "http://host:99999/", "http://é/"] {
            assert!(base.join(reference.as_bytes()).is_err(), "{reference}");
        }
    }
}
