//! What a generated expression is meant to give.

use super::Generator;

pub type Fields = Vec<(&'static str, Shape)>;

#[derive(Clone, PartialEq)]
pub enum Shape {
    Any,
    Number,
    Text,
    Boolean,
    List(Box<Shape>),
    Record(Fields),
    /// A record with any keys.
    Table(Box<Shape>),
    /// `{ ok }` of this, or `{ err }` of a string.
    Outcome(Box<Shape>),
}

impl Shape {
    pub fn list(item: &Self) -> Self {
        Self::List(item.clone().into())
    }

    /// That of the input `data`.
    pub fn input() -> Self {
        let row = Self::Record(vec![("a", Self::Number), ("b", Self::Text)]);
        Self::Record(vec![
            ("id", Self::Number),
            ("name", Self::Text),
            ("rows", Self::list(&row)),
            ("sizes", Self::list(&Self::Number)),
            ("odd", Self::Any),
        ])
    }

    /// Adds the paths that have the shape `wanted`, from a value of this shape at `path`.
    pub fn places(&self, path: &str, wanted: &Self, found: &mut Vec<String>) {
        if self == wanted || *wanted == Self::Any {
            found.push(path.into());
        }
        if let Self::Record(fields) = self {
            for (key, field) in fields {
                field.places(&format!("{path}.{key}"), wanted, found);
            }
        }
    }
}

impl Generator {
    /// A new shape, or that of a variable, so that values get shared and updated.
    pub(super) fn shape(&mut self, depth: u32) -> Shape {
        if self.variables.len() > 2 && self.chance(35) {
            return self.variables[self.random.usize(2..self.variables.len())].1.clone();
        }
        match self.random.u32(..if depth == 0 { 7 } else { 18 }) {
            0..3 => Shape::Number,
            3..5 => Shape::Text,
            5 => Shape::Boolean,
            6 => Shape::Any,
            7..11 => Shape::list(&self.shape(depth - 1)),
            11..15 => {
                let mut keys = vec!["a", "b", "type", "a_rather_long_key_name"];
                self.random.shuffle(&mut keys);
                keys.truncate(self.random.usize(1..4));
                Shape::Record(keys.into_iter().map(|key| (key, self.shape(depth - 1))).collect())
            }
            15..17 => Shape::Table(self.shape(depth - 1).into()),
            _ => Shape::Outcome(self.shape(depth - 1).into()),
        }
    }

    pub(super) fn literal(&mut self, shape: &Shape) -> String {
        match shape {
            Shape::Any => {
                self.one_of(r#"null¦null¦0¦""¦[]¦{}¦7¦"x"¦false¦[1, "a", null]¦{ ok: 1, err: 2 }"#).into()
            }
            Shape::Number if self.chance(80) => self.random.u32(..10).to_string(),
            Shape::Number => self
                .one_of(
                    "0.5¦(-1)¦(-0)¦(-2.5)¦1e21¦(1e308 * 10)¦(1e308 * 10 - 1e308 * 10)¦9007199254740992¦\
                     9007199254740993¦18446744073709551615¦(-9223372036854775807)",
                )
                .into(),
            Shape::Text => self
                .one_of(r#"""¦"a"¦"b"¦"a,b,c"¦"é😀"¦"true"¦"12"¦"a.b"¦"a text of more than fifteen bytes""#)
                .into(),
            Shape::Boolean => self.one_of("true¦false").into(),
            Shape::List(item) => self.form("[]¦[$T]¦[$T, $T]¦[$T, $T, $T]", item),
            Shape::Record(fields) => {
                let fields = fields.iter().map(|(key, field)| format!("{key}: {}", self.operand(field)));
                format!("{{ {} }}", fields.collect::<Vec<_>>().join(", "))
            }
            Shape::Table(value) => self.form("{}¦{ a: $T }¦{ b: $T, a: $T }", value),
            Shape::Outcome(value) => self.form("{ ok: $T }¦{ ok: $T }¦{ err: $S }", value),
        }
    }
}
