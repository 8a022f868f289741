//! Arguments that the runtime turns into something faster before it uses them. A constant one gets a
//! static, so that this happens once, and the checks read a literal one with the runtime's own code.

use a0_runtime::__private::notation::{self, Direction, Mistake};
use a0_runtime::__private::patterns;

/// What an argument is prepared as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Prepared {
    Pattern,
    /// It names groups of the call's pattern.
    Replacement,
    ReadingFormat,
    WritingFormat,
    Zone,
    /// One CIDR range, or a list of them.
    Ranges,
}

impl Prepared {
    /// The name of its type in the function's group.
    #[must_use]
    pub fn type_name(self) -> String {
        format!("{self:?}")
    }

    /// What a message calls it, and advice on writing one.
    #[must_use]
    pub fn wording(self) -> (&'static str, &'static str) {
        match self {
            Self::Pattern => (
                "pattern",
                r#"the syntax is that of Rust's `regex` crate; a raw string such as `r"\(\d+\)"` keeps its backslashes"#,
            ),
            Self::Replacement => {
                ("replacement", "`$1` and `${name}` insert a group, and `$$` is a dollar sign")
            }
            Self::ReadingFormat | Self::WritingFormat => (
                "time format",
                r#"a format looks like "%Y-%m-%d %H:%M:%S %z"; `a0 help stdlib` lists the directives"#,
            ),
            Self::Zone => ("time zone", r#"a zone looks like "Europe/Berlin" or "+02:00""#),
            Self::Ranges => ("CIDR range", r#"a range looks like "10.0.0.0/8" or "2001:db8::/32""#),
        }
    }

    /// Reads a literal. `pattern` is the call's, if that is a literal too.
    ///
    /// # Errors
    /// Its first mistake.
    pub fn check(self, text: &str, pattern: Option<&str>) -> Result<(), Mistake> {
        match self {
            Self::Pattern => patterns::read(text).map(drop),
            Self::Replacement => {
                let pieces = notation::replacement(text)?;
                let Some(Ok(pattern)) = pattern.map(patterns::read) else { return Ok(()) };
                pieces.iter().try_for_each(|piece| piece.group(&pattern.groups).map(drop))
            }
            Self::ReadingFormat => notation::time_format(text, Direction::Reading).map(drop),
            Self::WritingFormat => notation::time_format(text, Direction::Writing).map(drop),
            // Checking a name would make every user of the macros compile the database of zones.
            Self::Zone => Ok(()),
            Self::Ranges => notation::network(text).map(drop),
        }
    }
}
