//! Functions, their calls, and the public `run`.

use super::Emitter;
use super::code::Code;
use super::in_place;
use super::loops::Rounds;
use super::names::Names;
use crate::ir::{Effects, Function, FunctionId, MAIN, Operand, Operation, Program, Role, Site, Variable};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use std::collections::{HashMap, HashSet};
use syn::Lifetime;

#[expect(clippy::struct_excessive_bools, reason = "each says one thing of the signature")]
pub struct Signature {
    pub name: Ident,
    pub takes_run: bool,
    reads_in_place: bool,
    pub is_fallible: bool,
    is_async: bool,
    /// If it is async and guarded, callers go through this function, which gives it a frame of its own.
    nested: Option<Ident>,
}

impl Signature {
    /// What is known before the body is emitted, which is all that a recursive call needs.
    pub fn of(program: &Program, id: FunctionId, names: &mut Names) -> Self {
        let Function { name, effects, is_guarded, .. } = &program.functions[id];
        let (name, is_async) =
            (names.lower(name, None), program.headers.is_async && effects.meets(Effects::CALLS_A_TOOL));
        Self {
            nested: (is_async && *is_guarded && id != MAIN)
                .then(|| names.lower(&format!("{name}_nested"), None)),
            name,
            takes_run: *is_guarded || is_async,
            reads_in_place: effects.meets(Effects::READS_RUST),
            is_fallible: effects.meets(Effects::ERRORS),
            is_async,
        }
    }
}

/// The state of the function that is being emitted.
#[derive(Default)]
pub struct Frame {
    pub function: FunctionId,
    names: Names,
    pub variables: HashMap<Variable, Ident>,
    /// How often Rust code reads each variable.
    pub uses: HashMap<Variable, usize>,
    /// The variables that a part is moved out of through a reference.
    pub mutable: HashSet<Variable>,
    /// The variables that only a jump uses, right after their statement.
    pub results: HashSet<Variable>,
    /// The code of the temporaries that stand in the expression which is being emitted.
    pub inlined: HashMap<Variable, Code>,
    pub label_names: Names,
    pub labels: HashMap<Variable, Lifetime>,
    /// The label that an error breaks to, unless it returns, and whether one has.
    pub handler: Option<(Lifetime, bool)>,
    /// The builder of the innermost list that is being built, and whether it is changed.
    pub builder: Option<(Ident, bool)>,
    pub loops: Vec<Rounds>,
    /// The variables that refer to a cell ahead of a loop.
    pub cells: HashSet<Variable>,
    /// The site of the function's only call of itself. Its guard gives that to an error, so that a tail call stays one.
    recursion: Option<Site>,
    uses_run: bool,
}

