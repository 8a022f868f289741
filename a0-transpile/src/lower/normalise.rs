//! Conversion to A-normal form: each operand gets a name, and each operator that may skip code becomes a branch.
//!
//! ```text
//! a.price > 0 && a.open       price = field[price] a
//!                             %1 = greater price, 0
//!                             %2 = if %1 then (open = field[open] a; %2 <- open) else (%2 <- %1)
//! ```

use super::tree::{self, Exit, Expression, Lazy, Node, Pipeline, Sink};
use crate::builtins::Kinds;
use crate::ir::{
    Classes, Function, Jump, Operation, Program, Site, Source, Statement, Variable, Variables, Writer,
};
use crate::source::stack::deeper;
use std::collections::HashMap;

/// With `keeps_mentions`, each mention of a variable in the source is a copy that has its site.
pub fn normalise(
    tree::Program { functions: trees, variables, headers }: tree::Program,
    keeps_mentions: bool,
) -> Program {
    let mut writer = Normaliser {
        variables,
        statements: Vec::new(),
        site: Site::default(),
        bound: HashMap::new(),
        counts_rounds: headers.counts_rounds(),
        keeps_mentions,
    };
    let mut functions = Vec::new();
    for tree::Function { name, parameters, body, role, site } in &trees {
        let parameters = parameters.iter().map(|&parameter| writer.bind(parameter)).collect();
        let result = writer.variables.add("");
        let body = writer.block(parameters, |writer| Some(Jump::to(result, writer.value(body))));
        functions.push(Function::new(name.clone(), body, result, *role, *site));
    }
    let (variables, classes) = (writer.variables, Classes::default());
    let mut program = Program { functions, variables, headers: headers.into(), classes, structs: Vec::new() };
    program.summarise();
    program
}

struct Normaliser {
    variables: Variables,
    statements: Vec<Statement>,
    site: Site,
    /// What each variable of the tree has become. A captured one is a new one in each function.
    bound: HashMap<Variable, Variable>,
    counts_rounds: bool,
    keeps_mentions: bool,
}

impl Writer for Normaliser {
    fn variables(&mut self) -> &mut Variables {
        &mut self.variables
    }

    fn statements(&mut self) -> &mut Vec<Statement> {
        &mut self.statements
    }

    fn site(&self) -> Site {
        self.site
    }
}

impl Normaliser {
    fn bind(&mut self, variable: Variable) -> Variable {
        let own = self.variables.copy(variable);
        self.bound.insert(variable, own);
        own
    }

    /// Lets a variable of the tree stand for `value`.
    fn alias(&mut self, variable: Variable, value: Variable) {
        self.variables.inherit_name(value, variable);
        self.bound.insert(variable, value);
    }

    fn apply_at(&mut self, site: Site, operation: Operation, operands: &[Variable]) -> Variable {
        self.site = site;
        self.apply(operation, operands)
    }

    fn value(&mut self, code: &Expression) -> Variable {
        self.evaluate(code, false)
    }

