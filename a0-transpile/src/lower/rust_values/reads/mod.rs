//! Replaces each use of a place in a Rust value by a read of just what that use needs.
//!
//! Where the code for a place stood, only its checks remain. A place that is used in any other way is needed whole,
//! which changes the code that leads to it. So the walk starts again until it learns of no more such places.

mod loops;
mod operations;

use super::Plan;
use super::inlining;
use super::places::{PlaceId, Places, Step, roots};
use super::totals::Total;
use crate::builtins::Kinds;
use crate::ir::FunctionId;
use crate::ir::{Gives, Key, MAIN, Operation, Reading, Site, Variable, Variables};
use crate::lower::tree::{Expression, Function, Node, Program, Statement};
use crate::source::stack::deeper;
use std::collections::{BTreeMap, HashMap, HashSet};

/// The most nodes that calls may add by giving way to the bodies of their functions.
const GROWTH: usize = 2000;

/// What the program takes a place for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum View {
    Record,
    List,
    Leaf,
    Whole,
}

pub struct Read {
    pub place: PlaceId,
    pub what: Use,
}

pub enum Use {
    /// Fails as this field of it would.
    Check(Key),
    /// A value of the same kind and truth.
    Outline,
    /// Its value, in a list. That `repeats` if a loop may ask for the same item's again.
    Value {
        repeats: bool,
    },
    Text(TextTest),
    /// `contains`, of this text.
    Search(Key),
    Count,
    Total(Box<Total>),
}

/// Nothing but a string passes.
#[derive(Clone, PartialEq, Eq)]
pub enum TextTest {
    OneOf(Vec<Key>),
    /// A method of `str`, and its argument.
    Method(&'static str, Key),
}

impl Read {
    pub(super) fn reading(&self, index: usize, places: &Places) -> Reading {
        let indexes = places.lists(self.place).count();
        let (gives, operands) = match &self.what {
            Use::Check(_) => (Gives::Nothing, indexes),
            Use::Outline => (Gives::Outline, indexes),
            Use::Value { .. } => (Gives::Value, indexes),
            Use::Text(_) | Use::Search(_) => (Gives::Boolean, indexes),
            Use::Count => (Gives::Count, indexes),
            Use::Total(total) => (Gives::Total, total.numbers.len()),
        };
        Reading { index, operands, gives }
    }

    fn is_same_as(&self, other: &Self) -> bool {
        self.place == other.place
            && match (&self.what, &other.what) {
                (Use::Check(own), Use::Check(other)) | (Use::Search(own), Use::Search(other)) => own == other,
                (Use::Value { repeats: own }, Use::Value { repeats: other }) => own == other,
                (Use::Text(own), Use::Text(other)) => own == other,
                (Use::Outline, Use::Outline) | (Use::Count, Use::Count) => true,
                _ => false,
            }
    }
}

/// What an expression stands for.
#[derive(Clone)]
struct Spot {
    place: PlaceId,
    /// From the outermost list.
    indexes: Vec<Variable>,
    /// It is a list of only some items of the place, and the expression gives their indexes.
    is_selection: bool,
}

pub fn rewrite(program: &mut Program, mut places: Places) -> Plan {
    let (mut wholes, templates) = (HashSet::new(), inlining::templates(&program.functions));
    loop {
        let (known, mut body) = (wholes.len(), program.functions[MAIN].body.clone());
        let spot = |place| Spot { place, indexes: Vec::new(), is_selection: false };
        let mut reader = Reader {
            spots: roots(program).map(|(variable, place)| (variable, spot(place))).collect(),
            functions: &templates,
            variables: &mut program.variables,
            places: &mut places,
            wholes: &mut wholes,
            views: BTreeMap::new(),
            arguments: BTreeMap::new(),
            reads: Vec::new(),
            loops: Vec::new(),
            growth: 0,
        };
        reader.value(&mut body);
        let Reader { mut views, arguments, reads, .. } = reader;
        if wholes.len() == known {
            for read in &reads {
                views.entry(read.place).or_insert(View::Leaf);
            }
            let main = &mut program.functions[MAIN];
            main.body = body;
            main.parameters.truncate(program.headers.inputs.len());
            main.parameters.extend(arguments.values());
            return Plan { places, views, arguments: arguments.into_keys().collect(), reads };
        }
    }
}

struct Reader<'a> {
    functions: &'a HashMap<FunctionId, Function>,
    variables: &'a mut Variables,
    places: &'a mut Places,
    wholes: &'a mut HashSet<PlaceId>,
    views: BTreeMap<PlaceId, View>,
    arguments: BTreeMap<PlaceId, Variable>,
    reads: Vec<Read>,
    spots: HashMap<Variable, Spot>,
    /// The item of each loop around the code.
    loops: Vec<Variable>,
    growth: usize,
}

