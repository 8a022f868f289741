//! From the tokens of a macro to A0's. Their positions matter only before a `[`.

use super::lexer::{self, Dialect, Flaw, literals, strays};
use super::token::{Gap, Kind, Token};
use super::{Span, ast, parser};
use crate::diagnostic::{Diagnostic, MOST_SYNTAX_ERRORS};
use crate::source::Source;
use proc_macro2::{Delimiter, Group, Ident, Literal, Punct, TokenStream, TokenTree};

type Trees = std::vec::IntoIter<TokenTree>;

/// A macro's body, ready to parse.
#[derive(Default)]
pub struct RustTokens {
    tokens: Vec<Token>,
    errors: Vec<Diagnostic>,
    /// Rust's spans, which the ranges of our own spans index.
    spans: Vec<proc_macro2::Span>,
    /// What follows each `$`, with a name only once.
    pub embedded: Vec<TokenTree>,
    /// Which of those each `$` means.
    mentions: Vec<usize>,
}

impl RustTokens {
    pub fn new(body: TokenStream) -> Self {
        let mut read = Self::default();
        // A stack and no recursion, because nothing has limited the nesting yet.
        let mut open: Vec<(Trees, Option<(Kind, proc_macro2::Span)>)> = vec![(trees(body), None)];
        while let Some((rest, _)) = open.last_mut() {
            match rest.next() {
                Some(TokenTree::Group(group)) => {
                    let brackets = brackets(&group);
                    if let Some((opener, _)) = brackets {
                        read.push(opener, "", group.span_open());
                    }
                    open.push((
                        trees(group.stream()),
                        brackets.map(|(_, closer)| (closer, group.span_close())),
                    ));
                }
                Some(TokenTree::Ident(word)) => read.word(&word),
                Some(TokenTree::Literal(literal)) => read.literal(literal),
                Some(TokenTree::Punct(first)) => read.symbol(&first, rest),
                None => {
                    if let Some((_, Some((closer, span)))) = open.pop() {
                        read.push(closer, "", span);
                    }
                }
            }
        }
        read
    }

    /// Parses the tokens, once.
    pub fn parse(&mut self) -> Result<ast::Program, Vec<Diagnostic>> {
        if self.errors.is_empty() {
            let program = parser::parse(self.tokens.clone())?;
            Ok(ast::Program { embedded: std::mem::take(&mut self.mentions), ..program })
        } else {
            Err(std::mem::take(&mut self.errors))
        }
    }

    /// Rust's spans of the first and the last token of `span`. The end of the program is its last token.
    pub fn rust_spans(&self, span: Span) -> [proc_macro2::Span; 2] {
        let last = span.range().end.saturating_sub(1);
        [span.range().start.min(last), last]
            .map(|index| self.spans.get(index).copied().unwrap_or_else(proc_macro2::Span::call_site))
    }

    /// Rust's span of a word or string with this text: the first from the start of `site`, or else any.
    pub fn span_of_word(&self, text: &str, site: [u32; 4]) -> proc_macro2::Span {
        let words = self.tokens.iter().filter(|token| token.text == text);
        let nearest = words.min_by_key(|token| token.span.site()[..2] < site[..2]);
        nearest.map_or_else(proc_macro2::Span::call_site, |token| self.rust_spans(token.span)[0])
    }

    /// Rust's span of the token at the start of `site`.
    pub fn span_at(&self, site: [u32; 4]) -> proc_macro2::Span {
        let first = self.tokens.iter().find(|token| token.span.site()[..2] == site[..2]);
        first.map_or_else(proc_macro2::Span::call_site, |token| self.rust_spans(token.span)[0])
    }

    fn span(&mut self, rust: proc_macro2::Span) -> Span {
        let (start, end, index) = (rust.start(), rust.end(), self.spans.len());
        self.spans.push(rust);
        Span::new([start.line, start.column + 1, end.line, end.column + 1], index..index + 1)
    }

