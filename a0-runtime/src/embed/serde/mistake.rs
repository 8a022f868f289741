//! A failed conversion, which learns its path on its way out.

use crate::error::{Code, Error};
use crate::limits;
use crate::limits::Exceeded;
use crate::value::Value;
use std::fmt;

pub type Outcome<T> = Result<T, Mistake>;

#[derive(Debug)]
pub struct Mistake(Box<Content>);

#[derive(Debug)]
struct Content {
    code: Code,
    problem: String,
    /// From the innermost level outwards, each as a path spells it.
    levels: Vec<String>,
}

impl Mistake {
    #[cold]
    fn new(code: Code, problem: String) -> Self {
        Self(Box::new(Content { code, problem, levels: Vec::new() }))
    }

    #[cold]
    pub fn in_item(mut self, index: usize) -> Self {
        self.0.levels.push(format!("[{index}]"));
        self
    }

    #[cold]
    pub fn in_field(mut self, key: &str) -> Self {
        let is_name = key.starts_with(|first: char| !first.is_ascii_digit())
            && key.chars().all(|character| character.is_alphanumeric() || "_-".contains(character));
        self.0.levels.push(if is_name { format!(".{key}") } else { format!("[{}]", Value::text(key)) });
        self
    }
}

/// How many lists and records lie around a value.
#[derive(Clone, Copy, Default)]
pub struct Depth(usize);

impl Depth {
    /// The depth of the children of a list or record at this depth.
    #[inline]
    pub fn inside(self) -> Outcome<Self> {
        if self.0 < limits::NESTING { Ok(Self(self.0 + 1)) } else { Err(too_deep()) }
    }
}

#[cold]
fn too_deep() -> Mistake {
    Mistake::new(
        Code::Limit,
        format!("a converted value may be nested at most {} levels deep", limits::NESTING),
    )
}

impl From<Error> for Mistake {
    fn from(error: Error) -> Self {
        Self::new(error.code(), error.message().into())
    }
}

impl From<Exceeded> for Mistake {
    fn from(exceeded: Exceeded) -> Self {
        Error::from(exceeded).into()
    }
}

impl From<Mistake> for Error {
    #[cold]
    fn from(mistake: Mistake) -> Self {
        let Content { code, problem, levels } = *mistake.0;
        let path: String = levels.into_iter().rev().collect();
        let path = path.strip_prefix('.').unwrap_or(&path);
        let place = match path.floor_char_boundary(200) {
            0 => "the value".into(),
            end if end < path.len() => format!("`{}…`", &path[..end]),
            _ => format!("`{path}`"),
        };
        Self::new(code, format!("cannot convert {place}: {problem}"))
            .with_details(Value::from_iter([("path", path)]))
    }
}

impl fmt::Display for Mistake {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0.problem)
    }
}

impl std::error::Error for Mistake {}

impl serde::ser::Error for Mistake {
    fn custom<T: fmt::Display>(problem: T) -> Self {
        Self::new(Code::Type, problem.to_string())
    }
}

impl serde::de::Error for Mistake {
    fn custom<T: fmt::Display>(problem: T) -> Self {
        Self::new(Code::Type, problem.to_string())
    }
}
