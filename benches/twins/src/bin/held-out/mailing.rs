//! Renders an email for each recipient from a template in their language, with conditions, loops and escaping.

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};
use std::collections::HashMap;

#[derive(Deserialize)]
pub struct Job {
    templates: HashMap<String, Template>,
    partials: HashMap<String, Vec<Node>>,
    recipients: Vec<Recipient>,
}

#[derive(Deserialize)]
struct Template {
    subject: Vec<Node>,
    body: Vec<Node>,
}

#[derive(Deserialize)]
#[serde(tag = "type", rename_all = "lowercase")]
enum Node {
    Text { text: String },
    Field { path: String, style: Option<Style> },
    If { path: String, then: Vec<Node>, otherwise: Vec<Node> },
    Each { path: String, name: String, body: Vec<Node> },
    Partial { name: String },
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Style {
    Money,
    Upper,
}

#[derive(Deserialize)]
struct Recipient {
    email: String,
    locale: String,
    #[serde(default)]
    unsubscribed: bool,
    /// Templates are data, so they may name any field.
    fields: Map<String, Value>,
}

#[derive(Serialize)]
pub struct Letter {
    to: String,
    subject: String,
    html: String,
}

enum Scope<'a> {
    Fields(&'a Map<String, Value>),
    Item { name: &'a str, value: &'a Value, outer: &'a Scope<'a> },
}

impl Scope<'_> {
    fn variable(&self, wanted: &str) -> Option<&Value> {
        match self {
            Scope::Fields(fields) => fields.get(wanted),
            Scope::Item { name, value, .. } if *name == wanted => Some(value),
            Scope::Item { outer, .. } => outer.variable(wanted),
        }
    }

    fn get(&self, path: &str) -> &Value {
        let mut steps = path.split('.');
        let first = steps.next().and_then(|name| self.variable(name));
        steps.fold(first.unwrap_or(&Value::Null), |value, step| &value[step])
    }
}

fn escape(text: &str, out: &mut String) {
    for character in text.chars() {
        match character {
            '&' => out.push_str("&amp;"),
            '<' => out.push_str("&lt;"),
            '>' => out.push_str("&gt;"),
            _ => out.push(character),
        }
    }
}

fn show(value: &Value, style: Option<Style>, out: &mut String) {
    match (value, style) {
        (Value::Null, _) => {}
        (_, Some(Style::Money)) => {
            let cents = value.as_u64().expect("money is whole cents");
            out.push_str(&format!("{}.{:02}", cents / 100, cents % 100));
        }
        (Value::String(text), Some(Style::Upper)) => escape(&text.to_uppercase(), out),
        (Value::String(text), None) => escape(text, out),
        _ => escape(&value.to_string(), out),
    }
}

fn is_set(value: &Value) -> bool {
    !(value.is_null() || *value == false || *value == 0 || *value == "")
}

impl Job {
    fn render(&self, nodes: &[Node], scope: &Scope, out: &mut String) {
        for node in nodes {
            match node {
                Node::Text { text } => out.push_str(text),
                Node::Field { path, style } => show(scope.get(path), *style, out),
                Node::If { path, then, otherwise } => {
                    self.render(if is_set(scope.get(path)) { then } else { otherwise }, scope, out);
                }
                Node::Each { path, name, body } => {
                    for value in scope.get(path).as_array().into_iter().flatten() {
                        self.render(body, &Scope::Item { name, value, outer: scope }, out);
                    }
                }
                Node::Partial { name } => self.render(&self.partials[name], scope, out),
            }
        }
    }

    fn letter(&self, recipient: &Recipient) -> Letter {
        let language = recipient.locale.split('-').next().unwrap_or_default();
        let template = self.templates.get(language).unwrap_or_else(|| &self.templates["en"]);
        let scope = Scope::Fields(&recipient.fields);
        let (mut subject, mut html) = (String::new(), String::new());
        self.render(&template.subject, &scope, &mut subject);
        self.render(&template.body, &scope, &mut html);
        Letter { to: recipient.email.clone(), subject, html }
    }
}

pub fn run(job: Job) -> Vec<Letter> {
    job.recipients
        .iter()
        .filter(|recipient| !recipient.unsubscribed)
        .map(|recipient| job.letter(recipient))
        .collect()
}
