//! Marks the last uses that may move, going backwards through a function.
//!
//! A `let` that only reads is a reference, unless what it points into is moved while it is still
//! needed. Going backwards meets that move before the `let`, which then owns its value.

use super::demand::{self, Demands};
use super::liveness::Live;
use super::places::{Paths, Place, Places};
use super::{Copying, Usage, Usages};
use crate::builtins::Kinds;
use crate::ir::{
    Expression, Function, FunctionId, Node, Operation, Passing, Pipeline, Sink, Site, Statement, Try,
    Variable,
};
use crate::source::stack::deeper;
use std::collections::{HashMap, HashSet};

pub fn mark(
    function: &mut Function,
    id: FunctionId,
    parameters: &[Vec<Passing>],
    optimise: bool,
) -> (Usages, Vec<Copying>) {
    let mut marker = Marker {
        optimise,
        parameters,
        demands: Demands::of(&function.body, parameters),
        places: Places::of(&function.body),
        owners: HashMap::new(),
        depths: HashMap::new(),
        references: HashMap::new(),
        disturbed: HashSet::new(),
        live: Live::default(),
        held: Vec::new(),
        moved: Vec::new(),
        pinned: Vec::new(),
        loops: 0,
        usages: Usages::new(),
        repeats: function.repeats,
        site: Site::default(),
        updatable: Kinds::ANY,
        copies: Vec::new(),
    };
    let parameters = || function.parameters.iter().zip(&parameters[id]);
    marker.owners.extend(
        parameters()
            .filter(|(_, passing)| **passing != Passing::Read)
            .map(|(parameter, _)| (parameter.variable, 0)),
    );
    let variables: Vec<_> = parameters()
        .map(|(parameter, passing)| {
            (parameter.variable, *passing == Passing::Read && !parameter.ty.is_copy())
        })
        .collect();
    marker.visit(&mut function.body, Passing::Stored);
    for (variable, borrowed) in variables {
        marker.bind(variable, borrowed);
    }
    marker.settle(&mut function.body);
    (marker.usages, marker.copies)
}

struct Marker<'a> {
    optimise: bool,
    parameters: &'a [Vec<Passing>],
    demands: Demands,
    places: Places,
    /// The variables that own their values, each with the number of loops around its binding.
    owners: HashMap<Variable, usize>,
    /// The same for every variable that the function binds.
    depths: HashMap<Variable, usize>,
    /// For each `let` that may be a reference, the variables that it may point into.
    references: HashMap<Variable, Vec<Variable>>,
    /// The references whose target is moved while they are needed.
    disturbed: HashSet<Variable>,
    live: Live,
    /// What earlier operands of the enclosing operations have borrowed.
    held: Vec<Place>,
    /// The variables that were moved from so far.
    moved: Vec<Variable>,
    /// The structs of which no member may move here.
    pinned: Vec<Variable>,
    loops: usize,
    usages: Usages,
    repeats: bool,
    /// The nearest place in the source.
    site: Site,
    /// The kinds that the nearest operation can update.
    updatable: Kinds,
    copies: Vec<Copying>,
}

