//! A Rust expression that knows where it needs parentheses or braces.

use crate::ir::Site;
use proc_macro2::{Ident, Literal, TokenStream, TokenTree};
use quote::{ToTokens, quote};

/// How tightly an expression binds, from loosest to tightest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precedence {
    /// `if`, `match` or a block.
    Braces,
    Structure,
    Or,
    And,
    Comparison,
    Sum,
    Product,
    Prefix,
    Postfix,
}

#[derive(Clone)]
pub struct Code {
    /// Statements that run first. Where there are any, the whole is a block.
    before: TokenStream,
    tail: TokenStream,
    precedence: Precedence,
    /// `tail` is a `Result`, and the value is `tail?`.
    tried: bool,
    /// For an operator: the left side, the operator, and the right side.
    sides: Option<[TokenStream; 3]>,
    /// For `!x` and `&x`: the operator, and `x`.
    operand: Option<(char, Box<Code>)>,
}

impl Code {
    pub fn new(tail: TokenStream, precedence: Precedence) -> Self {
        Self { before: TokenStream::new(), tail, precedence, tried: false, sides: None, operand: None }
    }

    /// The end of a block that has no value.
    pub fn nothing() -> Self {
        Self::atom(quote!())
    }

    pub fn statement(statement: TokenStream) -> Self {
        Self::nothing().after(statement)
    }

    /// A struct literal, which needs parentheses only before a dot and in a condition.
    pub fn structure(literal: TokenStream) -> Self {
        Self::new(literal, Precedence::Structure)
    }

    /// A name, a call or anything else that needs no parentheses.
    pub fn atom(tail: TokenStream) -> Self {
        Self::new(tail, Precedence::Postfix)
    }

    /// The value of a call that gives a `Result`.
    pub fn tried(result: TokenStream) -> Self {
        Self { tried: true, ..Self::atom(result) }
    }

