//! The conformance cases, as far as the front end decides them.

use crate::{errors, places};
use std::fs;
use toml::{Table, Value};

pub struct Case {
    pub name: String,
    pub source: String,
    pub fields: Table,
}

impl Case {
    pub fn strings(&self, field: &str) -> Vec<&str> {
        self.fields
            .get(field)
            .and_then(Value::as_array)
            .into_iter()
            .flatten()
            .filter_map(Value::as_str)
            .collect()
    }
}

pub fn all() -> Vec<Case> {
    let mut cases = Vec::new();
    for file in fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/conformance")).unwrap() {
        let path = file.unwrap().path();
        if path.extension().is_none_or(|extension| extension != "toml") {
            continue;
        }
        let table: Table = fs::read_to_string(path).unwrap().parse().unwrap();
        for fields in table["case"].as_array().unwrap().iter().filter_map(Value::as_table) {
            if let Some(source) = fields.get("source").and_then(Value::as_str) {
                cases.push(Case {
                    name: fields["name"].to_string(),
                    source: source.to_owned(),
                    fields: fields.clone(),
                });
            }
        }
    }
    assert!(cases.len() > 500);
    cases
}

#[test]
fn each_case_has_its_diagnostics_and_each_has_a_hint() {
    for case in all() {
        let (arguments, expected) = (case.strings("args"), case.strings("diagnostics"));
        // Imports and `run`'s refusal of a module need the command.
        let has_modules = ["import \".", "export {"].iter().any(|header| case.source.contains(header));
        if has_modules || arguments.contains(&"fmt") || case.fields.contains_key("hex_files") {
            continue;
        }
        let found = errors(&case.source, arguments.contains(&"--portable"));
        assert!(found.iter().all(|error| error.hint().is_some()), "{}", case.name);
        let mut found = places(&found);
        if found.first().is_some_and(|first| first.starts_with("E_LEX") || first.starts_with("E_PARSE")) {
            assert_eq!(found.len(), 1, "{}: one mistake is one error: {found:?}", case.name);
        }
        found.sort();
        let agrees = |(found, expected): (&String, &&str)| {
            found.strip_prefix(expected).is_some_and(|rest| !rest.starts_with(char::is_numeric))
        };
        assert!(
            found.len() == expected.len() && found.iter().zip(&expected).all(agrees),
            "{}: {found:?}",
            case.name
        );
    }
}