    fn push(&mut self, kind: Kind, text: &str, rust: proc_macro2::Span) {
        let previous = self.spans.last().copied();
        let span = self.span(rust);
        let mut token = Token::after(&self.tokens, kind, text.to_owned(), span);
        // Another macro may have put tokens of two files together.
        if kind == Kind::OpenBracket && previous.is_some_and(|previous| previous.file() != rust.file()) {
            token.gap = Gap::Unknown;
        }
        self.tokens.push(token);
    }

    /// Reads `$"…"` from the literal's spelling, as text is read.
    fn interpolation(&mut self, dollar: &Punct, literal: &Literal) {
        let start = literal.span().start();
        let is_placed = start != literal.span().end();
        let place = |this: &mut Self, inner: Span| {
            if !is_placed {
                return this.span(literal.span());
            }
            let position = |line: usize, column: usize| {
                [start.line + line - 1, if line == 1 { start.column + column - 1 } else { column }]
            };
            let [line, column, end_line, end_column] = inner.site().map(|number| number as usize);
            let ([line, column], [end_line, end_column]) =
                (position(line, column), position(end_line, end_column));
            this.spans.push(if inner.range().start == 0 { dollar.span() } else { literal.span() });
            Span::new([line, column, end_line, end_column], this.spans.len() - 1..this.spans.len())
        };
        match lexer::lex(&Source::new(format!("${literal}")), Dialect::Rust) {
            Ok((tokens, _)) => {
                for token in tokens {
                    let span = place(self, token.span);
                    self.tokens.push(Token { span, ..token });
                }
            }
            Err(errors) => {
                for mut error in errors.into_iter().take(MOST_SYNTAX_ERRORS - self.errors.len()) {
                    error.span = place(self, error.span);
                    self.errors.push(error);
                }
            }
        }
    }

    fn refuse(&mut self, flaw: Flaw, rust: proc_macro2::Span) {
        let span = self.span(rust);
        if self.errors.len() < MOST_SYNTAX_ERRORS {
            self.errors.push(flaw.at(span));
        }
    }

    fn word(&mut self, word: &Ident) {
        let spelling = word.to_string();
        let text = spelling.strip_prefix("r#").unwrap_or(&spelling);
        match text.find(|letter: char| !letter.is_ascii() || letter == '$') {
            Some(offset) => self.refuse(strays::stray(&text[offset..]), word.span()),
            None => self.push(Kind::of_word(text), text, word.span()),
        }
    }

    fn literal(&mut self, literal: Literal) {
        let (spelling, span) = (literal.to_string(), literal.span());
        // Another macro may pass a sign as part of the number, and Rust reads `1. x` as the float `1.`.
        let unsigned =
            spelling.strip_prefix('-').inspect(|_| self.push(Kind::Minus, "", span)).unwrap_or(&spelling);
        if unsigned.starts_with(|first: char| first.is_ascii_digit()) {
            let digits = unsigned.strip_suffix('.').unwrap_or(unsigned);
            match literals::number(digits) {
                Ok(length) if length == digits.len() => self.push(Kind::Number, digits, span),
                Ok(_) => self.refuse(literals::misspelt_number(digits), span),
                Err(flaw) => self.refuse(flaw, span),
            }
            if digits != unsigned {
                self.push(Kind::Dot, "", span);
            }
            return;
        }
        match syn::parse2::<syn::LitStr>(TokenTree::Literal(literal).into()) {
            Ok(string) if string.suffix().is_empty() => self.push(Kind::String, &string.value(), span),
            _ if spelling.starts_with('\'') => self.refuse(strays::stray(&spelling), span),
            _ => {
                let hint = "write a plain or raw string, with no prefix or suffix";
                self.refuse(Flaw::new(0..0, "A0 has no literal of this kind", hint), span);
            }
        }
    }

