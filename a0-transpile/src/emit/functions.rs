//! Functions, their calls, and the public `run`.

use super::Emitter;
use super::code::Code;
use super::in_place;
use super::lints::Lints;
use super::names::Names;
use crate::analyse::Usage;
use crate::emit::options::Options;
use crate::ir::{Expression, Function, FunctionId, Headers, MAIN, Role, Site, Summary, Variable};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use std::collections::HashMap;

#[expect(clippy::struct_excessive_bools, reason = "each says one thing of the signature")]
pub struct Signature {
    pub name: Ident,
    pub takes_run: bool,
    reads_in_place: bool,
    fallible: bool,
    /// It takes the depth of its recursion.
    counts_depth: bool,
    /// It starts by checking the stack and the time.
    guarded: bool,
    is_async: bool,
    /// If it is async and guarded, callers go through this function, which gives it a frame of its own.
    nested: Option<Ident>,
}

impl Signature {
    /// What is known before the body is emitted, which is all that a recursive call needs.
    pub fn of(
        function: &Function,
        name: Ident,
        reads_in_place: bool,
        headers: &Headers,
        options: &Options,
    ) -> Self {
        // Calls without a cycle can still nest deep, or fan out for ever.
        let interval = if options.polls(headers) { 4 } else { 16 };
        let counts_depth = function.cycle.is_some();
        let guarded = if counts_depth {
            function.role != Role::BaseCases
        } else {
            // A guard may move to another thread, where Rust's values cannot follow. Those below it suffice.
            function.height % interval == interval - 1 && !reads_in_place
        };
        Self {
            name,
            takes_run: guarded || counts_depth,
            reads_in_place,
            fallible: guarded || counts_depth,
            counts_depth,
            guarded,
            is_async: false,
            nested: None,
        }
    }

    /// The same for a function that can reach a tool in an async run.
    pub fn asynchronous(self, id: FunctionId, names: &mut Names) -> Self {
        let nested =
            (self.guarded && id != MAIN).then(|| names.lower(&format!("{}_nested", self.name), None));
        Self { takes_run: true, fallible: true, is_async: true, nested, ..self }
    }
}

/// The state of the function that is being emitted.
#[derive(Default)]
pub struct Frame {
    function: FunctionId,
    names: Names,
    variables: HashMap<Variable, Ident>,
    /// The keys of `variables`, in order.
    named: Vec<Variable>,
    uses_run: bool,
    /// Some code since the function's or the closure's start returns an error.
    pub fallible: bool,
    /// Whether `maxIterations` is in force, if a surrounding test has found out.
    pub counts_iterations: Option<bool>,
    pub lints: Lints,
    /// How many calls have been awaited.
    pub awaits: usize,
    /// Any error only makes the exact code run, so none needs a place.
    pub guesses: bool,
    /// For each loop that is being emitted, the cells to declare ahead of it.
    pub cells: Vec<TokenStream>,
}

