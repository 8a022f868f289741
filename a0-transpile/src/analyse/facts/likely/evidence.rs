//! Puts each expression in a class, and notes what the program does with it.

use super::classes::{Class, Part};
use super::links::Links;
use super::{Likelihoods, address, divisions};
use crate::builtins::Kinds;
use crate::ir::{Arithmetic, Expression, Function, Lazy, Node, Operation, PLACES, Sink, Type, Variable};
use crate::source::stack::deeper;
use a0_runtime::Value;
use std::collections::HashMap;

/// So many parts of a constant speak for all.
const SAMPLE: usize = 32;

pub struct Search<'a> {
    functions: &'a [Function],
    pub found: Likelihoods,
    variables: HashMap<Variable, Class>,
    results: Vec<Class>,
    links: Links,
}

pub fn gather(functions: &[Function]) -> Likelihoods {
    let mut found = Likelihoods::default();
    found.even_divisions.extend(functions.iter().flat_map(|function| divisions::even(&function.body)));
    let results = functions.iter().map(|_| found.classes.add(Kinds::NONE)).collect();
    let mut search = Search { functions, found, variables: HashMap::new(), results, links: Links::default() };
    for (id, function) in functions.iter().enumerate() {
        let body = search.visit(&function.body);
        search.found.classes.unite(body, search.results[id]);
    }
    search.links.conclude(&mut search.found.classes);
    search.found
}

