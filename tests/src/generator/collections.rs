//! Lists and records, and their updates.

use super::shape::Fields;
use super::{Generator, Shape};

impl Generator {
    pub(super) fn list(&mut self, item: &Shape) -> String {
        match (self.random.u32(..20), item) {
            (0..5, Shape::Number) => self.form("range { from: 0, to: count }¦range { from: -1, to: len { in: $L } }", item),
            (0..4, Shape::Text) => self.form(r#"str.split { in: $S, sep: "," }¦keys { in: $D }"#, item),
            (0..3, Shape::Record(fields)) => {
                let form = self.one_of(r#"(filter { in: $L, by: "?" })¦sort { in: $L, by: "?" }¦sort { in: $L, by: ["?", "a"] }"#);
                self.fill(&form.replace('?', fields[0].0), item)
            }
            (0..9, _) => {
                let source = self.shape(1);
                let list = self.operand(&Shape::list(&source));
                let name = self.name();
                format!(r#"(for {{ in: {list}, as: "{name}" }} {})"#, self.block(&[(name.clone(), source)], item))
            }
            (9..11, _) => {
                let (list, name, verdict) = (self.operand(&Shape::list(item)), self.name(), self.pick(&[Shape::Boolean, Shape::Any]));
                format!(r#"(filter {{ in: {list}, as: "{name}" }} {})"#, self.block(&[(name.clone(), item.clone())], &verdict))
            }
            (11, _) => format!(r#"pluck {{ in: {}, key: "a" }}"#, self.operand(&Shape::list(&Shape::Record(vec![("a", item.clone())])))),
            _ => self.form(
                "append { in: $L, value: $T }¦append { in: $L, value: $T }¦append { in: $L, value: $T }¦concat { a: $L, b: $L }¦\
                 flat { in: [$L, $L] }¦unique { in: $L }¦sort { in: $L }¦values { in: $D }¦[$T, $T]¦\
                 [...$L, $T]¦[...$L, $T]¦[$T, ...$L, ...$L]¦set { in: [...$L, $T], key: -1, value: $T }¦\
                 put { in: $L, path: \"[0]\", value: $T }",
                item,
            ),
        }
    }

    pub(super) fn record(&mut self, fields: &Fields) -> String {
        let own = Shape::Record(fields.clone());
        let (key, field) = self.pick(fields);
        if self.chance(35) {
            return self.literal(&own);
        }
        let base = self.operand(&own);
        // The new value often comes from the old one, which is what lets an update work in place.
        let value = self.with_old(&format!("{base}.{key}"), &field);
        match self.random.u32(..5) {
            0 => format!("merge {{ a: {base}, b: {{ {key}: {value} }} }}"),
            1 => format!(r#"put {{ in: {base}, path: "{key}", value: {value} }}"#),
            2 => format!("{{ {key}: {value}, ...{base} }}"),
            _ => format!("{{ ...{base}, {key}: {value} }}"),
        }
    }

    pub(super) fn table(&mut self, value: &Shape) -> String {
        if self.chance(50) {
            return self
                .form("merge { a: $D, b: $D }¦{ ...$D, c: $T }¦put { in: $D, path: $K, value: $T }¦{ ...$D, [$K]: $T }¦{ [$N]: $T, a: $T }¦set { in: $D, key: $K, value: $T }", value);
        }
        let (base, key) = (self.operand(&Shape::Table(value.clone().into())), self.key());
        if self.chance(50) {
            let old = format!("({base}[{key}] ?? {})", self.literal(value));
            return format!("{{ ...{base}, [{key}]: {} }}", self.with_old(&old, value));
        }
        let old = format!("(get {{ in: {base}, path: {key} }} ?? {})", self.literal(value));
        format!("put {{ in: {base}, path: {key}, value: {} }}", self.with_old(&old, value))
    }

    /// A loop that replaces a part two levels down in its state, and may keep what was there.
    pub(super) fn nested_updates(&mut self) -> String {
        let start = self.form(
            r#"{ x: { d: [$T], e: $T }, y: $T }¦{ x: { d: [] } }¦{ x: { d: $L } }¦{ x: data.odd }¦parse.json { in: "{\"x\":{\"d\":[1]}}" }"#,
            &Shape::Number,
        );
        let old = self
            .one_of(r#"s.x.d¦s.x.d¦s["x"]["d"]¦(get { in: s, path: "x.d" })¦(s.x.d ?? [])¦(get { in: s.x, path: "d" })"#);
        let new = self.one_of(r#"append { in: ?, value: count }¦[...?, count]¦[...?, ...s.x.d]¦set { in: [...?, 0], key: 0, value: s.y }¦put { in: ?, path: "[1]", value: count }¦concat { a: ?, b: s.x.d }¦append { in: ?, value: s.x }"#);
        let update = self.one_of(
            r#"set { in: s, key: "x", value: set { in: s.x, key: "d", value: ? } }¦{ ...s, ["x"]: { ...s["x"], ["d"]: ? } }¦put { in: s, path: "x.d", value: ? }¦put { in: s, path: "x.e", value: ? }¦{ ...s, x: { ...s.x, d: ? } }¦{ ...s, x: { d: ?, ...s.x } }¦{ ...s, x: { ...s.x, d: ?, e: s.x.d } }¦merge { a: s, b: { x: merge { a: s.x, b: { d: ? } } } }¦merge { a: s, b: { y: ? } }¦put { in: s, path: "x", value: put { in: s.x, path: "d", value: ? } }"#,
        );
        let kept = self.one_of("null¦null¦s¦s.x¦s.x.d¦s.y");
        let result =
            self.one_of("next¦next¦{ ...next, kept: kept }¦{ ...next, size: len { in: kept ?? [] } }");
        let update = update.replace('?', &new.replace('?', old));
        format!(
            r#"(loop {{ in: {start}, times: count, as: "s" }} {{ let kept = {kept} let next = {update} return {result} }})"#
        )
    }

    /// Loops that feed each other, each of which may act or fail at one of its items.
    pub(super) fn chained_loops(&mut self) -> String {
        let mut list = self.form("[3, 0, 2]¦range { from: 0, to: count }¦data.sizes¦$L", &Shape::Number);
        for _ in 0..self.random.u32(2..4) {
            let result = self.one_of(
                r#"n¦n + 1¦n % 2¦6 / (n + 1)¦n == 2 ? 1 / (n - 2) : n¦call? probe.echo { value: n }¦len { in: str.concat { parts: [n, "x"] } }"#,
            );
            let first = self.one_of("¦¦check { that: true, details: { n: n } }¦do probe.echo { value: n }");
            let form = self.one_of("for¦for¦filter");
            list = if self.chance(40) {
                format!("({list} |> {} {{ fn: n => {result} }})", form.replace("for", "map"))
            } else {
                format!(r#"({form} {{ in: {list}, as: "n" }} {{ {first} return {result} }})"#)
            };
        }
        let list = self
            .one_of("?¦?¦len { in: ? }¦? |> find { fn: n => n > 1 }¦? |> all { fn: n => 2 / n }¦? |> sum")
            .replace('?', &list);
        format!("try {{ return {list} }} catch {{ e }} {{ return e.message }}")
    }

    /// An operand that is likely to be made from `old`.
    fn with_old(&mut self, old: &str, shape: &Shape) -> String {
        if old.len() > 120 {
            return self.operand(shape);
        }
        self.variables.push((old.into(), shape.clone()));
        self.fuel += 1;
        let value = match shape {
            Shape::List(item) if self.chance(50) => {
                format!("append {{ in: {old}, value: {} }}", self.operand(item))
            }
            _ => self.operand(shape),
        };
        self.variables.pop();
        self.fuel = self.fuel.saturating_sub(1);
        value
    }
}
