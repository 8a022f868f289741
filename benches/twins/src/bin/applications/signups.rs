//! Checks submitted forms against rules that are data, and gives each rejected one its messages.

use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, HashMap};

#[derive(Deserialize)]
pub struct Input {
    forms: HashMap<String, Vec<Field>>,
    submissions: Vec<Submission>,
}

#[derive(Deserialize)]
struct Field {
    name: String,
    #[serde(default)]
    required: bool,
    required_if: Option<Condition>,
    rules: Vec<Rule>,
}

#[derive(Deserialize)]
struct Condition {
    field: String,
    is: String,
}

#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
enum Rule {
    Length { min: usize, max: usize },
    Email,
    Between { min: f64, max: f64 },
    OneOf { choices: Vec<String> },
    SameAs { field: String },
}

#[derive(Deserialize)]
struct Submission {
    id: String,
    form: String,
    answers: HashMap<String, String>,
}

#[derive(Serialize)]
struct Rejection {
    id: String,
    errors: BTreeMap<String, Vec<String>>,
}

#[derive(Default, Serialize)]
pub struct Report {
    accepted: u32,
    fields: HashMap<String, u32>,
    rejected: Vec<Rejection>,
}

impl Submission {
    fn answer(&self, field: &str) -> &str {
        self.answers.get(field).map_or("", |text| text.trim())
    }
}

fn is_email(text: &str) -> bool {
    let Some((user, domain)) = text.split_once('@') else { return false };
    !user.is_empty()
        && !text.contains(' ')
        && !domain.contains('@')
        && domain.contains('.')
        && domain.split('.').all(|label| !label.is_empty())
}

fn problem(rule: &Rule, value: &str, submission: &Submission) -> Option<String> {
    match rule {
        Rule::Length { min, max } => (!(*min..=*max).contains(&value.chars().count()))
            .then(|| format!("must have {min} to {max} characters")),
        Rule::Email => (!is_email(value)).then(|| "is not an email address".into()),
        Rule::Between { min, max } => match value.parse() {
            Ok(amount) => {
                (!(*min..=*max).contains::<f64>(&amount)).then(|| format!("must be from {min} to {max}"))
            }
            Err(_) => Some("is not a number".into()),
        },
        Rule::OneOf { choices } => choices
            .iter()
            .all(|choice| choice != value)
            .then(|| format!("must be one of {}", choices.join(", "))),
        Rule::SameAs { field } => {
            (value != submission.answer(field)).then(|| format!("differs from {field}"))
        }
    }
}

fn messages(field: &Field, submission: &Submission) -> Vec<String> {
    let value = submission.answer(&field.name);
    if !value.is_empty() {
        return field.rules.iter().filter_map(|rule| problem(rule, value, submission)).collect();
    }
    let needed = field.required
        || field.required_if.as_ref().is_some_and(|when| submission.answer(&when.field) == when.is);
    if needed { vec!["is required".into()] } else { Vec::new() }
}

pub fn run(input: Input) -> Report {
    let mut report = Report::default();
    for submission in input.submissions {
        let mut errors = BTreeMap::new();
        for field in &input.forms[&submission.form] {
            let found = messages(field, &submission);
            if !found.is_empty() {
                *report.fields.entry(field.name.clone()).or_default() += 1;
                errors.insert(field.name.clone(), found);
            }
        }
        if errors.is_empty() {
            report.accepted += 1;
        } else {
            report.rejected.push(Rejection { id: submission.id, errors });
        }
    }
    report
}
