//! Merges each deployment's layers of configuration, fills in its variables, and lists how the live one differs.

use serde::{Deserialize, Serialize};
use serde_json::Value;
use std::collections::{BTreeSet, HashMap};

#[derive(Deserialize)]
pub struct Input {
    defaults: Value,
    environments: HashMap<String, Value>,
    services: HashMap<String, Value>,
    deployments: Vec<Deployment>,
}

#[derive(Deserialize)]
struct Deployment {
    id: String,
    service: String,
    environment: String,
    region: String,
    overrides: Value,
    live: Value,
}

#[derive(Serialize)]
#[serde(tag = "op", rename_all = "lowercase")]
enum Change {
    Add { path: String, value: Value },
    Remove { path: String },
    Replace { path: String, value: Value },
}

#[derive(Serialize)]
struct Drift {
    id: String,
    changes: Vec<Change>,
}

#[derive(Default, Serialize)]
pub struct Report {
    drifted: Vec<Drift>,
    paths: HashMap<String, u32>,
}

/// A null in the upper layer removes the setting.
fn overlay(base: &mut Value, layer: &Value) {
    match (base, layer) {
        (Value::Object(base), Value::Object(layer)) => {
            for (key, value) in layer {
                if value.is_null() {
                    base.remove(key);
                } else {
                    overlay(base.entry(key).or_insert(Value::Null), value);
                }
            }
        }
        (base, _) => *base = layer.clone(),
    }
}

fn fill(value: &mut Value, deployment: &Deployment) {
    match value {
        Value::String(text) if text.contains('{') => {
            *text = text
                .replace("{service}", &deployment.service)
                .replace("{environment}", &deployment.environment)
                .replace("{region}", &deployment.region);
        }
        Value::Array(items) => items.iter_mut().for_each(|item| fill(item, deployment)),
        Value::Object(fields) => fields.values_mut().for_each(|field| fill(field, deployment)),
        _ => {}
    }
}

fn differences(wanted: &Value, live: &Value, path: String, changes: &mut Vec<Change>) {
    match (wanted, live) {
        (Value::Object(ours), Value::Object(theirs)) => {
            for key in ours.keys().chain(theirs.keys()).collect::<BTreeSet<_>>() {
                differences(&wanted[key], &live[key], format!("{path}/{key}"), changes);
            }
        }
        _ if wanted == live => {}
        (_, Value::Null) => changes.push(Change::Add { path, value: wanted.clone() }),
        (Value::Null, _) => changes.push(Change::Remove { path }),
        _ => changes.push(Change::Replace { path, value: wanted.clone() }),
    }
}

pub fn run(input: Input) -> Report {
    let mut report = Report::default();
    for deployment in input.deployments {
        let mut wanted = input.defaults.clone();
        overlay(&mut wanted, &input.environments[&deployment.environment]);
        overlay(&mut wanted, &input.services[&deployment.service]);
        overlay(&mut wanted, &deployment.overrides);
        fill(&mut wanted, &deployment);
        let mut changes = Vec::new();
        differences(&wanted, &deployment.live, String::new(), &mut changes);
        for Change::Add { path, .. } | Change::Remove { path } | Change::Replace { path, .. } in &changes {
            *report.paths.entry(path.clone()).or_default() += 1;
        }
        if !changes.is_empty() {
            report.drifted.push(Drift { id: deployment.id, changes });
        }
    }
    report
}
