//! Operands and operators, with only the parentheses that they need.

use super::Formatter;
use super::lines::Item;
use crate::source::Span;
use crate::syntax::ast::{
    ConditionalArm, Entry, Expression, ExpressionKind, Key, Link, Name, Operator, PrefixOperator, Record,
    Selector, Stage, Step,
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
            | ExpressionKind::Interpolation(_)
            | ExpressionKind::Variable(_) => self.literal(expression.span),
            ExpressionKind::List(items) => {
                let items = items
                    .iter()
                    .map(|item| {
                        let dots = if item.is_spread { "..." } else { "" };
                        Item::new(dots.to_owned() + &self.expression(&item.value), item.span)
                    })
                    .collect();
                self.lines(items, expression.span).list()
            }
            ExpressionKind::Record(record) => self.record(record),
            ExpressionKind::Access { base, steps } => self.access(base, steps),
            ExpressionKind::Lambda(lambda) => {
                let names: Vec<&str> = lambda.parameters.iter().map(|name| name.text.as_str()).collect();
                format!(
                    "{} => {}",
                    parenthesised_if(names.len() != 1, names.join(", ")),
                    self.expression(&lambda.body)
                )
            }
            ExpressionKind::Pipe { source, stages } => self.pipe(source, stages),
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
                format!("{} {} {}", syntax::tool_keyword(*effect), name.text, self.record(arguments))
            }
            ExpressionKind::Evidence { fatal, arguments } => {
                format!("{} {}", if *fatal { "assert" } else { "check" }, self.record(arguments))
            }
            ExpressionKind::IfRecord(form) => self.if_record(form),
            ExpressionKind::IfBlock { branches, otherwise } => {
                let mut text = String::new();
                for branch in branches {
                    text.extend([
                        "if (",
                        &self.expression(&branch.condition),
                        ") ",
                        &self.block(&branch.body),
                        " else ",
                    ]);
                }
                text + &self.block(otherwise)
            }
            ExpressionKind::For(iteration) => self.iteration("for", iteration, [None; 2]),
            ExpressionKind::Filter(iteration) => self.iteration("filter", iteration, [None; 2]),
            ExpressionKind::Loop { iteration, times, test } => {
                self.iteration("loop", iteration, [times.as_deref(), test.as_deref()])
            }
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
        let key = match &entry.key {
            Key::Name(key) => self.key(key),
            Key::Computed(key) => format!("[{}]: ", self.expression(key)),
            Key::Spread => "...".to_owned(),
        };
        Item::new(key + &self.expression(&entry.value), entry.span)
    }

    pub fn key(&self, key: &Name) -> String {
        let spelling = self.literal(key.span);
        format!("{}: ", if spelling.ends_with(['"', '#']) { &spelling } else { &key.text })
    }

    fn access(&mut self, base: &Expression, steps: &[Step]) -> String {
        let mut text = parenthesised_if(has_optional_step(base), self.operand(base, Level::Prefix));
        for step in steps {
            match (&step.selector, step.is_optional) {
                (Selector::Field(name), false) => text.extend([".", &name.text]),
                (Selector::Field(name), true) => text.extend(["?.", &name.text]),
                (Selector::Index(index), false) => text.extend(["[", &self.expression(index), "]"]),
                (Selector::Index(index), true) => text.extend(["?.[", &self.expression(index), "]"]),
            }
        }
        text
    }

    fn pipe(&mut self, mut source: &Expression, stages: &[Stage]) -> String {
        // `(a |> f) |> g` loses its parentheses, so it is measured as one pipe.
        let mut stages: Vec<&Stage> = stages.iter().collect();
        while let ExpressionKind::Pipe { source: inner, stages: earlier } = &source.kind {
            source = inner;
            stages.splice(..0, earlier);
        }
        let text = self.operand(source, Level::Pipe);
        let whole = stages.iter().fold(source.span.after(), |whole, stage| whole.to(stage.span));
        let items = stages.into_iter().map(|Stage { name, arguments, span }| {
            let record = if arguments.span.range().is_empty() {
                String::new()
            } else {
                format!(" {}", self.record(arguments))
            };
            Item::new(format!("|> {}{record}", name.text), *span)
        });
        let items = items.collect();
        self.lines(items, whole).pipe(&text)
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
            let mut operand = self.operand(&link.operand, if groups_right { Level::Pipe } else { own });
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

/// Parentheses around such a chain end the reach of its `?.`, so they stay.
pub fn has_optional_step(expression: &Expression) -> bool {
    matches!(&expression.kind, ExpressionKind::Access { steps, .. } if steps.iter().any(|step| step.is_optional))
}

fn level(expression: &Expression) -> Level {
    match &expression.kind {
        ExpressionKind::Call { name, .. } if name.text == "filter" => Level::Form,
        ExpressionKind::Pipe { .. } => Level::Pipe,
        ExpressionKind::Null
        | ExpressionKind::Boolean(_)
        | ExpressionKind::Number(_)
        | ExpressionKind::String(_)
        | ExpressionKind::Embedded(_)
        | ExpressionKind::List(_)
        | ExpressionKind::Record(_)
        | ExpressionKind::Variable(_)
        | ExpressionKind::Access { .. }
        | ExpressionKind::Interpolation(_)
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
