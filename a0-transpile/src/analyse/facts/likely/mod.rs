//! What a value of unknown origin, such as a part of the input, probably is, going by what the program does with
//! it. It only directs guesses, so a wrong answer costs time and never changes a result.

mod classes;
mod divisions;
mod evidence;
mod library;
mod links;

use crate::builtins::Kinds;
use crate::ir::{Expression, Function, MAIN, Node, Role, Variable};
use classes::{Class, Classes};
use std::collections::{HashMap, HashSet};

/// Lists nest no deeper in a guess.
const DEPTH: usize = 3;

pub enum Likely {
    /// Where `null` is expected, the program has one or asks for it.
    Number {
        is_whole: bool,
        expects_null: bool,
    },
    List(Box<Likely>),
}

/// It knows expressions by their addresses.
#[derive(Default)]
pub struct Likelihoods {
    classes: Classes,
    expressions: HashMap<usize, Class>,
    /// Those that must be numbers, whatever else their class holds.
    operands: HashSet<usize>,
    even_divisions: HashSet<usize>,
    /// The variables that are bound once in a run.
    settings: HashSet<Variable>,
    /// A host hands over a list of any size at no cost, so reading a few items must not convert it all.
    is_hosted: bool,
}

pub fn address(expression: &Expression) -> usize {
    std::ptr::from_ref(expression).addr()
}

impl Likelihoods {
    pub fn of(functions: &[Function], is_hosted: bool) -> Self {
        if functions.iter().all(|function| function.role != Role::Region) {
            return Self::default();
        }
        let mut found = Self { is_hosted, ..evidence::gather(functions) };
        for (id, function) in functions.iter().enumerate() {
            if id == MAIN || !function.repeats && function.role != Role::Source {
                found.settings.extend(function.parameters.iter().map(|parameter| parameter.variable));
            }
            function.body.walk_loops(function.repeats, &mut |part, repeats| {
                if !repeats && matches!(part.node, Node::Block(..)) {
                    found.settings.extend(part.bindings());
                }
            });
        }
        found
    }

    pub fn is_setting(&self, variable: Variable) -> bool {
        self.settings.contains(&variable)
    }

    pub fn get(&self, expression: &Expression) -> Option<Likely> {
        let address = address(expression);
        self.of_class(*self.expressions.get(&address)?, DEPTH).or_else(|| {
            let is_whole = self.operands.contains(&address) && self.is_whole(address);
            is_whole.then_some(Likely::Number { is_whole, expects_null: false })
        })
    }

    fn of_class(&self, class: Class, depth: usize) -> Option<Likely> {
        let facts = self.classes.facts(class);
        if facts.is_computed && facts.kinds.is_within(Kinds::NUMBER | Kinds::NULL) {
            let expects_null = facts.kinds.meets(Kinds::NULL);
            return Some(Likely::Number { is_whole: facts.is_whole(), expects_null });
        }
        let item = facts
            .item
            .filter(|_| facts.kinds == Kinds::LIST && depth > 0 && (facts.is_walked || !self.is_hosted))?;
        Some(Likely::List(Box::new(self.of_class(item, depth - 1)?)))
    }

    pub fn is_whole(&self, address: usize) -> bool {
        self.expressions.get(&address).is_some_and(|class| self.classes.facts(*class).is_whole())
    }

    pub fn divides_evenly(&self, address: usize) -> bool {
        self.even_divisions.contains(&address)
    }
}
