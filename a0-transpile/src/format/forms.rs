//! The keyword forms whose parts have a canonical order.

use super::Formatter;
use super::expressions::parenthesised_if;
use super::lines::Item;
use crate::source::Span;
use crate::syntax;
use crate::syntax::ast::{Arm, Expression, FieldLayout, IfRecord, Iteration};

impl Formatter<'_> {
    pub fn if_record(&mut self, form: &IfRecord) -> String {
        let values = [&form.condition, &form.then, &form.otherwise].map(|value| self.expression(value));
        format!("if {}", self.fields(&form.layout, values.into()))
    }

    pub fn iteration(&mut self, keyword: &str, iteration: &Iteration, times: Option<&Expression>) -> String {
        let mut values = vec![self.expression(&iteration.input)];
        values.extend(times.map(|times| self.expression(times)));
        values.push(self.spelling(iteration.binding.span).to_owned());
        format!("{keyword} {} {}", self.fields(&iteration.layout, values), self.block(&iteration.body))
    }

    /// Fields that do not count are kept: a repeated one before the one that counts, an unknown one last.
    fn fields(&mut self, layout: &FieldLayout, values: Vec<String>) -> String {
        let mut items = Vec::new();
        for (rank, ((key, span), value)) in layout.used.iter().zip(values).enumerate() {
            items.push(Item::new(self.key(key) + &value, *span).ranked(rank));
        }
        for entry in &layout.ignored {
            let rank = layout
                .used
                .iter()
                .position(|(used, _)| entry.key.as_ref().is_some_and(|key| key.text == used.text));
            items.push(self.entry(entry).ranked(rank.unwrap_or(usize::MAX)));
        }
        self.lines(items, layout.span).short_record()
    }

    pub fn arms(&mut self, subject: &Expression, ok: &Arm, err: &Arm, whole: Span) -> String {
        let text = self.expression(subject);
        let arms =
            vec![Item::new(self.arm("ok", ok), ok.span), Item::new(self.arm("err", err), err.span).ranked(1)];
        let arms = self.lines(arms, subject.span.after().to(whole)).block();
        format!("match {} {arms}", parenthesised_if(!syntax::is_path(&text), text))
    }

    pub fn arm(&mut self, word: &str, arm: &Arm) -> String {
        format!("{word} {{ {} }} {}", arm.binding.text, self.block(&arm.body))
    }
}
