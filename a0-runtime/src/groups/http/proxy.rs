//! Chooses the proxy as curl does. The client would use the first proxy variable for every scheme, skip a
//! malformed one, and miss most entries of `no_proxy`.

use super::url::Url;
use crate::__private::notation::network;
use crate::__private::support::{Error, Result};
use std::net::IpAddr;
use ureq::{Proxy, ProxyProtocol};

pub fn for_url(url: &Url) -> Result<Option<Proxy>> {
    let own =
        if url.scheme() == "https" { ["https_proxy", "HTTPS_PROXY"] } else { ["http_proxy", "HTTP_PROXY"] };
    let set = |name| Some((name, std::env::var(name).ok().filter(|value| !value.trim().is_empty())?));
    let Some((name, address)) = own.into_iter().chain(["all_proxy", "ALL_PROXY"]).find_map(set) else {
        return Ok(None);
    };
    if ["no_proxy", "NO_PROXY"]
        .into_iter()
        .find_map(set)
        .is_some_and(|(_, list)| is_exempt(&list, url.host(), url.port()))
    {
        return Ok(None);
    }
    match Proxy::new(&address) {
        Ok(proxy) if matches!(proxy.protocol(), ProxyProtocol::Http | ProxyProtocol::Https) => {
            Ok(Some(proxy))
        }
        _ => Err(Error::tool(format!("`{name}` must be the URL of an HTTP or HTTPS proxy"))),
    }
}

fn is_exempt(list: &str, host: &str, port: u16) -> bool {
    let (list, host) = (list.to_ascii_lowercase(), host.to_ascii_lowercase());
    let (host, own_port) = (host.trim_matches(['[', ']', '.']), format!(":{port}"));
    let number = network(host).ok();
    list.split([',', ' ', '\t', '\n']).filter(|entry| !entry.is_empty()).any(|entry| {
        let is_bare_address = entry.parse::<IpAddr>().is_ok();
        let entry = entry.strip_suffix(&own_port).filter(|_| !is_bare_address).unwrap_or(entry);
        if let Some(start) = entry.strip_suffix('*') {
            return host.starts_with(start);
        }
        let Some(number) = number else {
            let domain = entry.trim_start_matches('*').trim_matches('.');
            return host.strip_suffix(domain).is_some_and(|start| start.is_empty() || start.ends_with('.'));
        };
        (entry.ends_with('.') && host.starts_with(entry))
            || network(&entry.replace(['[', ']'], "")).is_ok_and(|range| range.contains(&number))
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn an_entry_covers_its_subdomains_or_its_range() {
        for (list, exempt, others) in [
            ("localhost, 127.0.0.1", &["LocalHost.", "127.0.0.1"][..], &["127.0.0.10", "mylocalhost"][..]),
            (
                "a.test .B.test *.c.test.",
                &["a.test", "x.y.a.test", "b.test", "x.c.test"],
                &["xa.test", "test"],
            ),
            ("10.0.0.0/9,fd00::/8,::1", &["10.127.0.1", "[fd12::1]", "[0::1]"], &["10.128.0.1", "[fe80::1]"]),
            ("a.test:80,b.test:81,[::1]:80,::2:80", &["a.test", "[::1]", "[::2:80]"], &["b.test", "[::2]"]),
            ("192.168.*,172.16.", &["192.168.0.1", "172.16.0.1"], &["172.160.0.1"]),
            ("0.0.1,.,10.0.0.0/x,10.0.0.1/33", &[], &["10.0.0.1", "a.test"]),
            ("*", &["a.test", "[::1]"], &[]),
        ] {
            assert!(exempt.iter().all(|host| super::is_exempt(list, host, 80)), "{list}");
            assert!(!others.iter().any(|host| super::is_exempt(list, host, 80)), "{list}");
        }
    }
}
