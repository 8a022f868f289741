//! Lambdas, pipes, `while`, and the functions that take a lambda.

use super::{Generator, Shape};

impl Generator {
    /// An operand that goes through a lambda or a pipe.
    pub(super) fn piped(&mut self, shape: &Shape) -> String {
        let item = self.shape(1);
        let (mut item, last) = match shape {
            Shape::List(own) if self.chance(40) => ((**own).clone(), self.keeping_stage(own)),
            _ => (item.clone(), self.last_stage(&item, shape)),
        };
        let mut stages = vec![last];
        while stages.len() < 4 && self.chance(40) {
            if self.chance(50) {
                stages.push(self.keeping_stage(&item));
            } else {
                let earlier = self.shape(1);
                stages.push(format!("map {{ fn: {} }}", self.lambda(&[&earlier], &item)));
                item = earlier;
            }
        }
        let source = self.operand(&Shape::list(&item));
        let text = stages.iter().rev().fold(source, |value, stage| match stage.split_once('{') {
            Some((name, arguments)) if self.chance(25) && !stage.contains("|>") => {
                format!("({name}{{ in: {value},{arguments})")
            }
            _ => format!("{value} |> {stage}"),
        });
        // These give `null` for an empty list.
        if stages[0].starts_with(['f', 'm']) && !matches!(shape, Shape::List(_)) {
            format!("(({text}) ?? {})", self.literal(shape))
        } else {
            format!("({text})")
        }
    }

    /// A stage from a list of `item` to another.
    fn keeping_stage(&mut self, item: &Shape) -> String {
        let (stage, result) = self.pick(&[
            ("filter { fn: ? }", Shape::Boolean),
            ("filter { fn: ? }", Shape::Any),
            ("sort { by: ? }", Shape::Number),
            ("sort { by: ? }", Shape::Any),
            ("unique { by: ? }", Shape::Any),
            ("flat_map { fn: ? }", Shape::list(item)),
        ]);
        match self.random.u32(..8) {
            0 => self.one_of("reverse¦slice { from: 1 }¦slice { to: count - 1 }").into(),
            _ => stage.replace('?', &self.lambda(&[item], &result)),
        }
    }

    /// A stage from a list of `item` to `shape`.
    fn last_stage(&mut self, item: &Shape, shape: &Shape) -> String {
        let key = self.pick(&[Shape::Text, Shape::Number, Shape::Boolean]);
        let (stage, result) = match shape {
            _ if self.chance(20) => return format!("reduce {{ {} }}", self.folding(item, shape)),
            Shape::List(own) => ("map { fn: ? }", (**own).clone()),
            Shape::Boolean => (self.one_of("any { fn: ? }¦all { fn: ? }"), key),
            Shape::Number if self.chance(30) => ("count { fn: ? }", key),
            Shape::Number => (self.one_of("sum { by: ? }¦sum { by: ? }¦mean { by: ? }"), Shape::Number),
            Shape::Table(own) if **own == Shape::Number => ("count_by { by: ? }", key),
            Shape::Table(own) if self.chance(50) => {
                return format!(
                    "reduce_by {{ by: {}, {} }}",
                    self.lambda(&[item], &key),
                    self.folding(item, own)
                );
            }
            Shape::Table(own) => {
                let (stage, value) =
                    self.pick(&[("group_by", Shape::list(item)), ("index_by", item.clone())]);
                let renamed =
                    format!(" |> map_keys {{ fn: {} }}", self.lambda(&[&Shape::Text], &Shape::Text));
                let renamed = if self.chance(25) { &renamed } else { "" };
                return format!(
                    "{stage} {{ by: {} }}{renamed} |> map_values {{ fn: {} }}",
                    self.lambda(&[item], &key),
                    self.lambda(&[&value], own)
                );
            }
            Shape::Any if self.chance(25) => {
                return format!("walk {{ fn: {} }}", self.lambda(&[shape], shape));
            }
            Shape::Any if self.chance(25) => ("quantile { at: 0.3, by: ? }", Shape::Number),
            _ if shape == item || *shape == Shape::Any => {
                (self.one_of("find { fn: ? }¦min_by { by: ? }¦max_by { by: ? }"), key)
            }
            _ => return format!("reduce {{ {} }}", self.folding(item, shape)),
        };
        stage.replace('?', &self.lambda(&[item], &result))
    }

    /// The `init` and `fn` that fold items into a `state`.
    fn folding(&mut self, item: &Shape, state: &Shape) -> String {
        format!("init: {}, fn: {}", self.operand(state), self.lambda(&[state, item], state))
    }

    fn lambda(&mut self, parameters: &[&Shape], result: &Shape) -> String {
        let visible = self.variables.len();
        let names: Vec<String> = parameters.iter().map(|_| self.name()).collect();
        self.variables.extend(names.iter().cloned().zip(parameters.iter().copied().cloned()));
        self.fuel += u32::from(self.chance(50));
        let body = self.operand(result);
        self.variables.truncate(visible);
        if let [name] = &names[..] {
            format!("{name} => {body}")
        } else {
            format!("({}) => {body}", names.join(", "))
        }
    }

    /// A `loop` with `while`, which its `times` or its counter ends.
    pub(super) fn tested_loop(&mut self, shape: &Shape) -> String {
        let (start, name) = (self.operand(shape), self.name());
        if self.chance(50) {
            let (test, body) =
                (self.lambda(&[shape], &Shape::Boolean), self.block(&[(name.clone(), shape.clone())], shape));
            return format!(r#"(loop {{ in: {start}, times: 3, as: "{name}", while: {test} }} {body})"#);
        }
        self.variables.push((format!("{name}.value"), shape.clone()));
        let next = self.operand(shape);
        self.variables.pop();
        format!(
            r#"(loop {{ in: {{ round: 0, value: {start} }}, as: "{name}", while: s => s.round < count }} {{ return {{ round: {name}.round + 1, value: {next} }} }}).value"#
        )
    }

    /// `$"…"`, whose braces must close on their line.
    pub(super) fn interpolation(&mut self) -> String {
        let template = self.one_of("<{ $A }>¦{ $S }{ $N }¦{{{ $B }}}, { $S }\\n¦{ $S }¦k{ $N }");
        format!("$\"{}\"", self.fill(template, &Shape::Any).replace('\n', " "))
    }
}
