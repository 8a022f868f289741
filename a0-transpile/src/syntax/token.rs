//! The tokens that both source text and Rust tokens become.

use super::Span;

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: Kind,
    /// A word, a number as spelt, or a string's content.
    pub text: String,
    pub span: Span,
    pub gap: Gap,
}

/// What stands between a token and the one before. It has a meaning only before `[`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gap {
    Nothing,
    Space,
    LineEnd,
    /// A macro was not told the positions.
    Unknown,
}

impl Gap {
    pub fn between(previous: Span, next: Span) -> Self {
        let ([start @ .., line, column], [next_line, next_column, ..]) = (previous.site(), next.site());
        if start == [line, column] || (next_line, next_column) < (line, column) {
            Self::Unknown
        } else if next_line > line {
            Self::LineEnd
        } else if next_column > column {
            Self::Space
        } else {
            Self::Nothing
        }
    }
}

impl Token {
    /// The token that follows `earlier`.
    pub fn after(earlier: &[Self], kind: Kind, text: String, span: Span) -> Self {
        let gap = earlier.last().map_or(Gap::LineEnd, |last| Gap::between(last.span, span));
        Self { kind, text, span, gap }
    }
}

macro_rules! kinds {
    (
        keywords { $($keyword:ident $word:literal)* }
        symbols { $($symbol:ident $spelling:literal)* }
        others { $($other:ident $description:literal)* }
    ) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Kind { $($keyword,)* $($symbol,)* $($other,)* }

        impl Kind {
            pub const ALL: &[Self] = &[$(Self::$other,)* $(Self::$keyword,)* $(Self::$symbol,)*];
            const KEYWORDS: KindSet = KindSet::of(&[$(Self::$keyword),*]);

            /// The keyword of this spelling, or else a name.
            pub fn of_word(word: &str) -> Self {
                match word { $($word => Self::$keyword,)* _ => Self::Name }
            }

            /// The longest symbol at the start of `text`, and its length.
            pub fn of_symbol(text: &str) -> Option<(Self, usize)> {
                let run = text.bytes().take(3).take_while(u8::is_ascii_punctuation).count();
                (1..=run).rev().find_map(|length| match &text[..length] {
                    $($spelling => Some((Self::$symbol, length)),)*
                    _ => None,
                })
            }

            /// The kind as a message names it.
            pub fn describe(self) -> &'static str {
                match self {
                    $(Self::$keyword => concat!("`", $word, "`"),)*
                    $(Self::$symbol => concat!("`", $spelling, "`"),)*
                    $(Self::$other => $description,)*
                }
            }
        }
    };
}

kinds! {
    keywords {
        Cap "cap" Budget "budget" Import "import" As "as" Let "let" Return "return" Do "do"
        Assert "assert" Check "check" If "if" Else "else" For "for" Fn "fn" Match "match" Try "try"
        Catch "catch" Filter "filter" Loop "loop" True "true" False "false" Null "null"
    }
    symbols {
        OpenBrace "{" CloseBrace "}" OpenBracket "[" CloseBracket "]" OpenParen "(" CloseParen ")"
        Comma "," Colon ":" Dot "." Spread "..." Range ".." RangeInclusive "..=" Arrow "->" Assign "="
        Plus "+" Minus "-" Star "*" Slash "/" Percent "%" Bang "!" Question "?"
        Equal "==" NotEqual "!=" Less "<" LessOrEqual "<=" Greater ">" GreaterOrEqual ">="
        And "&&" Or "||" EagerAnd "&" EagerOr "|" Pipe "|>" Lambda "=>"
    }
    others {
        Name "a name" Number "a number" String "a string" Embedded "a Rust value"
        RawString "a raw string" Interpolation "`$\"`" Text "text" InterpolationEnd "the end of the string"
        Call "`call?`" Coalesce "`??`" OptionalDot "`?.`"
        ForeignComment "a comment of another language" End "the end of the program"
    }
}

impl Kind {
    pub fn is_keyword(self) -> bool {
        Self::KEYWORDS.has(self)
    }

    /// Whether a word after it is a field, keyword or not.
    pub fn is_dot(self) -> bool {
        matches!(self, Self::Dot | Self::OptionalDot)
    }
}

/// A set of kinds, cheap enough to build for every failed alternative.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct KindSet(u128);