impl Search<'_> {
    pub fn made(&mut self, kinds: Kinds) -> Class {
        self.found.classes.add(kinds)
    }

    pub fn unite(&mut self, left: Class, right: Class) -> Class {
        self.found.classes.unite(left, right)
    }

    fn variable(&mut self, variable: Variable) -> Class {
        *self.variables.entry(variable).or_insert_with(|| self.found.classes.add(Kinds::NONE))
    }

    fn bind(&mut self, variable: Variable, value: Class) -> Class {
        let class = self.variable(variable);
        self.unite(class, value)
    }

    /// A list or record with these parts, or with that item where there is none.
    pub fn holding(&mut self, kinds: Kinds, parts: impl IntoIterator<Item = (Option<Part>, Class)>) -> Class {
        let whole = self.made(kinds);
        for (part, class) in parts {
            let own = self.inside(whole, part);
            self.unite(own, class);
        }
        whole
    }

    pub fn inside(&mut self, whole: Class, part: Option<Part>) -> Class {
        match part {
            Some(Part::Place(place)) if place >= PLACES.len() => self.found.classes.item(whole),
            Some(part) => self.found.classes.part(whole, part),
            None => self.found.classes.item(whole),
        }
    }

    fn list(&mut self, items: Vec<Class>) -> Class {
        self.holding(
            Kinds::LIST,
            items.into_iter().enumerate().map(|(place, item)| (Some(Part::Place(place)), item)),
        )
    }

    fn constant(&mut self, value: &Value) -> Class {
        if let Some(items) = value.as_list() {
            let items = items.iter().take(SAMPLE).map(|item| deeper(|| self.constant(item))).collect();
            return self.list(items);
        }
        let fields = value.as_record().into_iter().flat_map(a0_runtime::Record::iter).take(SAMPLE);
        let fields: Vec<_> = fields
            .map(|(key, value)| (Some(Part::Field(key.into())), deeper(|| self.constant(value))))
            .collect();
        let class = self.holding(Type::kinds_of(value.kind()), fields);
        self.found.classes.facts_mut(class).has_fractions =
            value.as_f64().is_some_and(|number| number.fract() != 0.0);
        class
    }

    fn visit(&mut self, expression: &Expression) -> Class {
        let class = deeper(|| self.node(expression));
        self.found.expressions.insert(address(expression), class);
        class
    }

    fn node(&mut self, expression: &Expression) -> Class {
        // The pieces of a text have nothing to do with each other.
        if let Some([parts, rest @ ..]) =
            expression.as_builtin("str.concat").or_else(|| expression.as_builtin("join"))
            && let Node::Apply(Operation::List, pieces) = &parts.node
        {
            pieces.iter().chain(rest).for_each(|piece| _ = self.visit(piece));
            return self.made(Kinds::STRING);
        }
        let children: Vec<_> = expression.children().into_iter().map(|child| self.visit(child)).collect();
        match (&expression.node, &children[..]) {
            (Node::Constant(value), _) => self.constant(value),
            (Node::Read(variable), _) => self.variable(*variable),
            (Node::Block(statements, _), [values @ .., result]) => {
                for (statement, value) in statements.iter().zip(values) {
                    statement.variable.map(|variable| self.bind(variable, *value));
                }
                *result
            }
            (Node::Lazy(operator, _), [left, right]) if *operator != Lazy::Fallback => {
                self.found.classes.note(*left, Kinds::NULL);
                self.unite(*left, *right)
            }
            (Node::Pipeline(pipeline), [item, .., output]) => {
                self.bind(pipeline.stages[0].item, *item);
                let Sink::Fold { state, .. } = pipeline.sink else {
                    return self.holding(Kinds::LIST, [(None, *output)]);
                };
                self.bind(state, children[1]);
                self.bind(state, *output)
            }
            (Node::Apply(operation, operands), _) => self.apply(expression, operation, operands, &children),
            (_, [.., first, second]) => self.unite(*first, *second),
            _ => self.made(Kinds::NONE),
        }
    }

    /// Notes that `operand` must be a number.
    pub fn number(&mut self, operand: &Expression, needs_whole: bool) {
        self.found.operands.insert(address(operand));
        self.found.classes.compute(self.found.expressions[&address(operand)], needs_whole);
    }

    pub fn sum_of(&mut self, operands: &[Class], kinds: Kinds) -> Class {
        let result = self.made(kinds);
        self.links.sums.push((result, operands.to_vec()));
        result
    }

    pub fn fraction(&mut self) -> Class {
        let class = self.made(Kinds::NUMBER);
        self.found.classes.facts_mut(class).has_fractions = true;
        class
    }

    fn apply(
        &mut self,
        own: &Expression,
        operation: &Operation,
        operands: &[Expression],
        classes: &[Class],
    ) -> Class {
        match operation {
            Operation::Call(function) => {
                for (parameter, argument) in self.functions[*function].parameters.iter().zip(classes) {
                    self.bind(parameter.variable, *argument);
                }
                self.results[*function]
            }
            Operation::Builtin(function) => self.builtin(function, operands, classes),
            Operation::Arithmetic(_) | Operation::Negate | Operation::Times => {
                // `x % 1` takes a fraction.
                let needs_whole = match operation {
                    Operation::Arithmetic(Arithmetic::Remainder) => operands[1]
                        .as_constant()
                        .is_none_or(|divisor| divisor.as_i64().is_some_and(|divisor| divisor != 1)),
                    _ => matches!(operation, Operation::Times),
                };
                for operand in operands {
                    self.number(operand, needs_whole);
                }
                let is_division = matches!(operation, Operation::Arithmetic(Arithmetic::Divide));
                if is_division && !self.found.divides_evenly(address(own)) {
                    return self.fraction();
                }
                self.sum_of(classes, Kinds::NUMBER)
            }
            Operation::Plus => {
                let result = self.sum_of(classes, Kinds::NONE);
                self.links.alike.push(vec![result, classes[0], classes[1]]);
                result
            }
            Operation::Compare(_) | Operation::InRange { .. } => {
                self.links.alike.push(classes.to_vec());
                self.made(Kinds::BOOLEAN)
            }
            Operation::Equal | Operation::HasKind(_) | Operation::Truthy | Operation::Filled => {
                let constant = operands.iter().find_map(Expression::as_constant);
                let kinds = match operation {
                    Operation::Equal => constant.map_or(Kinds::NONE, |value| Type::kinds_of(value.kind())),
                    Operation::HasKind(kinds) if *kinds != Kinds::NULL => Kinds::ANY,
                    _ => Kinds::NULL,
                };
                for class in classes {
                    self.found.classes.note(*class, kinds);
                }
                self.made(Kinds::BOOLEAN)
            }
            Operation::Expect(expected) | Operation::Items(expected) => {
                self.found.classes.note(classes[0], Type::kinds_of(expected.kind()));
                if matches!(operation, Operation::Items(_)) {
                    self.found.classes.facts_mut(classes[0]).is_walked = true;
                    self.inside(classes[0], None)
                } else {
                    self.made(Kinds::NULL)
                }
            }
            Operation::List => self.list(classes.to_vec()),
            Operation::Record(keys) | Operation::Exports(keys) => {
                let fields =
                    keys.iter().map(|key| Some(Part::Field(key.clone()))).zip(classes.iter().copied());
                self.holding(Kinds::RECORD, fields)
            }
            Operation::Merge => classes.iter().fold(classes[0], |all, piece| self.unite(all, *piece)),
            Operation::Field(key) | Operation::Lookup(key) | Operation::Arm(key) => {
                self.found.classes.note(classes[0], Kinds::RECORD);
                self.inside(classes[0], Some(Part::Field(key.clone())))
            }
            Operation::At | Operation::LookupComputed => self.at(classes[0], &operands[1]),
            Operation::Box | Operation::Whole => classes[0],
            _ => self.made(Kinds::NONE),
        }
    }

    pub fn at(&mut self, base: Class, index: &Expression) -> Class {
        let place = index.as_constant().and_then(|place| usize::try_from(place.as_u64()?).ok());
        self.links.indexed.push((base, self.found.expressions[&address(index)]));
        self.inside(base, index.as_text().map(|key| Part::Field(key.into())).or(place.map(Part::Place)))
    }
}
