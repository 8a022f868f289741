//! What the rules share: the tokens' texts and spans, and what has been found so far.

use super::brackets::Brackets;
use super::combinators::Failure;
use super::explain;
use crate::diagnostic::{Code, Diagnostic, MOST_SYNTAX_ERRORS};
use crate::syntax::Span;
use crate::syntax::ast::{Name, Note, NoteKind};
use crate::syntax::token::{Kind, KindSet, Token};
use chumsky::span::SimpleSpan;
use std::cell::{Cell, RefCell};

pub const DEEPEST_NESTING: usize = 256;

pub struct Context {
    /// The parsers' input. It ends with [`Kind::End`].
    pub kinds: Vec<Kind>,
    tokens: Vec<Token>,
    pub brackets: Brackets,
    /// The number of the first token of the innermost statement.
    pub statement: Cell<usize>,
    /// The same of the top-level statement.
    pub outermost: Cell<usize>,
    /// The first failure, and where its top-level statement starts.
    pub first_failure: Cell<Option<(Failure, usize)>>,
    /// The numbers of the tokens that stand for Rust values.
    embedded: Vec<usize>,
    depth: Cell<usize>,
    /// Set once later errors would only be echoes or noise.
    stopped: Cell<bool>,
    errors: RefCell<Vec<Diagnostic>>,
    notes: RefCell<Vec<Note>>,
}

impl Context {
    pub fn new(mut tokens: Vec<Token>) -> Self {
        let span = tokens.last().map_or(Span::START, |last| last.span.after());
        tokens.push(Token::after(&tokens, Kind::End, String::new(), span));
        let kinds: Vec<Kind> = tokens.iter().map(|token| token.kind).collect();
        let embedded = (0..kinds.len()).filter(|at| kinds[*at] == Kind::Embedded).collect();
        let brackets = Brackets::new(&kinds);
        let (statement, outermost, first_failure, depth, stopped, errors, notes) = Default::default();
        Self {
            kinds,
            tokens,
            brackets,
            statement,
            outermost,
            first_failure,
            embedded,
            depth,
            stopped,
            errors,
            notes,
        }
    }

    /// The token with this number. Beyond either end, it is the end of the program.
    pub fn token(&self, at: usize) -> &Token {
        &self.tokens[at.min(self.tokens.len() - 1)]
    }

    pub fn kind(&self, at: usize) -> Kind {
        self.token(at).kind
    }

    /// The kind of the token that stands `distance` before `at`.
    pub fn kind_before(&self, at: usize, distance: usize) -> Kind {
        self.kind(at.wrapping_sub(distance))
    }

    pub fn is_name(&self, at: usize, text: &str) -> bool {
        self.kind(at) == Kind::Name && self.token(at).text == text
    }

    pub fn name(&self, at: usize) -> Name {
        Name { text: self.token(at).text.clone(), span: self.token(at).span }
    }

    pub fn span(&self, tokens: SimpleSpan) -> Span {
        self.token(tokens.start).span.to(self.token(tokens.end.saturating_sub(1)).span)
    }

    pub fn whole_span(&self) -> Span {
        self.span((0..self.tokens.len()).into())
    }

    pub fn embedded_before(&self, at: usize) -> usize {
        self.embedded.partition_point(|embedded| *embedded < at)
    }

    pub fn too_deep(&self, span: Span) {
        let message = format!("the source is nested more than {DEEPEST_NESTING} levels deep");
        let error = Diagnostic::new(Code::Limit, span, message);
        self.report(error.with_hint("move the inner part into a `let` or a function"));
    }

    pub fn descend(&self, at: usize) -> Result<(), Failure> {
        if self.depth.get() == DEEPEST_NESTING {
            self.too_deep(self.token(at).span);
            self.stop();
            return Err(Failure { at, expected: KindSet::default() });
        }
        self.depth.set(self.depth.get() + 1);
        Ok(())
    }

    pub fn ascend(&self) {
        self.depth.set(self.depth.get() - 1);
    }

    /// Between statements, whether a block is open.
    pub fn is_in_block(&self) -> bool {
        self.depth.get() > 0
    }

    pub fn note(&self, kind: NoteKind, span: Span) {
        self.notes.borrow_mut().push(Note { kind, span });
    }

    pub fn extension(&self, span: Span, what: &'static str, instead: &'static str) {
        self.note(NoteKind::Extension { what, instead }, span);
    }

    /// Reports a mistake that the rules can read past.
    pub fn mistake(&self, span: Span, message: impl Into<String>, hint: impl Into<String>) {
        self.report(Diagnostic::new(Code::Parse, span, message).with_hint(hint));
    }

    /// Reports the failure of the statement that starts at token `start`.
    pub fn fail(&self, failure: Failure, start: usize) {
        self.first_failure.update(|first| first.or(Some((failure, self.outermost.get()))));
        if !self.is_stopped() {
            self.report(explain::failure(self, failure, start));
        }
    }

    fn report(&self, error: Diagnostic) {
        let mut errors = self.errors.borrow_mut();
        if !self.is_stopped() {
            errors.push(error);
        }
        if errors.len() == MOST_SYNTAX_ERRORS {
            self.stop();
        }
    }

    pub fn has_error_on_line(&self, span: Span) -> bool {
        self.errors.borrow().last().is_some_and(|error| error.start_line() == span.site()[0])
    }

    pub fn stop(&self) {
        self.stopped.set(true);
    }

    pub fn is_stopped(&self) -> bool {
        self.stopped.get()
    }

    pub fn finish(self) -> (Vec<Note>, Vec<Diagnostic>) {
        let mut errors = self.errors.into_inner();
        errors.sort_by_key(|error| error.span.range().start);
        (self.notes.into_inner(), errors)
    }
}