impl Emitter<'_> {
    pub(super) fn usage(&self, variable: Variable) -> Usage {
        self.analysed.usages[self.frame.function].get(&variable).copied().unwrap_or_default()
    }

    pub(super) fn temporary(&mut self, name: &str) -> Ident {
        self.frame.names.lower(name, Some(&self.function_names))
    }

    pub(super) fn variable(&mut self, variable: Variable) -> Ident {
        if let Some(name) = self.frame.variables.get(&variable) {
            return name.clone();
        }
        let name = self.temporary(self.analysed.program.variables.name(variable));
        self.frame.variables.insert(variable, name.clone());
        self.frame.named.push(variable);
        name
    }

    /// Lets `variable` go by the name of `other`, whose value it takes over.
    pub(super) fn rename(&mut self, variable: Variable, other: Variable) {
        let name = self.variable(other);
        self.frame.variables.insert(variable, name);
        self.frame.named.push(variable);
    }

    /// The pattern that binds `variable`.
    pub(super) fn pattern(&mut self, variable: Variable) -> TokenStream {
        let usage = self.usage(variable);
        if !usage.read {
            return quote!(_);
        }
        let (name, mutable) = (self.variable(variable), usage.mutable.then(|| quote!(mut)));
        quote!(#mutable #name)
    }

    pub(super) fn run(&mut self) -> TokenStream {
        self.frame.uses_run = true;
        quote!(run)
    }

    /// The value of `result`, whose error already has its place.
    pub(super) fn tried(&mut self, result: TokenStream) -> Code {
        self.frame.fallible = true;
        Code::tried(result)
    }

    /// The value of `result`, whose error belongs at `site`.
    pub(super) fn tried_at(&mut self, result: &TokenStream, site: Site) -> Code {
        let place = (site != Site::default() && !self.frame.guesses)
            .then(|| self.site(site))
            .map(|site| quote!(.at(#site)));
        self.tried(quote!(#result #place))
    }

    pub(super) fn site(&mut self, site: Site) -> Ident {
        self.constants.site(site, self.line(site))
    }

    /// The line within its own file.
    fn line(&self, site: Site) -> u32 {
        let starts = self.analysed.program.headers.links.modules.iter().map(|module| module.lines_before);
        site[0] - starts.filter(|before| *before < site[0]).max().unwrap_or(0)
    }

    /// Emits what stands in braces of its own, after which its names are free again.
    pub(super) fn scoped<T>(&mut self, emit: impl FnOnce(&mut Self) -> T) -> T {
        let marks = (self.frame.names.mark(), self.frame.named.len());
        let code = emit(self);
        self.frame.names.release(marks.0);
        for variable in self.frame.named.drain(marks.1..) {
            self.frame.variables.remove(&variable);
        }
        code
    }

    /// A name that no scope frees.
    pub(super) fn lasting_temporary(&mut self, name: &str) -> Ident {
        self.function_names.lower(name, Some(&self.frame.names))
    }

    pub(super) fn call(&mut self, callee: FunctionId, operands: &[Expression], site: Site) -> Code {
        let functions = &self.analysed.program.functions;
        let (caller, function) = (&functions[self.frame.function], &functions[callee]);
        let Signature { takes_run, fallible, counts_depth, .. } = self.signatures[callee];
        let mut arguments = Vec::new();
        for (operand, parameter) in operands.iter().zip(&function.parameters) {
            let borrowed = self.analysed.usages[callee][&parameter.variable].borrowed;
            let argument = if borrowed { self.borrow(operand) } else { self.bare(operand) };
            arguments.push(quote!(#argument));
        }
        arguments.extend(counts_depth.then(|| {
            match (caller.cycle == function.cycle, function.role == Role::Part) {
                (false, _) => quote!(0),
                (true, false) => quote!(nesting + 1),
                (true, true) => quote!(nesting),
            }
        }));
        arguments.extend(self.signatures[callee].reads_in_place.then(|| quote!(in_place)));
        // `run` comes last, so that the other arguments may use it.
        arguments.extend(takes_run.then(|| self.run()));
        let Signature { name, is_async, nested, .. } = &self.signatures[callee];
        let name = nested.as_ref().unwrap_or(name);
        let call = quote!(#name(#(#arguments),*));
        let call = if *is_async { self.awaited(&call) } else { call };
        if fallible { self.tried_at(&call, site) } else { Code::atom(call) }
    }

    /// Starts a function, and returns the name and the declaration of each parameter.
    fn begin(&mut self, id: FunctionId) -> (Vec<Ident>, Vec<TokenStream>) {
        let guesses = self.analysed.program.functions[id].guesses;
        self.frame =
            Frame { function: id, guesses, counts_iterations: guesses.then_some(false), ..Frame::default() };
        let parameters = &self.analysed.program.functions[id].parameters;
        let guarded = self.signatures[id].guarded && !self.signatures[id].is_async;
        self.frame.lints.allow_if(
            parameters.iter().filter(|parameter| parameter.ty.is_boolean()).count() > 3,
            "fn_params_excessive_bools",
        );
        let calls = if self.is_loop(id) {
            self.analysed.program.functions[id].body.tail_calls(id)
        } else {
            Vec::new()
        };
        let changed: Vec<usize> =
            calls.into_iter().flat_map(|arguments| self.changed(id, arguments)).collect();
        let declare = |(place, parameter): (usize, &crate::ir::Parameter)| {
            let usage = self.usage(parameter.variable);
            let name = self.variable(parameter.variable);
            // A guard passes every parameter on.
            let name = if usage.read || guarded { name } else { format_ident!("_{name}") };
            let mutable = (usage.mutable || changed.contains(&place) && !usage.borrowed).then(|| quote!(mut));
            let ty = self.parameter_type(parameter);
            let declaration = quote!(#mutable #name: #ty);
            (name, declaration)
        };
        parameters.iter().enumerate().map(declare).unzip()
    }

    pub(super) fn parameter_type(&mut self, parameter: &crate::ir::Parameter) -> TokenStream {
        let (ty, inner) = (
            self.structs.rust_type(&parameter.ty.layout()),
            self.structs.rust_type(&parameter.ty.present().layout()),
        );
        match (self.usage(parameter.variable).borrowed, parameter.ty.is_optional()) {
            (false, _) => ty,
            (true, false) => quote!(&#ty),
            (true, true) => quote!(Option<&#inner>),
        }
    }

    /// The attribute that allows the lints which the function's body has earned.
    fn lints(&mut self, function: &Function) -> Option<TokenStream> {
        let Frame { names, lints, function: id, .. } = &mut self.frame;
        lints.allow_for_names(&names.all(), function.parameters.len() + 2);
        lints.allow_for(&function.body);
        lints.allow_if(function.role == Role::BaseCases, "inline_always");
        if self.signatures[*id].guarded {
            lints.allow_for_recursion(function, *id);
        }
        lints.attribute()
    }

    /// A comment on where the function comes from. It holds only names, which are never more than words.
    fn summary(&self, function: &Function) -> Option<TokenStream> {
        let own = function.parameters.iter().filter(|parameter| !parameter.captured);
        let names: Vec<&str> =
            own.map(|parameter| &**self.analysed.program.variables.name(parameter.variable)).collect();
        let text = match function.role {
            Role::Region if function.guesses => {
                " Guesses that numbers are whole and items are there. If it fails, its exact copy decides."
                    .to_owned()
            }
            _ if function.site == Site::default() => return None,
            _ if names.is_empty() => {
                format!(" Line {}: `fn {} {{}}`", self.line(function.site), function.name)
            }
            _ => format!(
                " Line {}: `fn {} {{ {} }}`",
                self.line(function.site),
                function.name,
                names.join(", ")
            ),
        };
        Some(quote!(#[doc = #text]))
    }

    pub(super) fn function(&mut self, id: FunctionId) -> TokenStream {
        let function = &self.analysed.program.functions[id];
        let (names, parameters) = self.begin(id);
        let looped = self.is_loop(id).then_some(id);
        let references = looped.map(|id| self.changing_references(id));
        let (body, summary) = (self.body(&function.body, looped), self.summary(function));
        let (lints, result) = (self.lints(function), self.structs.rust_type(&function.body.ty.layout()));
        let visibility = self.visibility(id);
        let Signature { name, nested, .. } = &self.signatures[id];
        let nested = nested.clone().map(|nested| [nested, name.clone()]);
        let nested = nested.map(|[nested, name]| self.nested(id, &nested, &name, &result));
        let inlining_in_place = self.inlining_in_place();
        let signature = &mut self.signatures[id];
        signature.takes_run |= self.frame.uses_run;
        signature.fallible |= self.frame.fallible;

        let name = &signature.name;
        let (asyncness, run) = if signature.is_async {
            (Some(quote!(async)), Some(quote!(run: &mut rt::AsyncRun<'_>,)))
        } else {
            (None, signature.takes_run.then(|| quote!(run: &mut Run<'_>,)))
        };
        let changes = looped.map(|_| quote!(mut));
        // Types may have ruled the recursion out, and an async function has no guard to read the depth.
        let functions = &self.analysed.program.functions;
        let recurses = || {
            Summary::of(&function.body).called.iter().any(|&callee| functions[callee].cycle == function.cycle)
        };
        let nesting = if signature.is_async && !recurses() { quote!(_nesting) } else { quote!(nesting) };
        let depth = signature.counts_depth.then(|| quote!(#changes #nesting: u32,));
        let guard = (signature.guarded && !signature.is_async).then(|| {
            let (depth, passed) = if signature.counts_depth {
                (quote!(nesting), quote!(nesting,))
            } else {
                (quote!(0), quote!())
            };
            let again = if names.is_empty() && passed.is_empty() {
                quote!(#name)
            } else {
                quote!(move |run| #name(#(#names,)* #passed run))
            };
            quote! {
                if run.is_deep(#depth) {
                    return run.deepen(#depth, #again);
                }
            }
        });
        let (result, body) = (
            if signature.fallible { quote!(Result<#result>) } else { result },
            body.into_tokens(signature.fallible, looped.is_some(), true),
        );
        let body =
            if looped.is_some() { quote!(#references loop { #guard #body }) } else { quote!(#guard #body) };
        let in_place = in_place::tuple(&self.analysed.program.headers).filter(|_| signature.reads_in_place);
        let in_place = in_place.map(|tuple| quote!(in_place: &#tuple,));
        let inlining = match function.role {
            _ if signature.is_async => None,
            _ if id == MAIN => inlining_in_place,
            Role::Region if !function.guesses => Some(quote!(#[cold])),
            Role::Source | Role::Region => None,
            Role::BaseCases => Some(quote!(#[inline(always)])),
            // Inlining would put back together what was split on purpose.
            Role::Part => Some(quote!(#[inline(never)])),
        };
        quote! {
            #summary #lints #inlining
            #visibility #asyncness fn #name(#(#parameters,)* #depth #in_place #run) -> #result { #body }
            #nested
        }
    }

    /// The public `run`, which starts the function of the top-level statements.
    pub(super) fn entry(&mut self) -> TokenStream {
        let Signature { name, takes_run, fallible, is_async, reads_in_place, .. } = &self.signatures[MAIN];
        let mut taken = Names::default();
        let program = &self.analysed.program;
        let inputs =
            program.functions[MAIN].parameters.iter().map(|input| program.variables.name(input.variable));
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
        let (asyncness, start) = if self.options.asynchronous {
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
        let inlining = self.inlining_in_place().filter(|_| !self.options.asynchronous);
        let mut lints = Lints::default();
        lints.allow_for_names(&taken.all(), inputs.len() + 1 + usize::from(in_place.is_some()));
        let lints = lints.attribute();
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