    /// With `is_test`, it gives only the truthiness, so that `a && b` in a condition is never a mix of both types.
    fn evaluate(&mut self, code: &Expression, is_test: bool) -> Variable {
        let value = match &code.node {
            Node::Block(statements, result) => {
                for statement in statements {
                    let value = deeper(|| self.value(&statement.value));
                    statement.variable.into_iter().for_each(|variable| self.alias(variable, value));
                }
                return deeper(|| self.evaluate(result, is_test));
            }
            Node::If(parts) => {
                let condition = deeper(|| self.value(&parts[0]));
                let branch = |place: usize| move |this: &mut Self| this.evaluate(&parts[place], is_test);
                return self.choice(condition, branch(1), branch(2));
            }
            Node::Lazy(Lazy::Coalesce, sides) => {
                let left = deeper(|| self.value(&sides[0]));
                let is_null = self.apply(Operation::HasKind(Kinds::NULL), &[left]);
                self.choice(is_null, |this| this.value(&sides[1]), |_| left)
            }
            Node::Lazy(operator, sides) => {
                let left = deeper(|| self.evaluate(&sides[0], is_test));
                let holds = if is_test { left } else { self.apply(Operation::Truthy, &[left]) };
                let right = |this: &mut Self| this.evaluate(&sides[1], is_test);
                return match operator {
                    Lazy::And => self.choice(holds, right, |_| left),
                    _ => self.choice(holds, |_| left, right),
                };
            }
            Node::Apply(Operation::Truthy, operands) => return deeper(|| self.evaluate(&operands[0], true)),
            Node::Apply(operation, operands) => {
                let operands: Vec<_> =
                    operands.iter().map(|operand| deeper(|| self.value(operand))).collect();
                self.apply_at(code.site, operation.clone(), &operands)
            }
            Node::Constant(value) => self.constant(value),
            Node::Read(variable) if self.keeps_mentions && code.site != Site::default() => {
                self.apply_at(code.site, Operation::Copy, &[self.bound[variable]])
            }
            Node::Read(variable) => self.bound[variable],
            Node::Try(attempt) => {
                self.site = Site::default();
                let (statement, error) = (self.statement(Operation::Try, &[]), self.bind(attempt.error));
                let body = self.giving(statement.variable, |this| this.value(&attempt.body));
                let handler = self.block(vec![error], |this| {
                    Some(Jump::to(statement.variable, this.value(&attempt.handler)))
                });
                self.write(statement.with_blocks([body, handler]))
            }
            Node::Pipeline(pipeline) => self.pipeline(pipeline),
        };
        if is_test { self.apply(Operation::Truthy, &[value]) } else { value }
    }

    fn pipeline(&mut self, pipeline: &Pipeline) -> Variable {
        let Node::Apply(operation, operands) = &pipeline.source.node else {
            unreachable!("the source of a loop is an operation")
        };
        let is_endless = operands[0].as_constant().is_some_and(|times| *times == f64::MAX.into());
        let (operand, site) = (deeper(|| self.value(&operands[0])), pipeline.source.site);
        let (source, operand) = match operation {
            Operation::Items(expected) => {
                self.apply_at(site, Operation::Expect(*expected), &[operand]);
                (Source::Items, Some(operand))
            }
            _ if is_endless && pipeline.stage.exit != Exit::Never => (Source::Forever, None),
            _ => (Source::Count, Some(self.apply_at(site, Operation::Times, &[operand]))),
        };
        let rounds = |this: &mut Self, initial| {
            this.site = pipeline.stage.site;
            let operands: Vec<_> = [initial].into_iter().chain(operand).collect();
            let result = this.fold(source, &operands, |this, variables| this.round(pipeline, variables));
            this.statements
                .last_mut()
                .into_iter()
                .for_each(|rounds| rounds.is_total = source == Source::Items);
            result
        };
        if let Sink::Fold { initial, .. } = &pipeline.sink {
            let initial = deeper(|| self.value(initial));
            return rounds(self, initial);
        }
        self.site = pipeline.stage.site;
        self.build(|this, builder| {
            let full = rounds(this, builder);
            let state = this.statements.last().map_or(full, |rounds| rounds.blocks[0].parameters[0]);
            for variable in [builder, state, full] {
                this.variables[variable].ty.is_builder = true;
            }
            full
        })
    }

    /// Gives the next state.
    fn round(
        &mut self,
        Pipeline { stage, sink, .. }: &Pipeline,
        [result, state, item]: [Variable; 3],
    ) -> Variable {
        self.alias(stage.item, item);
        if let Sink::Fold { state: own, .. } = sink {
            self.alias(*own, state);
        }
        if stage.counted && self.counts_rounds {
            self.apply_at(stage.site, Operation::Count, &[]);
        }
        if let Some(keep) = &stage.keep {
            let keep = self.value(keep);
            if stage.exit == Exit::WhenKept {
                self.jump_if(keep, true, |this| Jump::to(result, this.value(&stage.output)));
                return state;
            }
            let target = if stage.exit == Exit::WhenDropped { result } else { state };
            self.jump_if(keep, false, |_| Jump::to(target, state));
        }
        let output = self.value(&stage.output);
        if matches!(sink, Sink::Collect) { self.apply(Operation::Push, &[state, output]) } else { output }
    }
}
