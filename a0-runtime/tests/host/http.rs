//! `http.get`. Each test runs without the machine's proxy variables, so it reaches only its own servers.

use crate::server::{listen, listen_tls, request, response, serve, serve_tls};
use crate::support::{
    assert_fails, assert_passes, call, call_with, is_rerun, isolated, open_host, rerun, value,
};
use a0_runtime::__private::Result;
use a0_runtime::__private::http::HTTP_GET;
use a0_runtime::{Budget, Code, Host, Value};
use std::io::Write;
use std::net::TcpListener;
use std::{env, thread, time::Duration};

fn get(url: &str) -> Result<Value> {
    call(&HTTP_GET, &value!({ "url": url }))
}

fn fetch(head: &str, body: impl AsRef<[u8]>) -> Result<Value> {
    let answer = response(head, body);
    get(&serve(move |_| answer.clone()))
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn deflate(bytes: &[u8], is_wrapped: bool) -> Vec<u8> {
    let mut packed = Vec::with_capacity(100);
    let mut compressor = flate2::Compress::new(flate2::Compression::default(), is_wrapped);
    compressor.compress_vec(bytes, &mut packed, flate2::FlushCompress::Finish).unwrap();
    packed
}

fn chunked(bytes: &[u8]) -> Vec<u8> {
    [format!("{:x}\r\n", bytes.len()).as_bytes(), bytes, b"\r\n0\r\n\r\n"].concat()
}

#[test]
fn any_status_is_a_result() {
    isolated(|| {
        assert_eq!(
            fetch("404 Not Found\nX-B: 1\nX-A: é\nx-b: 2", "gone").unwrap().to_string(),
            r#"{"status":404,"headers":{"x-a":"é","x-b":"1, 2"},"body":"gone"}"#
        );
        assert_eq!(fetch("302 Found", "nowhere").unwrap()["body"], value!("nowhere"));
    });
}

#[test]
fn bodies_are_decoded() {
    isolated(|| {
        for (head, body, expected) in [
            ("200 OK\nTransfer-Encoding: chunked", b"2\r\na\xc3\r\n1\r\n\xa9\r\n0\r\n\r\n".to_vec(), "aé"),
            ("200 OK\nContent-Encoding: GZIP", gzip(b"packed"), "packed"),
            ("200 OK\nContent-Encoding: gzip", [gzip(b"one "), gzip(b"two"), vec![0; 9]].concat(), "one two"),
            ("200 OK\nContent-Encoding: gzip", [gzip(b"padded"), b"\r\n".into()].concat(), "padded"),
            ("200 OK\nTransfer-Encoding: gzip, chunked", chunked(&gzip(b"in transit")), "in transit"),
            ("200 OK\nTransfer-Encoding: GZIP", gzip(b"to the end"), "to the end"),
            (
                "200 OK\nTransfer-Encoding: deflate\nTransfer-Encoding: chunked\nContent-Encoding: gzip",
                chunked(&deflate(&gzip(b"both"), true)),
                "both",
            ),
            ("200 OK\nContent-Encoding: gzip\nContent-Length: 0", vec![], ""),
            (
                "200 OK\nContent-Encoding: gzip, identity\nContent-Encoding: gzip",
                gzip(&gzip(b"twice")),
                "twice",
            ),
            ("200 OK\nContent-Encoding: deflate,gzip", gzip(&deflate(b"wrapped", true)), "wrapped"),
            ("200 OK\nContent-Encoding: deflate", deflate(b"raw", false), "raw"),
            (
                "200 OK\nContent-Type: text/plain; charset=latin1\nContent-Type: text/plain",
                b"\xe9".to_vec(),
                "é",
            ),
            (
                "200 OK\nContent-Type: a/b; charset=utf-16\nContent-Type: c/d; e=\",\"; charset=latin1",
                b"\xe9".to_vec(),
                "é",
            ),
            ("204 No Content", vec![], ""),
            ("304 Not Modified\nContent-Length: 99999999999", vec![], ""),
            ("200 OK\nContent-Type: text/plain; Charset=\"ISO-8859-1\"", b"caf\xe9".to_vec(), "café"),
            ("200 OK\nContent-Type: text/plain; charset=utf-16be", b"\0a".to_vec(), "a"),
            ("200 OK\nContent-Type: text/plain; charset=unheard-of", "\u{feff}é".into(), "é"),
            ("200 OK", b"a\xff".to_vec(), "a\u{fffd}"),
        ] {
            assert_eq!(fetch(head, body).unwrap()["body"], value!(expected), "{head}");
        }
    });
}

#[test]
fn a_broken_body_is_an_error() {
    isolated(|| {
        assert_fails(fetch("200 OK\nContent-Length: 10", "short"), Code::Tool, "cut off");
        assert_fails(fetch("200 OK\nTransfer-Encoding: chunked", "5\r\nwhole\r\n"), Code::Tool, "cut off");
        assert_fails(fetch("200 OK\nContent-Encoding: gzip", &gzip(b"packed")[..15]), Code::Tool, "cut off");
        assert_fails(fetch("200 OK\nContent-Encoding: br", "?"), Code::Tool, "`br`");
        assert_fails(fetch("200 OK\nContent-Encoding: odd, gzip", gzip(b"?")), Code::Tool, "`odd`");
        assert_fails(fetch("200 OK\nTransfer-Encoding: br, chunked", chunked(b"?")), Code::Tool, "`br`");
        let old = [b"HTTP/1.0 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n".into(), chunked(b"?")].concat();
        assert_fails(get(&serve(move |_| old.clone())), Code::Tool, "`chunked`");
        let headers = |count| format!("200 OK{}", "\nX-Many: 1".repeat(count));
        assert_eq!(fetch(&headers(128), "").unwrap()["status"], value!(200));
        assert_fails(fetch(&headers(140), ""), Code::Tool, "limit of 128 headers");
        assert_fails(get(&serve(|_| Vec::new())), Code::Tool, "no answer");
    });
}

#[test]
fn a_reset_is_not_the_end_of_a_body() {
    isolated(|| {
        // A socket that is closed with unread input resets its connection.
        let answer = |head: &'static str| {
            let address = listen(move |mut stream| {
                stream.peek(&mut [0]).unwrap();
                stream.write_all(&response(head, "half")).unwrap();
                thread::sleep(Duration::from_millis(200));
            });
            get(&format!("http://{address}"))
        };
        assert_fails(answer("200 OK"), Code::Tool, "cut off");
        assert_eq!(answer("200 OK\nContent-Length: 4").unwrap()["body"], value!("half"));
    });
}