    pub fn prefix(operator: &TokenStream, operand: &Self) -> Self {
        let is_minus = |token: &TokenTree| matches!(token, TokenTree::Punct(sign) if sign.as_char() == '-');
        let operand = operand.within(Precedence::Prefix);
        // rustc warns that `--x` looks like a decrement.
        let operand = if quote!(#operator #operand).into_iter().take(2).all(|token| is_minus(&token)) {
            quote!((#operand))
        } else {
            operand
        };
        Self::new(quote!(#operator #operand), Precedence::Prefix)
    }

    /// An operator that groups to the left. Comparisons do not group at all.
    pub fn binary(left: &Self, operator: &TokenStream, precedence: Precedence, right: &Self) -> Self {
        let side = |code: &Self, may_tie: bool| {
            if code.rank() > precedence || code.rank() == precedence && may_tie {
                quote!(#code)
            } else {
                quote!((#code))
            }
        };
        let sides =
            Some([side(left, precedence != Precedence::Comparison), operator.clone(), quote!(#right)]);
        let is_logic = precedence <= Precedence::And;
        let (left, right) = (side(left, precedence != Precedence::Comparison), side(right, is_logic));
        let sides = sides.map(|[left, operator, bare]| {
            [left, operator, if precedence == Precedence::Comparison { right.clone() } else { bare }]
        });
        Self { sides, ..Self::new(quote!(#left #operator #right), precedence) }
    }

    /// The opposite of a boolean.
    pub fn negated(&self) -> Self {
        let opposite =
            self.sides.as_ref().and_then(|[left, operator, right]| match operator.to_string().as_str() {
                "==" => Some([left.clone(), quote!(!=), right.clone()]),
                "!=" => Some([left.clone(), quote!(==), right.clone()]),
                _ => None,
            });
        match (&self.operand, opposite) {
            _ if self.has_statements() => Self::prefix(&quote!(!), self),
            (Some(('!', operand)), _) => Self::clone(operand),
            (_, Some(sides)) => Self {
                sides: Some(sides.clone()),
                ..Self::new(sides.into_iter().collect(), Precedence::Comparison)
            },
            _ => Self { operand: Some(('!', self.clone().into())), ..Self::prefix(&quote!(!), self) },
        }
    }

    /// `function(self)`.
    pub fn called(&self, function: &TokenStream) -> Self {
        Self::atom(quote!(#function(#self)))
    }

    /// `self.suffix`.
    pub fn dot(&self, suffix: &TokenStream) -> Self {
        let receiver = self.dereferenced().within(Precedence::Postfix);
        Self::atom(quote!(#receiver.#suffix))
    }

    pub fn referenced(&self) -> Self {
        Self { operand: Some(('&', self.clone().into())), ..Self::prefix(&quote!(&), self) }
    }

    /// A reference as it can stand before a dot.
    pub fn dereferenced(&self) -> Self {
        if let Some(('&', operand)) = &self.operand { Self::clone(operand) } else { self.clone() }
    }

    /// This code, after `statements`.
    pub fn after(self, mut statements: TokenStream) -> Self {
        statements.extend(self.before);
        Self { before: statements, ..self }
    }

    /// The statements that run first, and the expression after them.
    pub fn split(self) -> (TokenStream, Self) {
        (self.before, Self { before: TokenStream::new(), ..self })
    }

    pub fn is_name(&self, name: &Ident) -> bool {
        let mut tokens = self.tail.clone().into_iter();
        !self.has_statements()
            && matches!((tokens.next(), tokens.next()), (Some(TokenTree::Ident(own)), None) if own == *name)
    }

    /// The statement that stores this expression in `variable`. It `may_compound`, with `+=` and its like.
    pub fn assigned_to(&self, variable: &Ident, may_compound: bool) -> TokenStream {
        let is_arithmetic = matches!(self.rank(), Precedence::Sum | Precedence::Product);
        match &self.sides {
            Some([left, operator, right])
                if may_compound && is_arithmetic && *variable == left.to_string() =>
            {
                let assignment: TokenStream = format!("{operator}=").parse().unwrap_or_default();
                quote!(#variable #assignment #right;)
            }
            _ => quote!(#variable = #self;),
        }
    }

    pub fn is_nothing(&self) -> bool {
        self.tail.is_empty() && !self.has_statements()
    }

    pub fn is_block(&self) -> bool {
        self.rank() == Precedence::Braces
    }

    pub fn is_if(&self) -> bool {
        let first = self.tail.clone().into_iter().next();
        !self.has_statements() && matches!(first, Some(TokenTree::Ident(word)) if word == "if")
    }

    /// Whether it can stand beside an operator with no braces.
    pub fn is_operand(&self) -> bool {
        !self.is_block() && !self.is_nothing()
    }

    pub fn as_boolean(&self) -> Option<bool> {
        self.is_operand().then(|| self.tail.to_string().parse().ok()).flatten()
    }

    pub fn has_statements(&self) -> bool {
        !self.before.is_empty()
    }

    /// The inside of a block with this value.
    pub fn into_body(self) -> TokenStream {
        let (before, tail) = self.split();
        quote!(#before #tail)
    }

    /// Statements that run it for its effects.
    pub fn into_statement(self) -> TokenStream {
        let (before, tail) = self.split();
        if tail.is_nothing() || tail.is_block() { quote!(#before #tail) } else { quote!(#before #tail;) }
    }

    /// A `Result` of its value.
    pub fn into_result(self) -> Self {
        match self.split() {
            (before, tail) if tail.tried => Self { tried: false, ..tail }.after(before),
            (before, tail) if tail.is_nothing() => Self::atom(quote!(Ok(()))).after(before),
            (before, tail) => tail.called(&quote!(Ok)).after(before),
        }
    }

    fn rank(&self) -> Precedence {
        if self.has_statements() { Precedence::Braces } else { self.precedence }
    }

    fn within(&self, precedence: Precedence) -> TokenStream {
        if self.rank() < precedence { quote!((#self)) } else { quote!(#self) }
    }
}

impl ToTokens for Code {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let Self { before, tail, tried, .. } = self;
        let question = tried.then(|| quote!(?));
        tokens.extend(if before.is_empty() {
            quote!(#tail #question)
        } else {
            quote!({ #before #tail #question })
        });
    }
}

pub fn site(site: Site) -> TokenStream {
    let numbers = site.map(|number| super::constants::integer(number.into()));
    quote!([#(#numbers),*])
}

pub fn count(count: usize) -> Literal {
    super::constants::integer(count as u64)
}
