//! Sends each HTTP request to the first route of its host that fits, which forwards, redirects or refuses it.

use serde::{Deserialize, Serialize};
use std::collections::HashMap;

#[derive(Deserialize)]
pub struct Input {
    routes: Vec<Route>,
    requests: Vec<Request>,
}

#[derive(Deserialize)]
struct Route {
    host: String,
    path: String,
    methods: Vec<String>,
    #[serde(default)]
    when: Vec<Condition>,
    action: Action,
}

#[derive(Deserialize)]
#[serde(tag = "test", rename_all = "lowercase")]
enum Condition {
    Present { header: String },
    Equals { header: String, value: String },
    Prefix { header: String, value: String },
}

#[derive(Deserialize)]
#[serde(tag = "type", rename_all = "lowercase")]
enum Action {
    Forward { service: String, to: String },
    Redirect { to: String },
    Refuse { status: u16 },
}

#[derive(Deserialize)]
struct Request {
    method: String,
    path: String,
    headers: HashMap<String, String>,
}

#[derive(Default, Serialize)]
pub struct Report {
    statuses: HashMap<u16, u32>,
    targets: Vec<Option<String>>,
}

/// Each host's routes, with the segments of their paths.
type Hosts<'a> = HashMap<&'a str, Vec<(&'a Route, Vec<&'a str>)>>;

fn segments(path: &str) -> Vec<&str> {
    path.split('/').filter(|part| !part.is_empty()).collect()
}

fn fits(pattern: &[&str], parts: &[&str]) -> bool {
    let enough = if pattern.last() == Some(&"*") {
        parts.len() >= pattern.len()
    } else {
        parts.len() == pattern.len()
    };
    enough
        && pattern.iter().zip(parts).all(|(want, part)| want == part || *want == "*" || want.starts_with(':'))
}

fn fill(template: &str, pattern: &[&str], parts: &[&str]) -> String {
    let mut text = template.to_owned();
    for (want, part) in pattern.iter().zip(parts) {
        if let Some(name) = want.strip_prefix(':') {
            text = text.replace(&format!("{{{name}}}"), part);
        }
    }
    text
}

fn holds(condition: &Condition, headers: &HashMap<String, &str>) -> bool {
    match condition {
        Condition::Present { header } => headers.contains_key(header),
        Condition::Equals { header, value } => headers.get(header).is_some_and(|found| found == value),
        Condition::Prefix { header, value } => {
            headers.get(header).is_some_and(|found| found.starts_with(value))
        }
    }
}

fn answer(request: &Request, hosts: &Hosts) -> (u16, Option<String>) {
    let parts = segments(&request.path);
    let headers: HashMap<String, &str> =
        request.headers.iter().map(|(name, value)| (name.to_lowercase(), value.as_str())).collect();
    let found = hosts.get(headers["host"]).into_iter().flatten().find(|(route, pattern)| {
        route.methods.contains(&request.method)
            && fits(pattern, &parts)
            && route.when.iter().all(|condition| holds(condition, &headers))
    });
    let Some((route, pattern)) = found else { return (404, None) };
    match &route.action {
        Action::Forward { service, to } => {
            (200, Some(format!("http://{service}.internal{}", fill(to, pattern, &parts))))
        }
        Action::Redirect { to } => (308, Some(fill(to, pattern, &parts))),
        Action::Refuse { status } => (*status, None),
    }
}

pub fn run(input: Input) -> Report {
    let mut hosts = Hosts::new();
    for route in &input.routes {
        hosts.entry(&route.host).or_default().push((route, segments(&route.path)));
    }
    let mut report = Report::default();
    for request in &input.requests {
        let (status, target) = answer(request, &hosts);
        *report.statuses.entry(status).or_default() += 1;
        report.targets.push(target);
    }
    report
}
