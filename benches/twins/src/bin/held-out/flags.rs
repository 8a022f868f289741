//! Works out every feature flag for every user, from trees of conditions and gradual rollouts.

use serde::Deserialize;
use serde_json::{Value, json};
use std::collections::HashMap;

#[derive(Deserialize)]
pub struct Input {
    segments: HashMap<String, Test>,
    flags: Vec<Flag>,
    users: Vec<User>,
}

#[derive(Deserialize)]
#[serde(tag = "op", rename_all = "snake_case")]
enum Test {
    All { of: Vec<Test> },
    Any { of: Vec<Test> },
    Not { test: Box<Test> },
    Segment { name: String },
    OneOf { r#trait: String, values: Vec<String> },
    AtLeast { counter: String, value: u32 },
    EmailEnds { value: String },
}

#[derive(Deserialize)]
struct Flag {
    key: String,
    enabled: bool,
    salt: u64,
    fallback: String,
    rules: Vec<Rule>,
}

#[derive(Deserialize)]
struct Rule {
    when: Test,
    rollout: Vec<Share>,
}

#[derive(Deserialize)]
struct Share {
    below: u64,
    variant: String,
}

#[derive(Deserialize)]
struct User {
    id: u64,
    email: String,
    traits: HashMap<String, String>,
    counters: HashMap<String, u32>,
}

impl Input {
    fn holds(&self, test: &Test, user: &User) -> bool {
        match test {
            Test::All { of } => of.iter().all(|part| self.holds(part, user)),
            Test::Any { of } => of.iter().any(|part| self.holds(part, user)),
            Test::Not { test } => !self.holds(test, user),
            Test::Segment { name } => self.holds(&self.segments[name], user),
            Test::OneOf { r#trait, values } => {
                user.traits.get(r#trait).is_some_and(|value| values.contains(value))
            }
            Test::AtLeast { counter, value } => user.counters.get(counter).unwrap_or(&0) >= value,
            Test::EmailEnds { value } => user.email.ends_with(value),
        }
    }

    fn variant<'a>(&self, flag: &'a Flag, user: &User) -> &'a str {
        if !flag.enabled {
            return &flag.fallback;
        }
        let bucket = (user.id * 7919 + flag.salt) % 10_007 % 100;
        flag.rules
            .iter()
            .find(|rule| self.holds(&rule.when, user))
            .and_then(|rule| rule.rollout.iter().find(|share| bucket < share.below))
            .map_or(&flag.fallback, |share| &share.variant)
    }
}

pub fn run(input: Input) -> Value {
    let mut variants: HashMap<&str, HashMap<&str, u32>> = HashMap::new();
    for flag in &input.flags {
        let tally = variants.entry(&flag.key).or_default();
        for user in &input.users {
            *tally.entry(input.variant(flag, user)).or_default() += 1;
        }
    }
    let preview = |user: &User| {
        let changed = input.flags.iter().filter(|flag| input.variant(flag, user) != flag.fallback);
        json!({ "email": user.email, "flags": changed.map(|flag| &flag.key).collect::<Vec<_>>() })
    };
    let previews: Vec<Value> =
        input.users.iter().filter(|user| user.traits["plan"] == "staff").map(preview).collect();
    json!({ "variants": variants, "previews": previews })
}
