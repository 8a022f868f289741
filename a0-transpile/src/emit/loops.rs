//! Pipelines as `for` loops: one for all stages that may take turns.

use super::Emitter;
use super::code::Code;
use super::expressions::annotation;
use crate::ir::{Exit, Expression, Native, Node, Operation, Pipeline, Sink, Stage, Type, Variable};
use crate::source::stack::deeper;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

/// Where a loop's outputs go.
enum Target {
    /// They are pushed on a list, or on the vector for the next loop.
    List(Ident),
    State(Ident),
}

impl Emitter<'_> {
    pub(super) fn pipeline(&mut self, pipeline: &Pipeline, ty: &Type) -> Code {
        let source = self.source(pipeline);
        let sized = matches!(pipeline.sink, Sink::Collect)
            && pipeline.stages.iter().all(|stage| stage.keep.is_none())
            && !matches!(pipeline.source.node, Node::Apply(Operation::Split, _));
        // The source stands in the `for`, unless it is named twice or must run before a move.
        let moves = matches!(&pipeline.sink, Sink::Fold { initial, .. } if !initial.ty.is_copy() && initial.as_constant().is_none());
        let filled = filled_lists(pipeline);
        let is_named = sized || moves || !filled.is_empty() || self.has_both_forms(pipeline);
        let (items, bound) = if !is_endless(pipeline) && is_named {
            let items = self.temporary("items");
            (quote!(#items), quote!(let #items = #source;))
        } else {
            (quote!(#source), quote!())
        };
        let (target, start) = match &pipeline.sink {
            Sink::Fold { state, initial } => {
                let (value, state, ty) = (self.bare(initial), self.variable(*state), annotation(initial));
                let last = &pipeline.stages[pipeline.stages.len() - 1];
                let mutable = (!keeps_state(last, &pipeline.sink) || self.usage_of_state(&pipeline.sink))
                    .then(|| quote!(mut));
                let filled: Vec<_> = filled.into_iter().map(|list| self.receiver(list)).collect();
                let start =
                    quote!(let #mutable #state #ty = #value; #(rt::expect_items(&mut #filled, &#items);)*);
                (Target::State(state), start)
            }
            Sink::Collect => {
                let list = self.temporary("list");
                let builder = if sized { quote!(Buffer::sized_for(&#items)) } else { quote!(Buffer::new()) };
                (Target::List(list.clone()), quote!(let mut #list = #builder;))
            }
        };
        self.frame.cells.push(TokenStream::new());
        let loops = self.scoped(|this| this.metered_loops(pipeline, &items, &target));
        let cells = self.frame.cells.pop();
        let result = match target {
            Target::List(list) if ty.is_boxed() => quote!(Value::from(#list)),
            Target::List(list) => quote!(List::from(#list)),
            Target::State(state) => quote!(#state),
        };
        Code::atom(result).after(quote!(#bound #start #cells #loops))
    }

    fn usage_of_state(&self, sink: &Sink) -> bool {
        matches!(sink, Sink::Fold { state, .. } if self.usage(*state).mutable)
    }

    fn source(&mut self, pipeline: &Pipeline) -> Code {
        let source = &pipeline.source;
        match &source.node {
            _ if is_endless(pipeline) => Code::atom(quote!()),
            Node::Apply(Operation::Each, items) => {
                let (items, ty) = (self.values(items), self.structs.rust_type(&source.ty.layout()));
                Code::atom(if items.is_empty() {
                    quote!(rt::each::<#ty, 0>([]))
                } else {
                    quote!(rt::each([#(#items),*]))
                })
            }
            Node::Apply(Operation::Items(_), operands) if operands[0].ty.is_typed_list() => {
                let is_copied = source.ty.is_copy() && self.usage(pipeline.stages[0].item).read;
                match (operands[0].is_borrowable() && !operands[0].moved, is_copied) {
                    (true, true) => self.receiver(&operands[0]).dot(&quote!(iter().copied())),
                    (true, false) => self.receiver(&operands[0]).dot(&quote!(items())),
                    _ => self.value(&operands[0]).dot(&quote!(into_items())),
                }
            }
            Node::Apply(Operation::Split, operands) if source.ty.is_character() => {
                let text = self.lend(&operands[0]);
                self.tried_at(&quote!(rt::characters(#text)), source.site)
            }
            Node::Apply(Operation::Items(_), operands) if self.usage(pipeline.stages[0].item).borrowed => {
                let list = self.lend(&operands[0]);
                Code::atom(quote!(rt::items(#list)))
            }
            Node::Apply(Operation::Items(_), operands) => {
                let list = self.value(&operands[0]);
                Code::atom(quote!(rt::into_items(#list)))
            }
            Node::Apply(Operation::Split, operands) if operands.len() == 1 => {
                let text = self.lend(&operands[0]);
                self.tried_at(&quote!(rt::stdlib::lines(#text)), source.site)
            }
            Node::Apply(Operation::Split, operands) => {
                let (text, separator) = (self.lend(&operands[0]), self.lend(&operands[1]));
                self.tried_at(&quote!(rt::stdlib::split(#text, #separator)), source.site)
            }
            _ => self.value(source),
        }
    }

    /// `maxIterations` can tell in which order rounds run, so under it each stage has its own loop.
    /// Whether a host sets it is known only at run time, so then both forms are there.
    fn has_both_forms(&self, pipeline: &Pipeline) -> bool {
        let undecided =
            self.frame.counts_iterations.is_none() && !self.analysed.program.headers.limits("maxIterations");
        undecided && self.options.hosted && pipeline.stages[1..].iter().any(|stage| !stage.waits)
    }

    fn metered_loops(&mut self, pipeline: &Pipeline, items: &TokenStream, target: &Target) -> TokenStream {
        if !self.has_both_forms(pipeline) {
            let may_count = self.options.hosted || self.analysed.program.headers.limits("maxIterations");
            return self.loops(pipeline, self.frame.counts_iterations.unwrap_or(may_count), items, target);
        }
        let [staged, fused] = [true, false].map(|counts| {
            self.frame.counts_iterations = Some(counts);
            self.scoped(|this| this.loops(pipeline, counts, items, target))
        });
        self.frame.counts_iterations = None;
        let run = self.run();
        quote!(if #run.counts_iterations() { #staged } else { #fused })
    }

    fn loops(
        &mut self,
        pipeline: &Pipeline,
        counts: bool,
        items: &TokenStream,
        target: &Target,
    ) -> TokenStream {
        let (mut code, mut items) = (TokenStream::new(), items.clone());
        let mut runs = pipeline.stages.chunk_by(|_, next| !counts && !next.waits).peekable();
        let mut first = 0;
        while let Some(stages) = runs.next() {
            let between = runs.peek().map(|_| self.temporary("passed"));
            let next = between.clone().map(Target::List);
            let (pattern, tick) = (self.pattern(stages[0].item), self.tick(&stages[0], counts));
            let body = self.stages(pipeline, first..first + stages.len(), next.as_ref().unwrap_or(target));
            let start = between.iter();
            let head = if is_endless(pipeline) { quote!(loop) } else { quote!(for #pattern in #items) };
            code.extend(quote!(#(let mut #start = Buffer::new();)* #head { #tick #body }));
            items = quote!(#between);
            first += stages.len();
        }
        code
    }

    /// What a round costs of the budgets.
    fn tick(&mut self, stage: &Stage, counts: bool) -> Option<TokenStream> {
        let method = if counts && stage.counted {
            quote!(iterate)
        } else if self.options.polls(&self.analysed.program.headers) {
            quote!(poll)
        } else {
            return None;
        };
        let run = self.run();
        let tick = self.tried_at(&quote!(#run.#method()), stage.site);
        Some(quote!(#tick;))
    }

    /// The body of a loop that runs these stages on one item.
    fn stages(&mut self, pipeline: &Pipeline, range: std::ops::Range<usize>, target: &Target) -> TokenStream {
        let (stage, next) = (&pipeline.stages[range.start], pipeline.stages.get(range.start + 1));
        let keep = stage.keep.as_ref().map(|keep| {
            if stage.exit == Exit::WhenDropped {
                let test = keep.clone().negated();
                self.frame.lints.allow_for(&test);
                self.value(&test)
            } else {
                self.value(keep)
            }
            .split()
        });
        let lent = next.is_some_and(|next| self.usage(next.item).borrowed);
        let (before, output) =
            if lent { self.lend(&stage.output) } else { self.value(&stage.output) }.split();
        let rest = match (next.filter(|_| range.len() > 1), target) {
            (Some(next), _) => {
                let usage = self.usage(next.item);
                let binding = if matches!(stage.output.node, Node::Read(item) if item == stage.item)
                    && usage.read
                    && !usage.mutable
                {
                    self.rename(next.item, stage.item);
                    None
                } else {
                    let pattern = self.pattern(next.item);
                    Some(quote!(let #pattern = #output;))
                };
                let rest = self.stages(pipeline, range.start + 1..range.end, target);
                quote!(#binding #rest)
            }
            (None, Target::List(list)) => quote!(#list.push(#output);),
            (None, Target::State(_)) if keeps_state(stage, &pipeline.sink) => quote!(),
            (None, Target::State(state)) => output.assigned_to(state),
        };
        match (keep, stage.exit) {
            (None, _) => quote!(#before #rest),
            (Some((first, test)), Exit::Never) => quote!(#first if #test { #before #rest }),
            (Some((first, test)), Exit::WhenKept) => quote!(#first if #test { #before #rest break; }),
            (Some((first, test)), Exit::WhenDropped) => quote!(#first if #test { break; } #before #rest),
        }
    }
}

/// The typed lists in the state to which each round adds an item.
fn filled_lists(Pipeline { stages, sink, .. }: &Pipeline) -> Vec<&Expression> {
    fn search<'a>(code: &'a Expression, state: Variable, found: &mut Vec<&'a Expression>) {
        match &code.node {
            Node::Apply(Operation::Native(Native { name: "push", .. }), operands) => {
                let mut root = &operands[0];
                while let Node::Apply(Operation::Member(_), inner) = &root.node {
                    root = &inner[0];
                }
                let is_state = matches!(root.node, Node::Read(variable) if variable == state);
                found.extend((is_state && operands[0].moved).then_some(&operands[0]));
            }
            Node::Block(..) | Node::Apply(..) => {
                deeper(|| code.children().into_iter().for_each(|child| search(child, state, found)));
            }
            _ => {}
        }
    }
    let mut found = Vec::new();
    if let (Sink::Fold { state, .. }, Some(last)) = (sink, stages.last())
        && stages.iter().all(|stage| stage.keep.is_none())
        && !keeps_state(last, sink)
    {
        search(&last.output, *state, &mut found);
    }
    found
}

/// Whether it is a `loop` that only its test ends.
fn is_endless(Pipeline { source, stages, .. }: &Pipeline) -> bool {
    let is_unlimited =
        |times: &Expression| times.as_constant().is_some_and(|times| *times == f64::MAX.into());
    matches!(&source.node, Node::Apply(Operation::Times, operands) if is_unlimited(&operands[0]))
        && stages[0].exit != Exit::Never
}

/// Whether the stage's output is the state as it was.
fn keeps_state(stage: &Stage, sink: &Sink) -> bool {
    matches!((&stage.output.flattened().1.node, sink), (Node::Read(read), Sink::Fold { state, .. }) if read == state)
}
