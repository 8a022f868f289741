//! Reading the headers, which the checks have found valid.

use crate::ir::Headers;
use crate::syntax::ast::{self, ExpressionKind, HeaderKind};

pub fn read(program: &ast::Program) -> Headers {
    let mut headers =
        Headers { site: program.span.site(), links: program.links.clone(), ..Headers::default() };
    let mut capability_site = None;
    for header in &program.headers {
        match &header.kind {
            HeaderKind::Cap(record) => {
                capability_site.get_or_insert(header.span.site());
                for (name, _) in pairs(record) {
                    if !headers.capabilities.contains(&name) {
                        headers.capabilities.push(name);
                    }
                }
            }
            HeaderKind::Budget(record) => {
                // A limit beyond 64 bits is never reached either.
                let limits = pairs(record)
                    .into_iter()
                    .map(|(name, limit)| (name, text(limit).parse().unwrap_or(u64::MAX)));
                headers.budget = Some(limits.collect());
            }
            HeaderKind::Input(names) => headers.inputs = names.iter().map(|name| name.text.clone()).collect(),
            HeaderKind::Tools(record) => {
                headers.tools =
                    pairs(record).into_iter().map(|(name, mode)| (name, text(mode) == "effect")).collect();
            }
            HeaderKind::Rules(record) => {
                for (name, value) in pairs(record) {
                    let on = matches!(value, ExpressionKind::Boolean(true));
                    match name.as_str() {
                        "lenientCompare" => headers.lenient_compare = on,
                        "emptyIsFalsy" => headers.empty_is_falsy = on,
                        _ => headers.record_truthiness = Some(text(value).to_owned()),
                    }
                }
            }
            HeaderKind::Import { .. } | HeaderKind::Export(_) => {}
        }
    }
    headers.capability_site = capability_site.unwrap_or(headers.site);
    headers
}

/// The fields of a header. A repeated one keeps its first place and its last value.
fn pairs(record: &ast::Record) -> Vec<(String, &ExpressionKind)> {
    let mut pairs: Vec<(String, &ExpressionKind)> = Vec::new();
    for entry in &record.entries {
        let Some(key) = entry.name() else { continue };
        match pairs.iter_mut().find(|(name, _)| *name == key.text) {
            Some(pair) => pair.1 = &entry.value.kind,
            None => pairs.push((key.text.clone(), &entry.value.kind)),
        }
    }
    pairs
}

fn text(literal: &ExpressionKind) -> &str {
    match literal {
        ExpressionKind::Number(text) | ExpressionKind::String(text) => text,
        _ => "",
    }
}
