//! A value of a wanted type, in each way that could give it a representation of its own.

use super::{Scope, Writer};
use a0_transpile::__private::builtins::Kinds;

/// The first form fails on some items `@`, and the second never ends on others. So the order of stages shows.
const HAZARDS: &str = r#"8 % (@ - 1)¦(loop { in: 1, as: "k", while: k => k != 0 } { return (k + @) % 2 })"#;

#[derive(Clone, PartialEq)]
pub enum Type {
    Any,
    Boolean,
    Whole,
    Double,
    Character,
    Text,
    List(Box<Type>),
    /// A record with a whole number `a` and a text `b`.
    Row,
    /// A record with any keys.
    Table(Box<Type>),
}

impl Type {
    pub fn list(&self) -> Self {
        Self::List(self.clone().into())
    }

    /// The type of its items. A scalar stands for itself.
    pub fn item(&self) -> Self {
        match self {
            Self::List(item) | Self::Table(item) => (**item).clone(),
            Self::Text => Self::Character,
            Self::Row => Self::Any,
            _ => self.clone(),
        }
    }

    pub fn kinds(&self) -> Kinds {
        match self {
            Self::Any => Kinds::ANY,
            Self::Boolean => Kinds::BOOLEAN,
            Self::Whole | Self::Double => Kinds::NUMBER,
            Self::Character | Self::Text => Kinds::STRING,
            Self::List(_) => Kinds::LIST,
            Self::Row | Self::Table(_) => Kinds::RECORD,
        }
    }

    pub fn of_literal(text: &str) -> Self {
        match text.chars().next() {
            Some('"' | 'r') => Self::Text,
            Some('[') => Self::of_literal(&text[1..]).list(),
            Some('0'..='9' | '-') => Self::Whole,
            _ => Self::Any,
        }
    }

    /// What can be read from a variable of this type.
    pub fn parts(&self, name: &str) -> Vec<(String, Self)> {
        let mut parts = vec![(name.into(), self.clone())];
        if *self == Self::Row {
            parts.extend([(format!("{name}.a"), Self::Whole), (format!("{name}.b"), Self::Text)]);
        }
        parts
    }

    /// Its constants, the parts of the input that have it, and the forms that compute it.
    /// The holes are those of [`Writer::fill`].
    pub fn forms(&self) -> [&'static str; 3] {
        match self {
            Self::Any => {
                [r#"null¦0¦"a"¦[1, "a"]"#, "data.odd", "($B ? $W : $S)¦($B ? $D : null)¦[$W, $S][$X]"]
            }
            Self::Boolean => [
                "true¦false",
                "data.flag",
                "($W < $W)¦($W * $W > 9)¦($W % 2 == 0)¦($D >= $W)¦($C in $S)¦($B && $B)¦($C in $S && $B)¦(!$W)",
            ],
            Self::Whole => [
                "0¦1¦1¦2¦3¦7¦(-1)¦(-4)¦(-0)¦2147483648¦9007199254740993",
                "data.n¦data.n¦count¦data.rows[0].a",
                "($W + 1)¦($W - $W)¦($W * $W)¦($W % 2)¦($W % 3)¦(8 % $W)¦len { in: $S }¦math.floor { in: $D }",
            ],
            Self::Double => {
                ["0.5¦(-2.5)¦2¦(-0)¦1e21¦(1e308 * 10)", "data.real", "($W / 2)¦($D * $D)¦($D + $W)¦($D % 2)"]
            }
            Self::Character => [
                r##""a"¦"b"¦"é"¦"😀"¦"1"¦" "¦"."¦","¦"#"¦"["¦"{""##,
                "data.name¦data.text[0]",
                r#""abé"[$X]¦$S[$X]¦($B ? "a" : "b")"#,
            ],
            Self::Text => [
                r#"""¦"a"¦"b"¦"a,b"¦"12"¦"añb😀"¦"a text of more than fifteen bytes""#,
                "data.text¦data.rows[0].b",
                r#"($S + $C)¦to_string { in: $W }¦str.concat { parts: ["[", $X, "]"] }¦str.concat { parts: ["[", $K, "]"] }¦
                str.concat { parts: [$C, ".", $W] }"#,
            ],
            Self::Row => [
                r#"{ a: 2, b: "x" }¦{ a: 0, b: "" }"#,
                "data.rows[0]",
                "{ a: $W, b: $S }¦{ a: $W, b: $S }¦{ ...$T, a: $W }",
            ],
            Self::Table(_) => {
                ["{}¦{ a: $I }¦{ b: $I, a: $I }", "", "{ a: $I, b: $I }¦{ a: $I }¦{ ...$T, [$C]: $I }"]
            }
            Self::List(item) => [
                "[]¦[$I]¦[$I, $I, $I]¦[$I, $I, $I]",
                match **item {
                    Self::Whole => "data.ints",
                    Self::Double => "data.reals",
                    Self::Text => "data.words",
                    Self::Character => r#"str.split { in: data.text, sep: "" }"#,
                    Self::Row => "data.rows",
                    Self::List(_) => "data.grid",
                    _ => "",
                },
                "[$I, $I]¦[...$T, $I]¦repeat { in: $I, times: count }¦$M¦$M¦$M¦$M¦$F",
            ],
        }
    }
}

impl Writer {
    pub(super) fn item_type(&mut self) -> Type {
        use Type::{Any, Boolean, Character, Double, Row, Table, Text, Whole};
        let table = Table(Whole.into());
        self.pick(&[
            Whole,
            Whole,
            Whole,
            Double,
            Character,
            Text,
            Row,
            Row,
            Whole.list(),
            table,
            Boolean,
            Any,
        ])
    }

