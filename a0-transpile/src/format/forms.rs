//! The keyword forms whose parts have a canonical order.

use super::Formatter;
use super::expressions::{has_optional_step, parenthesised_if};
use super::lines::Item;
use crate::source::Span;
use crate::syntax::ast::{Arm, Expression, ExpressionKind, FieldLayout, IfRecord, Iteration};

impl Formatter<'_> {
    pub fn if_record(&mut self, form: &IfRecord) -> String {
        let values = [&form.condition, &form.then, &form.otherwise].map(|value| self.expression(value));
        format!("if {}", self.fields(&form.layout, values.into()))
    }

    pub fn iteration(
        &mut self,
        keyword: &str,
        iteration: &Iteration,
        [times, test]: [Option<&Expression>; 2],
    ) -> String {
        let mut values = vec![self.expression(&iteration.input)];
        values.extend(times.map(|times| self.expression(times)));
        values.push(self.literal(iteration.binding.span));
        values.extend(test.map(|test| self.expression(test)));
        format!("{keyword} {} {}", self.fields(&iteration.layout, values), self.block(&iteration.body))
    }

    /// Fields that do not count are kept: a repeated one before the one that counts, an unknown one last.
    fn fields(&mut self, layout: &FieldLayout, values: Vec<String>) -> String {
        let mut items = Vec::new();
        for (rank, ((key, span), value)) in layout.used.iter().zip(values).enumerate() {
            items.push(Item::new(self.key(key) + &value, *span).ranked(rank));
        }
        for entry in &layout.ignored {
            let rank = layout.used.iter().position(|(used, _)| entry.is_named(&used.text));
            items.push(self.entry(entry).ranked(rank.unwrap_or(usize::MAX)));
        }
        self.lines(items, layout.span).short_record()
    }

    pub fn arms(&mut self, subject: &Expression, ok: &Arm, err: &Arm, whole: Span) -> String {
        let text = self.expression(subject);
        let arms =
            vec![Item::new(self.arm("ok", ok), ok.span), Item::new(self.arm("err", err), err.span).ranked(1)];
        let arms = self.lines(arms, subject.span.after().to(whole)).block();
        format!("match {} {arms}", parenthesised_if(!is_path(subject), text))
    }

    pub fn arm(&mut self, word: &str, arm: &Arm) -> String {
        format!("{word} {{ {} }} {}", arm.binding.text, self.block(&arm.body))
    }
}

/// Whether it is laid out as a variable and steps.
fn is_path(expression: &Expression) -> bool {
    match &expression.kind {
        ExpressionKind::Variable(_) => true,
        ExpressionKind::Access { base, .. } => !has_optional_step(base) && is_path(base),
        _ => false,
    }
}
