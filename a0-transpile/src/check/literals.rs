//! Literal arguments in a notation of their own, such as patterns and time formats.

use super::Checker;
use crate::builtins::{Function, Prepared};
use crate::diagnostic::Code;
use crate::syntax::ast::{Expression, ExpressionKind, Key, Record};

impl Checker<'_> {
    pub(super) fn prepared_literals(&mut self, function: &Function, arguments: &Record) {
        let prepared = || {
            let parameters = function.parameters.iter();
            parameters
                .filter_map(|parameter| Some((parameter.prepared?, argument(arguments, parameter.name)?)))
        };
        let pattern =
            prepared().find(|(kind, _)| *kind == Prepared::Pattern).and_then(|(_, value)| text(value));
        for (kind, value) in prepared() {
            let values = match &value.kind {
                ExpressionKind::List(items) if kind == Prepared::Ranges => {
                    items.iter().map(|item| &item.value).collect()
                }
                _ => vec![value],
            };
            for value in values {
                self.prepared_literal(kind, value, pattern);
            }
        }
    }

    fn prepared_literal(&mut self, kind: Prepared, value: &Expression, pattern: Option<&str>) {
        let Some(text) = text(value) else { return };
        let Err(mistake) = kind.check(text, pattern) else { return };
        let (name, advice) = kind.wording();
        let (message, hint) = match mistake.at {
            Some(at) => {
                let character = 1 + text[..text.floor_char_boundary(at)].chars().count();
                (format!("this {name} has a mistake at character {character}: {}", mistake.problem), advice)
            }
            None => (mistake.problem, "make it smaller, or do the work in several calls"),
        };
        self.error(Code::Pattern, value.span, message, hint);
    }
}

/// The argument `name`, unless a later spread may replace it.
pub fn argument<'a>(arguments: &'a Record, name: &str) -> Option<&'a Expression> {
    let mut last = arguments.entries.iter().rev().take_while(|entry| matches!(entry.key, Key::Name(_)));
    last.find(|entry| entry.is_named(name)).map(|entry| &entry.value)
}

pub fn text(value: &Expression) -> Option<&str> {
    if let ExpressionKind::String(text) = &value.kind { Some(text) } else { None }
}
