//! Specialising each function for the types of its arguments.

use super::{Effect, Frame, Inference};
use crate::analyse::reshape::lazy_tests::defer_tests;
use crate::ir::{Expression, Function, FunctionId, MAIN, Node, Operation, Parameter, Role, Site, Type};
use std::collections::HashMap;

/// Past this many copies of a function, a further one covers all earlier ones.
const COPIES: usize = 12;
/// Past this many, it takes any arguments.
const WIDENED_COPIES: usize = 24;

pub struct Specialisations {
    all: Vec<Specialisation>,
    /// For each function of the source, the exact and the guessing ones in `all` that are still valid.
    valid: Vec<[Vec<FunctionId>; 2]>,
    /// Where the search for each recursive result ended, so that a later one need not start over.
    results: HashMap<(Source, Vec<Type>), Type>,
}

/// A function of the source, and whether it may guess.
type Source = (FunctionId, bool);

struct Specialisation {
    source: Source,
    parameters: Vec<Type>,
    /// Until `body` is set, this is an assumption.
    result: Type,
    body: Option<Expression>,
    effect: Effect,
    /// Some call has relied on the assumption.
    consulted: bool,
}

impl Specialisations {
    pub fn new(functions: usize) -> Self {
        Self { all: Vec::new(), valid: vec![[Vec::new(), Vec::new()]; functions], results: HashMap::new() }
    }

    pub fn effect(&self, function: FunctionId) -> Effect {
        self.all[function].effect
    }

    /// The function of the source that `copy` is made from.
    pub fn source(&self, copy: FunctionId) -> FunctionId {
        self.all[copy].source.0
    }

    fn copies(&mut self, (function, guesses): Source) -> &mut Vec<FunctionId> {
        &mut self.valid[function][usize::from(guesses)]
    }

    fn find(&self, (function, guesses): Source, parameters: &[Type]) -> Option<FunctionId> {
        self.valid[function][usize::from(guesses)]
            .iter()
            .copied()
            .find(|&id| self.all[id].parameters == parameters)
    }

    /// The types to specialise for, which are wider than `arguments` once there are many copies.
    fn capped(&self, source: Source, arguments: Vec<Type>) -> Vec<Type> {
        let copies = &self.valid[source.0][usize::from(source.1)];
        if copies.len() < COPIES || self.find(source, &arguments).is_some() {
            return arguments;
        }
        let widen = |(index, ty): (usize, Type)| {
            copies.iter().fold(ty, |ty, &copy| ty.join(&self.all[copy].parameters[index]))
        };
        let widened: Vec<Type> = arguments.into_iter().enumerate().map(widen).collect();
        if copies.len() < WIDENED_COPIES || self.find(source, &widened).is_some() {
            widened
        } else {
            vec![Type::ANY; widened.len()]
        }
    }
}

