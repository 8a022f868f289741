//! Typing loops, and joining those that feed each other into one pipeline.

use super::convert::unboxed;
use super::{Effect, Inference, after, float};
use crate::builtins::Kinds;
use crate::ir::{
    Arithmetic, Exit, Expected, Expression, Key, Node, Operation, Pipeline, Sink, Site, Stage, Statement,
    Type, Variable,
};

/// A pipeline whose last stage and sink are still to come.
struct Open {
    before: Vec<Statement>,
    source: Expression,
    stages: Vec<Stage>,
}

impl Open {
    fn item(&self) -> Type {
        self.stages.last().map_or(&self.source.ty, |stage| &stage.output.ty).clone()
    }
}

/// Whether it is a loop that makes a list.
fn collects(expression: &Expression) -> bool {
    match &expression.node {
        Node::Block(_, result) => collects(result),
        Node::Pipeline(pipeline) => matches!(pipeline.sink, Sink::Collect),
        _ => false,
    }
}

impl Inference<'_> {
    /// The typed source has the type of its items. The last output stays unboxed, for a loop that
    /// may yet be joined on, until [`Self::box_outputs`].
    pub(super) fn pipeline(&mut self, source: &Pipeline) -> Expression {
        let Node::Apply(operation, operands) = &source.source.node else {
            unreachable!("lowering applies an operation for each source")
        };
        let (operand, site) = (self.expression(&operands[0]), source.source.site);
        let open = match operation {
            _ if operand.ty.is_never() => return operand,
            Operation::Items(expected) => self.items(operand, *expected, site),
            _ => {
                let source = Expression::apply(Operation::Times, [self.float_or_boxed(operand)])
                    .typed(Type::FLOAT)
                    .at(site);
                Open { before: Vec::new(), source, stages: Vec::new() }
            }
        };
        let stage = &source.stages[0];
        self.frame.types.insert(stage.item, if self.optimise { open.item() } else { Type::ANY });
        match &source.sink {
            Sink::Collect => {
                let stage = self.stage(stage);
                let ty = Type::list(&stage.output.ty);
                self.close(open, stage, Sink::Collect, ty)
            }
            Sink::Fold { state, initial } => self.fold(open, stage, *state, initial),
        }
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
                return Open { before, source: pipeline.source, stages: pipeline.stages };
            }
            Node::Apply(Operation::Builtin(function), bounds)
                if self.optimise && function.name == "range" =>
            {
                let bounds: Vec<_> = bounds.into_iter().map(unboxed).collect();
                Expression::apply(Operation::Range, bounds).typed(Type::FLOAT).at(list.site)
            }
            Node::Apply(Operation::Builtin(function), operands)
                if self.optimise && matches!(function.name, "str.split" | "str.lines") =>
            {
                // The pieces borrow from the operands, which must outlive the loop.
                let operands: Vec<_> = operands
                    .into_iter()
                    .map(|operand| self.variables.hoist("text", operand, &mut before))
                    .collect();
                Expression::apply(Operation::Split, operands).typed(Type::of(Kinds::STRING)).at(list.site)
            }
            _ => {
                let mut list = self.boxed(list);
                if !list.ty.is_within(Kinds::LIST) {
                    list = self.variables.hoist("list", list, &mut before);
                    before.push(Statement::run(self.expect(expected, list.clone(), site)));
                }
                let item = list.ty.item();
                Expression::apply(Operation::Items(expected), [list]).typed(item)
            }
        };
        Open { before, source, stages: Vec::new() }
    }

    fn stage(&mut self, source: &Stage) -> Stage {
        self.maybe(|this| {
            let keep = source.keep.as_ref().map(|keep| this.boolean(keep));
            if let Some(keep) = &keep {
                this.assume(keep, true);
            }
            Stage { keep, output: this.expression(&source.output), ..*source }
        })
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
            ty = if rounds > 2 { joined.widened() } else { joined };
        };
        self.frame.states.insert(state, ty.clone());
        stage.output = self.convert(stage.output, &ty);
        let sink = Sink::Fold { state, initial: self.convert(initial, &ty) };
        self.close(open, stage, sink, ty)
    }

    /// Stages may take turns, item by item, as long as their effects do not conflict.
    fn close(&self, mut open: Open, mut stage: Stage, sink: Sink, ty: Type) -> Expression {
        let effect = |stage: &Stage| {
            stage.keep.iter().map(|keep| self.effect(keep)).fold(self.effect(&stage.output), Effect::max)
        };
        let start = open.stages.iter().rposition(|stage| stage.waits).unwrap_or(0);
        // Leaving early must not skip an error or an action of an earlier stage.
        let own = if stage.exit == Exit::Never { effect(&stage) } else { effect(&stage).max(Effect::Fails) };
        stage.waits = open.stages[start..].iter().any(|earlier| effect(earlier).conflicts_with(own));
        open.stages.push(stage);
        let pipeline = Pipeline { source: open.source, stages: open.stages, sink };
        Expression::block(open.before, Expression::new(Node::Pipeline(Box::new(pipeline))).typed(ty))
    }

    /// `pluck` of a list, as a loop.
    pub(super) fn pluck(&mut self, list: Expression, key: &Key, site: Site) -> Expression {
        let open = self.items(list, Expected::ForList, site);
        let item = self.variables.add("item");
        let output = self.lookup(unboxed(Expression::read(item).typed(open.item())), key);
        let ty = Type::list(&output.ty);
        self.close(open, Stage { counted: false, ..Stage::new(item, output, site) }, Sink::Collect, ty)
    }

    /// `len` of a loop's list, without the list.
    pub(super) fn count(&mut self, list: &mut Expression) -> Option<Expression> {
        if !collects(list) {
            return None;
        }
        let mut open = self.items(list.take(), Expected::ForList, Site::default());
        let mut stage = open.stages.pop()?;
        let state = self.variables.add("count");
        let next = Expression::apply(
            Operation::Arithmetic(Arithmetic::Add),
            [Expression::read(state).typed(Type::FLOAT), float(1.0)],
        );
        stage.output = after([stage.output], next.typed(Type::FLOAT));
        Some(self.close(open, stage, Sink::Fold { state, initial: float(0.0) }, Type::FLOAT))
    }

    /// Makes a `Value` of what each finished pipeline puts in its list.
    pub(super) fn box_outputs(&mut self, body: &mut Expression) {
        body.rewrite(&mut |expression| {
            if let Node::Pipeline(pipeline) = &mut expression.node
                && let (Sink::Collect, Some(stage)) = (&pipeline.sink, pipeline.stages.last_mut())
            {
                stage.output = self.boxed(stage.output.take());
            }
        });
    }
}
