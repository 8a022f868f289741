//! Gives each variable a layout, and puts a conversion before each use that needs another.
//!
//! An operation's result has the layout that comes naturally to it, such as `Value` for the field of a `Value`. Only
//! parameters, members, and the results of branches and loops have the layout of their type.

use super::layouts::Layouts;
use crate::analyse::scoped::Scoped;
use crate::analyse::signature;
use crate::builtins::{Kinds, Returns};
use crate::ir::{
    Block, Check, Classes, FunctionId, Gives, Jump, Layout, MAIN, Operand, Operation, Program, Site, Source,
    Statement, Struct, Type, Variable, Variables,
};
use crate::source::stack::deeper;
use a0_runtime::Value;
use std::collections::HashMap;
use std::mem;

/// Without `layouts`, all is a `Value`.
pub fn select(program: &mut Program, layouts: Option<&Layouts>) {
    let Program { functions, variables, classes, structs, .. } = program;
    let signature =
        |function: &crate::ir::Function| [&function.body.parameters[..], &[function.result]].concat();
    let mut selector = Selector {
        layouts: layouts.cloned().unwrap_or_default(),
        is_plain: layouts.is_none(),
        signatures: functions.iter().map(signature).collect(),
        variables,
        classes,
        structs,
        statements: Vec::new(),
        site: Site::default(),
        renamed: HashMap::new(),
        converted: Scoped::default(),
    };
    selector.signatures[MAIN + 1..].concat().into_iter().for_each(|variable| _ = selector.lay_out(variable));
    for function in functions {
        function.body = selector.block(mem::take(&mut function.body));
    }
}

pub(super) struct Selector<'a> {
    layouts: Layouts,
    is_plain: bool,
    /// The parameters of each function, and then its result.
    signatures: Vec<Vec<Variable>>,
    pub variables: &'a mut Variables,
    pub classes: &'a Classes,
    pub structs: &'a [Struct],
    statements: Vec<Statement>,
    site: Site,
    renamed: HashMap<Variable, Variable>,
    /// A key that is converted only once is seen to be the same in a read and in the update after it.
    converted: Scoped<(Variable, Layout), Variable>,
}

/// A statement that is being selected.
pub(super) struct Use {
    pub operation: Operation,
    /// Each has the type that is left if the operation accepts it.
    pub operands: Vec<Operand>,
    /// The same before that.
    pub given: Vec<Operand>,
    pub is_total: bool,
    pub ty: Type,
}

