//! Why a command ends without success, and how that reaches the user.

use a0_runtime::__private::report::{Report, Style};
use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;

pub type Result<T = ()> = std::result::Result<T, Failure>;

#[derive(Debug)]
pub enum Failure {
    /// Wrong usage, in plain words: exit 1.
    Usage(String),
    /// Mistakes in the source, each rendered in the command's style: exit 2.
    Invalid(Vec<String>),
    /// An error with a code, still to be rendered.
    Coded { code: &'static str, exit: u8, message: String, hint: Option<String> },
    /// All that there is to say has been said.
    Exit(u8),
}

impl Failure {
    /// An error of the command's own work: exit 4.
    pub fn new(code: &'static str, message: impl Display) -> Self {
        Self::Coded { code, exit: 4, message: message.to_string(), hint: None }
    }

    /// `E_TOOLCHAIN`, which always comes with its remedy.
    pub fn toolchain(message: impl Display, remedy: impl Display) -> Self {
        Self::new("E_TOOLCHAIN", message).with_hint(remedy)
    }

    /// `E_IO`. `action` reads as "read".
    pub fn io(action: &str, path: &Path, error: impl Display) -> Self {
        Self::new("E_IO", format_args!("cannot {action} `{}`: {error}", path.display()))
    }

    pub fn with_hint(mut self, text: impl Display) -> Self {
        if let Self::Coded { hint, .. } = &mut self {
            *hint = Some(text.to_string());
        }
        self
    }

    /// Writes the failure to stderr, and gives the exit code.
    pub fn report(self, style: Style) -> u8 {
        match self {
            Self::Usage(text) => {
                to_stderr(&format!("{}\n", text.trim_end()));
                1
            }
            Self::Invalid(mistakes) => {
                show(&mistakes, style);
                2
            }
            Self::Coded { code, exit, message, hint } => {
                let report = Report { code, message: &message, hint: hint.as_deref(), ..Report::default() };
                to_stderr(&match style {
                    Style::Json => format!("{}\n", report.to_value()),
                    _ => report.pretty("", style == Style::Colour),
                });
                exit
            }
            Self::Exit(exit) => exit,
        }
    }
}

impl From<a0_runtime::Error> for Failure {
    fn from(error: a0_runtime::Error) -> Self {
        let Report { message, hint, .. } = Report::from(&error);
        let (code, exit) = (error.code().as_str(), error.exit_code());
        Self::Coded { code, exit, message: message.into(), hint: hint.map(Into::into) }
    }
}

/// Writes diagnostics that were rendered in `style`.
pub fn show(diagnostics: &[String], style: Style) {
    to_stderr(&if style == Style::Json {
        format!("[{}]\n", diagnostics.join(","))
    } else {
        diagnostics.join("\n")
    });
}

/// There is nowhere to report a failure of stderr itself.
pub fn to_stderr(text: &str) {
    _ = io::stderr().write_all(text.as_bytes());
}
