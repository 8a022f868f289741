//! Which numbers of unknown origin are probably whole, because an index, a bound or a remainder is made
//! of them. It only directs guesses, so a wrong answer costs time and never changes a result.

use crate::analyse::reshape::index_paths::holes;
use crate::builtins::Kinds;
use crate::ir::{
    Arithmetic, Expression, Function, FunctionId, Key, Lazy, Node, Operation, Role, Sink, Variable,
};
use std::collections::{HashMap, HashSet};

/// Where values are kept. All fields of one name count as one place.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Carrier {
    Variable(Variable),
    Result(FunctionId),
    Field(Key),
}

/// It knows expressions by their addresses.
#[derive(Default)]
pub struct WholeNumbers {
    whole: HashSet<usize>,
    even_divisions: HashSet<usize>,
    /// The variables that are bound once in a run. What one use shows of such a value holds for all.
    settings: HashSet<Variable>,
}

#[derive(Default)]
struct Search<'a> {
    found: WholeNumbers,
    sources: HashMap<Carrier, Vec<&'a Expression>>,
    /// What may well be `null`, since the program asks.
    tested: HashSet<Carrier>,
    whole_settings: HashSet<String>,
    followed: HashSet<(Carrier, bool)>,
    /// Each with whether it is surely a number. An index may also be a key.
    pending: Vec<(&'a Expression, bool)>,
}

fn address(expression: &Expression) -> usize {
    std::ptr::from_ref(expression).addr()
}

fn carrier(expression: &Expression) -> Option<Carrier> {
    match &expression.node {
        Node::Read(variable) => Some(Carrier::Variable(*variable)),
        Node::Apply(Operation::Field(key) | Operation::Lookup(key), _) => Some(Carrier::Field(key.clone())),
        Node::Apply(Operation::Call(function), _) => Some(Carrier::Result(*function)),
        _ => None,
    }
}

impl WholeNumbers {
    pub fn of(functions: &[Function]) -> Self {
        let mut search = Search::default();
        if functions.iter().all(|function| function.role != Role::Region) {
            return search.found;
        }
        for (id, function) in functions.iter().enumerate() {
            search.add_source(Carrier::Result(id), &function.body);
            search.found.settings.extend(
                function
                    .parameters
                    .iter()
                    .filter(|_| !function.repeats && function.role != Role::Source || id == 0)
                    .map(|parameter| parameter.variable),
            );
            function.body.walk_loops(function.repeats, &mut |expression, repeats| {
                search.visit(expression, repeats, functions);
            });
            search.find_even_divisions(&function.body);
        }
        while let Some((expression, is_number)) = search.pending.pop() {
            search.follow(expression, is_number);
        }
        for function in functions {
            function.body.walk(&mut |expression| {
                if search.setting(expression).is_some_and(|setting| search.whole_settings.contains(&setting))
                {
                    search.found.whole.insert(address(expression));
                }
            });
        }
        search.found
    }

    pub fn has(&self, expression: &Expression) -> bool {
        self.has_address(address(expression))
    }

    pub fn has_address(&self, address: usize) -> bool {
        self.whole.contains(&address)
    }

    pub fn is_setting(&self, variable: Variable) -> bool {
        self.settings.contains(&variable)
    }

    pub fn divides_evenly(&self, address: usize) -> bool {
        self.even_divisions.contains(&address)
    }
}

impl<'a> Search<'a> {
    fn add_source(&mut self, carrier: Carrier, value: &'a Expression) {
        self.sources.entry(carrier).or_default().push(value);
    }

    fn visit(&mut self, expression: &'a Expression, repeats: bool, functions: &[Function]) {
        match &expression.node {
            Node::Block(statements, _) => {
                for (variable, value) in
                    statements.iter().filter_map(|statement| Some((statement.variable?, &statement.value)))
                {
                    self.add_source(Carrier::Variable(variable), value);
                    self.found.settings.extend((!repeats).then_some(variable));
                }
            }
            Node::Pipeline(pipeline) => {
                if let Sink::Fold { state, initial } = &pipeline.sink {
                    self.add_source(Carrier::Variable(*state), initial);
                    self.add_source(Carrier::Variable(*state), &pipeline.stages[0].output);
                }
            }
            Node::Lazy(Lazy::Coalesce | Lazy::Or | Lazy::And, sides) => {
                self.tested.extend(carrier(&sides[0]));
            }
            Node::Apply(operation, operands) => self.visit_operation(operation, operands, functions),
            _ => {}
        }
    }

