//! `http.request`, kept connections and scopes of hosts.

use crate::server::{listen, listen_tls, request, response, serve, whole_request};
use crate::support::{ARGUMENTS, CALL, PLAIN, assert_fails, call, call_with, isolated, open_host, value};
use crate::support::{assert_passes, is_rerun, rerun};
use a0_runtime::__private::execute;
use a0_runtime::__private::http::{HTTP_GET, HTTP_REQUEST};
use a0_runtime::{Code, Host, Value};
use std::io::{self, Read, Write};
use std::net::TcpListener;
use std::sync::{Arc, Mutex};
use std::{mem, thread, time::Duration};

/// A server that answers a request for `/STATUS` with that redirect to `/`, and any other with its own text.
fn echo() -> String {
    serve(|request| match request.split(['/', ' ']).nth(2).unwrap().parse::<u16>() {
        Ok(status) => response(&format!("{status} Moved\nLocation: /"), ""),
        Err(_) => response("200 OK", request),
    })
}

fn sent(arguments: &Value) -> String {
    call(&HTTP_REQUEST, arguments).unwrap()["body"].as_str().unwrap().replace("\r\n", "\n")
}

#[test]
fn queries_and_bodies_are_encoded() {
    isolated(|| {
        let url = echo();
        let query = serde_json::json!({ "a b": "é&=+", "n": [1, 2.5, true], "none": null });
        let text = sent(&value!({ "method": "get", "url": format!("{url}/?old=1#part"), "query": query }));
        assert!(text.starts_with("GET /?old=1&a+b=%C3%A9%26%3D%2B&n=1&n=2.5&n=true HTTP/1.1\n"), "{text}");
        for (key, given, content_type, body) in [
            ("json", value!({ "a": ["é"] }), "application/json", r#"{"a":["é"]}"#),
            ("json", value!(null), "application/json", "null"),
            ("form", value!({ "a": ["x y", "z"] }), "application/x-www-form-urlencoded", "a=x+y&a=z"),
            ("body", value!("é"), "text/plain;charset=UTF-8", "é"),
        ] {
            let text = sent(&Value::from_iter([
                ("method", "DELETE".into()),
                ("url", url.as_str().into()),
                (key, given),
            ]));
            assert!(
                text.contains(&format!("content-type: {content_type}\n"))
                    && text.ends_with(&format!("\n\n{body}")),
                "{text}"
            );
        }
        let headers = serde_json::json!({ "Content-Type": "own/kind", "Content-Length": "1" });
        let text = sent(&value!({ "method": "PROPFIND", "url": url, "json": 123, "headers": headers }));
        assert!(text.contains("own/kind") && !text.contains("json") && text.ends_with("\n\n123"), "{text}");
        assert!(sent(&value!({ "method": "POST", "url": url })).contains("content-length: 0\n"));
        assert_eq!(sent(&value!({ "method": "HEAD", "url": url })), "");
    });
}

#[test]
fn arguments_that_conflict_are_named() {
    for (arguments, words) in [
        (value!({ "method": "POST", "url": "data:,", "body": "", "json": 1 }), "`body` and `json`"),
        (value!({ "method": "GET", "url": "data:,", "form": {} }), "cannot send `form` with GET"),
        (value!({ "method": "GET /", "url": "data:," }), "`method`"),
        (value!({ "method": "connect", "url": "data:," }), "`method`"),
        (value!({ "method": "GET", "url": "data:,", "query": { "a": [{}] } }), "a record in `a`"),
    ] {
        assert_fails(call(&HTTP_REQUEST, &arguments), Code::ToolArguments, words);
    }
}

#[test]
fn a_redirect_keeps_or_drops_the_body_as_in_fetch() {
    isolated(|| {
        let url = echo();
        for (method, status, then) in [
            ("POST", 301, "GET"),
            ("POST", 302, "GET"),
            ("PUT", 302, "PUT"),
            ("PUT", 303, "GET"),
            ("POST", 307, "POST"),
            ("POST", 308, "POST"),
        ] {
            let text = sent(&value!({ "method": method, "url": format!("{url}/{status}"), "json": [7] }));
            assert!(text.starts_with(&format!("{then} / ")), "{text}");
            assert_eq!([text.ends_with("[7]"), text.contains("content-")], [then != "GET"; 2], "{text}");
        }
    });
}

/// A server that answers `limit` requests on a connection, and closes it when it has read one more. It notes how
/// many it read on each.
fn lasting(limit: usize) -> (String, Arc<Mutex<Vec<usize>>>) {
    let counts = Arc::new(Mutex::new(Vec::new()));
    let noted = Arc::clone(&counts);
    let address = listen(move |mut stream| {
        noted.lock().unwrap().push(0);
        for count in 1..=limit + 1 {
            let request = whole_request(&mut stream);
            if request.is_empty() {
                return;
            }
            *noted.lock().unwrap().last_mut().unwrap() = count;
            let head = if request.contains("/moved") { "307 Moved\nLocation: /" } else { "200 OK" };
            _ = (count <= limit)
                .then(|| stream.write_all(&response(&format!("{head}\nContent-Length: 2"), "ok")));
        }
    });
    (format!("http://{address}"), counts)
}

#[test]
fn a_run_keeps_its_connection_and_shares_it_with_no_other() {
    isolated(|| {
        let (url, counts) = lasting(1000);
        let arguments = value!({ "method": "POST", "url": format!("{url}/moved"), "body": "x" });
        for rounds in [100, 1] {
            let mut tools = [&HTTP_REQUEST, &HTTP_GET].into_iter().cycle().take(rounds);
            execute(&open_host(), &PLAIN, |run| {
                tools.try_fold(Value::NULL, |_, tool| run.call(tool, &arguments, CALL, ARGUMENTS))
            })
            .unwrap();
        }
        assert_eq!(*counts.lock().unwrap(), [200, 2]);
    });
}

#[test]
fn only_http_get_is_sent_again_after_a_kept_connection_closed() {
    isolated(|| {
        for (tool, method, expected) in
            [(&HTTP_REQUEST, "POST", &[2][..]), (&HTTP_REQUEST, "GET", &[2]), (&HTTP_GET, "", &[2, 1])]
        {
            let (url, counts) = lasting(1);
            let arguments = value!({ "method": method, "url": url });
            let second = execute(&open_host(), &PLAIN, |run| {
                run.call(tool, &arguments, CALL, ARGUMENTS).unwrap();
                run.call(tool, &arguments, CALL, ARGUMENTS)
            });
            assert_eq!((second.is_ok(), &counts.lock().unwrap()[..]), (method.is_empty(), expected));
        }
    });
}

#[test]
fn a_scope_holds_every_hop_and_a_denied_one_makes_no_connection() {
    isolated(|| {
        let outside = TcpListener::bind("127.0.0.1:0").unwrap();
        let closed = outside.local_addr().unwrap();
        let own = serve(move |request| match request.split(' ').nth(1).unwrap() {
            "/near" => response("302 Found\nLocation: /", ""),
            "/far" => response(&format!("302 Found\nLocation: http://{closed}/"), ""),
            _ => response("200 OK", "inside"),
        });
        let port = own.rsplit(':').next().unwrap();
        let host = Host::new().grant(&format!("http.get:LocalHost.:{port}")).unwrap();
        let host = host.grant(&format!("http.get:127.0.0.1:{port}")).unwrap();
        let get = |url: &str| call_with(&host, &HTTP_GET, &value!({ "url": url }));
        for url in [&format!("{own}/near"), &format!("http://user:key@LOCALHOST:{port}"), "data:,inside"] {
            assert_eq!(get(url).unwrap()["body"], value!("inside"), "{url}");
        }
        for url in
            [format!("{own}/far"), format!("http://{closed}"), format!("http://localhost:{port}@{closed}/")]
        {
            let error = get(&url).unwrap_err();
            assert_eq!(error.details(), Some(&value!({ "capability": "http.get", "target": "127.0.0.1" })));
            assert_eq!(error.hint(), Some(&*format!("to allow it, grant `http.get:{closed}`")));
        }
        assert_fails(get(&format!("http://{closed}\\@localhost:{port}/")), Code::Tool, "backslash");
        let arguments = value!({ "url": own, "headers": { "HOST": "other" }, "method": "GET" });
        assert_fails(call_with(&host, &HTTP_GET, &arguments), Code::CapabilityDenied, "`Host` header");
        assert_fails(call_with(&host, &HTTP_REQUEST, &arguments), Code::CapabilityDenied, "http.request");
        outside.set_nonblocking(true).unwrap();
        assert!(outside.accept().is_err());
    });
}

#[test]
fn a_refusal_ends_an_upload_and_a_pause_does_not() {
    const SIZE: usize = 24 << 20;
    /// The path says what the server does before it has read the body.
    fn answer(mut stream: impl Read + Write) {
        let head = request(&mut stream);
        if head.starts_with("POST /pause") {
            thread::sleep(Duration::from_millis(300));
            let count = io::copy(&mut (&mut stream).take(SIZE as u64), &mut io::sink()).unwrap().to_string();
            return stream
                .write_all(&response("200 OK\nContent-Length: 8\nConnection: close", count))
                .unwrap();
        }
        stream.read_exact(&mut [0; 1000]).unwrap();
        stream.write_all(&response("413 Too Large\nContent-Length: 2", "no")).unwrap();
        if head.starts_with("POST /stall") {
            mem::forget(stream);
        }
    }
    if !is_rerun() {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("store.pem"), include_bytes!("tls/authority.pem")).unwrap();
        return assert_passes(rerun(folder.path(), "").env("SSL_CERT_FILE", "store.pem"));
    }
    let body = Value::from("x".repeat(SIZE));
    for server in [format!("http://{}", listen(answer)), listen_tls(include_bytes!("tls/server.pem"), answer)]
    {
        for (path, status, text) in [("close", 413, "no"), ("stall", 413, "no"), ("pause", 200, "25165824")] {
            let url = format!("{server}/{path}");
            let arguments = [("method", "POST".into()), ("url", url.as_str().into()), ("body", body.clone())];
            let result = call(&HTTP_REQUEST, &Value::from_iter(arguments)).unwrap();
            assert_eq!((&result["status"], &result["body"]), (&value!(status), &value!(text)), "{url}");
        }
    }
}

#[test]
fn a_call_that_is_denied_for_its_port_says_so() {
    isolated(|| {
        let [granted, other] = [echo(), echo()];
        let host = Host::new().grant(&granted.replace("http://", "http.get:")).unwrap();
        let [granted_port, port] = [&granted, &other].map(|url| url.rsplit(':').next().unwrap());
        let expected = format!("does not reach `127.0.0.1` on port {port}, but only on port {granted_port}");
        assert_fails(
            call_with(&host, &HTTP_GET, &value!({ "url": other })),
            Code::CapabilityDenied,
            &expected,
        );
    });
}
