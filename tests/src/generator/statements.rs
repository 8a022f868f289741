//! Programs, blocks and functions.

use super::{Function, Generator, Shape};
use std::fmt::Write;

impl Generator {
    pub(super) fn program(&mut self) -> String {
        let mut text =
            String::from("input { data, count }\ntools { probe.echo: \"read\" }\ncap { probe.echo: true }\n");
        if self.chance(15) {
            _ = writeln!(
                text,
                "budget {{ {}: {} }}",
                self.one_of("maxIterations¦maxIterations¦maxToolCalls"),
                self.random.u32(..25)
            );
        }
        if self.chance(15) {
            text += self.one_of(
                "rules { lenientCompare: true }\n¦rules { emptyIsFalsy: true }\n¦\
                 rules { recordTruthiness: \"judge\" }\nfn judge { r } { return r.a ?? r.ok }\n",
            );
        }
        text += "fn at { xs, i } { return get { in: xs, path: str.concat { parts: [\"[\", i, \"]\"] } } }\n";
        if self.chance(20) {
            // What is never read of it, the reader may skip.
            text +=
                r#"let parsed = parse.json { in: "[{\"a\":1,\"b\":\"x\",\"c\":[2]},{\"b\":\"\",\"a\":0}]" }"#;
            text += "\n";
            self.variables.push((
                "parsed".into(),
                Shape::list(&Shape::Record(vec![("a", Shape::Number), ("b", Shape::Text)])),
            ));
        }
        // Now and then one is long enough to be split.
        let (count, fuel) = if self.chance(2) { (60, 2) } else { (self.random.u32(2..8), 7) };
        for _ in 0..count {
            self.fuel = self.random.u32(1..=fuel);
            text += &self.statement();
            text += "\n";
        }
        // A variable that is returned cannot have been moved, so some are left out.
        let mut names: Vec<String> = self.variables[2..].iter().map(|(name, _)| name.clone()).collect();
        let last = names.pop();
        names.retain(|_| self.chance(50));
        names.extend(last);
        format!("{text}return [{}]\n", names.join(", "))
    }

    /// A block that sees `bound` and gives `shape`.
    pub(super) fn block(&mut self, bound: &[(String, Shape)], shape: &Shape) -> String {
        let visible = (self.variables.len(), self.functions.len());
        self.variables.extend_from_slice(bound);
        let mut text = String::from("{ ");
        while self.fuel > 0 && self.chance(35) {
            self.fuel -= 1;
            text += &self.statement();
            text += "\n  ";
        }
        self.fuel += u32::from(self.chance(60));
        _ = write!(text, "return {} }}", self.operand(shape));
        self.variables.truncate(visible.0);
        self.functions.truncate(visible.1);
        text
    }

    fn statement(&mut self) -> String {
        let shape = self.shape(2);
        match self.random.u32(..20) {
            0..4 => self.function(&shape),
            4 => self.form("check { that: $B || count, msg: $S }¦check { that: $A, details: { seen: $T } }¦assert { that: $B || count }", &shape),
            5 => self.form("do probe.echo { value: $T }", &shape),
            6 => {
                let value = if self.chance(50) { self.nested_updates() } else { self.chained_loops() };
                self.bind(&value, Shape::Any)
            }
            _ => {
                let value = self.operand(&shape);
                self.bind(&value, shape)
            }
        }
    }

    fn bind(&mut self, value: &str, shape: Shape) -> String {
        let name = self.name();
        self.variables.push((name.clone(), shape));
        format!("let {name} = {value}")
    }

    /// Declares a function, and binds a first use of it.
    fn function(&mut self, result: &Shape) -> String {
        let (recursive, other) = (self.chance(25), self.shape(2));
        let shapes = match self.random.u32(..3) {
            _ if recursive => vec![Shape::Number, self.pick(&[result.clone(), other])],
            0 => vec![other],
            _ => vec![result.clone(), other],
        };
        let parameters: Vec<_> = shapes.into_iter().map(|shape| (self.name(), shape)).collect();
        let mut function = Function {
            name: self.name(),
            parameters: parameters.clone(),
            result: result.clone(),
            recursive,
            open: true,
        };
        self.fuel += 1;
        let mut body = self.block(&parameters, result);
        if recursive {
            let visible = self.variables.len();
            self.variables.extend_from_slice(&parameters);
            let call = self.direct_call(&function, result).unwrap_or_default();
            let binding = self.bind(&call, result.clone());
            self.functions.push(function.clone());
            self.fuel += 2;
            let step = self.operand(result);
            self.functions.pop();
            self.variables.truncate(visible);
            body = format!(
                "{{ return if ({} < 1) {body} else {{ {binding}\n  return {step} }} }}",
                parameters[0].0
            );
        }
        function.open = false;
        self.fuel += 1;
        let uses = [result.clone(), Shape::list(result), Shape::list(&parameters[0].1)];
        let shape = self.pick(&uses);
        let (call, shape) = match self.callback(&function, &shape).map(|call| (call, shape)) {
            Some(callback) => callback,
            None => (
                self.callback(&function, result)
                    .or_else(|| self.direct_call(&function, result))
                    .unwrap_or_default(),
                result.clone(),
            ),
        };
        let names: Vec<&str> = parameters.iter().map(|(name, _)| name.as_str()).collect();
        let declaration = format!("fn {} {{ {} }} {body}", function.name, names.join(", "));
        self.functions.push(function);
        format!("{declaration}\n{}", self.bind(&call, shape))
    }
}