impl Selector<'_> {
    pub fn layout_of(&self, ty: Type) -> Layout {
        self.layouts.of(ty, self.classes)
    }

    /// The layout that an operand is held in.
    pub fn held(&self, operand: Operand) -> Layout {
        let definition = &self.variables[operand.variable];
        if definition.constant.is_some() { self.layout_of(operand.ty) } else { definition.layout.clone() }
    }

    fn lay_out(&mut self, variable: Variable) -> Layout {
        self.variables[variable].layout = self.layout_of(self.variables[variable].ty);
        self.variables[variable].layout.clone()
    }

    pub fn constant(&mut self, value: impl Into<Value>) -> Operand {
        let value = value.into();
        Operand { ty: Type::of(&value), ..self.variables.constant(value).into() }
    }

    /// Writes a statement, whose result has this layout and type.
    pub fn write(
        &mut self,
        operation: Operation,
        operands: Vec<Operand>,
        result: (Layout, Type),
        is_total: bool,
    ) -> Operand {
        let (variable, ty) = (self.variables.add(operation.result_name()), result.1);
        (self.variables[variable].layout, self.variables[variable].ty) = result;
        self.statements
            .push(Statement { is_total, ..Statement::new(variable, operation, operands, self.site) });
        Operand { ty, ..variable.into() }
    }

    /// Writes the operation of a use on other operands.
    pub fn finish(&mut self, own: &Use, operands: Vec<Operand>, layout: Layout) -> Operand {
        let types: Vec<_> = operands.iter().map(|operand| operand.ty).collect();
        let is_total = own.is_total || !self.is_plain && signature::is_total(&own.operation, &types);
        self.write(own.operation.clone(), operands, (layout, own.ty), is_total)
    }

    /// The operand in the layout `to`.
    pub fn convert(&mut self, operand: Operand, to: &Layout) -> Operand {
        let (from, ty) = (self.variables[operand.variable].layout.clone(), operand.ty);
        let known = ty.constant().filter(|_| self.variables[operand.variable].constant.is_none());
        let original = known.map_or(operand.variable, |value| self.variables.constant(value));
        if self.variables[original].constant.is_some() {
            let variable = self.variables.copy(original);
            self.variables[variable].layout = to.clone();
            return Operand { variable, ..operand };
        }
        if from == *to {
            return operand;
        }
        if let Some(&variable) = self.converted.get(&(original, to.clone())) {
            return Operand { variable, ..operand };
        }
        let converted = match (&from, to) {
            (Layout::Option(inner), _) if **inner == *to => {
                self.write(Operation::Present, vec![operand], (to.clone(), ty), false)
            }
            (Layout::Option(inner), _) if !ty.may_be(Kinds::NULL) => {
                let present = self.convert(operand, inner);
                self.convert(present, to)
            }
            (_, Layout::Option(inner)) if !matches!(from, Layout::Option(_) | Layout::Value) => {
                let present = self.convert(operand, inner);
                self.write(Operation::Some, vec![present], (to.clone(), ty), false)
            }
            _ => self.write(Operation::Convert, vec![operand], (to.clone(), ty), false),
        };
        self.variables[converted.variable].name = self.variables[original].name.clone();
        // A `Value` that was made of a list would be kept alive until its last use.
        if !from.is_container() || to.is_container() {
            self.converted.insert((original, to.clone()), converted.variable);
        }
        converted
    }

    /// The operand as it is held, but with no option around it unless it may be `null`.
    pub fn direct(&mut self, operand: Operand) -> Operand {
        let held = self.held(operand);
        self.convert(operand, if operand.ty.may_be(Kinds::NULL) { &held } else { held.present() })
    }

    pub fn boxed(&mut self, operand: Operand) -> Operand {
        self.convert(operand, &Layout::Value)
    }

    /// The operand as the runtime takes a number: unboxed if it is a double, and else as a `Value`.
    pub fn number(&mut self, operand: Operand) -> Operand {
        let layout = self.layout_of(operand.ty);
        self.convert(operand, if layout.is_number() { &layout } else { &Layout::Value })
    }

    /// A `Value` that serves where only the kind of a list or record matters.
    pub fn outline(&mut self, operand: Operand) -> Operand {
        if !self.variables[operand.variable].layout.is_container() {
            return self.boxed(operand);
        }
        self.write(Operation::Outline, vec![operand], (Layout::Value, Type::ANY), false)
    }

    /// Writes a check for the operands that may be of a wrong kind. An unboxed form then need not know the error.
    pub fn check(&mut self, own: &Use) {
        let types: Vec<_> = own.given.iter().map(|operand| operand.ty).collect();
        let blamed = match &own.operation {
            Operation::Check(check) => check.blamed.clone(),
            operation => operation.clone(),
        };
        let doubtful = |(ty, kinds): (&Type, Kinds)| if ty.is_within(kinds) { Kinds::ANY } else { kinds };
        let accepts: Vec<_> =
            types.iter().zip(signature::accepts(&own.operation, &types)).map(doubtful).collect();
        if !own.is_total && accepts.iter().any(|kinds| *kinds != Kinds::ANY) {
            let held = |this: &mut Self, operand: Operand| match this.variables[operand.variable].constant {
                Some(_) => this.boxed(operand),
                None => operand,
            };
            let operands = own.given.iter().map(|&operand| held(self, operand)).collect();
            self.write(
                Operation::Check(Check { blamed, accepts }.into()),
                operands,
                (Layout::Unit, Type::NULL),
                false,
            );
        }
    }

    /// What `present` gives for the operand, or `otherwise` if that is an empty option.
    pub fn unless_null(
        &mut self,
        operand: Operand,
        (otherwise, ty): (Value, Type),
        present: impl FnOnce(&mut Self, Operand) -> Operand,
    ) -> Operand {
        let operand = self.direct(operand);
        if !self.held(operand).is_optional() {
            return present(self, operand);
        }
        let (layout, test) = (self.layout_of(ty), Operation::HasKind(Kinds::NULL));
        let is_null = self.write(test, vec![operand], (Layout::Boolean, Type::BOOLEAN), false);
        let result = self.write(Operation::If, vec![is_null], (layout, ty), false);
        let absent = self.inner(|this| {
            let otherwise = this.constant(otherwise);
            Some(this.jump(result.variable, otherwise))
        });
        let present = self.inner(|this| {
            let inner = this.direct(Operand { ty: operand.ty.present(), ..operand });
            let value = present(this, inner);
            Some(this.jump(result.variable, value))
        });
        self.statements
            .last_mut()
            .into_iter()
            .zip([[absent, present]])
            .for_each(|(own, blocks)| own.blocks = blocks.into());
        result
    }

    fn inner(&mut self, body: impl FnOnce(&mut Self) -> Option<Jump>) -> Block {
        let (outer, mark) = (mem::take(&mut self.statements), self.converted.mark());
        let exit = deeper(|| body(self));
        self.converted.restore(mark);
        Block { parameters: Vec::new(), statements: mem::replace(&mut self.statements, outer), exit }
    }

    fn jump(&mut self, target: Variable, value: Operand) -> Jump {
        Jump::to(target, self.convert(value, &self.variables[target].layout.clone()))
    }

    fn renamed(&self, operand: Operand) -> Operand {
        Operand {
            variable: self.renamed.get(&operand.variable).copied().unwrap_or(operand.variable),
            ..operand
        }
    }

    fn block(&mut self, Block { parameters, statements, exit }: Block) -> Block {
        let block = self.inner(|this| {
            for statement in statements {
                this.statement(statement);
            }
            exit.map(|jump| this.jump(jump.target, this.renamed(jump.value)))
        });
        Block { parameters, ..block }
    }

    fn statement(&mut self, mut statement: Statement) {
        statement.operands = statement.operands.iter().map(|&operand| self.renamed(operand)).collect();
        self.site = statement.site;
        if !statement.blocks.is_empty() {
            return self.compound(statement);
        }
        let Statement { variable, operation, operands: given, is_total, .. } = statement;
        let types: Vec<_> = given.iter().map(|operand| operand.ty).collect();
        let narrowed = |(operand, kinds): (&Operand, Kinds)| {
            if self.is_plain { *operand } else { Operand { ty: operand.ty.narrowed(kinds), ..*operand } }
        };
        let operands: Vec<_> =
            given.iter().zip(signature::accepts(&operation, &types)).map(narrowed).collect();
        let own = Use { operation, operands, given, is_total, ty: self.variables[variable].ty };
        let is_refused = own.operands.iter().any(|operand| operand.ty.is_never());
        let native = if self.is_plain || is_refused {
            None
        } else {
            self.operator(&own).or_else(|| self.container(&own))
        };
        let result = native.unwrap_or_else(|| self.generic(&own));
        self.variables.inherit_name(result.variable, variable);
        self.renamed.insert(variable, result.variable);
    }

    /// The runtime's form of an operation, on `Value`s.
    fn generic(&mut self, own: &Use) -> Operand {
        let operand =
            |(place, (given, accepted)): (usize, (&Operand, &Operand))| match (&own.operation, place) {
                (Operation::Call(callee), _) => self.convert(*given, &self.signature(*callee, place)),
                (Operation::Evidence { .. } | Operation::Not, 0) => self.convert(*given, &Layout::Boolean),
                (Operation::Push | Operation::Raise { .. }, 0) => *given,
                (Operation::Push, _) => {
                    self.convert(*given, self.held(own.given[0]).item().unwrap_or(&Layout::Value))
                }
                (Operation::SameKind, _) => self.outline(*given),
                _ if accepted.ty.is_never() => self.outline(*given),
                (
                    Operation::At
                    | Operation::Index
                    | Operation::PutIndex
                    | Operation::KeyAt
                    | Operation::Element
                    | Operation::ValueAt,
                    1,
                )
                | (
                    Operation::Arithmetic(_)
                    | Operation::Compare(_)
                    | Operation::Concatenate
                    | Operation::IsPosition
                    | Operation::RangeLength
                    | Operation::Times
                    | Operation::Rust(_),
                    _,
                ) => self.number(*given),
                _ if own.operands.iter().any(|other| other.ty.is_never()) => self.outline(*given),
                _ => self.boxed(*given),
            };
        let operands: Vec<_> = own.given.iter().zip(&own.operands).enumerate().map(operand).collect();
        let layout = match &own.operation {
            Operation::Call(callee) => self.signature(*callee, operands.len()),
            Operation::Builtin(function) if function.returns == Returns::Float => Layout::Float,
            Operation::Rust(reading) => match reading.gives {
                Gives::Nothing => Layout::Unit,
                Gives::Value | Gives::Outline => Layout::Value,
                Gives::Boolean => Layout::Boolean,
                Gives::Count => Layout::Integer,
                Gives::Total => Layout::Float.or_null(),
            },
            Operation::Push => self.held(operands[0]),
            Operation::Pending => Layout::Pending,
            Operation::RangeLength | Operation::Times => Layout::Integer,
            Operation::Expect(_)
            | Operation::Check(_)
            | Operation::Trace(_)
            | Operation::Count
            | Operation::Raise { .. } => Layout::Unit,
            Operation::Arithmetic(_) | Operation::Negate => Layout::Float,
            operation if signature::gives(operation) == Kinds::BOOLEAN => Layout::Boolean,
            _ => Layout::Value,
        };
        self.write(own.operation.clone(), operands, (layout, own.ty), own.is_total)
    }

    fn signature(&self, function: FunctionId, place: usize) -> Layout {
        self.variables[self.signatures[function][place]].layout.clone()
    }

    fn compound(&mut self, mut statement: Statement) {
        let layout = self.lay_out(statement.variable);
        let parameters = statement.blocks[0].parameters.clone();
        match statement.operation {
            Operation::If => statement.operands[0] = self.convert(statement.operands[0], &Layout::Boolean),
            Operation::Build => {
                // Its block gives the builder, of which the list is then made.
                let (builder, list) = (self.lay_out(parameters[0]), statement.variable);
                self.variables[list].layout = builder;
                statement.blocks = vec![self.block(statement.blocks.remove(0))];
                self.variables[list].layout = layout;
                return self.statements.push(statement);
            }
            Operation::Deferred => {
                statement.operands[0] = self.convert(statement.operands[0], &layout);
                self.variables[parameters[0]].layout = layout;
            }
            Operation::Loop(source) => {
                let state = self.lay_out(parameters[0]);
                statement.operands[0] = self.convert(statement.operands[0], &state);
                self.variables[statement.variable].layout = state;
                self.source(&mut statement, source, parameters[1]);
            }
            _ => {}
        }
        statement.blocks =
            mem::take(&mut statement.blocks).into_iter().map(|block| self.block(block)).collect();
        self.statements.push(statement);
    }

    fn source(&mut self, statement: &mut Statement, mut source: Source, item: Variable) {
        let operands = &mut statement.operands[1..];
        if source == Source::Flattened && self.held(operands[0]) != Layout::Value {
            source = if operands[0].ty.is_within(Kinds::LIST) { Source::Items } else { Source::Each };
        }
        let (taken, given) = match source {
            Source::Count => (Layout::Integer, Layout::Integer),
            Source::Forever => (Layout::Unit, Layout::Unit),
            Source::Items | Source::Flattened => {
                // Without inference, a loop over a number is still there after the check that refuses it.
                let list = Some(self.held(operands[0]).present().clone()).filter(Layout::is_container);
                let list = list.unwrap_or(Layout::Value);
                (list.clone(), list.item().cloned().unwrap_or(Layout::Value))
            }
            Source::Each => (self.lay_out(item), self.lay_out(item)),
            Source::Split if operands[1].ty.bytes == 0 => (Layout::Value, Layout::Word),
            Source::Split | Source::Lines => (Layout::Value, Layout::Value),
        };
        for operand in operands {
            *operand = self.convert(*operand, &taken);
        }
        (statement.operation, self.variables[item].layout) = (Operation::Loop(source), given);
    }
}