impl Inference<'_> {
    /// The specialisations that `main` reaches, with `main` first.
    pub(super) fn run(mut self) -> Vec<Function> {
        let main = self.specialise((MAIN, false), vec![Type::ANY; self.source[MAIN].parameters.len()]);
        let mut order = vec![main];
        let mut numbers = HashMap::from([(main, MAIN)]);
        let mut functions = Vec::new();
        while let Some(&id) = order.get(functions.len()) {
            let mut body =
                self.specialisations.all[id].body.take().expect("a reachable specialisation is finished");
            if id == main {
                body = self.boxed(body);
            }
            let (function, guesses) = self.specialisations.all[id].source;
            let source = &self.source[function];
            self.finish(&mut body, source.repeats);
            if self.optimise {
                defer_tests(&mut body, &|function| self.specialisations.effect(function));
            }
            body.rewrite(&mut |expression| {
                if let Node::Apply(Operation::Call(callee), _) = &mut expression.node {
                    *callee = *numbers.entry(*callee).or_insert_with(|| {
                        order.push(*callee);
                        order.len() - 1
                    });
                }
            });
            let specialisation = &self.specialisations.all[id];

            let typed = |(parameter, ty): (&Parameter, &Type)| Parameter { ty: ty.clone(), ..*parameter };
            let parameters = source.parameters.iter().zip(&specialisation.parameters).map(typed).collect();
            functions.push(Function { name: source.name.clone(), parameters, body, guesses, ..*source });
        }
        functions
    }

    pub(super) fn call(
        &mut self,
        function: FunctionId,
        arguments: Vec<Expression>,
        site: Site,
    ) -> Expression {
        let (callee, source) = (&self.source[function], (function, self.frame.guesses));
        let is_part = matches!(callee.role, Role::Part | Role::Region);
        // A recursion that counts down would get a second copy.
        let keeps_signs = source.1 && callee.cycle.is_none();
        let held = |(argument, parameter): (&Expression, &Parameter)| match argument.ty.integer_range() {
            Some(range) if range.low == range.high && (parameter.captured || is_part) => argument.ty.clone(),
            _ if !parameter.whole
                && parameter.captured
                && self.likelihoods.is_setting(parameter.variable) =>
            {
                argument.ty.clone()
            }
            _ if parameter.whole && argument.ty.fields().is_some() => {
                argument.ty.boxed().generalised(true, false)
            }
            _ => argument.ty.generalised(source.1 || is_part, keeps_signs),
        };
        let types =
            self.specialisations.capped(source, arguments.iter().zip(&callee.parameters).map(held).collect());
        let id = self.specialisations.find(source, &types).unwrap_or_else(|| self.specialise(source, types));
        let types = self.specialisations.all[id].parameters.clone();
        let arguments: Vec<_> =
            arguments.into_iter().zip(&types).map(|(argument, ty)| self.convert(argument, ty)).collect();
        let specialisation = &mut self.specialisations.all[id];
        specialisation.consulted = true;
        Expression::apply(Operation::Call(id), arguments).typed(specialisation.result.clone()).at(site)
    }

    /// Types a copy of a function. For a recursive one, it widens the result until the body agrees.
    fn specialise(&mut self, function: Source, parameters: Vec<Type>) -> FunctionId {
        let (source, key) = (&self.source[function.0], (function, parameters.clone()));
        let id = self.specialisations.all.len();
        let unknown = if self.optimise { Type::NEVER } else { Type::ANY };
        let result = self.specialisations.results.get(&key).cloned().unwrap_or(unknown);
        self.specialisations.all.push(Specialisation {
            source: function,
            parameters,
            result,
            body: None,
            effect: self.worst_effect,
            consulted: false,
        });
        self.specialisations.copies(function).push(id);

        let types =
            source.parameters.iter().map(|parameter| parameter.variable).zip(key.1.iter().cloned()).collect();
        let outer = std::mem::replace(
            &mut self.frame,
            Frame {
                guesses: function.1,
                repeats: source.repeats,
                cycle: source.cycle,
                types,
                ..Frame::default()
            },
        );
        let mut rounds = 0;
        let (body, result) = loop {
            let body = self.maybe(|this| this.expression(&source.body));
            let specialisation = &mut self.specialisations.all[id];
            let joined = specialisation.result.join(&body.ty);
            if !std::mem::take(&mut specialisation.consulted) || joined == specialisation.result {
                break (body, joined);
            }
            rounds += 1;
            specialisation.result = joined.widened(&specialisation.result, rounds);
            self.forget_after(id);
        };
        self.frame = outer;

        let body = self.convert(body, &result);
        // Recursion may end in `E_LIMIT`.
        let effect = if source.cycle.is_some() { self.worst_effect } else { self.effect(&body) };
        self.specialisations.results.insert(key, result.clone());
        let specialisation = &mut self.specialisations.all[id];
        (specialisation.body, specialisation.result, specialisation.effect) = (Some(body), result, effect);
        id
    }

    /// Drops the later specialisations that may have relied on the result assumed for `id`.
    fn forget_after(&mut self, id: FunctionId) {
        let Specialisations { all, valid, .. } = &mut self.specialisations;
        let cycle = self.source[all[id].source.0].cycle;
        for later in all[id + 1..].iter().filter(|later| self.source[later.source.0].cycle == cycle) {
            valid[later.source.0][usize::from(later.source.1)].retain(|&copy| copy <= id);
        }
    }
}
