//! Programs in the grammar of the first release, one statement a line, keep their syntax trees.
//!
//! Each text is written together with the tree that it has always had, so today's parser has no say in it.

use fastrand::Rng;

/// Names that later syntax gives a meaning in some place.
const NAMES: [&str; 8] = ["a", "xs", "r", "f", "export", "while", "input", "rates"];
/// By precedence from the loosest, with whether they chain.
const OPERATORS: [(&[(&str, &str)], bool); 7] = [
    (&[("||", "Or"), ("|", "EagerOr")], true),
    (&[("&&", "And"), ("&", "EagerAnd")], true),
    (&[("==", "Equal"), (">", "Greater"), (">=", "GreaterOrEqual"), ("<", "Less")], false),
    (&[("in", "In"), ("!in", "NotIn")], false),
    (&[("??", "Coalesce"), ("?:", "Coalesce")], false),
    (&[("+", "Add"), ("-", "Subtract")], true),
    (&[("*", "Multiply"), ("%", "Remainder")], true),
];

/// A text and its tree.
type Pair = (String, String);

struct Writer(Rng);

impl Writer {
    fn name(&mut self) -> &'static str {
        self.0.choice(NAMES).unwrap()
    }

    fn several(&mut self, mut one: impl FnMut(&mut Self) -> Pair) -> Pair {
        let (texts, trees): (Vec<_>, Vec<_>) = (0..self.0.usize(..3)).map(|_| one(self)).unzip();
        (texts.join(", "), trees.join(", "))
    }

    fn statements(&mut self, depth: u32) -> Pair {
        let (texts, trees): (Vec<_>, Vec<_>) = (0..self.0.usize(1..5)).map(|_| self.statement(depth)).unzip();
        (texts.join(self.0.choice(["\n", "\r\n", "\n  ", " # note\n"]).unwrap()), trees.join("; "))
    }

    fn block(&mut self, depth: u32) -> Pair {
        let (text, tree) = self.statements(depth);
        (format!("{{\n{text}\n}}"), format!("{{{tree}}}"))
    }

    fn statement(&mut self, depth: u32) -> Pair {
        let (name, choice) = (self.name(), self.0.u32(..8));
        let (text, tree) = if choice == 7 { self.list(depth) } else { self.expression(depth) };
        // These have always continued the line before.
        let alone = if text.starts_with(['{', '-', '?']) { format!("({text})") } else { text.clone() };
        match choice {
            0 | 1 => (format!("let {name} = {text}"), format!("let {name} {tree}")),
            2 => (format!("return {text}"), format!("return {tree}")),
            3 if depth > 0 => {
                let (body, inner) = self.block(depth - 1);
                (format!("fn {name} {{ a }} {body}"), format!(r#"fn {name}["a"] {inner}"#))
            }
            _ if self.0.bool() => (format!("{alone} -> {name}"), format!(r#"{tree} -> ["{name}"]"#)),
            _ => (alone, tree),
        }
    }

    fn expression(&mut self, depth: u32) -> Pair {
        if depth == 0 || self.0.u32(..4) > 0 {
            return self.operation(0, depth);
        }
        let ((value, tree), (block, body)) = (self.operation(0, depth - 1), self.block(depth - 1));
        match self.0.u32(..8) {
            0 => (format!("if ({value}) {block} else {block}"), format!("(if {tree} {body} {body})")),
            1 => {
                (format!(r#"for {{ in: {value}, as: "x" }} {block}"#), format!(r#"(for {tree} "x" {body})"#))
            }
            2 => (
                format!(r#"loop {{ in: 1, while: a, times: {value}, as: "x" }} {block}"#),
                format!(r#"(loop {tree} 1 "x" {body})"#),
            ),
            3 => (format!("try {block} catch {{ e }} {block}"), format!("(try {body} e {body})")),
            4 => (
                format!("match r.a {{ ok {{ v }} {block} err {{ e }} {block} }}"),
                format!("(match r.a v {body} e {body})"),
            ),
            5 => (format!("call? t.u {{ k: {value} }}"), format!(r#"(tool false t.u{{"k": {tree}}})"#)),
            6 => (format!("check {{ that: {value} }}"), format!(r#"(evidence false {{"that": {tree}}})"#)),
            _ => {
                let (list, items) = self.list(depth - 1);
                (format!("{value} ?{list}:{list}"), format!("({tree} ? {items} : {items})"))
            }
        }
    }

    fn operation(&mut self, level: usize, depth: u32) -> Pair {
        let Some((operators, chains)) = OPERATORS.get(level) else { return self.operand(depth) };
        let mut left = self.operation(level + 1, depth);
        for _ in 0..=usize::from(*chains) {
            if self.0.u32(..14) == 0 {
                let ((spelling, name), right) =
                    (self.0.choice(*operators).unwrap(), self.operation(level + 1, depth));
                left = (
                    format!("{} {spelling} {}", left.0, right.0),
                    format!("({} {name} {})", left.1, right.1),
                );
            }
        }
        left
    }

    fn operand(&mut self, depth: u32) -> Pair {
        let (name, inner) = (self.name(), depth.saturating_sub(1));
        let same = |text: &str| (text.to_owned(), text.to_owned());
        let (text, tree) = match self.0.u32(..if depth == 0 { 4 } else { 9 }) {
            0 => same(self.0.choice(["1", "2.5", "null", r#""$\"{a}""#, r#""=> |>""#]).unwrap()),
            1..4 => same(name),
            4 | 5 => self.list(inner),
            6 => self.record(inner),
            7 => {
                let (text, tree) = self.record(inner);
                (format!("f {text}"), format!("f{tree}"))
            }
            _ => {
                let (text, tree) = self.expression(inner);
                (format!("({text})"), tree)
            }
        };
        match self.0.u32(..10) {
            0 => (format!("{text}.{name}"), format!("{tree}.{name}")),
            1 => (format!("-{text}"), format!("(Negate {tree})")),
            2 => (format!("!{text}"), format!("(Not {tree})")),
            _ => (text, tree),
        }
    }

    fn list(&mut self, depth: u32) -> Pair {
        let (text, tree) = self.several(|writer| writer.expression(depth));
        (format!("[{text}]"), format!("[{tree}]"))
    }

    fn record(&mut self, depth: u32) -> Pair {
        let (text, tree) = self.several(|writer| {
            let (key, (text, tree)) = (writer.name(), writer.expression(depth));
            if writer.0.bool() {
                (format!("{key}: {text}"), format!("{key:?}: {tree}"))
            } else {
                (format!("...{text}"), format!("...{tree}"))
            }
        });
        (format!("{{ {text} }}"), format!("{{{tree}}}"))
    }
}

#[test]
fn a_program_of_the_release_keeps_its_tree() {
    for seed in 0..1500 {
        let (text, tree) = Writer(Rng::with_seed(seed)).statements(1 + u32::from(seed % 10 == 0));
        assert_eq!(a0_laws::tree(&text), Some(tree), "{text}");
    }
}