    /// A type for what a lambda gives.
    pub(super) fn key_type(&mut self) -> Type {
        let other = self.item_type();
        self.pick(&[Type::Whole, Type::Whole, Type::Boolean, self.theme.clone(), other])
    }

    /// A type of one of these kinds.
    pub(super) fn type_among(&mut self, kinds: Kinds) -> Type {
        use Type::{Boolean, Character, Double, Row, Table, Text, Whole};
        let item = if self.chance(85) { self.theme.clone() } else { self.item_type() };
        let mut types = vec![Whole, Whole, Double, Character, Text, Boolean, Row, Table(item.clone().into())];
        types.extend(vec![item.list(); if kinds == Kinds::ANY { 8 } else { 3 }]);
        types.extend(vec![item; 3]);
        types.retain(|ty| ty.kinds().is_within(kinds | Kinds::NUMBER) && ty.kinds().meets(kinds));
        if types.is_empty() { Type::Any } else { self.pick(&types) }
    }

    /// An operand of type `ty`, with operations up to `depth` deep. Now and then it may be null.
    pub(super) fn value(&mut self, ty: &Type, depth: u8) -> String {
        if self.chance(if depth == 0 { 75 } else { 25 })
            && let Some(variable) = self.variable(ty)
        {
            return variable;
        }
        let level = self.random.usize(..self.scopes.len());
        let is_named =
            if matches!(ty, Type::List(_)) { self.chance(60) } else { depth > 0 && self.chance(40) };
        if !is_named || self.scopes[level].statements.is_none() {
            return self.fresh(ty, depth);
        }
        let inner = self.scopes.split_off(level + 1);
        let value = self.fresh(ty, depth);
        let name = self.bind(&value);
        self.scopes[level].variables.extend(ty.parts(&name));
        self.scopes.extend(inner);
        name
    }

    /// A variable of type `ty`, more often an inner one.
    fn variable(&mut self, ty: &Type) -> Option<String> {
        let variables = self.scopes.iter().flat_map(|scope| &scope.variables);
        let names: Vec<_> = variables.filter(|(_, own)| own == ty).map(|(name, _)| name).collect();
        let count = names.len();
        (count > 0).then(|| names[self.random.usize(..count).max(self.random.usize(..count))].clone())
    }

    fn fresh(&mut self, ty: &Type, depth: u8) -> String {
        if let Some(recipe) = self.recipe
            && *ty == self.theme.list()
        {
            return self.by_recipe(recipe);
        }
        let [constants, inputs, computed] = ty.forms();
        // Few lists in real programs are literals.
        let literals = if depth > 0 && matches!(ty, Type::List(_)) { 6 } else { 8 };
        let forms = match self.random.u8(..if depth == 0 { 8 } else { 20 }) {
            0..4 if !inputs.is_empty() => inputs,
            choice if choice < literals => constants,
            6 | 7 if !inputs.is_empty() => inputs,
            8 => "($B ? $T : null)¦$L[$X]",
            9 => "$L[$X]¦($L[$W] ?? $T)",
            _ => computed,
        };
        self.form(forms, ty, depth.saturating_sub(1))
    }