    fn symbol(&mut self, first: &Punct, rest: &mut Trees) {
        let following = rest.as_slice().iter().take(2).map_while(|tree| match tree {
            TokenTree::Punct(punct) => Some(punct.as_char()),
            _ => None,
        });
        let text: String = [first.as_char()].into_iter().chain(following).collect();
        if let Some((kind, length)) = Kind::of_symbol(&text) {
            let mut span = self.span(first.span());
            for later in rest.take(length - 1) {
                span = span.to(self.span(later.span()));
            }
            return self.tokens.push(Token::after(&self.tokens, kind, String::new(), span));
        }
        if let ('$', Some(TokenTree::Literal(literal))) = (first.as_char(), rest.as_slice().first())
            && matches!(literal.to_string().as_bytes(), [b'"', .., b'"'])
        {
            self.interpolation(first, literal);
            return drop(rest.next());
        }
        let flaw = match first.as_char() {
            '$' => match rest.as_slice().first().filter(|next| is_rust_value(next)).cloned() {
                Some(value) => {
                    let span = self.span(first.span()).to(self.span(value.span()));
                    self.tokens.push(Token::after(&self.tokens, Kind::Embedded, String::new(), span));
                    let known = self.embedded.iter().position(|earlier| is_same_name(earlier, &value));
                    self.mentions.push(known.unwrap_or(self.embedded.len()));
                    self.embedded.extend(known.is_none().then_some(value));
                    return drop(rest.next());
                }
                None => Flaw::new(
                    0..0,
                    "expected a Rust value after `$`",
                    "write `$name`, `$(expression)` or `$\"text {value}\"`",
                ),
            },
            '#' if skip_doc_comment(rest) => return,
            '#' => {
                let hint = "in the token form a comment starts with `//`; for `#` comments, pass the program as one string: `a0!(r#\"…\"#)`";
                Flaw::new(0..0, "unexpected `#`", hint)
            }
            _ => strays::stray(&text),
        };
        self.refuse(flaw, first.span());
    }
}

fn trees(stream: TokenStream) -> Trees {
    stream.into_iter().collect::<Vec<_>>().into_iter()
}

fn brackets(group: &Group) -> Option<(Kind, Kind)> {
    match group.delimiter() {
        Delimiter::Brace => Some((Kind::OpenBrace, Kind::CloseBrace)),
        Delimiter::Bracket => Some((Kind::OpenBracket, Kind::CloseBracket)),
        Delimiter::None if !is_operation(group) => None,
        Delimiter::Parenthesis | Delimiter::None => Some((Kind::OpenParen, Kind::CloseParen)),
    }
}

/// Whether a fragment from `macro_rules!` has an infix operator, so that it must stay one operand.
fn is_operation(fragment: &Group) -> bool {
    let mut trees = fragment.stream().into_iter();
    !matches!(trees.next(), Some(TokenTree::Ident(first)) if first == "let" || first == "return")
        && trees.any(|tree| matches!(tree, TokenTree::Punct(punct) if punct.as_char() != '.'))
}

/// Two macros may each bring a variable of one spelling. Only the `Debug` text of a span, `#0 bytes(…)`, tells whose
/// it is. Should that text change, no two names are the same, which costs only time.
fn is_same_name(left: &TokenTree, right: &TokenTree) -> bool {
    let owner =
        |name: &Ident| format!("{:?}", name.span()).split_once("bytes(").map(|(owner, _)| owner.to_owned());
    matches!((left, right), (TokenTree::Ident(left), TokenTree::Ident(right))
        if left == right && owner(left).is_some_and(|own| owner(right) == Some(own)))
}

fn is_rust_value(tree: &TokenTree) -> bool {
    match tree {
        TokenTree::Ident(_) => true,
        TokenTree::Group(group) => {
            matches!(group.delimiter(), Delimiter::Parenthesis | Delimiter::None)
                && !group.stream().is_empty()
        }
        TokenTree::Literal(_) | TokenTree::Punct(_) => false,
    }
}

/// Rust hands a macro `/// text` as `#[doc = "text"]`, and `//! text` with a `!` as well.
fn skip_doc_comment(rest: &mut Trees) -> bool {
    let (length, attribute) = match rest.as_slice() {
        [TokenTree::Group(group), ..] => (1, group),
        [TokenTree::Punct(bang), TokenTree::Group(group), ..] if bang.as_char() == '!' => (2, group),
        _ => return false,
    };
    let is_doc =
        matches!(attribute.stream().into_iter().next(), Some(TokenTree::Ident(word)) if word == "doc");
    if is_doc {
        rest.nth(length - 1);
    }
    is_doc
}
