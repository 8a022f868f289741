//! A loop over the items of a place becomes one over their indexes.

use super::{Reader, Spot, Step, Use, add_check, then};
use crate::builtins::Kinds;
use crate::ir::{Expected, Key, Operation, Site};
use crate::lower::tree::{Expression, Node, Pipeline, Sink, Stage};

impl Reader<'_> {
    pub(super) fn pipeline(&mut self, code: &mut Expression) -> Option<Spot> {
        let Node::Pipeline(pipeline) = &mut code.node else { return None };
        let site = pipeline.source.site;
        let list = if let Node::Apply(Operation::Items(expected), operands) = &mut pipeline.source.node {
            let list = self.visit(&mut operands[0]);
            if let Some(list) = list.as_ref().filter(|list| !list.is_selection) {
                let check = Expression::apply(Operation::Expect(*expected), [self.read(list, Use::Outline)]);
                add_check(&mut operands[0], check.at(site));
                then(&mut operands[0], self.indexes(list, site));
            }
            list
        } else {
            self.value(&mut pipeline.source);
            None
        };
        self.rounds(pipeline, list)
    }

    /// `pluck` as a loop.
    pub(super) fn pluck(
        &mut self,
        list: &Spot,
        key: Key,
        usual: &Expression,
        checks: &mut Expression,
    ) -> Option<Spot> {
        if !list.is_selection {
            add_check(checks, self.by_kind(list, Kinds::LIST, Expression::null(), usual));
            then(checks, self.indexes(list, usual.site));
        }
        let item = self.variables.add("item");
        let field = Expression::apply(Operation::Lookup(key), [Expression::read(item)]).at(usual.site);
        let mut pipeline = Pipeline {
            source: Expression::apply(Operation::Items(Expected::ForList), [checks.take()]),
            stage: Stage { counted: false, ..Stage::new(item, field, usual.site) },
            sink: Sink::Collect,
        };
        let selection = self.rounds(&mut pipeline, Some(list.clone()));
        *checks = Expression::new(Node::Pipeline(Box::new(pipeline)));
        selection
    }

    fn indexes(&mut self, list: &Spot, site: Site) -> Expression {
        Expression::builtin("range", [Expression::constant(0), self.read(list, Use::Count)]).at(site)
    }

    /// Rewrites all but the source, which gives indexes if there is a `list`.
    fn rounds(&mut self, Pipeline { stage, sink, .. }: &mut Pipeline, list: Option<Spot>) -> Option<Spot> {
        if let Sink::Fold { initial, .. } = sink {
            self.value(initial);
        }
        let mut item = list.as_ref().and_then(|list| self.step(list, Step::Item, stage.site));
        if let Some(item) = &mut item {
            item.indexes.push(stage.item);
            self.spots.insert(stage.item, item.clone());
        }
        self.loops.push(stage.item);
        stage.keep.iter_mut().for_each(|keep| self.value(keep));
        let output = self.visit(&mut stage.output);
        self.loops.pop();
        let is_item = output.as_ref().zip(item).is_some_and(|(output, item)| {
            !output.is_selection && output.place == item.place && output.indexes == item.indexes
        });
        if !is_item || !matches!(sink, Sink::Collect) {
            self.need(output);
            return None;
        }
        then(&mut stage.output, Expression::read(stage.item));
        list.map(|list| Spot { is_selection: true, ..list })
    }
}
