//! Typing loops, and joining those that feed each other into one pipeline.

use super::convert::unboxed;
use super::flows::Use;
use super::operators::split;
use super::{Effect, Inference, after, boolean, integer};
use crate::builtins::Kinds;
use crate::ir::{
    Arithmetic, Exit, Expected, Expression, Native, Node, Operation, Pipeline, Range, Risk, Sink, Site,
    Stage, Statement, Type, Variable,
};
use a0_runtime::__private::ITEMS;

/// A pipeline whose last stage and sink are still to come.
pub struct Open {
    before: Vec<Statement>,
    source: Expression,
    stages: Vec<Stage>,
}

impl Open {
    fn new(source: Expression) -> Self {
        Self { before: Vec::new(), source, stages: Vec::new() }
    }

    fn item(&self) -> Type {
        self.stages.last().map_or(&self.source.ty, |stage| &stage.output.ty).clone()
    }
}

/// Whether it is a loop that makes a list.
pub fn collects(expression: &Expression) -> bool {
    match &expression.node {
        Node::Block(_, result) => collects(result),
        Node::Pipeline(pipeline) => matches!(pipeline.sink, Sink::Collect),
        _ => false,
    }
}

impl Inference<'_> {
    /// The typed source has the type of its items. The last output stays as it is, for a loop that
    /// may yet be joined on, until the body is finished.
    pub(super) fn pipeline(&mut self, source: &Pipeline, origin: usize) -> Expression {
        let Node::Apply(operation, operands) = &source.source.node else {
            unreachable!("lowering applies an operation for each source")
        };
        let (operand, site) = (self.expression(&operands[0]), source.source.site);
        let operand = self.sure(operand);
        let open = match operation {
            _ if operand.ty.is_never() => return operand,
            Operation::Items(expected) => self.items(operand, *expected, site),
            _ => Open::new(
                Expression::apply(Operation::Times, [self.number_or_boxed(operand)])
                    .typed(Type::FLOAT)
                    .at(site),
            ),
        };
        let stage = &source.stages[0];
        self.frame.types.insert(stage.item, if self.optimise { open.item() } else { Type::ANY });
        match &source.sink {
            Sink::Collect => {
                let stage = self.stage(stage);
                self.origin = origin;
                self.collect(open, stage)
            }
            Sink::Fold { state, initial } => self.fold(open, stage, *state, initial),
        }
    }

    fn collect(&mut self, open: Open, mut stage: Stage) -> Expression {
        if stage.output.ty.is_within(Kinds::NULL) {
            stage.output = self.stored(stage.output);
        }
        let ty = self.list_type(&stage.output.ty, 0);
        self.close(open, stage, Sink::Collect, ty)
    }

    /// The list of `output` of each item, as a loop whose rounds do not count.
    pub(super) fn mapped(
        &mut self,
        list: Expression,
        site: Site,
        output: impl FnOnce(&mut Self, Expression) -> Expression,
    ) -> Expression {
        let (open, item) = (self.items(list, Expected::ForList, site), self.variables.add("item"));
        let output = self.maybe(|this| output(this, unboxed(Expression::read(item).typed(open.item()))));
        self.collect(open, Stage { counted: false, ..Stage::new(item, output, site) })
    }

    fn items(&mut self, list: Expression, expected: Expected, site: Site) -> Open {
        let mut before = Vec::new();
        let source = match list.node {
            Node::Block(mut statements, result) if self.optimise => {
                let mut open = self.items(*result, expected, site);
                statements.append(&mut open.before);
                return Open { before: statements, ..open };
            }
            Node::Pipeline(pipeline) if self.optimise && matches!(pipeline.sink, Sink::Collect) => {
                let mut stages = pipeline.stages;
                stages.pop_if(|last| {
                    !last.counted
                        && last.keep.is_none()
                        && matches!(last.output.node, Node::Read(item) if item == last.item)
                });
                return Open { stages, ..Open::new(pipeline.source) };
            }
            Node::Apply(Operation::Builtin(function), bounds)
                if self.optimise && function.name == "range" =>
            {
                self.range(split(bounds)).at(list.site)
            }
            Node::Apply(Operation::Builtin(function), operands)
                if self.optimise && matches!(function.name, "str.split" | "str.lines") =>
            {
                // The pieces borrow from the operands, which must outlive the loop.
                let mut operands: Vec<_> = operands
                    .into_iter()
                    .map(|operand| self.variables.hoist("text", operand, &mut before))
                    .collect();
                let item = operands
                    .pop_if(|separator| function.name == "str.split" && separator.as_text() == Some(""))
                    .map_or(Type::of(Kinds::STRING), |_| Type::character());
                Expression::apply(Operation::Split, operands).typed(item).at(list.site)
            }
            Node::Apply(Operation::List, items) if self.optimise && items.len() <= 16 => {
                let ty = items.iter().fold(Type::NEVER, |all, item| all.join(&item.ty));
                let items: Vec<_> = items.into_iter().map(|item| self.convert(item, &ty)).collect();
                Expression::apply(Operation::Each, items).typed(ty)
            }
            _ => {
                // A constant is converted for free, but as a typed list its items would be unboxed.
                if list.ty.is_tuple() {
                    self.flows.note(&list.ty, Use::SpoilsTuple);
                }
                let mut list = if list.ty.is_typed_list() { list } else { self.boxed(list) };
                if !list.ty.is_within(Kinds::LIST) {
                    list = self.variables.hoist("list", list, &mut before);
                    before.push(Statement::run(self.expect(expected, list.clone(), site)));
                }
                let item = list.ty.item();
                Expression::apply(Operation::Items(expected), [list]).typed(item)
            }
        };
        Open { before, ..Open::new(source) }
    }

    /// The limit on lists bounds the numbers even where the end is not known.
    fn range(&mut self, bounds: [Expression; 2]) -> Expression {
        let [mut from, mut to] = bounds.map(unboxed);
        if !from.ty.is_integer() || from.ty.range == Some(Range::FULL) {
            (from, to) = (self.guess_whole(from), self.guess_whole(to));
        }
        let range = from.ty.integer_range().and_then(|from| {
            let (low, last) = (from.low.into(), i128::from(from.true_bounds().high) + ITEMS as i128);
            match to.ty.integer_range() {
                Some(to) => {
                    Some(Range::FULL.clamp([low, i128::from(to.true_bounds().high - 1).clamp(low, last)]))
                }
                None => Range::around([low, last]),
            }
        });
        let from = if range.is_some() { from } else { self.float_or_boxed(from) };
        Expression::apply(Operation::Range, [from, self.number_or_boxed(to)])
            .typed(range.map_or(Type::FLOAT, Type::integer))
    }

    fn stage(&mut self, source: &Stage) -> Stage {
        let repeats = std::mem::replace(&mut self.frame.repeats, true);
        let stage = self.maybe(|this| {
            let keep = source.keep.as_ref().map(|keep| this.boolean(keep));
            if let Some(keep) = &keep {
                this.assume(keep, true);
            }
            Stage { keep, output: this.expression(&source.output), ..*source }
        });
        self.frame.repeats = repeats;
        stage
    }

    /// Widens the state's type until a round gives nothing new.
    fn fold(&mut self, open: Open, source: &Stage, state: Variable, initial: &Expression) -> Expression {
        let initial = self.expression(initial);
        let mut ty = initial.ty.join(self.frame.states.get(&state).unwrap_or(&Type::NEVER));
        let mut rounds = 0;
        let mut stage = loop {
            self.frame.types.insert(state, ty.clone());
            let stage = self.stage(source);
            let joined = ty.join(&stage.output.ty);
            if joined == ty {
                break stage;
            }
            rounds += 1;
            ty = joined.widened(&ty, rounds);
        };
        self.frame.states.insert(state, ty.clone());
        stage.output = self.convert(stage.output, &ty);
        let sink = Sink::Fold { state, initial: self.convert(initial, &ty) };
        self.close(open, stage, sink, ty)
    }

    /// Stages may take turns, item by item, as long as their effects do not conflict.
    pub(super) fn close(&self, mut open: Open, mut stage: Stage, sink: Sink, ty: Type) -> Expression {
        let effect = |stage: &Stage| {
            stage.keep.iter().map(|keep| self.effect(keep)).fold(self.effect(&stage.output), Effect::max)
        };
        let start = open.stages.iter().rposition(|stage| stage.waits).unwrap_or(0);
        // Leaving early must not skip an error or an action of an earlier stage. Under guesses, any error will do,
        // but a stage that never ends would keep an earlier one from reaching any.
        let own = match stage.exit {
            _ if stage.keep.iter().chain([&stage.output]).any(|code| self.may_not_end(code)) => Effect::Acts,
            Exit::Never if self.frame.guesses => Effect::None,
            Exit::Never => effect(&stage),
            _ => effect(&stage).max(Effect::Fails),
        };
        stage.waits = open.stages[start..].iter().any(|earlier| effect(earlier).conflicts_with(own));
        open.stages.push(stage);
        let pipeline = Pipeline { source: open.source, stages: open.stages, sink };
        Expression::block(open.before, Expression::new(Node::Pipeline(Box::new(pipeline))).typed(ty))
    }

    /// A loop that makes a list, and its last stage, which is to feed a state instead.
    pub(super) fn reopened(&mut self, list: Expression) -> (Open, Stage) {
        let mut open = self.items(list, Expected::ForList, Site::default());
        let stage = open.stages.pop().unwrap_or_else(|| {
            let item = self.variables.add("item");
            let output = unboxed(Expression::read(item).typed(open.item()));
            Stage { counted: false, ..Stage::new(item, output, Site::default()) }
        });
        (open, stage)
    }

    /// `math.max` or `math.min` of a loop's numbers, under guesses.
    pub(super) fn extreme_of_loop(&mut self, is_max: bool, list: &mut Expression) -> Option<Expression> {
        if !self.frame.guesses || !collects(list) || !list.ty.item().present().is_within(Kinds::FLOAT) {
            return None;
        }
        let ty = unboxed(super::null().typed(list.ty.item().present())).ty;
        if !ty.is_number() {
            return None;
        }
        let (open, mut stage) = self.reopened(list.take());
        let (state, next) = (self.variables.add("best"), self.maybe(|this| this.sure(stage.output)));
        let operands = [Expression::read(state).typed(ty.clone()), self.convert(next, &ty)];
        let name = if is_max { "larger" } else { "smaller" };
        stage.output = Expression::native(Native::new(name, Risk::None), operands, ty.clone());
        let initial = Expression::native(Native::new("worst", Risk::None), [boolean(is_max)], ty.clone());
        let best = self.close(open, stage, Sink::Fold { state, initial }, ty.clone());
        Some(Expression::native(Native::new("best", Risk::Error), [best], ty))
    }

    /// `len` of a loop's list, without the list.
    pub(super) fn count(&mut self, list: &mut Expression) -> Option<Expression> {
        if !collects(list) {
            return None;
        }
        let (open, mut stage) = self.reopened(list.take());
        let (state, ty) = (self.variables.add("count"), Type::integer(Range::LENGTH));
        let next = Expression::apply(
            Operation::Arithmetic(Arithmetic::Add),
            [Expression::read(state).typed(ty.clone()), integer(1)],
        );
        stage.output = after([stage.output], next.typed(ty.clone()));
        Some(self.close(open, stage, Sink::Fold { state, initial: integer(0) }, ty))
    }
}