#[test]
fn a_folded_header_is_one_line_however_it_arrives() {
    isolated(|| {
        const ANSWER: &[u8] = b"HTTP/1.1 103 Hints\r\nLink: a,\r\n b\r\n\r\n\
            HTTP/1.1 200 OK\r\nX-Long: one \r\n\t two\n three\r\nX-Next:\r\n 4\r\n\r\nbody\r\n stays\r\n";
        for size in [1, 7, ANSWER.len()] {
            let address = listen(move |mut stream| {
                request(&mut stream);
                stream.set_nodelay(true).unwrap();
                for piece in ANSWER.chunks(size) {
                    stream.write_all(piece).unwrap();
                    thread::sleep(Duration::from_millis(2));
                }
            });
            assert_eq!(
                get(&format!("http://{address}")).unwrap().to_string(),
                r#"{"status":200,"headers":{"x-long":"one two three","x-next":"4"},"body":"body\r\n stays\r\n"}"#
            );
        }
    });
}

#[test]
fn a_header_is_sent_as_utf8() {
    isolated(|| {
        let url = serve(|request| response("200 OK", request));
        let send = |name: &str| call(&HTTP_GET, &value!({ "url": url, "headers": { name: "Zoë 😀" } }));
        assert!(send("X-Name").unwrap()["body"].as_str().unwrap().contains("x-name: Zoë 😀\r\n"));
        assert_fails(send("Host"), Code::Tool, "must be ASCII");
    });
}

#[test]
fn a_body_may_not_pass_the_limit() {
    isolated(|| {
        assert_fails(fetch("200 OK\nContent-Length: 1073741825", "x"), Code::Limit, "1 GiB");
        let packed = response("200 OK\nContent-Encoding: gzip", gzip(&vec![0; 1 << 20]).repeat(1025));
        let arguments = value!({ "url": serve(move |_| packed.clone()), "timeoutMs": 0 });
        assert_fails(call(&HTTP_GET, &arguments), Code::Limit, "1 GiB");
    });
}

#[test]
fn twenty_redirects_are_followed() {
    isolated(|| {
        let url = serve(|request| match request.split(['/', ' ']).nth(2).unwrap().parse::<u32>().unwrap() {
            0 => response("200 OK", "there"),
            left => response(&format!("307 Again\nLocation: {}", left - 1), ""),
        });
        assert_eq!(get(&format!("{url}/20")).unwrap()["body"], value!("there"));
        assert_fails(get(&format!("{url}/21")), Code::Tool, "20 redirects");
        assert_fails(fetch("302 Found\nLocation: /", ""), Code::Tool, "20 redirects");
        assert_fails(fetch("302 Found\nLocation: data:,x", ""), Code::Tool, "not a usable URL");
    });
}

