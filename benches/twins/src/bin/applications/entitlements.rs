//! Decides on requests for access. Roles inherit rules, a denial beats a grant, and some grants need a second factor.

use serde::Deserialize;
use serde_json::{Value, json};
use std::{cmp::Reverse, collections::HashMap};

#[derive(Deserialize)]
pub struct Input {
    roles: HashMap<String, Role>,
    users: Vec<User>,
    requests: Vec<Request>,
}

#[derive(Deserialize)]
struct Role {
    inherits: Vec<String>,
    rules: Vec<Rule>,
}

#[derive(Deserialize, PartialEq)]
#[serde(rename_all = "lowercase")]
enum Effect {
    Allow,
    Deny,
}

#[derive(Deserialize)]
struct Rule {
    effect: Effect,
    actions: Vec<String>,
    resource: String,
    #[serde(default)]
    needs_mfa: bool,
}

#[derive(Deserialize)]
struct User {
    id: String,
    name: String,
    team: String,
    roles: Vec<String>,
    #[serde(default)]
    suspended: bool,
}

#[derive(Deserialize)]
struct Request {
    user: String,
    action: String,
    resource: String,
    context: Context,
}

#[derive(Deserialize)]
struct Context {
    mfa: bool,
}

fn lineage<'a>(roles: &'a HashMap<String, Role>, names: &'a [String], found: &mut Vec<&'a str>) {
    for name in names {
        if !found.contains(&name.as_str()) {
            found.push(name);
            lineage(roles, &roles[name].inherits, found);
        }
    }
}

fn covers(rule: &Rule, request: &Request, user: &User) -> bool {
    rule.actions.iter().any(|action| *action == request.action || action == "*")
        && request.resource.starts_with(&rule.resource.replace("{team}", &user.team))
}

fn decide(request: &Request, user: &User, rules: &[&Rule]) -> &'static str {
    if user.suspended {
        return "suspended";
    }
    let matching: Vec<_> = rules.iter().filter(|rule| covers(rule, request, user)).collect();
    if matching.is_empty() {
        "no grant"
    } else if matching.iter().any(|rule| rule.effect == Effect::Deny) {
        "denied"
    } else if request.context.mfa || matching.iter().any(|rule| !rule.needs_mfa) {
        "allowed"
    } else {
        "needs a second factor"
    }
}

pub fn run(input: Input) -> Value {
    let mut users = HashMap::new();
    for user in &input.users {
        let mut names = Vec::new();
        lineage(&input.roles, &user.roles, &mut names);
        let rules: Vec<&Rule> = names.into_iter().flat_map(|name| &input.roles[name].rules).collect();
        users.insert(&user.id, (user, rules));
    }
    let mut outcomes: HashMap<&str, HashMap<&str, u32>> = HashMap::new();
    let mut denials: HashMap<&String, u32> = HashMap::new();
    for request in &input.requests {
        let outcome =
            users.get(&request.user).map_or("unknown user", |(user, rules)| decide(request, user, rules));
        *outcomes.entry(&request.action).or_default().entry(outcome).or_default() += 1;
        if outcome == "denied" {
            *denials.entry(&request.user).or_default() += 1;
        }
    }
    let mut ranked: Vec<_> = denials.into_iter().collect();
    ranked.sort_by_key(|&(id, count)| (Reverse(count), id));
    let suspects: Vec<_> =
        ranked.iter().take(20).map(|(id, count)| format!("{}: {count}", users[id].0.name)).collect();
    json!({ "outcomes": outcomes, "suspects": suspects })
}