impl Marker<'_> {
    fn bind(&mut self, variable: Variable, borrowed: bool) {
        let read = self.live.bind(variable);
        self.references.remove(&variable);
        let usage = self.usages.entry(variable).or_default();
        *usage = Usage { borrowed, read, mutable: usage.mutable && !borrowed };
    }

    fn visit(&mut self, expression: &mut Expression, passing: Passing) {
        self.visit_except(expression, passing, Vec::new());
    }

    /// `except` names parts of the value that its user replaces unread.
    fn visit_except(&mut self, expression: &mut Expression, passing: Passing, except: Paths) {
        let passing = if expression.ty.is_copy() { Passing::Read } else { passing };
        if let Some(place) = self.places.place(expression) {
            self.visit_steps(expression);
            if !self.try_move(expression, passing) && passing == Passing::Updated {
                self.note_copy(expression, &place);
            }
            return self.live.add(place, except, self.site_of(expression));
        }
        if expression.site != Site::default() {
            self.site = expression.site;
        }
        let depth = self.loops + usize::from(matches!(expression.node, Node::Pipeline(_)));
        self.depths.extend(expression.bindings().into_iter().map(|variable| (variable, depth)));
        // What cannot be borrowed is made as a temporary.
        let passing = if expression.is_borrowable() { passing } else { passing.max(Passing::Stored) };
        deeper(|| match &mut expression.node {
            Node::Constant(_) | Node::Read(_) => {}
            Node::Block(statements, result) => self.block(statements, result, passing),
            Node::If(parts) => {
                let after = self.live.clone();
                self.visit(&mut parts[2], passing);
                let otherwise = std::mem::replace(&mut self.live, after);
                self.visit(&mut parts[1], passing);
                self.live.unite(otherwise);
                self.visit(&mut parts[0], Passing::Read);
            }
            Node::Lazy(_, sides) => sides.iter_mut().rev().for_each(|side| self.visit(side, passing)),
            Node::Try(attempt) => self.attempt(attempt, passing),
            Node::Pipeline(pipeline) => self.pipeline(pipeline),
            Node::Apply(operation, operands) if operation.is_access() => {
                self.operands(operation, operands, Passing::Read);
            }
            Node::Apply(operation, operands) => self.operands(operation, operands, passing),
        });
    }

    fn site_of(&self, place: &Expression) -> Site {
        match &place.node {
            _ if place.site != Site::default() => place.site,
            Node::Apply(_, operands) => self.site_of(&operands[0]),
            _ => self.site,
        }
    }

    /// A struct is as quick to copy as its members are to move, and a string grows even while it is shared.
    fn note_copy(&mut self, expression: &Expression, place: &Place) {
        let ty = &expression.ty.narrowed(self.updatable);
        let may_be_large =
            ty.holds_typed_list() || ty.is_within(Kinds::LIST | Kinds::RECORD | Kinds::NULL) && !ty.is_copy();
        let is_from_outside =
            self.loops > 0 && self.depths.get(&place.root).is_none_or(|depth| *depth < self.loops);
        let later = self.live.next_read(place).filter(|_| !is_from_outside);
        if may_be_large && (self.repeats || self.loops > 0) && (is_from_outside || later.is_some()) {
            // What the compiler itself reads has no place in the source.
            let update = self.site_of(expression);
            let later = later.map(|site| if site == Site::default() { update } else { site });
            self.copies.push(Copying { update, later });
        }
    }

    /// Visits the computed steps of a place, which run while it is borrowed.
    fn visit_steps(&mut self, place: &mut Expression) {
        let Node::Apply(_, operands) = &mut place.node else { return };
        let held = self.held.len();
        self.held.extend(
            operands
                .iter()
                .filter(|operand| !operand.ty.is_copy())
                .flat_map(|operand| self.places.lenders(operand)),
        );
        operands[1..].iter_mut().rev().for_each(|step| self.visit(step, Passing::Read));
        self.held.truncate(held);
        self.visit_steps(&mut operands[0]);
    }

    fn operands(&mut self, operation: &Operation, operands: &mut [Expression], result: Passing) {
        let count = operands.len();
        let passing =
            |this: &Self, index| demand::of_operand(operation, index, count, result, this.parameters);
        let mut replaced = self.places.replaced(operation, operands);
        let mut held = Vec::new();
        for (index, operand) in operands.iter().enumerate() {
            held.push(self.held.len());
            if passing(self, index) == Passing::Read && !operand.ty.is_copy() {
                self.held.extend(self.places.lenders(operand));
            }
        }
        for (index, operand) in operands.iter_mut().enumerate().rev() {
            self.held.truncate(held[index]);
            let except = if index == 0 { std::mem::take(&mut replaced) } else { Vec::new() };
            let outer = std::mem::replace(&mut self.updatable, updatable(operation, index));
            self.visit_except(operand, passing(self, index), except);
            self.updatable = outer;
        }
    }

    /// Marks the place `expression` as moved, if that pays and nothing needs it afterwards.
    fn try_move(&mut self, expression: &mut Expression, passing: Passing) -> bool {
        let Some(place) =
            self.places.place(expression).filter(|place| passing != Passing::Read && self.may_move(place))
        else {
            return false;
        };
        if place.steps.len() > place.members {
            // Taking an item out pays only if it is to be updated. What is in an option costs nothing to take.
            let (mut is_free, mut part) = (true, &*expression);
            while let Node::Apply(operation, operands) = &part.node {
                if matches!(operation, Operation::Verdict | Operation::LookupComputed)
                    || operands[1..].iter().any(|step| step.mentions(place.root))
                {
                    return false;
                }
                is_free &= matches!(operation, Operation::Member(_) | Operation::Present);
                part = &operands[0];
            }
            if passing != Passing::Updated && !is_free {
                return false;
            }
            // The part is taken from inside its variable, or else from a part above it that can be moved out.
            if let Some(above) = path_above(expression) {
                if !self.try_move(above, passing) {
                    return false;
                }
            } else {
                self.usages.entry(place.root).or_default().mutable = true;
            }
        }
        expression.moved = true;
        self.moved.push(place.root);
        self.disturb(place.root);
        true
    }

    fn may_move(&self, place: &Place) -> bool {
        let members = &place.steps[..place.members];
        let overlaps = |held: &Place| {
            held.root == place.root && held.steps.iter().zip(members).all(|(left, right)| left == right)
        };
        self.optimise
            && self.owners.get(&place.root) == Some(&self.loops)
            && self.live.next_read(place).is_none()
            && !self.pinned.contains(&place.root)
            && !self.held.iter().any(overlaps)
    }

    /// Notes that the references into `root` that are needed here cannot stay references.
    fn disturb(&mut self, root: Variable) {
        let needed = |reference: Variable| {
            self.live.has(reference) || self.held.iter().any(|held| held.root == reference)
        };
        let disturbed = self
            .references
            .iter()
            .filter(|(reference, targets)| targets.contains(&root) && needed(**reference));
        self.disturbed.extend(disturbed.map(|(reference, _)| *reference).collect::<Vec<_>>());
    }

    fn block(&mut self, statements: &mut [Statement], result: &mut Expression, passing: Passing) {
        for statement in statements.iter() {
            let Some(variable) = statement.variable else { continue };
            if self.optimise && self.demands.get(variable) == Passing::Read && statement.value.is_borrowable()
            {
                let direct: Vec<Variable> =
                    self.places.lenders(&statement.value).iter().map(|place| place.root).collect();
                let indirect = direct.iter().filter_map(|target| self.references.get(target)).flatten();
                let targets: HashSet<Variable> = indirect.chain(&direct).copied().collect();
                self.references.insert(variable, targets.into_iter().collect());
            } else {
                self.owners.insert(variable, self.loops);
            }
        }
        self.visit(result, passing);
        for statement in statements.iter_mut().rev() {
            match statement.variable {
                Some(variable) => {
                    let borrowed =
                        self.references.contains_key(&variable) && !self.disturbed.contains(&variable);
                    self.bind(variable, borrowed);
                    let passing = if borrowed {
                        Passing::Read
                    } else {
                        self.demands.get(variable).max(Passing::Stored)
                    };
                    self.visit(&mut statement.value, passing);
                }
                None => self.visit(&mut statement.value, Passing::Read),
            }
        }
    }

    /// What the handler reads is needed all through the body.
    fn attempt(&mut self, attempt: &mut Try, passing: Passing) {
        self.owners.insert(attempt.error, self.loops);
        self.visit(&mut attempt.handler, passing);
        self.bind(attempt.error, false);
        let (start, pinned) = (self.moved.len(), self.pinned.len());
        // A closure that reads a struct whole, and moves one member, takes them all.
        let needed =
            |root: &Variable| self.live.has(*root) || self.held.iter().any(|held| held.root == *root);
        let whole: Vec<Variable> = self.places.structs_read_whole(&attempt.body).filter(needed).collect();
        self.pinned.extend(whole);
        self.visit(&mut attempt.body, passing);
        self.pinned.truncate(pinned);
        // The body is a closure, which takes what it moves as soon as it is made.
        for root in self.moved[start..].iter().copied().collect::<HashSet<_>>() {
            self.disturb(root);
        }
    }

    fn pipeline(&mut self, pipeline: &mut Pipeline) {
        self.loops += 1;
        let state = match pipeline.sink {
            Sink::Fold { state, .. } => Some(state),
            Sink::Collect => None,
        };
        self.owners.extend(
            pipeline
                .stages
                .iter()
                .map(|stage| stage.item)
                .chain(state)
                .map(|variable| (variable, self.loops)),
        );
        let mut output = Passing::Stored;
        for stage in pipeline.stages.iter_mut().rev() {
            self.visit(&mut stage.output, output);
            if let Some(keep) = &mut stage.keep {
                // The state outlives an item that is dropped.
                if let Some(root) = state {
                    self.live.add(Place { root, steps: Vec::new(), members: 0 }, Vec::new(), stage.site);
                }
                self.visit(keep, Passing::Read);
            }
            self.bind(stage.item, false);
            output = self.demands.get(stage.item).max(Passing::Stored);
        }
        self.loops -= 1;

        let Node::Apply(operation, operands) = &mut pipeline.source.node else { return };
        // The source runs before the initial state, and what it borrows stays borrowed to the end.
        let lenders: Vec<Place> = operands.iter().flat_map(|operand| self.places.lenders(operand)).collect();
        let held = self.held.len();
        self.held.extend(lenders);
        if let Sink::Fold { state, initial } = &mut pipeline.sink {
            self.bind(*state, false);
            self.visit(initial, self.demands.get(*state).max(Passing::Stored));
        }
        self.held.truncate(held);
        if !matches!(operation, Operation::Items(_)) {
            return self.operands(operation, operands, Passing::Read);
        }

        // A list that nothing else needs is taken apart as the loop goes; any other lends its items.
        let is_place = self.places.place(&operands[0]).is_some() && !pipeline.source.ty.is_copy();
        self.visit(&mut operands[0], if is_place { output } else { Passing::Read });
    }

    /// Going forwards, finds the items that are lent, and withdraws the moves out of them.
    fn settle(&mut self, expression: &mut Expression) {
        if expression.moved {
            expression.moved = self
                .places
                .place(expression)
                .is_some_and(|place| !self.usages.get(&place.root).is_some_and(|usage| usage.borrowed));
        }
        let mut settled = 0;
        if let Node::Pipeline(pipeline) = &mut expression.node
            && let Node::Apply(Operation::Items(_), operands) = &mut pipeline.source.node
        {
            self.settle(&mut operands[0]);
            settled = 1;
            let mut borrowed =
                operands[0].is_borrowable() && !operands[0].moved && !pipeline.source.ty.is_copy();
            for stage in &pipeline.stages {
                let usage = self.usages.entry(stage.item).or_default();
                *usage = Usage { borrowed, mutable: usage.mutable && !borrowed, ..*usage };
                borrowed &= matches!(stage.output.node, Node::Read(item) if item == stage.item);
            }
        }
        deeper(|| expression.children_mut().into_iter().skip(settled).for_each(|child| self.settle(child)));
    }
}

fn updatable(operation: &Operation, index: usize) -> Kinds {
    match operation {
        Operation::Builtin(function) if function.name != "put" => function.parameters[index].accepts,
        Operation::Builtin(_) | Operation::PutIndex | Operation::Update(_) if index == 0 => {
            Kinds::LIST | Kinds::RECORD
        }
        _ => Kinds::ANY,
    }
}

/// The nearest part above `place` that a path finds. There is no way to change a value through one.
fn path_above(place: &mut Expression) -> Option<&mut Expression> {
    let Node::Apply(_, operands) = &mut place.node else { return None };
    let is_path = matches!(operands[0].node, Node::Apply(Operation::Index | Operation::Builtin(_), _));
    if is_path { Some(&mut operands[0]) } else { path_above(&mut operands[0]) }
}
