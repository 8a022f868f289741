//! Parsed JSON events: `reshape`, `rules` and `groups`.

use crate::Result;
use indexmap::IndexMap;
use serde::{Deserialize, Serialize};
use std::borrow::Cow;

/// A string borrowed from the input unless it holds escapes, even inside a `Vec`.
#[derive(Deserialize, Serialize)]
#[serde(transparent)]
struct Text<'a>(#[serde(borrow)] Cow<'a, str>);

#[derive(Deserialize)]
#[serde(bound = "'de: 'a")]
struct User<'a> {
    name: Text<'a>,
    email: Text<'a>,
    staff: bool,
}

#[derive(Deserialize)]
#[serde(bound = "'de: 'a")]
struct Event<'a> {
    id: u64,
    level: Text<'a>,
    region: Text<'a>,
    message: Text<'a>,
    user: User<'a>,
    latency: Option<f64>,
    tags: Option<Vec<Text<'a>>>,
}

#[derive(Serialize)]
struct Who<'a> {
    name: Text<'a>,
    email: Text<'a>,
    staff: bool,
    region: Text<'a>,
}

#[derive(Serialize)]
pub struct Reshaped<'a> {
    id: u64,
    who: Who<'a>,
    summary: String,
    seconds: f64,
    tags: Vec<Text<'a>>,
}

pub fn reshape(json: &str) -> Result<Vec<Reshaped<'_>>> {
    let events: Vec<Event> = serde_json::from_str(json)?;
    let kept = events.into_iter().filter(|e| e.level.0 != "debug");
    let reshaped = kept.map(|e| Reshaped {
        id: e.id,
        who: Who { name: e.user.name, email: e.user.email, staff: e.user.staff, region: e.region },
        summary: [&*e.level.0, ": ", &*e.message.0].concat(),
        seconds: e.latency.unwrap_or(0.0) / 1000.0,
        tags: e.tags.unwrap_or_default(),
    });
    Ok(reshaped.collect())
}

fn alerts(e: &Event, threshold: f64) -> bool {
    let severe = matches!(&*e.level.0, "error" | "fatal");
    let slow = e.latency.unwrap_or(0.0) > threshold;
    let internal = e.user.staff || e.user.email.0.ends_with("@example.org");
    let tagged = e.tags.iter().flatten().any(|tag| tag.0 == "billing");
    let timeout = e.message.0.contains("timeout");
    !internal && ((severe && slow) || (tagged && timeout))
}

pub fn rules(json: &str) -> Result<Vec<usize>> {
    let events: Vec<Event> = serde_json::from_str(json)?;
    let hits = |threshold| events.iter().filter(|e| alerts(e, threshold)).count();
    Ok((0..40).map(|step| hits(f64::from(step) * 50.0)).collect())
}

#[derive(Deserialize)]
#[serde(bound = "'de: 'a")]
struct Named<'a> {
    name: Text<'a>,
}

#[derive(Deserialize)]
#[serde(bound = "'de: 'a")]
struct Timing<'a> {
    level: Text<'a>,
    user: Named<'a>,
    latency: Option<f64>,
}

#[derive(Serialize)]
pub struct Group {
    key: String,
    events: usize,
    slowest: Option<f64>,
}

pub fn groups(json: &str) -> Result<Vec<Group>> {
    let mut groups = IndexMap::<String, Vec<f64>, foldhash::fast::RandomState>::default();
    for e in serde_json::from_str::<Vec<Timing>>(json)? {
        groups
            .entry([&*e.user.name.0, "/", &*e.level.0].concat())
            .or_default()
            .push(e.latency.unwrap_or(0.0));
    }
    let summary = |(key, latencies): (String, Vec<f64>)| Group {
        key,
        events: latencies.len(),
        slowest: latencies.into_iter().reduce(f64::max),
    };
    Ok(groups.into_iter().map(summary).collect())
}
