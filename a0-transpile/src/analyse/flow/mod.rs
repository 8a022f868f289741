//! Flow analysis: an abstract interpretation of the whole program, which gives each variable and each use a type.
//!
//! Scalars flow one way, so a number keeps its range on its way into a wider variable. Lists and records that meet
//! are unified into one class, as in Steensgaard's analysis. Each function has one type, since small ones have been
//! inlined. The result is exact, and nothing is guessed: a value from outside has classes that are open.
//!
//! ```text
//! total = loop[count] 0, 100 with sum, i          i: 0 to 99
//!   %1 = remainder i, 7                           %1: 0 to 6
//!   sum <- max sum, %1                            sum, total: 0 to 6
//! ```

mod library;
mod narrowing;
mod operations;
mod unification;

use super::scoped::Scoped;
use super::signature;
use crate::builtins::Kinds;
use crate::ir::{
    Block, Cell, ClassId, Function, FunctionId, Jump, MAIN, Operand, Operation, Program, Range, Source,
    Statement, Type, Variable, Variables,
};
use crate::source::stack::deeper;
use narrowing::{Arrivals, Facts};
use std::collections::{BTreeSet, HashMap};
use unification::Heap;

pub fn infer(program: &mut Program) {
    let Program { functions, variables, headers, .. } = &mut *program;
    let tells_zeros = |statement: &Statement| {
        let exponent = || variables[statement.operands[1].variable].constant.as_ref()?.as_f64();
        statement.operation.tells_zeros() && exponent().is_none_or(|exponent| exponent < 0.0)
    };
    let mut flow = Flow {
        tells_zeros: headers.is_hosted || functions.iter().any(|function| function.body.has(&tells_zeros)),
        parameters: functions.iter().map(|function| function.body.parameters.clone()).collect(),
        callers: vec![BTreeSet::new(); functions.len()],
        active: BTreeSet::new(),
        functions,
        variables,
        heap: Heap::default(),
        cells: HashMap::new(),
        made: HashMap::new(),
        constants: HashMap::new(),
        slots: HashMap::new(),
        narrowed: Scoped::default(),
        implied: HashMap::new(),
        originals: HashMap::new(),
        arrivals: HashMap::new(),
        statement: (None, 0),
    };
    for input in flow.parameters[MAIN].clone() {
        let ty = flow.heap.unknown();
        flow.assign(input, ty);
    }
    flow.heap.dirty.insert(MAIN);
    while let Some(&id) = flow.heap.dirty.last() {
        flow.function(id);
    }
    program.classes = flow.heap.classes;
}

struct Flow<'a> {
    functions: &'a mut [Function],
    variables: &'a mut Variables,
    parameters: Vec<Vec<Variable>>,
    callers: Vec<BTreeSet<FunctionId>>,
    /// The functions that are being visited.
    active: BTreeSet<FunctionId>,
    /// Whether anything can tell `-0` from `0`: a host can, and so can a negative power.
    tells_zeros: bool,
    heap: Heap,
    /// The types of parameters, results and the states of loops, which only grow.
    cells: HashMap<Variable, Cell>,
    /// The classes that each statement makes, in order.
    made: HashMap<(Variable, usize), ClassId>,
    constants: HashMap<Variable, Type>,
    /// For each slot of a stream, a class whose item is what the slot holds.
    slots: HashMap<Option<u64>, ClassId>,
    narrowed: Scoped<Variable, Type>,
    /// What follows if a boolean is `false`, and if it is `true`.
    implied: HashMap<Variable, [Facts; 2]>,
    /// What each copy is a copy of.
    originals: HashMap<Variable, Variable>,
    arrivals: HashMap<Variable, Arrivals>,
    /// The statement that is being typed, and how many classes it has made.
    statement: (Option<Variable>, usize),
}

