//! The scope of an HTTP capability: a host or its subdomains, and perhaps a port.

use std::net::IpAddr;

#[derive(Clone, Debug)]
pub struct Address {
    host: Name,
    subdomains: bool,
    port: Option<u16>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Name {
    Number(IpAddr),
    /// In lower case, without a final dot.
    Domain(String),
}

impl Name {
    fn parse(text: &str) -> Option<Self> {
        if let Some(inner) = text.strip_prefix('[') {
            return Some(Self::Number(IpAddr::V6(inner.strip_suffix(']')?.parse().ok()?)));
        }
        let text = text.strip_suffix('.').unwrap_or(text).to_ascii_lowercase();
        if let Ok(number) = text.parse() {
            return Some(Self::Number(IpAddr::V4(number)));
        }
        let is_label = |label: &str| {
            !label.is_empty()
                && label.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(&byte))
        };
        // A resolver reads a name such as `127.1` or `0x7f.1` as an address.
        let last = text.rsplit('.').next().unwrap_or_default();
        let is_number = last.starts_with("0x") || last.bytes().all(|byte| byte.is_ascii_digit());
        (text.split('.').all(is_label) && !is_number).then_some(Self::Domain(text))
    }
}

impl Address {
    pub fn parse(text: &str) -> Option<Self> {
        let (host, port) = match text.rsplit_once(':').filter(|_| !text.ends_with(']')) {
            Some((host, port)) => (host, Some(port.parse().ok()?)),
            None => (text, None),
        };
        let parent = host.strip_prefix("*.");
        let (host, subdomains) = (Name::parse(parent.unwrap_or(host))?, parent.is_some());
        (!subdomains || matches!(host, Name::Domain(_))).then_some(Self { host, subdomains, port })
    }

    pub fn holds(&self, host: &str, port: u16) -> bool {
        self.names(host) && self.port.is_none_or(|own| own == port)
    }

    /// The one port on which it holds `host`, if it names both.
    pub fn port_of(&self, host: &str) -> Option<u16> {
        self.port.filter(|_| self.names(host))
    }

    fn names(&self, host: &str) -> bool {
        match (Name::parse(host), &self.host) {
            (Some(Name::Domain(name)), Name::Domain(parent)) if self.subdomains => {
                name.strip_suffix(parent).is_some_and(|start| start.ends_with('.'))
            }
            (name, own) => name.as_ref() == Some(own),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Address;

    #[test]
    fn a_scope_holds_its_host_in_any_spelling_and_no_other() {
        for (scope, inside, outside) in [
            (
                "api.test",
                &["api.test", "API.Test", "api.test."][..],
                &["x.api.test", "myapi.test", "api.test.x", "api.test.."][..],
            ),
            ("API.test.", &["api.test"], &["test"]),
            ("*.api.test", &["a.api.test", "A.b.api.test."], &["api.test", "myapi.test", ".api.test"]),
            ("127.0.0.1", &["127.0.0.1"], &["127.1", "127.0.0.10", "localhost", "0x7f.0.0.1"]),
            ("[::1]:80", &["[::1]", "[0:0::1]"], &["[::2]"]),
            ("api.test:81", &[], &["api.test"]),
        ] {
            let address = Address::parse(scope).unwrap();
            assert!(inside.iter().all(|host| address.holds(host, 80)), "{scope}");
            assert!(!outside.iter().any(|host| address.holds(host, 80)), "{scope}");
        }
    }

    #[test]
    fn what_is_not_a_host_is_no_scope() {
        for scope in [
            "*",
            "*.",
            "a*.test",
            "https://api.test",
            "api.test/v1",
            "a:b",
            "a:",
            "a:99999",
            "*.0.1",
            "u@a",
            "::1",
        ] {
            assert!(Address::parse(scope).is_none(), "{scope}");
        }
    }
}
