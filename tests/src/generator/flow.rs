//! Expressions that can give any shape: branches, loops, calls and `try`.

use super::{Function, Generator, Shape};

impl Generator {
    pub(super) fn flow(&mut self, shape: &Shape) -> String {
        match self.random.u32(..20) {
            0..2 => {
                let condition = self.form("$B¦$B¦$A", shape);
                let mut branches = format!("if ({condition}) {} else", self.block(&[], shape));
                if self.chance(30) {
                    branches = format!("{branches} if ({}) {} else", self.operand(&Shape::Boolean), self.block(&[], shape));
                }
                format!("({branches} {})", self.block(&[], shape))
            }
            2 => self.guarded(shape),
            3..6 if self.chance(30) => self.tested_loop(shape),
            3..6 => {
                let (start, name) = (self.operand(shape), self.name());
                let times = self.one_of("0¦1¦2¦3¦count");
                let body = self.block(&[(name.clone(), shape.clone())], shape);
                format!(r#"(loop {{ in: {start}, times: {times}, as: "{name}" }} {body})"#)
            }
            6..8 => {
                let was_in_try = std::mem::replace(&mut self.in_try, true);
                let body = self.block(&[], shape);
                self.in_try = was_in_try;
                let (name, error) = (self.name(), Shape::Record(vec![("code", Shape::Text), ("message", Shape::Text)]));
                format!("(try {body} catch {{ {name} }} {})", self.block(&[(name.clone(), error)], shape))
            }
            8 => {
                let (value, ok, err) = (self.shape(1), self.name(), self.name());
                let subject = self.operand(&Shape::Outcome(value.clone().into()));
                let arms = [self.block(&[(ok.clone(), value)], shape), self.block(&[(err.clone(), Shape::Text)], shape)];
                format!("(match ({subject}) {{ ok {{ {ok} }} {} err {{ {err} }} {} }})", arms[0], arms[1])
            }
            9..15 if let Some(call) = self.call(shape) => call,
            _ => self.form(
                r"($B ? $T : $T)¦(if { cond: $A, then: $T, else: $T })¦(get { in: $L, path: $I } ?? $T)¦(at { xs: $L, i: $N % 2 } ?? $T)¦{ a: $T, b: $A }.a¦
                coalesce { in: get { in: $D, path: $K }, default: $T }¦(call? probe.echo { value: $T })¦
                ($L[0] ?? $T)¦($L[count - 4] ?? $T)¦($D[$K] ?? $T)¦([$L][count % 2]?.[-1] ?? $T)¦(($B ? null : { a: { b: $T } })?.a.b ?? $T)",
                shape,
            ),
        }
    }

    /// Uses an unknown value after a test of its kind.
    fn guarded(&mut self, shape: &Shape) -> String {
        let (kind, known) = self.pick(&[
            ("number", Shape::Number),
            ("string", Shape::Text),
            ("list", Shape::list(&Shape::Any)),
        ]);
        let value = self.place(&Shape::Any).unwrap_or_default();
        self.variables.push((value.clone(), known));
        let then = self.operand(shape);
        self.variables.pop();
        format!(r#"(typeof {{ in: {value} }} == "{kind}" ? {then} : {})"#, self.operand(shape))
    }

    /// A call, or a `map`, `filter` or `reduce`, of a function that fits.
    fn call(&mut self, shape: &Shape) -> Option<String> {
        let mut functions = self.functions.clone();
        self.random.shuffle(&mut functions);
        functions
            .iter()
            .find_map(|function| self.callback(function, shape).or_else(|| self.direct_call(function, shape)))
    }

    pub(super) fn direct_call(&mut self, function: &Function, shape: &Shape) -> Option<String> {
        if function.result != *shape && *shape != Shape::Any {
            return None;
        }
        let mut arguments = Vec::new();
        for (index, (name, parameter)) in function.parameters.iter().enumerate() {
            let value = match (function.recursive && index == 0, function.open) {
                (true, true) => format!("{name} - 1"),
                (true, false) => self.one_of("0¦2¦3¦count").into(),
                (false, _) => self.operand(parameter),
            };
            arguments.push(format!("{name}: {value}"));
        }
        self.random.shuffle(&mut arguments);
        Some(format!("{} {{ {} }}", function.name, arguments.join(", ")))
    }

    pub(super) fn callback(&mut self, function: &Function, shape: &Shape) -> Option<String> {
        let Function { name, parameters, result, recursive: false, .. } = function else { return None };
        let name = if self.chance(10) { format!(r#"("" + "{name}")"#) } else { format!(r#""{name}""#) };
        let (form, item) = match &parameters[..] {
            [(_, item)] if *shape == Shape::list(result) => ("map", item),
            [(_, item)] if *shape == Shape::list(item) => ("filter", item),
            [(_, state), (_, item)] if state == shape && result == shape => {
                return Some(format!(
                    "reduce {{ in: {}, fn: {name}, init: {} }}",
                    self.operand(&Shape::list(item)),
                    self.operand(state)
                ));
            }
            _ => return None,
        };
        Some(format!("({form} {{ in: {}, fn: {name} }})", self.operand(&Shape::list(item))))
    }
}