impl Reader<'_> {
    /// Rewrites code whose value is needed.
    fn value(&mut self, code: &mut Expression) {
        let spot = self.visit(code);
        self.need(spot);
    }

    fn need(&mut self, spot: Option<Spot>) {
        self.wholes.extend(spot.map(|spot| spot.place));
    }

    fn visit(&mut self, code: &mut Expression) -> Option<Spot> {
        deeper(|| match &mut code.node {
            Node::Read(variable) => {
                let spot = self.spots.get(variable)?.clone();
                if spot.is_selection {
                    return Some(spot);
                }
                let site = code.take().site;
                self.arrive(spot, code, site)
            }
            Node::Block(statements, result) => {
                let mut kept = Vec::new();
                for Statement { variable, mut value } in std::mem::take(statements) {
                    let spot = self.visit(&mut value);
                    if spot.as_ref().is_some_and(|spot| !spot.is_selection) {
                        kept.extend(value.into_block().0);
                    } else {
                        kept.push(Statement { variable, value });
                    }
                    self.spots.extend(variable.zip(spot));
                }
                let spot = self.visit(result);
                *code = Expression::block(kept, result.take());
                spot
            }
            Node::Pipeline(_) => self.pipeline(code),
            Node::Apply(Operation::Call(id), arguments) if self.is_worth_inlining(*id, arguments) => {
                let function = &self.functions[id];
                self.growth += function.body.weight();
                *code = inlining::instance(function, std::mem::take(arguments), self.variables);
                self.visit(code)
            }
            Node::Apply(..) => self.operation(code),
            _ => {
                code.children_mut().into_iter().for_each(|child| self.value(child));
                None
            }
        })
    }

    /// A function takes only `Value`s, so one that gets a place must give way to its body.
    fn is_worth_inlining(&self, id: usize, arguments: &[Expression]) -> bool {
        let is_in_place = |mut argument: &Expression| {
            while let Node::Apply(Operation::Field(_) | Operation::Lookup(_), operands) = &argument.node {
                argument = &operands[0];
            }
            matches!(argument.node, Node::Read(variable)
                if self.spots.get(&variable).is_some_and(|spot| !self.wholes.contains(&spot.place)))
        };
        self.functions.get(&id).is_some_and(|function| self.growth + function.body.weight() <= GROWTH)
            && arguments.iter().any(is_in_place)
    }

    /// Goes on in place, or gives the value of a place that is needed whole.
    fn arrive(&mut self, spot: Spot, checks: &mut Expression, site: Site) -> Option<Spot> {
        if !self.wholes.contains(&spot.place) {
            return Some(spot);
        }
        self.views.insert(spot.place, View::Whole);
        let value = if spot.indexes.is_empty() {
            Expression::read(
                *self.arguments.entry(spot.place).or_insert_with(|| self.variables.add("embedded")),
            )
        } else {
            self.read(
                &spot,
                Use::Value { repeats: self.loops.iter().any(|item| !spot.indexes.contains(item)) },
            )
        };
        then(checks, value.at(site));
        None
    }

    /// The spot one step on. Its code is still that of `spot`.
    fn step(&mut self, spot: &Spot, step: Step, site: Site) -> Option<Spot> {
        self.view(spot, if step == Step::Item { View::List } else { View::Record });
        let Some(place) = self.places.step(spot.place, step, site) else {
            self.wholes.insert(spot.place);
            return None;
        };
        Some(Spot { place, indexes: spot.indexes.clone(), is_selection: false })
    }

    /// A place that is taken for two things is needed whole.
    fn view(&mut self, spot: &Spot, view: View) {
        if self.views.insert(spot.place, view).is_some_and(|earlier| earlier != view) {
            self.wholes.insert(spot.place);
        }
    }

    fn read(&mut self, spot: &Spot, what: Use) -> Expression {
        let read = Read { place: spot.place, what };
        let index =
            self.reads.iter().position(|earlier| earlier.is_same_as(&read)).unwrap_or(self.reads.len());
        let reading = read.reading(index, self.places);
        self.reads.extend((index == self.reads.len()).then_some(read));
        let indexes: Vec<_> = spot.indexes.iter().copied().map(Expression::read).collect();
        Expression::apply(Operation::Rust(reading), indexes)
    }

    /// `quick` if the spot is of that kind, and otherwise `usual`, whose first operand becomes its outline.
    fn by_kind(&mut self, spot: &Spot, kind: Kinds, quick: Expression, usual: &Expression) -> Expression {
        let (outline, mut usual) = (self.read(spot, Use::Outline), usual.clone());
        *usual.children_mut()[0] = outline.clone();
        Expression::choice(Expression::apply(Operation::HasKind(kind), [outline]), quick, usual)
    }
}

/// Makes the checks of a place go on to `value`.
fn then(checks: &mut Expression, value: Expression) {
    *checks = Expression::block(checks.take().into_block().0, value);
}

/// Adds one more check.
fn add_check(checks: &mut Expression, check: Expression) {
    then(checks, Expression::block(vec![Statement::run(check)], Expression::null()));
}
