//! Loops, the lists that they build, and what fusion and code motion have put into them.

use super::Emitter;
use super::code::{Code, Precedence};
use crate::ir::{Block, Effects, Jump, Layout, Operation, Source, Statement, Variable};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

/// A loop that is being emitted.
pub struct Rounds {
    result: Variable,
    state: Variable,
    /// That of the state, if it holds anything.
    name: Option<Ident>,
    is_assigned: bool,
    /// It is a `loop`, which can give its result by `break`.
    is_endless: bool,
    /// The cells to declare ahead of it.
    cells: TokenStream,
}

impl Emitter<'_> {
    pub(super) fn build(&mut self, statement: &Statement, tail: Option<Variable>) -> Code {
        self.scoped(|this| {
            let (name, body) = (this.temporary("list"), &statement.blocks[0]);
            let item = this.program.variables[body.parameters[0]]
                .layout
                .item()
                .map(|item| this.structs.rust_type(item));
            let outer = this.frame.builder.replace((name.clone(), false));
            let code = this.block(body, tail);
            let is_filled =
                std::mem::replace(&mut this.frame.builder, outer).is_some_and(|(_, is_filled)| is_filled);
            let pattern = match (is_filled, body.jumps_to(statement.variable) > 0) {
                (true, _) => quote!(mut #name),
                (false, is_used) => {
                    if is_used {
                        quote!(#name)
                    } else {
                        quote!(_)
                    }
                }
            };
            code.after(quote!(let #pattern = Buffer::<#item>::new();))
        })
    }

    /// The builder of the list that is being built, to add to.
    pub(super) fn builder(&mut self) -> Ident {
        let Some((name, is_filled)) = &mut self.frame.builder else {
            unreachable!("only a `build` has a builder")
        };
        *is_filled = true;
        name.clone()
    }

    /// The state of a `for` is declared in the block around it, and is its result.
    pub(super) fn rounds(&mut self, statement: &Statement, source: Source) -> Code {
        let (body, result, is_endless) =
            (&statement.blocks[0], statement.variable, source == Source::Forever);
        let (state, initial) =
            (body.parameters[0], self.has_value(result).then(|| self.bare(statement.operands[0])));
        let is_read =
            self.frame.uses.contains_key(&state) || !is_endless && self.frame.uses.contains_key(&result);
        let title = if self.program.variables[result].is_named && !is_endless { result } else { state };
        let name = initial.as_ref().map(|_| self.temporary(&self.program.variables[title].name));
        let name = name.map(|name| if is_read { name } else { quote::format_ident!("_{name}") });
        let sharing = [state].into_iter().chain((!is_endless).then_some(result));
        sharing
            .clone()
            .for_each(|variable| self.frame.variables.extend(name.clone().map(|name| (variable, name))));

        self.frame.loops.push(Rounds {
            result,
            state,
            name: name.clone(),
            is_assigned: false,
            is_endless,
            cells: quote!(),
        });
        let (before, head, round) = self.scoped(|this| {
            let (before, items) = this.items(statement, source);
            let item = this.pattern(body.parameters[1]);
            let head = if is_endless { quote!(loop) } else { quote!(for #item in #items) };
            (before, head, this.block(body, Some(state)).into_statement())
        });
        let Some(Rounds { is_assigned, cells, .. }) = self.frame.loops.pop() else {
            unreachable!("it was just pushed")
        };
        let mutable = (is_assigned || sharing.into_iter().any(|own| self.frame.mutable.contains(&own)))
            .then(|| quote!(mut));
        let ty = self.structs.rust_type(&self.program.variables[state].layout);
        let start = name.map(|name| quote!(let #mutable #name: #ty = #initial;));
        let label = self.frame.labels.remove(&result).map(|label| quote!(#label:));
        let rounds = quote!(#label #head { #round });
        match (is_endless, before.is_empty()) {
            (true, _) => Code::new(rounds, Precedence::Braces).after(quote!(#start #cells)),
            (false, true) => Code::statement(quote!(#start #cells #rounds)),
            (false, false) => Code::statement(quote!(#start #cells { #before #rounds })),
        }
    }

    /// The statements that come before a `for`, and what it goes through.
    fn items(&mut self, statement: &Statement, source: Source) -> (TokenStream, TokenStream) {
        let (operands, item) = (&statement.operands[1..], statement.blocks[0].parameters[1]);
        let is_borrowed = self.program.variables[item].is_borrowed;
        let items = match source {
            Source::Forever => return (quote!(), quote!()),
            Source::Count => {
                let count = self.value(operands[0]);
                quote!(0..#count)
            }
            Source::Split if self.program.variables[item].layout == Layout::Word => {
                let text = self.lasting_reference(operands[0]);
                self.tried_at(&quote!(rt::characters(#text)), statement.site).into_body()
            }
            Source::Split | Source::Lines => {
                let name = if source == Source::Split { quote!(split) } else { quote!(lines) };
                let sources: Vec<_> =
                    operands.iter().map(|&operand| self.lasting_reference(operand)).collect();
                self.tried_at(&quote!(rt::stdlib::#name(#(#sources),*)), statement.site).into_body()
            }
            Source::Each => {
                let items: Vec<_> = operands.iter().map(|&operand| self.value(operand)).collect();
                let (ty, count) = (
                    self.structs.rust_type(&self.program.variables[item].layout),
                    super::code::count(items.len()),
                );
                quote!(rt::each::<#ty, #count>([#(#items),*]))
            }
            Source::Items | Source::Flattened => {
                let is_boxed = self.program.variables[operands[0].variable].layout == Layout::Value;
                let items = match (operands[0].is_moved, is_boxed, source) {
                    (true, true, _) => self.value(operands[0]).called(&quote!(rt::into_items)),
                    (true, false, _) => self.value(operands[0]).dot(&quote!(into_items())),
                    (_, true, Source::Flattened) => {
                        self.lasting_reference(operands[0]).called(&quote!(rt::flattened))
                    }
                    (_, true, _) => self.lasting_reference(operands[0]).called(&quote!(rt::items)),
                    _ => self.receiver(operands[0]).dot(&quote!(iter())),
                };
                match (operands[0].is_moved, is_borrowed, self.program.variables[item].layout.is_optional()) {
                    (true, ..) | (_, true, false) => items,
                    (_, true, true) => items.dot(&quote!(map(Option::as_ref))),
                    _ => items.dot(&if self.is_copy(item) { quote!(copied()) } else { quote!(cloned()) }),
                }
                .into_body()
            }
        };
        if !matches!(self.program.variables[statement.variable].layout, Layout::Builder(_)) {
            return (quote!(), items);
        }
        let (list, name) = (self.builder(), self.temporary("items"));
        let count = if pushes_each(&statement.blocks[0]) { quote!(&#name) } else { quote!(&(0..0)) };
        let room = self.tried_at(&quote!(rt::make_room(&mut #list, #count)), statement.site);
        (quote!(let #name = #items; #room;), quote!(#name))
    }

    /// A jump that starts the next round of a loop, or leaves it.
    pub(super) fn loop_jump(&mut self, jump: Jump, tail: Option<Variable>) -> Option<Code> {
        let place = self
            .frame
            .loops
            .iter()
            .position(|rounds| [rounds.state, rounds.result].contains(&jump.target))?;
        let Rounds { result, state, is_endless, .. } = self.frame.loops[place];
        let (name, leaves) = (self.frame.loops[place].name.clone(), jump.target == result);
        let is_kept = jump.value.variable == state && !(leaves && is_endless);
        let value = name.as_ref().filter(|_| !is_kept).map(|_| self.bare(jump.value));
        if leaves && is_endless {
            let label = self.label(result, "rounds");
            return Some(Code::statement(quote!(break #label #value;)));
        }
        let is_read = self.frame.uses.contains_key(&result);
        let assignment = name.zip(value).map(|(name, value)| {
            self.frame.loops[place].is_assigned |= is_read || !leaves;
            if leaves && !is_read {
                quote!(_ = #value;)
            } else {
                value.assigned_to(&name, is_read && !is_endless)
            }
        });
        let label = (tail != Some(jump.target)).then(|| self.label(result, "rounds"));
        let leap = label.map(|label| if leaves { quote!(break #label;) } else { quote!(continue #label;) });
        Some(Code::statement(quote!(#assignment #leap)))
    }

    pub(super) fn deferred(&mut self, statement: &Statement) -> Code {
        let (body, result) = (&statement.blocks[0], statement.variable);
        let (pending, state) = (self.receiver(statement.operands[1]), body.parameters[0]);
        let (start, skipped) = if self.has_value(result) {
            let (initial, name) = (self.bare(statement.operands[0]), self.variable(state));
            let mutable = self.frame.mutable.contains(&state).then(|| quote!(mut));
            let ty = self.structs.rust_type(&self.program.variables[state].layout);
            (quote!(let #mutable #name: #ty = #initial;), Some(quote!(else { #name })))
        } else {
            (quote!(), None)
        };
        let round = if Effects::of_block(body, &self.program.functions, &self.program.variables)
            .meets(Effects::ERRORS)
        {
            let (attempt, error) = (self.catching(body), self.temporary("error"));
            let garbage = if skipped.is_some() { Code::atom(quote!(rt::spare())) } else { Code::nothing() };
            garbage.after(quote!(let #error = #attempt; #pending.keep(#error);))
        } else {
            self.scoped(|this| this.block(body, Some(result)))
        };
        let round = self.labelled(result, round).into_body();
        Code::new(quote!(if #pending.admits() { #round } #skipped), Precedence::Braces).after(start)
    }

    /// A value that is kept in a cell ahead of the loops that do not change it.
    pub(super) fn once(&mut self, statement: &Statement, own_loop: Variable) -> Code {
        let (cell, variable) = (self.lasting_temporary("unchanged"), statement.variable);
        let layout = &self.program.variables[variable].layout;
        let ty = self.structs.rust_type(layout);
        self.frame.cells.insert(variable);
        let value = self.scoped(|this| this.block(&statement.blocks[0], Some(variable))).into_body();
        if let Some(rounds) = self.frame.loops.iter_mut().find(|rounds| rounds.result == own_loop) {
            rounds.cells.extend(quote!(let mut #cell: Option<#ty> = None;));
        }
        let known = match layout {
            _ if self.is_copy(variable) => quote!(rt::proved(#cell)),
            Layout::Option(_) => quote!(rt::proved(#cell.as_ref()).as_ref()),
            _ => quote!(rt::proved(#cell.as_ref())),
        };
        Code::atom(known).after(quote!(if #cell.is_none() { let value = { #value }; #cell = Some(value); }))
    }
}

/// Whether each round adds one item to the list, so that its size is known ahead.
fn pushes_each(body: &Block) -> bool {
    let mut before = body.statements.iter().take_while(|statement| !statement.jumps_out());
    before.any(|statement| statement.operation == Operation::Push)
}