impl Flow<'_> {
    fn function(&mut self, id: FunctionId) {
        self.heap.dirty.remove(&id);
        self.active.insert(id);
        let (caller, result) = (std::mem::replace(&mut self.heap.reader, id), self.functions[id].result);
        let (mut body, before) = (std::mem::take(&mut self.functions[id].body), self.cell(result));
        self.variables[result].ty = before;
        deeper(|| self.block(&mut body));
        if self.cell(result) != before {
            self.heap.dirty.extend(&self.callers[id]);
        }
        self.active.remove(&id);
        (self.functions[id].body, self.heap.reader) = (body, caller);
    }

    fn call(&mut self, callee: FunctionId, arguments: &[Type]) -> Type {
        let mut has_changed = self.callers[callee].is_empty();
        for (parameter, argument) in self.parameters[callee].clone().into_iter().zip(arguments) {
            has_changed |= self.assign(parameter, *argument);
        }
        if has_changed {
            self.heap.dirty.insert(callee);
        }
        while self.heap.dirty.contains(&callee) && !self.active.contains(&callee) {
            self.function(callee);
        }
        self.callers[callee].insert(self.heap.reader);
        self.cell(self.functions[callee].result)
    }

    fn cell(&self, variable: Variable) -> Type {
        self.cells.get(&variable).map_or(Type::NEVER, |cell| cell.ty)
    }

    /// Adds `ty` to the cell of `variable`, and says whether that has grown.
    fn assign(&mut self, variable: Variable, ty: Type) -> bool {
        let cell = self.cells.entry(variable).or_default();
        let has_grown = self.heap.grow(cell, ty);
        self.variables[variable].ty = cell.ty;
        has_grown
    }

    fn type_of(&mut self, variable: Variable) -> Type {
        let Some(value) = self.variables[variable].constant.clone() else {
            return self.narrowed.get(&variable).copied().unwrap_or(self.variables[variable].ty);
        };
        let ty = self.constants.get(&variable).copied().unwrap_or_else(|| self.heap.constant(&value));
        self.constants.insert(variable, ty);
        self.variables[variable].ty = ty;
        ty
    }

    fn read(&mut self, operand: &mut Operand) -> Type {
        operand.ty = self.type_of(operand.variable);
        operand.ty
    }

    fn block(&mut self, block: &mut Block) {
        let mark = self.narrowed.mark();
        let ends = block.statements.iter_mut().all(|statement| {
            let mut ty = self.statement(statement);
            ty.range.has_negative_zero &= self.tells_zeros;
            self.variables[statement.variable].ty = ty;
            !ty.is_never()
        });
        if let Some(Jump { target, value }) = block.exit.as_mut().filter(|_| ends) {
            let ty = self.read(value);
            if !self.arrive(*target, value.variable, ty) {
                self.assign(*target, ty);
            }
        }
        self.narrowed.restore(mark);
    }

    fn statement(&mut self, statement: &mut Statement) -> Type {
        let types: Vec<_> = statement.operands.iter_mut().map(|operand| self.read(operand)).collect();
        self.statement = (Some(statement.variable), 0);
        match statement.operation {
            Operation::Call(callee) => return self.call(callee, &types),
            Operation::Loop(source) => return deeper(|| self.rounds(statement, source, &types)),
            _ if !statement.blocks.is_empty() => return deeper(|| self.branches(statement, &types)),
            _ => {}
        }
        let accepted = signature::accepts(&statement.operation, &types);
        let types: Vec<_> = types.iter().zip(accepted).map(|(ty, kinds)| ty.narrowed(kinds)).collect();
        let operands: Vec<_> = statement.operands.iter().map(|operand| operand.variable).collect();
        if types.iter().any(|ty| ty.is_never()) {
            return Type::NEVER;
        }
        operands.iter().zip(&types).for_each(|(&operand, &ty)| _ = self.narrow(operand, ty));
        self.test(statement, &types)
            .unwrap_or_else(|| self.operation(&statement.operation, &operands, &types))
    }

    fn branches(&mut self, statement: &mut Statement, types: &[Type]) -> Type {
        let Statement { variable, operation, operands, blocks, .. } = statement;
        self.arrivals.insert(*variable, Arrivals::new(self.narrowed.mark()));
        match operation {
            Operation::If => {
                let mut outcomes = [false; 2];
                for (block, holds) in blocks.iter_mut().zip([true, false]) {
                    let mark = self.narrowed.mark();
                    outcomes[usize::from(holds)] = self.assume(operands[0].variable, holds);
                    if outcomes[usize::from(holds)] {
                        self.block(block);
                    }
                    self.narrowed.restore(mark);
                }
                operands[0].ty = Type::boolean(outcomes);
            }
            Operation::Try => {
                self.variables[blocks[1].parameters[0]].ty = self.unknown(Kinds::RECORD);
                for block in blocks {
                    self.block(block);
                }
            }
            Operation::Build => {
                self.variables[blocks[0].parameters[0]].ty =
                    Type { is_builder: true, ..self.new_list(Type::NEVER) };
                self.block(&mut blocks[0]);
                return Type { is_builder: false, ..self.depart(*variable) };
            }
            Operation::Deferred => {
                self.variables[blocks[0].parameters[0]].ty = types[0];
                self.block(&mut blocks[0]);
                // A round that is skipped or fails shows nothing of what it would have found.
                let ran = self.arrivals.remove(variable).map_or(Type::NEVER, |arrivals| arrivals.ty);
                return self.heap.join(types[0], ran);
            }
            _ => self.block(&mut blocks[0]),
        }
        self.depart(*variable)
    }

    /// The state and the result of a loop have one type.
    fn rounds(&mut self, statement: &mut Statement, source: Source, types: &[Type]) -> Type {
        let (body, result) = (&mut statement.blocks[0], statement.variable);
        let [state, item] = [body.parameters[0], body.parameters[1]];
        self.variables[item].ty = match source {
            Source::Count => Type::double(Range::whole(0.0, types[1].range.high - 1.0)),
            Source::Forever => Type::NULL,
            Source::Items => self.heap.item(types[1].list),
            Source::Flattened => {
                let items = self.heap.item(types[1].list);
                self.heap.join(items, types[1].narrowed(Kinds::ANY.without(Kinds::LIST)))
            }
            Source::Each => types[1..].iter().fold(Type::NEVER, |all, ty| self.heap.join(all, *ty)),
            Source::Split if types[2].bytes == 0 => Type::CHARACTER,
            Source::Split | Source::Lines => types[1].narrowed(Kinds::STRING),
        };
        self.assign(state, types[0]);
        while !self.variables[item].ty.is_never() {
            let before = self.cell(state);
            self.block(body);
            self.assign(state, self.cell(result));
            if self.cell(state) == before {
                break;
            }
        }
        if source == Source::Forever && self.cell(result).is_never() { Type::NEVER } else { self.cell(state) }
    }

    /// The next class that the current statement makes. It is the same one each time that the statement is typed.
    fn new_class(&mut self, make: impl FnOnce(&mut Heap) -> ClassId) -> ClassId {
        let (Some(variable), number) = self.statement else { unreachable!("only a statement makes a class") };
        self.statement.1 += 1;
        *self.made.entry((variable, number)).or_insert_with(|| make(&mut self.heap))
    }

    fn new_list(&mut self, item: Type) -> Type {
        let class = self.new_class(|heap| heap.add(true));
        self.heap.set_item(class, item);
        Type::list(class)
    }

    /// Any value of these kinds.
    fn unknown(&mut self, kinds: Kinds) -> Type {
        let [list, record] = [true, false].map(|is_list| Some(self.new_class(|heap| heap.add_open(is_list))));
        Type { list, record, ..Type::ANY }.narrowed(kinds)
    }
}
