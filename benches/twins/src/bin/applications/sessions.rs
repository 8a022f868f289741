//! Cuts page views into visits at each half hour of silence, and reports the funnel for each source of traffic.

use serde::{Deserialize, Serialize};
use std::collections::HashMap;

const FUNNEL: [&str; 4] = ["product", "cart", "checkout", "thanks"];
const SILENCE: u64 = 30 * 60 * 1000;

#[derive(Deserialize)]
pub struct View {
    visitor: String,
    at: u64,
    url: String,
    agent: String,
    campaign: Option<Campaign>,
}

#[derive(Deserialize)]
struct Campaign {
    source: String,
}

struct Visit<'a> {
    pages: usize,
    seconds: u64,
    depth: usize,
    exit: &'a str,
}

#[derive(Serialize)]
pub struct Report {
    visits: usize,
    bounces: usize,
    median_seconds: f64,
    funnel: Vec<usize>,
    exits: HashMap<String, usize>,
}

fn section(view: &View) -> &str {
    view.url.split(['/', '?']).nth(1).filter(|name| !name.is_empty()).unwrap_or("home")
}

fn summary<'a>(views: &[&'a View]) -> Visit<'a> {
    let last = views[views.len() - 1];
    let depth =
        views.iter().fold(0, |depth, view| depth + usize::from(FUNNEL.get(depth) == Some(&section(view))));
    Visit { pages: views.len(), seconds: (last.at - views[0].at) / 1000, depth, exit: section(last) }
}

fn report(mut visits: Vec<Visit>) -> Report {
    visits.sort_unstable_by_key(|visit| visit.seconds);
    let count = visits.len();
    let mut exits = HashMap::new();
    for visit in &visits {
        *exits.entry(visit.exit.to_owned()).or_default() += 1;
    }
    Report {
        visits: count,
        bounces: visits.iter().filter(|visit| visit.pages == 1).count(),
        median_seconds: (visits[(count - 1) / 2].seconds + visits[count / 2].seconds) as f64 / 2.0,
        funnel: (0..FUNNEL.len())
            .map(|step| visits.iter().filter(|visit| visit.depth > step).count())
            .collect(),
        exits,
    }
}

pub fn run(views: Vec<View>) -> HashMap<String, Report> {
    let mut visitors: HashMap<&str, Vec<&View>> = HashMap::new();
    for view in views.iter().filter(|view| !view.agent.to_lowercase().contains("bot")) {
        visitors.entry(&view.visitor).or_default().push(view);
    }
    let mut sources: HashMap<&str, Vec<Visit>> = HashMap::new();
    for mut own in visitors.into_values() {
        own.sort_by_key(|view| view.at);
        for visit in own.chunk_by(|before, after| after.at - before.at <= SILENCE) {
            let source = visit[0].campaign.as_ref().map_or("direct", |campaign| &campaign.source);
            sources.entry(source).or_default().push(summary(visit));
        }
    }
    sources.into_iter().map(|(source, visits)| (source.to_owned(), report(visits))).collect()
}