/// A server that echoes a request: for `/near` after a redirect to itself, and for `/far` to another.
fn serve_echoes() -> String {
    let other = serve(|request| response("200 OK", request));
    serve(move |request| match request.split(' ').nth(1).unwrap() {
        "/near" => response("301 Moved\nLocation: /echo", ""),
        "/far" => response(&format!("301 Moved\nLocation: {other}"), ""),
        _ => response("200 OK", request),
    })
}

#[test]
fn credentials_stay_within_their_origin() {
    isolated(|| {
        let own = serve_echoes();
        let sent = |path| {
            let headers =
                serde_json::json!({ "Authorization": "Bearer key", "Cookie": "a=b", "X-Plain": "c" });
            let result =
                call(&HTTP_GET, &value!({ "url": format!("{own}/{path}"), "headers": headers })).unwrap();
            ["Bearer key", "a=b", "x-plain: c"].map(|text| result["body"].as_str().unwrap().contains(text))
        };
        assert_eq!((sent("near"), sent("far")), ([true, true, true], [false, false, true]));
    });
}

#[test]
fn credentials_in_a_url_are_decoded_and_stay_within_their_origin() {
    isolated(|| {
        let own = serve_echoes();
        let is_sent = |user: &str, path: &str, encoded: &str| {
            let result = get(&format!("{}/{path}", own.replace("//", &format!("//{user}@")))).unwrap();
            result["body"].as_str().unwrap().contains(&format!("authorization: Basic {encoded}"))
        };
        assert!(
            is_sent("me%40x:p%40ss", "near", "bWVAeDpwQHNz\r") && is_sent("me@x:p@ss", "", "bWVAeDpwQHNz\r")
        );
        assert!(is_sent("é", "", "w6k6\r") && !is_sent("me:pass", "far", ""));
    });
}

#[test]
fn no_error_repeats_a_url() {
    isolated(|| {
        for url in [
            "ftp://me:hidden@127.0.0.1/",
            "http://me:hidden@127.0.0.1:x/?key=hidden",
            "http://me:hidden/@/",
            "http://?hidden",
        ] {
            for result in [get(url), fetch(&format!("302 Found\nLocation: {url}"), "")] {
                let text = format!("{:?}", result.unwrap_err());
                assert!(text.contains("not a usable URL") && !text.contains("hidden"), "{text}");
            }
        }
    });
}

#[test]
fn a_legacy_byte_in_a_header_is_kept() {
    isolated(|| {
        let url = serve(|request| match request.split(' ').nth(1).unwrap() {
            "/" => b"HTTP/1.1 302 Found\r\nLocation: /caf\xe9?\xe9\r\n\r\n".to_vec(),
            path => [b"HTTP/1.1 200 OK\r\nX-Name: caf\xe9\r\n\r\n", path.as_bytes()].concat(),
        });
        let result = get(&url).unwrap();
        assert_eq!(
            (&result["body"], &result["headers"]["x-name"]),
            (&value!("/caf%E9?%E9"), &value!("café"))
        );
    });
}

#[test]
fn a_stalled_server_meets_the_timeout_or_the_budget() {
    isolated(|| {
        for start in [&b""[..], b"HTTP/1.1 200 OK\r\n\r\n"] {
            let address = listen(move |mut stream| {
                request(&mut stream);
                _ = stream.write_all(start);
                while start.is_empty() || stream.write_all(b".").is_ok() {
                    thread::sleep(Duration::from_millis(10));
                }
            });
            let url = format!("http://{address}");
            assert_fails(call(&HTTP_GET, &value!({ "url": url, "timeoutMs": 100 })), Code::Tool, "timed out");
            let host = open_host().budget(Budget::new().time_ms(100));
            assert_fails(
                call_with(&host, &HTTP_GET, &value!({ "url": url, "timeoutMs": 0 })),
                Code::Budget,
                "timeMs",
            );
        }
    });
}

#[test]
fn a_refused_call_makes_no_connection() {
    isolated(|| {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let url = format!("http://{}", listener.local_addr().unwrap());
        assert_fails(
            call_with(&Host::new(), &HTTP_GET, &value!({ "url": url })),
            Code::CapabilityDenied,
            "http.get",
        );
        let arguments = value!({ "url": url, "headers": { "X-Note": "a\r\nX-Other: b" } });
        assert_fails(call(&HTTP_GET, &arguments), Code::Tool, "line break");
        listener.set_nonblocking(true).unwrap();
        assert!(listener.accept().is_err());
    });
}

