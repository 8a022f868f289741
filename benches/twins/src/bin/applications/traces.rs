//! Joins the spans of distributed traces into trees, and finds where the time goes and where errors begin.

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use std::{cmp::Reverse, collections::HashMap};

#[derive(Deserialize)]
pub struct Span {
    trace: String,
    id: String,
    parent: Option<String>,
    service: String,
    name: String,
    start: i64,
    end: i64,
    error: Option<Failure>,
}

#[derive(Deserialize)]
struct Failure {
    kind: String,
}

struct Node<'a> {
    span: &'a Span,
    below: Vec<Node<'a>>,
}

#[derive(Default, Serialize)]
struct Service<'a> {
    spans: u32,
    own_micros: i64,
    worst: i64,
    causes: HashMap<&'a str, u32>,
}

impl<'a> Node<'a> {
    fn grow(span: &'a Span, children: &mut HashMap<&str, Vec<&'a Span>>) -> Self {
        let mut below = children.remove(span.id.as_str()).unwrap_or_default();
        below.sort_by_key(|child| child.start);
        Self { span, below: below.into_iter().map(|child| Self::grow(child, children)).collect() }
    }

    /// Calls may overlap, so a span's own time is what none of them covers.
    fn own_time(&self) -> i64 {
        let (mut until, mut covered) = (self.span.start, 0);
        for Node { span, .. } in &self.below {
            covered += (span.end - until.max(span.start)).max(0);
            until = until.max(span.end);
        }
        self.span.end - self.span.start - covered
    }

    fn charge(&self, services: &mut HashMap<&'a str, Service<'a>>) {
        let (service, micros) = (services.entry(&self.span.service).or_default(), self.own_time());
        service.spans += 1;
        service.own_micros += micros;
        service.worst = service.worst.max(micros);
        if let Some(failure) = &self.span.error
            && self.below.iter().all(|child| child.span.error.is_none())
        {
            *service.causes.entry(&failure.kind).or_default() += 1;
        }
        for child in &self.below {
            child.charge(services);
        }
    }

    fn critical_path(&self) -> String {
        let step = format!("{}.{}", self.span.service, self.span.name);
        match self.below.iter().min_by_key(|child| Reverse(child.span.end)) {
            Some(last) => format!("{step} > {}", last.critical_path()),
            None => step,
        }
    }
}

fn assemble<'a>(trace: &[&'a Span]) -> Option<Node<'a>> {
    let root = trace.iter().find(|span| span.parent.is_none())?;
    let mut children: HashMap<&str, Vec<&Span>> = HashMap::new();
    for span in trace {
        if let Some(parent) = &span.parent {
            children.entry(parent).or_default().push(span);
        }
    }
    Some(Node::grow(root, &mut children))
}

pub fn run(spans: Vec<Span>) -> Value {
    let mut traces: HashMap<&str, Vec<&Span>> = HashMap::new();
    for span in &spans {
        traces.entry(&span.trace).or_default().push(span);
    }
    let mut trees: Vec<Node> = traces.values().filter_map(|trace| assemble(trace)).collect();
    let mut services = HashMap::new();
    for tree in &trees {
        tree.charge(&mut services);
    }
    trees.sort_by_key(|tree| (tree.span.start - tree.span.end, &tree.span.trace));
    let slowest =
        trees.iter().take(50).map(|tree| json!({ "trace": tree.span.trace, "path": tree.critical_path() }));
    json!({ "services": services, "slowest": slowest.collect::<Vec<_>>() })
}
