//! `concat` and `flat` under guesses. Items go straight to the end of the result, so a list that is only
//! made to be added is never allocated.

use super::convert::placeholder;
use super::lists::{ADDS, UPDATES};
use super::loops::collects;
use super::{Inference, after};
use crate::builtins::{self, Kinds};
use crate::ir::{Expression, Native, Node, Operation, Risk, Sink, Site, Type};
use crate::source::stack::deeper;

/// A longer literal is built, and then added.
const ONE_BY_ONE: usize = 8;

impl Inference<'_> {
    /// It takes the operands only if it succeeds.
    pub(super) fn concat(&mut self, operands: &mut [Expression], site: Site) -> Option<Expression> {
        let mut statements = Vec::new();
        if let Node::Apply(Operation::List, items) = &mut operands[1].node
            && items.len() <= ONE_BY_ONE
        {
            let items = std::mem::take(items);
            let list = self.variables.hoist("list", operands[0].take(), &mut statements);
            let items: Vec<_> =
                items.into_iter().map(|item| self.variables.hoist("item", item, &mut statements)).collect();
            let list = items.into_iter().fold(list, |list, item| self.append(list, item, site));
            return Some(Expression::block(statements, list));
        }
        if let Node::Apply(Operation::List, items) = &operands[0].node
            && let [item] = &items[..]
            && operands[1].ty.is_typed_list()
            && operands[1].ty.with_item(&operands[1].ty.item().join(&item.ty)).is_typed_list()
            && !item.ty.is_within(Kinds::NULL)
        {
            let item = self.stored(item.clone());
            let item = self.variables.hoist("item", item, &mut statements);
            let (list, item) = self.make_room(operands[1].take(), item);
            let (ty, native) = (list.ty.clone(), Native::new("push_front", Risk::Limit).passing(ADDS));
            return Some(Expression::block(statements, Expression::native(native, [list, item], ty)));
        }
        let ty = Some(operands[0].ty.join(&operands[1].ty)).filter(Type::is_typed_list)?;
        let [list, added] = [0, 1].map(|place| self.convert(operands[place].take(), &ty));
        Some(extend(list.typed(ty), added))
    }

    /// `flat` of a literal of lists, which adds the others to the first. It takes the literal only if it succeeds.
    pub(super) fn flat_of_literal(&mut self, lists: &mut Expression, site: Site) -> Option<Expression> {
        let (Node::Apply(Operation::List, lists), Some(concat)) =
            (&mut lists.node, builtins::internal("concat"))
        else {
            return None;
        };
        if lists.len() > ONE_BY_ONE || !lists.iter().all(|list| list.ty.kinds == Kinds::LIST) {
            return None;
        }
        std::mem::take(lists).into_iter().reduce(|all, list| self.builtin(concat, vec![all, list], site))
    }

    /// `flat` of a loop's lists, as a fold. It takes the loop only if it succeeds.
    pub(super) fn flat_of_loop(&mut self, lists: &mut Expression) -> Option<Expression> {
        let ty = lists.ty.item();
        if !collects(lists) || ty.kinds != Kinds::LIST || ty.is_tuple() || ty.is_hollow() {
            return None;
        }
        let (open, mut stage) = self.reopened(lists.take());
        let (state, added) = (self.variables.add("flat"), self.maybe(|this| this.sure(stage.output)));
        let added = self.convert(added, &ty);
        stage.output = self.with_items_of(Expression::read(state).typed(ty.clone()), added);
        let initial =
            if ty.is_boxed() { Expression::list(Vec::new()).typed(ty.clone()) } else { placeholder(&ty) };
        Some(self.close(open, stage, Sink::Fold { state, initial }, ty))
    }

    /// `list` is a variable that `added` does not read. Both are held alike.
    fn with_items_of(&mut self, list: Expression, added: Expression) -> Expression {
        let (ty, own) = (list.ty.clone(), added.ty.clone());
        deeper(|| match added.node {
            Node::Block(statements, result) => {
                Expression::block(statements, self.with_items_of(list, *result))
            }
            Node::If(parts) => {
                let [condition, then, otherwise] = *parts;
                let then = self.with_items_of(list.clone(), then);
                Expression::choice(condition, then, self.with_items_of(list, otherwise))
            }
            Node::Apply(Operation::List, items) if items.len() <= ONE_BY_ONE => {
                items.into_iter().fold(list, |list, item| self.pushed(list, item, &own))
            }
            Node::Pipeline(mut pipeline) if matches!(pipeline.sink, Sink::Collect) => {
                let state = self.variables.add("flat");
                if let Some(last) = pipeline.stages.last_mut() {
                    last.output =
                        self.pushed(Expression::read(state).typed(ty.clone()), last.output.take(), &own);
                }
                pipeline.sink = Sink::Fold { state, initial: list };
                Expression::new(Node::Pipeline(pipeline)).typed(ty)
            }
            Node::Constant(ref items) if items.as_list().is_none_or(<[_]>::is_empty) => list,
            _ if own.is_never() => after([added], list),
            _ => extend(list, added),
        })
    }

    /// `item` was on its way into a list of the type `own`.
    fn pushed(&mut self, list: Expression, item: Expression, own: &Type) -> Expression {
        push(list, self.converted_item(item, own))
    }
}

/// Of a list and an item that is held as the list's are.
pub fn push(list: Expression, item: Expression) -> Expression {
    let (ty, typed) = (list.ty.clone(), Native::new("push", Risk::Limit).passing(ADDS));
    let operation = if ty.is_boxed() { Operation::builtin("append") } else { Operation::Native(typed) };
    Expression::apply(operation, [list, item]).typed(ty)
}

fn extend(list: Expression, added: Expression) -> Expression {
    let (ty, typed) = (list.ty.clone(), Native::new("extend", Risk::Limit).passing(UPDATES).linear());
    let operation = if ty.is_boxed() { Operation::builtin("concat") } else { Operation::Native(typed) };
    Expression::apply(operation, [list, added]).typed(ty)
}