#[test]
fn an_unknown_authority_is_not_trusted() {
    isolated(|| assert_fails(get(&serve_tls()), Code::Tool, "does not trust its certificate"));
}

#[test]
fn a_self_signed_certificate_is_named() {
    isolated(|| {
        let url = listen_tls(include_bytes!("tls/self-signed.pem"), |mut stream| _ = request(&mut stream));
        assert_fails(get(&url), Code::Tool, "self-signed");
    });
}

#[test]
fn an_unusable_certificate_store_is_named() {
    if is_rerun() {
        return assert_fails(get(&serve_tls()), Code::Tool, &env::var("EXPECTED").unwrap());
    }
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("notes.txt"), "no certificate").unwrap();
    for (variable, path, problem) in [
        ("SSL_CERT_FILE", "gone.pem", "cannot be read"),
        ("SSL_CERT_FILE", "notes.txt", "holds no certificate"),
        ("SSL_CERT_DIR", "gone", "cannot be read"),
    ] {
        let expected = format!("`{variable}` names `{path}`, which {problem}");
        assert_passes(rerun(folder.path(), "").env(variable, path).env("EXPECTED", expected));
    }
}

#[test]
fn the_certificate_store_is_honoured() {
    if is_rerun() {
        return assert_eq!(get(&serve_tls()).unwrap()["body"], value!("secret"));
    }
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("store.pem"), include_bytes!("tls/authority.pem")).unwrap();
    assert_passes(rerun(folder.path(), "").env("SSL_CERT_FILE", "store.pem"));
}

#[test]
fn proxy_variables_are_honoured() {
    if is_rerun() {
        let result = get(&serve(|_| response("200 OK", "direct")));
        let outcome =
            result.map_or_else(|error| error.code().as_str().into(), |result| result["body"].clone());
        return assert_eq!(outcome.as_str(), env::var("EXPECTED").ok().as_deref());
    }
    let proxy = listen(|mut stream| {
        if request(&mut stream).starts_with("CONNECT") {
            stream.write_all(&response("200 OK", "")).unwrap();
            request(&mut stream);
        }
        stream.write_all(&response("200 OK", "proxied")).unwrap();
    });
    let folder = tempfile::tempdir().unwrap();
    for (variables, expected) in [
        (format!("http_proxy=http://{proxy}"), "proxied"),
        (format!("ALL_PROXY={proxy}"), "proxied"),
        (format!("https_proxy=http://{proxy}"), "direct"),
        (format!("HTTP_PROXY=http://{proxy} no_proxy=127.0.0.1"), "direct"),
        (format!("http_proxy=http://{proxy} no_proxy='localhost, 127.0.0.1' NO_PROXY="), "direct"),
        (format!("http_proxy=http://{proxy} no_proxy= NO_PROXY=127.0.0.0/8"), "direct"),
        (format!("http_proxy=http://{proxy} no_proxy=127.0.0.2/32"), "proxied"),
        (format!("http_proxy=socks5://{proxy}"), "E_TOOL"),
    ] {
        assert_passes(&mut rerun(folder.path(), &format!("export {variables} EXPECTED={expected}")));
    }
}

#[test]
fn tls_passes_through_a_proxys_tunnel() {
    if is_rerun() {
        return assert_eq!(get(&env::var("URL").unwrap()).unwrap()["body"], value!("secret"));
    }
    let url = serve_tls();
    let server = url.replace("https://", "");
    let (sender, tunnels) = std::sync::mpsc::channel();
    let proxy = listen(move |mut near| {
        sender.send(request(&mut near)).unwrap();
        let mut far = std::net::TcpStream::connect(&server).unwrap();
        near.write_all(&response("200 OK", "")).unwrap();
        let (mut from, mut to) = (near.try_clone().unwrap(), far.try_clone().unwrap());
        thread::spawn(move || std::io::copy(&mut from, &mut to));
        _ = std::io::copy(&mut far, &mut near);
    });
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("store.pem"), include_bytes!("tls/authority.pem")).unwrap();
    let variables = [("SSL_CERT_FILE", "store.pem"), ("https_proxy", &proxy), ("URL", &url)];
    assert_passes(rerun(folder.path(), "").envs(variables));
    assert!(tunnels.try_recv().unwrap().starts_with("CONNECT"));
}

#[test]
fn data_urls_need_no_server() {
    assert_eq!(get("data:,é%20b").unwrap()["body"], value!("é b"));
    assert_eq!(get("data:text/plain;charset=latin1;base64,6Q==").unwrap()["body"], value!("é"));
    assert_fails(get("data:;base64,*"), Code::Tool, "base64");
}
