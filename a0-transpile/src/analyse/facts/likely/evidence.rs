//! Puts each expression in a class, and notes what the program does with it.

use super::classes::{Class, Part};
use super::links::Links;
use super::{Likelihoods, address, divisions};
use crate::analyse::reshape::index_paths::{holes, pieces};
use crate::builtins::{self, Kinds, Returns};
use crate::ir::{Arithmetic, Expression, Function, Lazy, Node, Operation, PLACES, Sink, Type, Variable};
use crate::source::stack::deeper;
use a0_runtime::__private::stdlib::{PathPiece, path_pieces};
use a0_runtime::Value;
use std::collections::HashMap;

/// So many parts of a constant speak for all.
const SAMPLE: usize = 32;

struct Search<'a> {
    functions: &'a [Function],
    found: Likelihoods,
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
    fn made(&mut self, kinds: Kinds) -> Class {
        self.found.classes.add(kinds)
    }

    fn unite(&mut self, left: Class, right: Class) -> Class {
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
    fn holding(&mut self, kinds: Kinds, parts: impl IntoIterator<Item = (Option<Part>, Class)>) -> Class {
        let whole = self.made(kinds);
        for (part, class) in parts {
            let own = self.inside(whole, part);
            self.unite(own, class);
        }
        whole
    }

    fn inside(&mut self, whole: Class, part: Option<Part>) -> Class {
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
    fn number(&mut self, operand: &Expression, needs_whole: bool) {
        self.found.operands.insert(address(operand));
        self.found.classes.compute(self.found.expressions[&address(operand)], needs_whole);
    }

    fn sum_of(&mut self, operands: &[Class], kinds: Kinds) -> Class {
        let result = self.made(kinds);
        self.links.sums.push((result, operands.to_vec()));
        result
    }

    fn fraction(&mut self) -> Class {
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
                operands.iter().for_each(|operand| self.number(operand, needs_whole));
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
                classes.iter().for_each(|class| self.found.classes.note(*class, kinds));
                self.made(Kinds::BOOLEAN)
            }
            Operation::Expect(expected) | Operation::Items(expected) => {
                self.found.classes.note(classes[0], Type::kinds_of(expected.kind()));
                if matches!(operation, Operation::Items(_)) {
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

    fn at(&mut self, base: Class, index: &Expression) -> Class {
        let place = index.as_constant().and_then(|place| usize::try_from(place.as_u64()?).ok());
        self.links.indexed.push((base, self.found.expressions[&address(index)]));
        self.inside(base, index.as_text().map(|key| Part::Field(key.into())).or(place.map(Part::Place)))
    }

    /// What `get` finds.
    fn follow(&mut self, mut level: Class, path: &Expression) -> Class {
        holes(path).into_iter().flatten().for_each(|index| self.number(index, true));
        for piece in pieces(path) {
            let Some(text) = piece.as_text() else {
                level = self.at(level, piece);
                continue;
            };
            let text = text.trim_start_matches(']').trim_end_matches('[');
            level =
                path_pieces(text).filter(|_| !text.contains('{')).fold(level, |level, piece| match piece {
                    PathPiece::Key(key) => self.inside(level, Some(Part::Field(key.into()))),
                    PathPiece::Index(place) => self.inside(level, Some(Part::Place(place))),
                });
        }
        level
    }

    fn builtin(
        &mut self,
        function: &builtins::Function,
        operands: &[Expression],
        classes: &[Class],
    ) -> Class {
        for ((parameter, operand), class) in function.parameters.iter().zip(operands).zip(classes) {
            match parameter.accepts.without(Kinds::NULL) {
                Kinds::NUMBER if operand.as_constant().is_none() => {
                    self.number(operand, matches!(function.name, "range" | "repeat" | "slice" | "chunk"));
                }
                kinds @ (Kinds::STRING | Kinds::LIST | Kinds::RECORD) => {
                    self.found.classes.note(*class, kinds)
                }
                _ => {}
            }
        }
        match function.name {
            "get" => self.follow(classes[0], &operands[1]),
            "put" | "set" => {
                let step = if function.name == "put" { Self::follow } else { Self::at };
                let place = step(self, classes[0], &operands[1]);
                self.unite(place, classes[2]);
                classes[0]
            }
            "merge" => self.unite(classes[0], classes[1]),
            "flat" => self.inside(classes[0], None),
            "values" | "pluck" => {
                let mut item = self.inside(classes[0], None);
                item = operands.get(1).map_or(item, |key| self.at(item, key));
                self.holding(Kinds::LIST, [(None, item)])
            }
            // The numbers need not be alike in more than that.
            "math.max" | "math.min" if matches!(operands[0].node, Node::Apply(Operation::List, _)) => {
                let items = operands[0].children();
                items.iter().for_each(|item| self.number(item, false));
                let items: Vec<_> =
                    items.into_iter().map(|item| self.found.expressions[&address(item)]).collect();
                self.sum_of(&items, Kinds::NUMBER)
            }
            "math.max" | "math.min" => {
                let item = self.inside(classes[0], None);
                self.found.classes.compute(item, false);
                item
            }
            "math.abs" | "math.pow" => self.sum_of(classes, Kinds::NUMBER),
            "math.floor" | "math.ceil" | "math.round" => self.made(Kinds::NUMBER),
            "math.sqrt" | "math.exp" | "math.log" => self.fraction(),
            "typeof" => {
                self.found.classes.note(classes[0], Kinds::ANY);
                self.made(Kinds::STRING)
            }
            _ => self.returned(&function.returns, classes),
        }
    }

    fn returned(&mut self, returns: &Returns, arguments: &[Class]) -> Class {
        match *returns {
            Returns::Boolean => self.made(Kinds::BOOLEAN),
            Returns::Float => self.made(Kinds::NUMBER),
            Returns::Value(kinds) => self.made(if kinds == Kinds::ANY { Kinds::NONE } else { kinds }),
            Returns::GroupsOf(_) => self.made(Kinds::RECORD),
            Returns::Argument(place) => arguments[place],
            Returns::ItemOf(place) => self.inside(arguments[place], None),
            Returns::Only(value, _) => self.returned(value, arguments),
            Returns::ListOf(item) => {
                let item = self.returned(item, arguments);
                self.holding(Kinds::LIST, [(None, item)])
            }
            Returns::RecordOf(fields) => {
                let field = |(key, value): &(&str, Returns)| {
                    (Some(Part::Field((*key).into())), self.returned(value, arguments))
                };
                let fields: Vec<_> = fields.iter().map(field).collect();
                self.holding(Kinds::RECORD, fields)
            }
            Returns::Either(left, right) => {
                let [left, right] = [left, right].map(|side| self.returned(side, arguments));
                self.unite(left, right)
            }
        }
    }
}