    pub(super) fn form(&mut self, forms: &str, own: &Type, depth: u8) -> String {
        let form = self.one_of(forms);
        self.fill(form, own, depth)
    }

    /// Fills each hole, which is a capital after a `$`.
    pub(super) fn fill(&mut self, form: &str, own: &Type, depth: u8) -> String {
        let mut pieces = form.split('$');
        let mut text = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            let (hole, rest) = piece.split_at(1);
            text += &match hole {
                "B" => self.value(&Type::Boolean, depth),
                "W" => self.value(&Type::Whole, depth),
                "D" => self.value(&Type::Double, depth),
                "C" => self.value(&Type::Character, depth),
                "S" => self.value(&Type::Text, depth),
                // A constant character, so that the compiler knows a whole text.
                "K" => self.one_of(Type::Character.forms()[0]).into(),
                // The type in question, its item, and a list of it.
                "T" => self.value(own, depth),
                "I" => self.value(&own.item(), depth),
                "L" => self.value(&own.list(), depth),
                // An index that is mostly in range.
                "X" => self.form("0¦1¦(-1)¦($W % 2)¦($W % 2)¦$W", own, 0),
                // The list in question, made by `map` or by `filter`.
                "M" => self.mapped(&own.item(), depth),
                "F" => self.filtered(own, depth),
                _ => unreachable!("{form}"),
            };
            text += rest;
        }
        text
    }

    fn filtered(&mut self, ty: &Type, depth: u8) -> String {
        let (list, test) = (self.value(ty, depth), self.lambda(&[ty.item()], &Type::Boolean, 1));
        format!("({list} |> filter {{ fn: {test} }})")
    }

    fn by_recipe(&mut self, recipe: &str) -> String {
        let scalar = self.theme.item();
        let constants = scalar.forms()[0];
        let scalars = match self.random.u8(..5) {
            0 | 1 => format!("[{}, {}]", self.one_of(constants), self.one_of(constants)),
            2 | 3 => scalar.list().forms()[1].into(),
            _ => self.mapped(&scalar, 1),
        };
        format!("({scalars} |> map {{ fn: each => {} }})", recipe.replace('@', "each"))
    }

    fn mapped(&mut self, item: &Type, depth: u8) -> String {
        let (list, from) = if self.chance(50) {
            (self.one_of("range { from: 0, to: 3 }¦range { from: -1, to: count }").into(), Type::Whole)
        } else {
            let from = self.pick(&[Type::Whole, Type::Row, item.clone()]);
            (self.value(&from.list(), 0), from)
        };
        if from == *item && self.chance(25) {
            return list;
        }
        format!("({list} |> map {{ fn: {} }})", self.lambda(&[from], item, depth.max(1)))
    }

    pub(super) fn lambda(&mut self, parameters: &[Type], result: &Type, depth: u8) -> String {
        let names: Vec<_> = parameters.iter().map(|_| self.name()).collect();
        let variables = names.iter().zip(parameters).flat_map(|(name, ty)| ty.parts(name)).collect();
        self.scopes.push(Scope { statements: None, variables });
        let body = match self.variable(result) {
            Some(variable) if self.chance(15) => variable,
            // What a lambda does with its item suggests a representation for the whole list.
            _ if (parameters, result) == (&[Type::Whole], &Type::Whole) && self.chance(40) => {
                self.form("(@ % 2)¦(@ * @ % 7)¦(@ + $W)¦[5, 6, 7][@]", result, 0).replace('@', &names[0])
            }
            _ => self.form(result.forms()[2], result, depth - 1),
        };
        self.scopes.pop();
        let body = if self.has_hazards && parameters.last() == Some(&Type::Whole) {
            let hazard = self.one_of(HAZARDS).replace('@', names.last().unwrap());
            format!("({hazard} < 9 ? {body} : {})", self.value(result, 0))
        } else {
            body
        };
        if let [name] = &names[..] {
            format!("{name} => {body}")
        } else {
            format!("({}) => {body}", names.join(", "))
        }
    }
}
