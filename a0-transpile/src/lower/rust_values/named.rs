//! Finds the fields that a program asks of its Rust values, so that rustc can refuse one that a struct lacks.

use super::places::{PlaceId, Places, Step, roots};
use crate::ir::{FunctionId, MAIN, Operation, Role, Site, Variable};
use crate::lower::tree::{Expression, Function, Lazy, Node, Pipeline, Program, Sink};
use crate::source::stack::deeper;
use std::collections::HashMap;

/// The most calls that are followed, which bounds the time and any recursion.
const CALLS: usize = 200;

/// A value is `null`, or else what lies at `place`, inside this many lists that the program has made.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Origin {
    place: PlaceId,
    lists: usize,
}

pub fn note(program: &Program, places: &mut Places) {
    let origins = roots(program).map(|(variable, place)| (variable, Origin { place, lists: 0 })).collect();
    let mut finder = Finder {
        functions: &program.functions,
        places,
        origins,
        calls: HashMap::new(),
        site: Site::default(),
    };
    finder.origin(&program.functions[MAIN].body);
}

struct Finder<'a> {
    functions: &'a [Function],
    places: &'a mut Places,
    origins: HashMap<Variable, Origin>,
    calls: HashMap<(FunctionId, Vec<Option<Origin>>), Option<Origin>>,
    /// The innermost code that has a site.
    site: Site,
}

impl Finder<'_> {
    fn bind(&mut self, variable: Variable, origin: Option<Origin>) {
        match origin {
            Some(origin) => self.origins.insert(variable, origin),
            None => self.origins.remove(&variable),
        };
    }

    fn origin(&mut self, expression: &Expression) -> Option<Origin> {
        let outer = self.site;
        if expression.site != Site::default() {
            self.site = expression.site;
        }
        let origin = deeper(|| self.node(&expression.node));
        self.site = outer;
        origin
    }

    fn node(&mut self, node: &Node) -> Option<Origin> {
        match node {
            Node::Constant(_) => None,
            Node::Read(variable) => self.origins.get(variable).copied(),
            Node::Block(statements, result) => {
                for statement in statements {
                    let origin = self.origin(&statement.value);
                    statement.variable.into_iter().for_each(|variable| self.bind(variable, origin));
                }
                self.origin(result)
            }
            Node::If(parts) => {
                self.origin(&parts[0]);
                self.either(&parts[1], &parts[2])
            }
            Node::Lazy(operator, sides) => {
                self.either(&sides[0], &sides[1]).filter(|_| *operator == Lazy::Coalesce)
            }
            Node::Try(attempt) => self.either(&attempt.body, &attempt.handler),
            Node::Pipeline(pipeline) => self.pipeline(pipeline),
            Node::Apply(operation, operands) => {
                let origins = operands.iter().map(|operand| self.origin(operand)).collect();
                self.apply(operation, operands, origins)
            }
        }
    }

    /// A side that is `null` or an empty list has no fields of its own.
    fn either(&mut self, left: &Expression, right: &Expression) -> Option<Origin> {
        let is_void = |side: &Expression| {
            side.tail()
                .as_constant()
                .is_some_and(|value| value.is_null() || value.as_list().is_some_and(<[_]>::is_empty))
        };
        match (self.origin(left), self.origin(right)) {
            (origin, _) if is_void(right) => origin,
            (_, origin) if is_void(left) => origin,
            (left, right) => left.filter(|_| left == right),
        }
    }

    fn pipeline(&mut self, Pipeline { source, stage, sink }: &Pipeline) -> Option<Origin> {
        let item = self.origin(source);
        let outer = std::mem::replace(&mut self.site, stage.site);
        self.bind(stage.item, item);
        stage.keep.iter().for_each(|keep| _ = self.origin(keep));
        let item = self.origin(&stage.output);
        self.site = outer;
        let Sink::Fold { initial, .. } = sink else { return item.map(listed) };
        self.origin(initial);
        // As `find` does, it ends with one of its outputs or with none.
        item.filter(|_| initial.as_constant().is_some_and(a0_runtime::Value::is_null))
    }

    fn apply(
        &mut self,
        operation: &Operation,
        operands: &[Expression],
        origins: Vec<Option<Origin>>,
    ) -> Option<Origin> {
        if let Operation::Call(function) = operation {
            return self.call(*function, origins);
        }
        let (first, second) = ((*origins.first()?)?, operands.get(1));
        let key = second.and_then(Expression::as_text);
        match operation {
            Operation::Field(key) | Operation::Lookup(key) => self.field(first, key),
            Operation::At => match key {
                Some(key) => self.field(first, key),
                None => self.item(first),
            },
            Operation::Items(_) => self.item(first),
            Operation::Builtin(function) => match (function.name, key) {
                ("pluck", Some(key)) => self.item(first).and_then(|item| self.field(item, key)).map(listed),
                ("step.find", Some(key)) => self.item(first).inspect(|item| _ = self.field(*item, key)),
                ("sort", Some(key)) if !key.contains(['.', '[']) => {
                    self.item(first).inspect(|item| _ = self.field(*item, key)).map(listed)
                }
                ("reverse" | "slice" | "sort" | "step.sort" | "step.unique" | "step.distinct", _) => {
                    Some(first)
                }
                _ => None,
            },
            _ => None,
        }
    }

    /// A function that is chosen by a computed name may never get these arguments.
    fn call(&mut self, id: FunctionId, arguments: Vec<Option<Origin>>) -> Option<Origin> {
        let (function, call) = (&self.functions[id], (id, arguments));
        if function.role == Role::Part || call.1.iter().all(Option::is_none) {
            return None;
        }
        if self.calls.contains_key(&call) || self.calls.len() >= CALLS {
            return self.calls.get(&call).copied().flatten();
        }
        self.calls.insert(call.clone(), None);
        let passed = function.parameters.iter().zip(&call.1);
        let passed = passed.filter_map(|(parameter, origin)| Some((*parameter, (*origin)?))).collect();
        let outer = std::mem::replace(&mut self.origins, passed);
        let result = self.origin(&function.body);
        self.origins = outer;
        self.calls.insert(call, result);
        result
    }

    fn field(&mut self, record: Origin, key: &str) -> Option<Origin> {
        (record.lists == 0).then(|| self.step(record, Step::Field(key.into())))?
    }

    fn item(&mut self, list: Origin) -> Option<Origin> {
        match list.lists {
            0 => self.step(list, Step::Item),
            lists => Some(Origin { lists: lists - 1, ..list }),
        }
    }

    fn step(&mut self, from: Origin, step: Step) -> Option<Origin> {
        self.places.step(from.place, step, self.site).map(|place| Origin { place, lists: 0 })
    }
}

fn listed(item: Origin) -> Origin {
    Origin { lists: item.lists + 1, ..item }
}