    fn visit_operation(&mut self, operation: &Operation, operands: &'a [Expression], functions: &[Function]) {
        let is_null = |operand: &Expression| operand.as_constant().is_some_and(a0_runtime::Value::is_null);
        let numbers: Vec<&Expression> = match operation {
            Operation::Call(function) => {
                let arguments = functions[*function].parameters.iter().zip(operands);
                return arguments.for_each(|(parameter, argument)| {
                    self.add_source(Carrier::Variable(parameter.variable), argument);
                });
            }
            Operation::Record(keys) | Operation::Exports(keys) => {
                return keys
                    .iter()
                    .zip(operands)
                    .for_each(|(key, value)| self.add_source(Carrier::Field(key.clone()), value));
            }
            Operation::HasKind(Kinds::NULL) | Operation::Truthy | Operation::Filled => {
                return self.tested.extend(carrier(&operands[0]));
            }
            Operation::Equal if operands.iter().any(is_null) => {
                return self.tested.extend(operands.iter().filter_map(carrier));
            }
            Operation::At => return self.pending.push((&operands[1], false)),
            Operation::Times => vec![&operands[0]],
            // `x % 1` takes a fraction.
            Operation::Arithmetic(Arithmetic::Remainder)
                if operands[1]
                    .as_constant()
                    .is_none_or(|divisor| divisor.as_i64().is_some_and(|divisor| divisor != 1)) =>
            {
                operands.iter().collect()
            }
            Operation::Builtin(function) => match function.name {
                "typeof" => return self.tested.extend(carrier(&operands[0])),
                "set" => return self.pending.push((&operands[1], false)),
                "range" => operands.iter().collect(),
                "repeat" | "slice" | "chunk" => operands[1..].iter().collect(),
                "get" | "put" => holes(&operands[1]).unwrap_or_default(),
                _ => return,
            },
            _ => return,
        };
        self.pending.extend(numbers.into_iter().map(|number| (number, true)));
    }

    /// Those that divide a number, or what is left of it, by the divisor of a remainder of that number.
    fn find_even_divisions(&mut self, body: &Expression) {
        let pair = |left: &Expression, right: &Expression| left.description().zip(right.description());
        let mut remainders = HashSet::new();
        body.walk(&mut |expression| {
            if let Node::Apply(Operation::Arithmetic(Arithmetic::Remainder), sides) = &expression.node {
                remainders.extend(pair(&sides[0], &sides[1]));
            }
        });
        let mut rounded = HashSet::new();
        body.walk(&mut |expression| match &expression.node {
            Node::Apply(Operation::Builtin(function), operands) if function.name.starts_with("math.") => {
                rounded.extend(operands.first().map(address));
            }
            Node::Apply(Operation::Arithmetic(Arithmetic::Divide), sides)
                if !rounded.contains(&address(expression)) =>
            {
                let reduced =
                    matches!(sides[0].node, Node::Apply(Operation::Arithmetic(Arithmetic::Subtract), _))
                        .then(|| sides[0].children()[0]);
                if reduced
                    .into_iter()
                    .chain([&sides[0]])
                    .filter_map(|dividend| pair(dividend, &sides[1]))
                    .any(|pair| remainders.contains(&pair))
                {
                    self.found.even_divisions.insert(address(expression));
                }
            }
            _ => {}
        });
    }

    /// The description of a setting, or of a field of one.
    fn setting(&self, expression: &Expression) -> Option<String> {
        let mut root = expression;
        while let Node::Apply(Operation::Field(_) | Operation::Lookup(_), operands) = &root.node {
            root = &operands[0];
        }
        let is_setting = matches!(root.node, Node::Read(variable) if self.found.settings.contains(&variable));
        (is_setting && carrier(expression).is_some_and(|carrier| !self.tested.contains(&carrier)))
            .then(|| expression.description())?
    }

    fn follow(&mut self, expression: &'a Expression, is_number: bool) {
        if is_number {
            self.found.whole.insert(address(expression));
        }
        let setting = self.setting(expression).filter(|_| is_number);
        let all =
            |operands: &'a [Expression], is_number| operands.iter().map(move |operand| (operand, is_number));
        match (&expression.node, carrier(expression)) {
            (_, Some(carrier)) => {
                // Elsewhere, what was stored may be a number on this path only.
                let is_number = setting.is_some() && matches!(carrier, Carrier::Variable(_));
                self.whole_settings.extend(setting);
                if !self.tested.contains(&carrier) && self.followed.insert((carrier.clone(), is_number)) {
                    self.pending.extend(
                        self.sources.get(&carrier).into_iter().flatten().map(|source| (*source, is_number)),
                    );
                }
            }
            (Node::Block(_, result), _) => self.pending.push((result, is_number)),
            (Node::If(parts), _) => self.pending.extend(all(&parts[1..], is_number)),
            (Node::Pipeline(pipeline), _) if matches!(pipeline.sink, Sink::Fold { .. }) => {
                self.pending.push((&pipeline.stages[0].output, false));
            }
            (Node::Apply(Operation::Arithmetic(Arithmetic::Divide), _), _)
                if !self.found.divides_evenly(address(expression)) => {}
            (Node::Apply(Operation::Arithmetic(_) | Operation::Negate, operands), _) => {
                self.pending.extend(all(operands, true));
            }
            (Node::Apply(Operation::Plus, operands), _) => {
                let is_numeric = |side: &Expression| {
                    side.as_constant().is_some_and(|value| value.as_f64().is_some())
                        || matches!(side.node, Node::Apply(Operation::Arithmetic(_), _))
                };
                self.pending.extend(all(operands, is_number || operands.iter().any(is_numeric)));
            }
            (Node::Apply(Operation::Builtin(function), operands), _) => {
                match (function.name, &operands.first().map(|first| &first.node)) {
                    ("math.abs" | "math.pow", _) => self.pending.extend(all(operands, true)),
                    ("math.max" | "math.min", Some(Node::Apply(Operation::List, items))) => {
                        self.pending.extend(all(items, true));
                    }
                    _ => {}
                }
            }
            _ => {}
        }
    }
}
