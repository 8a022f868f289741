//! Blocks, branches and jumps. A temporary that is used once, by the next statement, goes back into its expression.

use super::Emitter;
use super::code::{Code, Precedence};
use crate::ir::{Block, Effects, Jump, Layout, Operand, Operation, Statement, Variable};
use crate::source::stack::deeper;
use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::Lifetime;

/// How deep expressions nest before they get a name.
const DEPTH: usize = 6;

/// The value of a temporary that has no `let` yet.
struct Waiting {
    variable: Variable,
    code: Code,
    depth: usize,
    /// It mentions nothing that can be moved.
    is_scalar: bool,
}

impl Emitter<'_> {
    /// The inside of a Rust block. A jump to `tail` is what happens anyway at its end.
    pub(super) fn block(&mut self, block: &Block, tail: Option<Variable>) -> Code {
        let (mut before, mut waiting) = (TokenStream::new(), Vec::new());
        for (place, statement) in block.statements.iter().enumerate() {
            let (depth, is_scalar) = self.inline(&statement.operands, Some(statement), &mut waiting);
            let is_wanted =
                |own: &Waiting| statement.operands.iter().any(|operand| operand.variable == own.variable);
            let may_wait = self.may_wait(statement) && depth < DEPTH;
            if !may_wait || !statement.blocks.is_empty() || waiting.iter().any(is_wanted) {
                before.extend(self.flush(&mut waiting));
            }
            if block.exit.is_none() && place + 1 == block.statements.len() && never_returns(statement) {
                return deeper(|| self.expression(statement, tail)).after(before);
            }
            let code = deeper(|| self.expression(statement, Some(statement.variable)));
            if may_wait && !code.has_statements() && !code.is_block() {
                waiting.push(Waiting { variable: statement.variable, code, depth: depth + 1, is_scalar });
            } else {
                before.extend(self.flush(&mut waiting));
                before.extend(self.bind(statement, code));
            }
        }
        self.inline(&block.exit.iter().map(|jump| jump.value).collect::<Vec<_>>(), None, &mut waiting);
        before.extend(self.flush(&mut waiting));
        block
            .exit
            .map_or_else(|| Code::atom(quote!(unreachable!())), |jump| self.jump(jump, tail))
            .after(before)
    }

    fn may_wait(&self, statement: &Statement) -> bool {
        let (variable, definition) = (statement.variable, &self.program.variables[statement.variable]);
        (!definition.is_named || self.frame.results.contains(&variable))
            && self.frame.uses.get(&variable) == Some(&1)
            && !self.frame.mutable.contains(&variable)
            && self.has_value(variable)
            && !statement.lends(self.program)
            && statement.operation != Operation::Exchange
            && (statement.blocks.is_empty() || statement.operation == Operation::If)
    }

    /// Lets the last temporaries stand as those operands that use them in order. Gives how deep they nest, and
    /// whether the operands mention nothing that can be moved.
    fn inline(
        &mut self,
        operands: &[Operand],
        user: Option<&Statement>,
        waiting: &mut Vec<Waiting>,
    ) -> (usize, bool) {
        let (mut depth, mut is_scalar) = (0, user.is_none_or(|user| user.blocks.is_empty()));
        let is_waiting: Vec<_> =
            operands.iter().map(|own| waiting.iter().any(|each| each.variable == own.variable)).collect();
        for (place, operand) in operands.iter().enumerate().rev() {
            // An operand that stands earlier would be moved before this one has been worked out.
            let follows_move = (0..place).any(|earlier| operands[earlier].is_moved && !is_waiting[earlier]);
            let fits = |own: &mut Waiting| {
                own.variable == operand.variable
                    && (own.is_scalar || !follows_move)
                    && user.is_none_or(|user| self.may_hold(user, *operand))
            };
            match waiting.pop_if(fits) {
                Some(own) => {
                    (depth, is_scalar) = (depth.max(own.depth), is_scalar && own.is_scalar);
                    self.frame.inlined.insert(own.variable, own.code);
                }
                None => {
                    is_scalar &= self.is_copy(operand.variable)
                        || self.program.variables[operand.variable].constant.is_some();
                }
            }
        }
        (depth, is_scalar)
    }

    /// Whether an operand of `user` may be an expression, and need not be a name.
    fn may_hold(&self, user: &Statement, operand: Operand) -> bool {
        let is_temporary =
            !self.is_copy(operand.variable) && !self.program.variables[operand.variable].is_borrowed;
        match user.operation {
            Operation::If => true,
            Operation::Loop(_) => user.operands[0].variable == operand.variable,
            // These mention an operand twice, or borrow `run` before their operands are worked out.
            Operation::Check(_)
            | Operation::Reshape(_)
            | Operation::Drop
            | Operation::Tool(..)
            | Operation::Evidence { .. }
            | Operation::Trace(_) => false,
            _ => {
                user.blocks.is_empty()
                    && !(is_temporary && user.operation.is_projection() && !self.is_free_move(user))
            }
        }
    }

    fn flush(&mut self, waiting: &mut Vec<Waiting>) -> TokenStream {
        waiting.drain(..).map(|own| self.declare(own.variable, &own.code)).collect()
    }

    fn bind(&mut self, statement: &Statement, code: Code) -> TokenStream {
        if statement.is_loop() && self.frame.variables.contains_key(&statement.variable)
            || !self.has_value(statement.variable)
        {
            return code.into_statement();
        }
        self.declare(statement.variable, &code)
    }

    pub(super) fn declare(&mut self, variable: Variable, code: &Code) -> TokenStream {
        // Without the type, rustc keeps every later use of a number's literal undecided.
        let layout = &self.program.variables[variable].layout;
        let ty = layout.is_number().then(|| self.structs.rust_type(layout)).map(|ty| quote!(: #ty));
        let pattern = self.pattern(variable);
        quote!(let #pattern #ty = #code;)
    }

    /// The code of a statement. Its blocks end where `tail` gets its value.
    fn expression(&mut self, statement: &Statement, tail: Option<Variable>) -> Code {
        let code = match statement.operation {
            Operation::If => self.branches(statement, tail),
            Operation::Scope => self.scoped(|this| this.block(&statement.blocks[0], tail)),
            Operation::Try => self.attempt(statement, tail),
            Operation::Build => self.build(statement, tail),
            Operation::Loop(source) => return self.rounds(statement, source),
            Operation::Deferred => return self.deferred(statement),
            Operation::Once(own_loop) => return self.once(statement, own_loop),
            _ => return self.operation(statement),
        };
        self.labelled(statement.variable, code)
    }

    /// Puts the label of `target` before `code`, if a jump has used it.
    pub(super) fn labelled(&mut self, target: Variable, code: Code) -> Code {
        let Some(label) = self.frame.labels.remove(&target) else { return code };
        let body = code.into_body();
        Code::new(quote!(#label: { #body }), Precedence::Braces)
    }

    pub(super) fn label(&mut self, target: Variable, name: &str) -> Lifetime {
        let fresh = |names: &mut super::names::Names| {
            Lifetime::new(&format!("'{}", names.lower(name, None)), Span::call_site())
        };
        self.frame.labels.entry(target).or_insert_with(|| fresh(&mut self.frame.label_names)).clone()
    }

    fn jump(&mut self, jump: Jump, tail: Option<Variable>) -> Code {
        if let Some(code) = self.loop_jump(jump, tail) {
            return code;
        }
        let target = &self.program.variables[jump.target];
        let value = match (&self.program.variables[jump.value.variable].layout, &target.layout) {
            (Layout::Builder(_), Layout::Value) => self.receiver(jump.value).called(&quote!(Value::from)),
            (Layout::Builder(_), Layout::List(_)) => self.receiver(jump.value).called(&quote!(List::from)),
            _ if !self.has_value(jump.target) => Code::nothing(),
            _ if target.is_borrowed && !self.frame.cells.contains(&jump.target) => {
                self.lasting_reference(jump.value)
            }
            _ => self.bare(jump.value),
        };
        let function = &self.program.functions[self.frame.function];
        let is_result = jump.target == function.result;
        let value = if is_result && self.signatures[self.frame.function].is_fallible {
            value.into_result()
        } else {
            value
        };
        if Some(jump.target) == tail {
            return value;
        }
        let label = (!is_result).then(|| self.label(jump.target, "done"));
        Code::statement(if is_result { quote!(return #value;) } else { quote!(break #label #value;) })
    }

    fn branches(&mut self, statement: &Statement, tail: Option<Variable>) -> Code {
        let condition = self.value(statement.operands[0]);
        let [then, otherwise] =
            [0, 1].map(|place| self.scoped(|this| this.block(&statement.blocks[place], tail)));
        let is_test = self.program.variables[statement.variable].layout == Layout::Boolean
            && tail == Some(statement.variable);
        match (then.as_boolean(), otherwise.as_boolean()) {
            (_, Some(false)) if is_test && then.is_operand() => {
                return Code::binary(&condition, &quote!(&&), Precedence::And, &then);
            }
            (Some(true), _) if is_test && otherwise.is_operand() => {
                return Code::binary(&condition, &quote!(||), Precedence::Or, &otherwise);
            }
            _ => {}
        }
        let (condition, then, otherwise) = if then.is_nothing() {
            (condition.negated(), otherwise, then)
        } else {
            (condition, then, otherwise)
        };
        let otherwise = match otherwise {
            otherwise if otherwise.is_nothing() => quote!(),
            otherwise if otherwise.is_if() => quote!(else #otherwise),
            otherwise => {
                let body = otherwise.into_body();
                quote!(else { #body })
            }
        };
        let then = then.into_body();
        Code::new(quote!(if #condition { #then } #otherwise), Precedence::Braces)
    }

    /// The code of `body`, which leaves by a jump, or else gives its error.
    pub(super) fn catching(&mut self, body: &Block) -> TokenStream {
        let label =
            Lifetime::new(&format!("'{}", self.frame.label_names.lower("attempt", None)), Span::call_site());
        let outer = self.frame.handler.replace((label.clone(), false));
        let body = self.scoped(|this| this.block(body, None)).into_body();
        let is_used = std::mem::replace(&mut self.frame.handler, outer).is_some_and(|(_, is_used)| is_used);
        let unused = (!is_used).then(|| quote!(rt::attempt!(#label, Result::Ok(()));));
        quote!(#label: { #unused #body })
    }

    fn attempt(&mut self, statement: &Statement, tail: Option<Variable>) -> Code {
        let (body, handler) = (self.catching(&statement.blocks[0]), &statement.blocks[1]);
        self.scoped(|this| {
            let (error, run) = (this.temporary("error"), this.run());
            let (caught, pattern) =
                (this.tried(quote!(#run.catch(#error))), this.pattern(handler.parameters[0]));
            this.block(handler, tail).after(quote!(let #error = #body; let #pattern = #caught;))
        })
    }

    pub(super) fn may_fail(&self, statement: &Statement) -> bool {
        Effects::own(statement, &self.program.functions, &self.program.variables).meets(Effects::ERRORS)
    }
}

/// Whether Rust too can see that the statement never ends normally.
fn never_returns(statement: &Statement) -> bool {
    let can_end =
        matches!(statement.operation, Operation::Loop(source) if source != crate::ir::Source::Forever);
    !statement.blocks.is_empty()
        && !can_end
        && statement.operation != Operation::Deferred
        && statement.blocks.iter().all(|block| block.jumps_to(statement.variable) == 0)
}
