//! Operands and operators, with only the parentheses that they need.

use super::Formatter;
use super::lines::Item;
use crate::source::Span;
use crate::syntax::ast::{
    ConditionalArm, Entry, Expression, ExpressionKind, Link, Name, Operator, PrefixOperator, Record,
};
use crate::syntax::{self, Level};

/// An integer with no more digits than this is a double, so negating it as arithmetic changes nothing.
const EXACT_DIGITS: usize = 15;

impl Formatter<'_> {
    pub fn expression(&mut self, expression: &Expression) -> String {
        match &expression.kind {
            ExpressionKind::Null
            | ExpressionKind::Boolean(_)
            | ExpressionKind::Number(_)
            | ExpressionKind::String(_)
            | ExpressionKind::Embedded(_)
            | ExpressionKind::Variable(_) => self.spelling(expression.span).to_owned(),
            ExpressionKind::List(items) => {
                let items = items.iter().map(|item| Item::new(self.expression(item), item.span)).collect();
                self.lines(items, expression.span).list()
            }
            ExpressionKind::Record(record) => self.record(record),
            ExpressionKind::Fields { base, fields } => {
                let base = self.operand(base, Level::Prefix);
                fields.iter().fold(base, |path, field| path + "." + &field.text)
            }
            ExpressionKind::Call { name, arguments } => format!("{} {}", name.text, self.record(arguments)),
            ExpressionKind::Prefix { operator, operand } => self.prefix(*operator, operand, expression.span),
            ExpressionKind::Chain { first, rest } => self.chain(first, rest),
            ExpressionKind::InRange(test) => {
                let value = self.operand(&test.value, Level::Membership);
                let mut from = self.operand(&test.from, Level::Coalesce);
                if !test.negated {
                    from = self.after_in(from, test.operator_span);
                }
                let operator = if test.negated { "!in" } else { "in" };
                let dots = if test.inclusive { "..=" } else { ".." };
                format!("{value} {operator} {from}{dots}{}", self.operand(&test.to, Level::Coalesce))
            }
            ExpressionKind::Conditional { arms, otherwise } => {
                let arms: String = arms.iter().map(|arm| self.conditional_arm(arm)).collect();
                arms + &self.expression(otherwise)
            }
            ExpressionKind::Tool { effect, name, arguments } => {
                format!("{} {} {}", if *effect { "do" } else { "call?" }, name.text, self.record(arguments))
            }
            ExpressionKind::Evidence { fatal, arguments } => {
                format!("{} {}", if *fatal { "assert" } else { "check" }, self.record(arguments))
            }
            ExpressionKind::IfRecord(form) => self.if_record(form),
            ExpressionKind::IfBlock { condition, then, otherwise } => {
                format!(
                    "if ({}) {} else {}",
                    self.expression(condition),
                    self.block(then),
                    self.block(otherwise)
                )
            }
            ExpressionKind::For(iteration) => self.iteration("for", iteration, None),
            ExpressionKind::Filter(iteration) => self.iteration("filter", iteration, None),
            ExpressionKind::Loop { iteration, times } => self.iteration("loop", iteration, Some(times)),
            ExpressionKind::Match { subject, ok, err } => self.arms(subject, ok, err, expression.span),
            ExpressionKind::Try { body, catch } => {
                format!("try {} {}", self.block(body), self.arm("catch", catch))
            }
        }
    }

    pub fn record(&mut self, record: &Record) -> String {
        let items = record.entries.iter().map(|entry| self.entry(entry)).collect();
        self.lines(items, record.span).record()
    }

    pub fn entry(&mut self, entry: &Entry) -> Item {
        let key = entry.key.as_ref().map_or_else(|| "...".to_owned(), |key| self.key(key));
        Item::new(key + &self.expression(&entry.value), entry.span)
    }

    pub fn key(&self, key: &Name) -> String {
        let spelling = self.spelling(key.span);
        format!("{}: ", if spelling.starts_with('"') { spelling } else { &key.text })
    }

    /// The expression, in parentheses unless it is tighter than `floor`.
    fn operand(&mut self, expression: &Expression, floor: Level) -> String {
        parenthesised_if(level(expression) <= floor, self.expression(expression))
    }

    fn prefix(&mut self, operator: PrefixOperator, operand: &Expression, whole: Span) -> String {
        let text = self.operand(operand, Level::Product);
        let (sign, needs_parentheses) = match (operator, &operand.kind) {
            (PrefixOperator::Negate, ExpressionKind::Number(digits)) => (
                '-',
                digits.len() > EXACT_DIGITS
                    && !digits.contains(['.', 'e', 'E'])
                    && !whole.ends_with(operand.span),
            ),
            (PrefixOperator::Negate, _) => ('-', text.starts_with('-')),
            (PrefixOperator::Truthy, _) => ('?', text.starts_with('?')),
            (PrefixOperator::Not, _) => ('!', false),
        };
        format!("{sign}{}", parenthesised_if(needs_parentheses, text))
    }

    fn chain(&mut self, first: &Expression, rest: &[Link]) -> String {
        let own = Level::of(rest[0].operator);
        let groups_left = !matches!(own, Level::Comparison | Level::Membership | Level::Coalesce);
        let mut text = if groups_left && level(first) == own {
            self.expression(first)
        } else {
            self.operand(first, own)
        };
        for (index, link) in rest.iter().enumerate() {
            let groups_right = own == Level::Coalesce && index + 1 == rest.len();
            let mut operand = self.operand(&link.operand, if groups_right { Level::Membership } else { own });
            let spelling = self.spelling(link.operator_span);
            // Operators of two tokens may have had spaces inside.
            let operator = match link.operator {
                Operator::Coalesce if spelling.ends_with(':') => "?:",
                Operator::Coalesce => "??",
                Operator::NotIn => "!in",
                _ => spelling,
            };
            if link.operator == Operator::In {
                operand = self.after_in(operand, link.operator_span);
            }
            text.extend([" ", operator, " ", &operand]);
        }
        text
    }

    fn after_in(&self, operand: String, operator: Span) -> String {
        let was_guarded = operand.starts_with(['-', '{']) && !self.doubtful.contains(&operator);
        parenthesised_if(was_guarded && self.binds_in, operand)
    }

    fn conditional_arm(&mut self, arm: &ConditionalArm) -> String {
        let condition = self.operand(&arm.condition, Level::Conditional);
        let then = self.expression(&arm.then);
        let last_word =
            condition.rsplit([' ', '-', '!', '?', '=']).next().and_then(|word| word.rsplit("..").next());
        let makes_keyword =
            last_word == Some("call") && then.split_once(" {").is_some_and(|(path, _)| syntax::is_path(path));
        format!("{condition} ? {} : ", parenthesised_if(makes_keyword || then.starts_with('?'), then))
    }
}

fn level(expression: &Expression) -> Level {
    match &expression.kind {
        ExpressionKind::Call { name, .. } if name.text == "filter" => Level::Form,
        ExpressionKind::Null
        | ExpressionKind::Boolean(_)
        | ExpressionKind::Number(_)
        | ExpressionKind::String(_)
        | ExpressionKind::Embedded(_)
        | ExpressionKind::List(_)
        | ExpressionKind::Record(_)
        | ExpressionKind::Variable(_)
        | ExpressionKind::Fields { .. }
        | ExpressionKind::Call { .. } => Level::Primary,
        ExpressionKind::Prefix { .. } => Level::Prefix,
        ExpressionKind::Chain { rest, .. } => Level::of(rest[0].operator),
        ExpressionKind::InRange(_) => Level::Membership,
        ExpressionKind::Conditional { .. } => Level::Conditional,
        _ => Level::Form,
    }
}

pub fn parenthesised_if(needed: bool, text: String) -> String {
    if needed { format!("({text})") } else { text }
}