impl Emitter<'_> {
    pub(super) fn temporary(&mut self, name: &str) -> Ident {
        self.frame.names.lower(name, Some(&self.function_names))
    }

    pub(super) fn variable(&mut self, variable: Variable) -> Ident {
        if let Some(name) = self.frame.variables.get(&variable) {
            return name.clone();
        }
        let name = self.temporary(&self.program.variables[variable].name);
        self.frame.variables.insert(variable, name.clone());
        name
    }

    /// The pattern that binds `variable`.
    pub(super) fn pattern(&mut self, variable: Variable) -> TokenStream {
        if !self.frame.uses.contains_key(&variable) || !self.has_value(variable) {
            return quote!(_);
        }
        let (name, mutable) =
            (self.variable(variable), self.frame.mutable.contains(&variable).then(|| quote!(mut)));
        quote!(#mutable #name)
    }

    pub(super) fn run(&mut self) -> TokenStream {
        self.frame.uses_run = true;
        quote!(run)
    }

    /// The value of `result`, whose error already has its place.
    pub(super) fn tried(&mut self, result: TokenStream) -> Code {
        let Some((label, is_used)) = &mut self.frame.handler else { return Code::tried(result) };
        *is_used = true;
        Code::atom(quote!(rt::attempt!(#label, #result)))
    }

    /// The value of `result`, whose error belongs at `site`.
    pub(super) fn tried_at(&mut self, result: &TokenStream, site: Site) -> Code {
        let place = (site != Site::default()).then(|| self.site(site)).map(|site| quote!(.at(#site)));
        self.tried(quote!(#result #place))
    }

    /// The statement that raises `error`.
    pub(super) fn raise(&mut self, error: &TokenStream) -> TokenStream {
        let Some((label, is_used)) = &mut self.frame.handler else { return quote!(return Err(#error);) };
        *is_used = true;
        quote!(break #label #error;)
    }

    pub(super) fn site(&mut self, site: Site) -> Ident {
        self.constants.site(site, self.line(site))
    }

    /// The line within its own file.
    fn line(&self, site: Site) -> u32 {
        let starts = self.program.headers.links.modules.iter().map(|module| module.lines_before);
        site[0] - starts.filter(|before| *before < site[0]).max().unwrap_or(0)
    }

    /// Emits what stands in braces of its own, after which its names are free again.
    pub(super) fn scoped<T>(&mut self, emit: impl FnOnce(&mut Self) -> T) -> T {
        let mark = self.frame.names.mark();
        let code = emit(self);
        self.frame.names.release(mark);
        code
    }

    /// A name that no scope frees.
    pub(super) fn lasting_temporary(&mut self, name: &str) -> Ident {
        self.function_names.lower(name, Some(&self.frame.names))
    }

    pub(super) fn call(&mut self, callee: FunctionId, operands: &[Operand], site: Site) -> Code {
        let (caller, function) =
            (&self.program.functions[self.frame.function], &self.program.functions[callee]);
        let mut arguments = Vec::new();
        for (&operand, &parameter) in operands.iter().zip(&function.body.parameters) {
            let argument = if self.program.variables[parameter].is_lent {
                self.lent(operand)
            } else if self.program.variables[parameter].is_borrowed {
                self.reference(operand)
            } else {
                self.bare(operand)
            };
            arguments.push(quote!(#argument));
        }
        arguments.extend(function.cycle.map(|_| {
            match (caller.cycle == function.cycle, function.role == Role::Part) {
                (false, _) => quote!(0),
                (true, false) => quote!(nesting + 1),
                (true, true) => quote!(nesting),
            }
        }));
        arguments.extend(self.signatures[callee].reads_in_place.then(|| quote!(in_place)));
        // `run` comes last, so that the other arguments may use it.
        arguments.extend(self.signatures[callee].takes_run.then(|| self.run()));
        let Signature { name, is_async, nested, is_fallible, .. } = &self.signatures[callee];
        let (name, awaited) = (nested.as_ref().unwrap_or(name), is_async.then(|| quote!(.await)));
        let call = quote!(#name(#(#arguments),*) #awaited);
        let site = if callee == self.frame.function && self.frame.recursion.is_some() {
            Site::default()
        } else {
            site
        };
        if *is_fallible { self.tried_at(&call, site) } else { Code::atom(call) }
    }

    /// Starts a function.
    fn begin(&mut self, id: FunctionId) {
        let body = &self.program.functions[id].body;
        self.frame = Frame { function: id, uses: body.uses(), ..Frame::default() };
        body.each_block(&mut |block| {
            for statement in &block.statements {
                let first = statement
                    .operands
                    .first()
                    .filter(|base| base.is_moved && statement.operation.is_projection());
                self.frame
                    .mutable
                    .extend(first.filter(|_| !self.is_free_move(statement)).map(|base| base.variable));
                self.frame
                    .mutable
                    .extend((statement.operation == Operation::Pending).then_some(statement.variable));
                // A jump that keeps the state of a loop as it is needs no code.
                let Some(&state) = statement
                    .blocks
                    .first()
                    .and_then(|round| round.parameters.first())
                    .filter(|_| statement.is_loop())
                else {
                    continue;
                };
                let is_endless = statement.operation == Operation::Loop(crate::ir::Source::Forever);
                statement.blocks[0].each_jump(&mut |jump| {
                    let is_kept = jump.value.variable == state
                        && (jump.target == state || jump.target == statement.variable && !is_endless);
                    self.frame.uses.entry(state).and_modify(|count| *count -= usize::from(is_kept));
                });
            }
            let last = block.statements.last().zip(block.exit);
            self.frame.results.extend(
                last.filter(|(last, jump)| last.variable == jump.value.variable)
                    .map(|(last, _)| last.variable),
            );
        });
        self.frame.uses.retain(|_, count| *count > 0);
    }

    pub(super) fn parameter_type(&mut self, parameter: Variable) -> TokenStream {
        let definition = &self.program.variables[parameter];
        let inner = self.structs.rust_type(definition.layout.present());
        match (definition.is_borrowed, definition.layout.is_optional()) {
            (false, _) => self.structs.rust_type(&definition.layout),
            (true, false) if definition.is_lent => quote!(&mut #inner),
            (true, false) => quote!(&#inner),
            (true, true) => quote!(Option<&#inner>),
        }
    }

    pub(super) fn function(&mut self, id: FunctionId) -> TokenStream {
        let function = &self.program.functions[id];
        let is_guarded = function.is_guarded && !self.signatures[id].is_async;
        self.begin(id);
        self.frame.recursion = only_recursion(self.program, id).filter(|_| is_guarded);
        let place = self.frame.recursion.map(|site| self.site(site)).map(|site| quote!(.at(#site)));
        let declare = |&parameter: &Variable| {
            let (name, is_read) = (
                self.variable(parameter),
                self.frame.uses.contains_key(&parameter) && self.has_value(parameter),
            );
            // A guard passes every parameter on.
            let name = if is_read || is_guarded { name } else { format_ident!("_{name}") };
            let (mutable, ty) = (
                self.frame.mutable.contains(&parameter).then(|| quote!(mut)),
                self.parameter_type(parameter),
            );
            (name.clone(), quote!(#mutable #name: #ty))
        };
        let (names, parameters): (Vec<_>, Vec<_>) = function.body.parameters.iter().map(declare).unzip();
        let body = self.block(&function.body, Some(function.result)).into_body();
        let result = self.structs.rust_type(&self.program.variables[function.result].layout);
        let Signature { name, nested, .. } = &self.signatures[id];
        let nested = nested.clone().map(|nested| [nested, name.clone()]);
        let nested = nested.map(|[nested, name]| self.nested(id, &nested, &name, &result));
        self.signatures[id].takes_run |= self.frame.uses_run;

        let Signature { name, takes_run, reads_in_place, is_fallible, is_async, .. } = &self.signatures[id];
        let (asyncness, run) = if *is_async {
            (Some(quote!(async)), Some(quote!(run: &mut rt::AsyncRun<'_>,)))
        } else {
            (None, takes_run.then(|| quote!(run: &mut Run<'_>,)))
        };
        let depth = function.cycle.map(|_| quote!(nesting: u32,));
        let guard = is_guarded.then(|| {
            let (depth, passed) = if depth.is_some() { (quote!(nesting), quote!(nesting,)) } else { (quote!(0), quote!()) };
            quote!(if run.is_deep(#depth) { return run.deepen(#depth, move |run| #name(#(#names,)* #passed run)) #place; })
        });
        let result = if *is_fallible { quote!(Result<#result>) } else { result };
        let in_place = in_place::tuple(&self.program.headers)
            .filter(|_| *reads_in_place)
            .map(|tuple| quote!(in_place: &#tuple,));
        let inlining = match id {
            _ if *is_async => None,
            MAIN => self.inlining_in_place(),
            _ => self.is_apart[id].then(|| quote!(#[inline(never)])),
        };
        let summary = (function.site != Site::default())
            .then(|| format!(" Line {}: `fn {}`", self.line(function.site), function.name));
        let (summary, lints, visibility) = (summary.into_iter(), super::lints(), self.visibility(id));
        quote! {
            #(#[doc = #summary])* #lints #inlining
            #visibility #asyncness fn #name(#(#parameters,)* #depth #in_place #run) -> #result { #guard #body }
            #nested
        }
    }

    /// The public `run`, which starts the function of the top-level statements.
    pub(super) fn entry(&mut self) -> TokenStream {
        let Signature { name, takes_run, is_fallible: fallible, is_async, reads_in_place, .. } =
            &self.signatures[MAIN];
        let mut taken = Names::default();
        let program = self.program;
        let inputs =
            program.functions[MAIN].body.parameters.iter().map(|&input| &program.variables[input].name);
        let inputs: Vec<Ident> = inputs.map(|input| taken.lower(input, Some(&self.function_names))).collect();
        let (run, passed) = if *takes_run { (quote!(run), quote!(run)) } else { (quote!(_), quote!()) };
        let passed = if *reads_in_place { quote!(&in_place, #passed) } else { passed };
        let direct = self.direct_start();
        let run = if direct.is_some() { quote!() } else { run };
        let body = match (fallible, *takes_run && inputs.is_empty() && !reads_in_place) {
            (true, true) => quote!(#name),
            (true, false) => quote!(|#run| #name(#(#inputs,)* #passed)),
            (false, _) => quote!(|#run| Ok(#name(#(#inputs,)* #passed))),
        };
        let (asyncness, start) = if program.headers.is_async {
            let (awaited, call) = (is_async.then(|| quote!(.await)), quote!(#name(#(&#inputs,)* #passed)));
            let result = if *fallible { quote!(#call #awaited) } else { quote!(Ok(#call)) };
            let start = quote! {
                #(let #inputs = #inputs.clone();)*
                rt::execute_async(host, &PROGRAM, move |#run| rt::later(async move { #result })).await
            };
            (Some(quote!(async)), start)
        } else {
            (None, direct.map_or_else(|| quote!(rt::execute(host, &PROGRAM, #body)), |start| start(&body)))
        };
        let in_place = in_place::tuple(&program.headers).map(|tuple| quote!(in_place: #tuple));
        let inlining = self.inlining_in_place().filter(|_| !program.headers.is_async);
        let lints = super::lints();
        quote! {
            /// Runs the program.
            ///
            /// # Errors
            /// Fails if the program does, or if it ends with failed evidence.
            #lints #inlining
            pub #asyncness fn run(host: &Host<'_>, #(#inputs: &Value,)* #in_place) -> Result<Value> {
                #start
            }
        }
    }
}

/// The site of a function's call of itself, if that is all of its recursion.
fn only_recursion(program: &Program, id: FunctionId) -> Option<Site> {
    let (function, mut calls) = (&program.functions[id], Vec::new());
    function.body.each_statement(&mut |statement| {
        let callee = statement.callee().filter(|&callee| program.functions[callee].cycle == function.cycle);
        calls.extend(callee.map(|callee| (callee, statement.site)));
    });
    let [(callee, site)] = calls[..] else { return None };
    (callee == id && site != Site::default()).then_some(site)
}
