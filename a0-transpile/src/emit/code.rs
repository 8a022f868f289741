//! A Rust expression that knows where it needs parentheses or braces.

use crate::ir::Site;
use proc_macro2::{Ident, Literal, TokenStream, TokenTree};
use quote::{ToTokens, quote};

/// How tightly an expression binds, from loosest to tightest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precedence {
    /// `if`, `match`, a block or a struct literal.
    Braces,
    Or,
    And,
    Comparison,
    BitOr,
    BitAnd,
    Sum,
    Product,
    Prefix,
    Postfix,
}

pub struct Code {
    /// Statements that run first. Where there are any, the whole is a block.
    before: TokenStream,
    tail: TokenStream,
    precedence: Precedence,
    /// `tail` is a `Result`, and the value is `tail?`.
    tried: bool,
    /// For arithmetic: the left side, the operator that assigns, and the right side.
    update: Option<(TokenStream, TokenStream, TokenStream)>,
}

impl Code {
    pub fn new(tail: TokenStream, precedence: Precedence) -> Self {
        Self { before: TokenStream::new(), tail, precedence, tried: false, update: None }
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
            // Few readers know how `&` and `|` rank among the others.
            let mixes_bits = matches!(precedence, Precedence::BitOr | Precedence::Comparison)
                && matches!(code.rank(), Precedence::BitOr | Precedence::BitAnd);
            let ties = code.rank() == precedence;
            if (code.rank() > precedence && !mixes_bits) || (ties && may_tie) {
                quote!(#code)
            } else {
                quote!((#code))
            }
        };
        let assignment = match operator.to_string().as_str() {
            "+" => Some(quote!(+=)),
            "-" => Some(quote!(-=)),
            "*" => Some(quote!(*=)),
            "/" => Some(quote!(/=)),
            _ => None,
        };
        let update = assignment
            .filter(|_| left.rank() == Precedence::Postfix)
            .map(|assignment| (quote!(#left), assignment, quote!(#right)));
        let (left, right) = (side(left, precedence != Precedence::Comparison), side(right, false));
        Self { update, ..Self::new(quote!(#left #operator #right), precedence) }
    }

    /// `self.suffix`.
    pub fn dot(&self, suffix: &TokenStream) -> Self {
        let receiver = self.within(Precedence::Postfix);
        Self::atom(quote!(#receiver.#suffix))
    }

    pub fn referenced(&self) -> Self {
        Self::prefix(&quote!(&), self)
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

    /// The statement that stores this expression in `variable`, with `+=` and its like if they fit.
    pub fn assigned_to(&self, variable: &Ident) -> TokenStream {
        match &self.update {
            Some((left, assignment, right)) if *variable == left.to_string() => {
                quote!(#variable #assignment #right;)
            }
            _ => quote!(#variable = #self;),
        }
    }

    pub fn has_statements(&self) -> bool {
        !self.before.is_empty()
    }

    /// The inside of a block with this value.
    pub fn into_body(self) -> TokenStream {
        let (before, tail) = self.split();
        quote!(#before #tail)
    }

    /// The inside of a block whose value is a `Result` of this one.
    pub fn into_result_body(self) -> TokenStream {
        let Self { before, tail, tried, .. } = self;
        if tried { quote!(#before #tail) } else { quote!(#before Ok(#tail)) }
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