impl KindSet {
    /// What may be a key or follow a dot.
    pub const WORD: Self = Kind::KEYWORDS.with(Self::of(&[Kind::Name])).without(Self::of(&[
        Kind::True,
        Kind::False,
        Kind::Null,
    ]));
    pub const STRING: Self = Self::of(&[Kind::String, Kind::RawString]);
    pub const ENTRY: Self = Self::WORD.with(Self::STRING).with(Self::of(&[Kind::Spread, Kind::OpenBracket]));
    pub const OPENER: Self =
        Self::of(&[Kind::OpenParen, Kind::OpenBracket, Kind::OpenBrace, Kind::Interpolation]);
    pub const CLOSER: Self =
        Self::of(&[Kind::CloseParen, Kind::CloseBracket, Kind::CloseBrace, Kind::InterpolationEnd]);
    pub const PREFIX: Self = Self::of(&[Kind::Minus, Kind::Bang, Kind::Question]);
    pub const LITERAL: Self =
        Self::STRING.with(Self::of(&[Kind::Number, Kind::True, Kind::False, Kind::Null, Kind::Embedded]));
    pub const OPERAND: Self =
        Self::PREFIX.with(Self::LITERAL).with(Self::OPENER).with(Self::of(&[Kind::Name]));
    /// The keywords that start an expression.
    pub const FORM: Self = Self::of(&[Kind::If, Kind::For, Kind::Filter, Kind::Loop, Kind::Match, Kind::Try])
        .with(Self::of(&[Kind::Call, Kind::Do, Kind::Assert, Kind::Check]));
    pub const EXPRESSION: Self = Self::OPERAND.with(Self::FORM);
    pub const STATEMENT: Self = Self::EXPRESSION.with(Self::of(&[Kind::Let, Kind::Return, Kind::Fn]));

    pub const fn of(mut kinds: &[Kind]) -> Self {
        let mut bits = 0;
        while let [kind, rest @ ..] = kinds {
            bits |= 1 << *kind as u8;
            kinds = rest;
        }
        Self(bits)
    }

    pub const fn with(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub const fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    pub fn has(self, kind: Kind) -> bool {
        self.0 >> kind as u8 & 1 == 1
    }

    pub fn includes(self, other: Self) -> bool {
        self.0 & other.0 == other.0
    }

    pub fn kinds(self) -> impl Iterator<Item = Kind> {
        Kind::ALL.iter().copied().filter(move |kind| self.has(*kind))
    }
}

impl From<Kind> for KindSet {
    fn from(kind: Kind) -> Self {
        Self::of(&[kind])
    }
}

/// Forms `??`, `?:`, `?.` and `call?`, which are defined on tokens because a macro cannot see spacing.
pub fn pair_question_marks(tokens: Vec<Token>) -> Vec<Token> {
    let mut paired: Vec<Token> = Vec::with_capacity(tokens.len());
    let mut rest = tokens.into_iter();
    while let Some(mut token) = rest.next() {
        let pair = match (token.kind, rest.as_slice()) {
            (Kind::Question, [next, ..]) if matches!(next.kind, Kind::Question | Kind::Colon) => {
                Some(Kind::Coalesce)
            }
            (Kind::Question, [next, ..]) if next.kind == Kind::Dot => Some(Kind::OptionalDot),
            (Kind::Name, [next, after @ ..]) if next.kind == Kind::Question && token.text == "call" => {
                let is_field = paired.last().is_some_and(|last| last.kind.is_dot());
                (!is_field && starts_with_call(after)).then_some(Kind::Call)
            }
            _ => None,
        };
        if let Some(kind) = pair
            && let Some(second) = rest.next()
        {
            token = Token { kind, text: String::new(), span: token.span.to(second.span), ..token };
        }
        paired.push(token);
    }
    paired
}

fn starts_with_call(tokens: &[Token]) -> bool {
    let mut kinds = tokens.iter().map(|token| token.kind);
    if kinds.next() != Some(Kind::Name) {
        return false;
    }
    loop {
        match kinds.next() {
            Some(Kind::Dot) if kinds.next().is_some_and(|kind| KindSet::WORD.has(kind)) => {}
            next => return next == Some(Kind::OpenBrace),
        }
    }
}

/// The keyword that suits a tool with effects, or one without.
pub fn tool_keyword(effect: bool) -> &'static str {
    if effect { "do" } else { "call?" }
}
