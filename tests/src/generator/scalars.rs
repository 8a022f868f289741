//! Numbers, strings, booleans, keys and indexes.

use super::{Generator, Shape};

impl Generator {
    pub(super) fn number(&mut self) -> String {
        let forms = "($N + $N)¦($N + $N)¦($N - $N)¦($N * $N)¦($N / 4)¦($N % 3)¦($N % ($N || 2))¦($N / ($N || 1))¦(- $N)¦\
            len { in: $L }¦len { in: $L }¦len { in: $S }¦len { in: $D }¦math.max { in: [$N, $N] }¦\
            math.min { in: append { in: $L, value: $T } }";
        let form = self.one_of(forms);
        let own = if form.starts_with("len") { self.shape(1) } else { Shape::Number };
        self.fill(form, &own)
    }

    pub(super) fn text(&mut self) -> String {
        let own = self.shape(1);
        let forms = r#"($S + $S)¦($S + $S)¦str.concat { parts: [$A, "-", $N] }¦str.concat { parts: $L }¦typeof { in: $A }¦
            join { in: $L, sep: $S }¦str.replace { in: $S, from: "a", to: $S }¦
            str.template { in: "{a}/{b}/{c}", vars: $D }¦str.template { in: "<{a}{b}>", vars: { a: $A, b: $N } }"#;
        self.form(forms, &own)
    }

    pub(super) fn boolean(&mut self) -> String {
        let own = self.shape(1);
        let forms = r#"($N < $N)¦($N >= $N)¦($N > $N)¦($S <= $S)¦($T == $T)¦($T != $T)¦($A == $T)¦($A == null)¦
            ($B && $B)¦($B || $B)¦($A & $B)¦($B | $A)¦(!$A)¦(?$T)¦($T in $L)¦($K !in $D)¦($A in $N..$N)¦($N in 1..=$N)¦
            and { a: $B, b: $A }¦or { a: $A, b: $B }¦not { in: $T }¦eq { a: $A, b: $A }¦any { in: $L }¦all { in: $L }¦
            (typeof { in: $A } == "number")¦("list" != typeof { in: $A })¦contains { in: [1, "a", null, -0], value: $A }¦
            contains { in: ["a", "b", "c", "d", "e", "f", "g", "12", ""], value: $A }¦contains { in: $S, value: $S }¦
            str.starts { in: $S, value: $S }¦str.ends { in: $S, value: "c" }¦to_bool { in: $N }"#;
        self.form(forms, &own)
    }

    /// A value that the compiler knows little of.
    pub(super) fn untyped(&mut self) -> String {
        let own = self.shape(2);
        let forms = r#"($A && $T)¦($T || $A)¦($A ?? $T)¦get { in: $A, path: $K }¦get { in: $T, path: "a.b" }¦
            get { in: $A, path: $I }¦at { xs: $A, i: $A }¦get { in: $L, path: "[0].a" }¦put { in: $A, path: $K, value: $T }¦
            put { in: $T, path: "a.b[1]", value: $A }¦put { in: $A, path: $I, value: $A }¦pluck { in: $L, key: "a" }¦
            find { in: $L, key: "a", value: $A }¦entries { in: $D }¦{ ...$D, ...$D }.a¦$L[$N % 1 == 0 ? 1 : 0]¦$S[count - 2]¦$D?.a¦
            patch { in: $D, ops: [{ op: "add", path: "/a", value: $A }] }¦(check { that: $A, details: $T }).ok"#;
        self.form(forms, &own)
    }

    pub(super) fn key(&mut self) -> String {
        if self.chance(50) {
            return self.one_of(r#""a"¦"b"¦"c""#).into();
        }
        self.form(r#"str.concat { parts: ["k", len { in: $S }] }¦typeof { in: $A }¦data.name"#, &Shape::Any)
    }

    /// A path to an item.
    pub(super) fn index(&mut self) -> String {
        let forms = r#""[0]"¦"[1]"¦str.concat { parts: ["[", count - 2, "]"] }¦str.concat { parts: ["[", len { in: $S } % 2, "]"] }¦
            str.concat { parts: ["[", count - 3, "]"] }¦str.concat { parts: ["[", $N % 2, "]"] }"#;
        self.form(forms, &Shape::Any)
    }
}
