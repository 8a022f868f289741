//! What each variable's uses would gain from owning its value.

use crate::ir::{Expression, Function, Node, Operation, Passing, Sink, Variable};
use crate::source::stack::deeper;
use std::collections::{HashMap, HashSet};

/// Raises each parameter's passing to what the body demands, until no call changes.
pub fn of_parameters(functions: &[Function], passing: &mut [Vec<Passing>]) {
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for (id, function) in functions.iter().enumerate().rev() {
            let demands = Demands::of(&function.body, passing);
            let demanded: Vec<_> =
                function.parameters.iter().map(|parameter| demands.get(parameter.variable)).collect();
            changed |= demanded != passing[id];
            passing[id] = demanded;
        }
    }
}

/// How `operation` takes an operand, when its own result is taken as `result` says.
pub fn of_operand(
    operation: &Operation,
    index: usize,
    count: usize,
    result: Passing,
    parameters: &[Vec<Passing>],
) -> Passing {
    match operation {
        Operation::Call(function) => parameters[*function][index],
        Operation::Member(_) | Operation::Present => result,
        // Taking a part out of a `Value` pays only if the part is to be updated.
        _ if operation.is_access() && index == 0 && result == Passing::Updated => result,
        Operation::Record(_) | Operation::List | Operation::Some => result.max(Passing::Stored),
        _ => operation.passing(index, count),
    }
}

#[derive(Default)]
pub struct Demands {
    variables: HashMap<Variable, Passing>,
    /// The addresses of the reads that lead to an update.
    pub updated: HashSet<usize>,
}

impl Demands {
    pub fn of(body: &Expression, parameters: &[Vec<Passing>]) -> Self {
        let mut demands = Self::default();
        demands.visit(body, Passing::Stored, parameters);
        demands
    }

    pub fn get(&self, variable: Variable) -> Passing {
        self.variables.get(&variable).copied().unwrap_or_default()
    }

    /// Goes backwards, so that a variable's demand is known when its value is reached.
    fn visit(&mut self, expression: &Expression, passing: Passing, parameters: &[Vec<Passing>]) {
        let passing = if expression.ty.is_copy() { Passing::Read } else { passing };
        deeper(|| match &expression.node {
            Node::Constant(_) => {}
            Node::Read(variable) => {
                self.updated
                    .extend((passing == Passing::Updated).then(|| std::ptr::from_ref(expression).addr()));
                let demand = self.variables.entry(*variable).or_default();
                *demand = passing.max(*demand);
            }
            Node::Block(statements, result) => {
                self.visit(result, passing, parameters);
                for statement in statements.iter().rev() {
                    self.visit(
                        &statement.value,
                        statement.variable.map_or(Passing::Read, |variable| self.get(variable)),
                        parameters,
                    );
                }
            }
            Node::If(_) | Node::Try(_) | Node::Lazy(..) => {
                expression.children().into_iter().for_each(|child| self.visit(child, passing, parameters));
            }
            Node::Pipeline(pipeline) => {
                let mut output = Passing::Stored;
                for stage in pipeline.stages.iter().rev() {
                    self.visit(&stage.output, output, parameters);
                    stage.keep.iter().for_each(|keep| self.visit(keep, Passing::Read, parameters));
                    output = self.get(stage.item);
                }
                if let Sink::Fold { state, initial } = &pipeline.sink {
                    self.visit(initial, self.get(*state).max(Passing::Stored), parameters);
                }
                // Owning a list pays only if its items are to be updated.
                let owns = output == Passing::Updated
                    && matches!(pipeline.source.node, Node::Apply(Operation::Items(_), _));
                let list = if owns { Passing::Updated } else { Passing::Read };
                pipeline
                    .source
                    .children()
                    .into_iter()
                    .for_each(|operand| self.visit(operand, list, parameters));
            }
            Node::Apply(operation, operands) => {
                for (index, operand) in operands.iter().enumerate() {
                    self.visit(
                        operand,
                        of_operand(operation, index, operands.len(), passing, parameters),
                        parameters,
                    );
                }
            }
        });
    }
}
