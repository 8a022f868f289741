//! The last step for a typed body. Until now a list's literal or loop could still be joined to its user, or
//! be made in another form at no cost. Here their items are converted, each conversion of a list becomes
//! a loop, and the flows hear what that costs.

use super::Inference;
use super::flows::Use;
use crate::builtins::Kinds;
use crate::ir::{Expected, Expression, Node, Operation, Sink, Site, Stage, Type};
use crate::source::stack::deeper;

impl Inference<'_> {
    pub(super) fn finish(&mut self, expression: &mut Expression, repeats: bool) {
        super::wide_integers::check_once(expression);
        let ty = expression.ty.clone();
        match &mut expression.node {
            Node::Apply(Operation::List, items) => {
                *expression = self.finished_literal(std::mem::take(items), ty.clone());
            }
            Node::Apply(Operation::Convert { is_repaid }, operands) => {
                let is_affordable = *is_repaid || !repeats;
                *expression = self.conversion(operands.remove(0), &ty, is_affordable);
                return self.finish(expression, repeats);
            }
            Node::Apply(Operation::Element { .. } | Operation::Native(_), operands)
                if repeats && !operands.is_empty() =>
            {
                self.note_gain(&operands[0].ty);
            }
            Node::Pipeline(pipeline) => {
                if let (Sink::Collect, Some(stage)) = (&pipeline.sink, pipeline.stages.last_mut()) {
                    stage.output = self.converted_item(stage.output.take(), &ty);
                }
                if let (Node::Apply(Operation::Items(_), operands), true) = (&pipeline.source.node, repeats) {
                    self.note_gain(&operands[0].ty);
                }
            }
            _ => {}
        }

        if ty.is_typed_list() && ty.item().is_boxed() {
            self.flows.note(&ty, Use::HoldsNulls);
        }
        let first = expression.first_repeated_child();
        for (index, child) in expression.children_mut().into_iter().enumerate() {
            deeper(|| self.finish(child, repeats || index >= first));
        }
        if let Node::Apply(Operation::List, items) = &mut expression.node
            && ty.is_boxed()
        {
            *expression = Expression::list(std::mem::take(items)).typed(ty);
        }
    }

    fn note_gain(&mut self, list: &Type) {
        if list.present().is_typed_list() {
            self.flows.note(list, Use::Gains);
        }
    }

    pub(super) fn converted_item(&mut self, item: Expression, list: &Type) -> Expression {
        if !list.is_boxed() {
            return self.convert(item, &list.item());
        }
        // The list's type may stem from the guess that no item is missing.
        let is_guessed = item.ty.kinds.meets(Kinds::NULL) && !list.item().kinds.meets(Kinds::NULL);
        let item = if is_guessed { self.convert(item.clone(), &item.ty.present()) } else { item };
        self.boxed(item)
    }

    fn finished_literal(&mut self, items: Vec<Expression>, ty: Type) -> Expression {
        if let Some(members) = ty.members() {
            return self
                .record_as(members.iter().map(|(key, _)| key.clone()).zip(items).collect(), ty.clone());
        }
        let items: Vec<_> = items.into_iter().map(|item| self.converted_item(item, &ty)).collect();
        Expression::apply(Operation::List, items).typed(ty)
    }

    fn conversion(&mut self, list: Expression, target: &Type, is_affordable: bool) -> Expression {
        if list.ty.is_tuple() {
            self.flows.note(&list.ty, Use::SpoilsTuple);
            return super::after([list], super::convert::placeholder(target));
        }
        if list.ty.is_typed_list() {
            let usage = match (target.is_boxed(), is_affordable) {
                (true, true) => Use::Converts,
                (true, false) => Use::Spoils,
                (false, _) => Use::Widens(target.item()),
            };
            self.flows.note(&list.ty, usage);
        }
        let (item, ty) = (self.variables.add("item"), list.ty.item());
        let source = Expression::apply(Operation::Items(Expected::ForList), [list]).typed(ty.clone());
        let mut output = Expression::read(item).typed(ty);
        if is_affordable && output.ty.holds_typed_list() {
            output = self.converted_item(output, target);
            output.rewrite(&mut repay);
        }
        let stage = Stage { counted: false, ..Stage::new(item, output, Site::default()) };
        Expression::pipeline(source, stage, Sink::Collect).typed(target.clone())
    }
}

/// Marks a conversion as one that costs no more than what is done anyway.
pub fn repay(expression: &mut Expression) {
    if let Node::Apply(Operation::Convert { is_repaid }, _) = &mut expression.node {
        *is_repaid = true;
    }
}
