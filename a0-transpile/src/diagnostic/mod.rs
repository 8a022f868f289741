//! Mistakes and warnings in source.

pub(crate) mod error;
mod wording;

pub use wording::{listed, nearest, quoted};

use crate::source::{LARGEST_SOURCE, Refusal, Source, SourceFile, Span};
use a0_runtime::__private::report::{Report, Severity};
use a0_runtime::Value;
use std::sync::Arc;

/// After this many, the source is probably not A0 at all.
pub const MOST_SYNTAX_ERRORS: usize = 50;

macro_rules! codes {
    ($($variant:ident $text:literal)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Code { $($variant,)* }

        impl Code {
            pub fn as_str(self) -> &'static str {
                match self { $(Self::$variant => $text,)* }
            }
        }
    };
}

codes! {
    Lex "E_LEX"
    Parse "E_PARSE"
    Limit "E_LIMIT"
    NoReturn "E_NO_RETURN"
    ReturnNotLast "E_RETURN_NOT_LAST"
    Unbound "E_UNBOUND"
    DuplicateBinding "E_DUP_BINDING"
    DuplicateFunction "E_FN_DUP"
    UnknownFunction "E_UNKNOWN_FN"
    UnknownTool "E_UNKNOWN_TOOL"
    UndeclaredCapability "E_UNDECLARED_CAP"
    CallEffect "E_CALL_EFFECT"
    UnknownCapability "E_UNKNOWN_CAP"
    UnknownBudget "E_UNKNOWN_BUDGET"
    CapabilityValue "E_CAP_VALUE"
    BudgetType "E_BUDGET_TYPE"
    DuplicateBudget "E_DUP_BUDGET"
    ImportUnsupported "E_IMPORT_UNSUPPORTED"
    Import "E_IMPORT"
    Module "E_MODULE"
    Header "E_HEADER"
    Lambda "E_LAMBDA"
    Pipe "E_PIPE"
    Pattern "E_PATTERN"
    NotPortable "E_NOT_PORTABLE"
    Target "E_TARGET"
    UnusedBinding "W_UNUSED"
    UnusedCapability "W_UNUSED_CAP"
    UnknownArgument "W_UNKNOWN_ARG"
    SplitStatement "W_SPLIT_STATEMENT"
    Discarded "W_DISCARDED"
    MustFail "W_MUST_FAIL"
    DottedKey "W_DOTTED_KEY"
    Copies "W_COPIES"
    WholeList "W_WHOLE_LIST"
}

/// A mistake in A0 source, with its place and its fix.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub(crate) code: Code,
    pub(crate) span: Span,
    message: String,
    hint: Option<String>,
    /// For a parse error, every token that would have done and the one that was found.
    pub(crate) token_list: Option<String>,
    /// If it is in an imported file: that file, and the main file's `import` that leads there.
    pub(crate) elsewhere: Option<(Arc<SourceFile>, Span)>,
}

impl Diagnostic {
    pub(crate) fn new(code: Code, span: Span, message: impl Into<String>) -> Self {
        Self { code, span, message: message.into(), hint: None, token_list: None, elsewhere: None }
    }

    pub(crate) fn with_hint(self, hint: impl Into<String>) -> Self {
        Self { hint: Some(hint.into()), ..self }
    }

    pub(crate) fn refused(refusal: Refusal) -> Self {
        match refusal {
            Refusal::TooLarge => {
                let message = format!("the source is larger than {} MiB", LARGEST_SOURCE >> 20);
                Self::new(Code::Limit, Span::START, message)
                    .with_hint("pass large data as an input, or read it with `fs.read`")
            }
            Refusal::Malformed(malformed) => {
                Self::new(Code::Lex, Span::START, format!("the source {malformed}"))
                    .with_hint("save the file as UTF-8")
            }
        }
    }

    /// The code, such as `"E_UNBOUND"`.
    #[must_use]
    pub fn code(&self) -> &'static str {
        self.code.as_str()
    }

    /// What is wrong. The wording may change between versions.
    #[must_use]
    pub fn message(&self) -> &str {
        &self.message
    }

    /// How to fix it.
    #[must_use]
    pub fn hint(&self) -> Option<&str> {
        self.hint.as_deref()
    }

    /// The line where it starts, counted from 1.
    #[must_use]
    pub fn start_line(&self) -> u32 {
        self.span.site()[0]
    }

    /// The column where it starts, counted in characters from 1.
    #[must_use]
    pub fn start_column(&self) -> u32 {
        self.span.site()[1]
    }

    /// The line where it ends.
    #[must_use]
    pub fn end_line(&self) -> u32 {
        self.span.site()[2]
    }

    /// The column after its last character.
    #[must_use]
    pub fn end_column(&self) -> u32 {
        self.span.site()[3]
    }

    /// The name of its file, given that of the main one.
    pub(crate) fn file<'a>(&'a self, main: &'a str) -> &'a str {
        self.elsewhere.as_ref().map_or(main, |(file, _)| &file.name)
    }

    /// Where it shows in the main file. A mistake in a module shows at its `import`.
    #[cfg(feature = "cli")]
    pub(crate) fn span_in_main(&self) -> Span {
        self.elsewhere.as_ref().map_or(self.span, |(_, import)| *import)
    }

    pub(crate) fn is_warning(&self) -> bool {
        self.code().starts_with('W')
    }

    /// The message, with the hint on a line below it.
    pub(crate) fn explanation(&self) -> String {
        self.hint().map_or_else(|| self.message.clone(), |hint| format!("{}\nhint: {hint}", self.message))
    }

    fn report<'a>(&'a self, file: &'a str) -> Report<'a> {
        Report {
            severity: if self.is_warning() { Severity::Warning } else { Severity::Error },
            code: self.code(),
            message: &self.message,
            span: Some((self.file(file), self.span.site())),
            hint: self.hint(),
            ..Report::default()
        }
    }
}

/// Makes each parse error list the tokens that were expected, then "but found: " and the token.
pub fn list_expected_tokens(diagnostics: &mut [Diagnostic]) {
    for diagnostic in diagnostics {
        if let Some(list) = diagnostic.token_list.take() {
            diagnostic.message = list;
        }
    }
}

/// The JSON list of `{ code, message, span, hint? }`.
#[must_use]
pub fn to_json(diagnostics: &[Diagnostic], file: &str) -> Value {
    diagnostics.iter().map(|diagnostic| diagnostic.report(file).to_value()).collect()
}

/// Each diagnostic with its source line. It ends with a line end.
#[must_use]
pub fn pretty(diagnostics: &[Diagnostic], file: &str, source: &Source, colour: bool) -> String {
    let reports = diagnostics.iter().map(|diagnostic| {
        let source = diagnostic.elsewhere.as_ref().map_or(source, |(file, _)| &file.source);
        diagnostic.report(file).pretty(source.text(), colour)
    });
    reports.collect::<Vec<_>>().join("\n")
}
