//! Small programs around one call of a library function or an operator.
//!
//! They follow from the library's declarations, so a new function is covered with no change here. They know
//! nothing of the optimiser but the kinds of representation that any optimiser could choose.

mod arguments;
mod callees;
mod uses;
mod values;

use a0_transpile::__private::builtins::{Function, Kinds, Parameter};
use a0_transpile::__private::{Source, check, parse};
use fastrand::Rng;
use values::Type;

pub use callees::count as callee_count;

/// The program with this number. The first [`callee_count`] of them call each callee once.
pub fn generate(number: u64) -> String {
    let (callee, mut random) = (callees::scheduled(number), Rng::with_seed(number));
    // The checks refuse some literals, such as a string that is no pattern.
    let is_valid = |text: &String| {
        let program = parse(&Source::new(text)).unwrap_or_else(|errors| panic!("{text}{errors:?}"));
        check(&program, false).is_empty()
    };
    let mut attempts = (0..50).map(|_| Writer::new(random.fork(), callee).program(callee));
    attempts.find(is_valid).unwrap_or_else(|| panic!("no call of `{}` passes the checks", callee.name))
}

struct Writer {
    random: Rng,
    /// The top level comes first, and the innermost block or lambda last.
    scopes: Vec<Scope>,
    /// The type of most items and untyped arguments, so that the arguments of a call fit each other.
    theme: Type,
    /// A form that makes an item of the theme from a scalar `@`. Lists that share it, but take their scalars from
    /// different places, get representations that are almost the same.
    recipe: Option<&'static str>,
    /// Whether its lambdas fail on some items, and never end on others.
    has_hazards: bool,
    names: usize,
}

#[derive(Default)]
struct Scope {
    /// Its `let` statements so far. A lambda can have none.
    statements: Option<String>,
    /// The expressions that read its variables.
    variables: Vec<(String, Type)>,
}

impl Writer {
    fn new(random: Rng, callee: &Function) -> Self {
        let mut writer = Self {
            random,
            scopes: Vec::new(),
            theme: Type::Whole,
            recipe: None,
            has_hazards: false,
            names: 0,
        };
        let has_lambda = callee.parameters.iter().any(|parameter| parameter.lambda.is_some());
        let holds_items = |parameter: &&Parameter| parameter.accepts.meets(Kinds::LIST);
        if has_lambda && writer.chance(15) {
            writer.has_hazards = true;
        } else if callee.parameters.iter().filter(holds_items).count() > 1 && writer.chance(35) {
            let scalar = writer.pick(&[Type::Whole, Type::Double, Type::Text, Type::Text]);
            let table = Type::Table(scalar.clone().into());
            let (form, theme) = writer.pick(&[
                ("{ a: @ }", table.clone()),
                ("{ b: @, a: @ }", table),
                ("[@, @]", scalar.list()),
            ]);
            (writer.theme, writer.recipe) = (theme, Some(form));
        } else {
            writer.theme = writer.item_type();
        }
        writer
    }

    fn program(mut self, callee: &Function) -> String {
        let body = self.block(Vec::new(), |this| match this.random.u8(..10) {
            0 => this.probe(callee),
            1 => this.report(callee),
            2..4 if callee.parameters.first().is_some_and(|first| first.updated) => this.fold(callee),
            2..5 => {
                let body = this.block(vec![("i".into(), Type::Whole)], |this| this.probe(callee));
                format!("for {{ in: range {{ from: 0, to: count }}, as: \"i\" }} {{\n{body}}}")
            }
            5 => {
                let (item, list) = (this.theme.clone(), this.value(&this.theme.list(), 1));
                let body = this.block(item.parts("item"), |this| this.probe(callee));
                format!("for {{ in: {list}, as: \"item\" }} {{\n{body}}}")
            }
            6 => {
                let (item, argument) = (this.theme.clone(), this.value(&this.theme.clone(), 1));
                let parameters = [item.parts("item"), vec![("i".into(), Type::Whole)]].concat();
                let body = this.block(parameters, |this| this.probe(callee));
                this.declare(&format!("fn probe {{ item, i }} {{\n{body}}}"));
                format!(
                    "range {{ from: 0, to: count }} |> map {{ fn: i => probe {{ item: {argument}, i: i }} }}"
                )
            }
            7 => {
                let probe = this.probe(callee);
                format!("[{probe}, range {{ from: 0, to: count }} |> map {{ fn: i => i % 2 }}]")
            }
            _ => this.counting(callee),
        });
        format!("input {{ data, count }}\n{body}")
    }

    /// The shape of a short script: it names a part of its input, and returns that beside what it makes of it.
    fn report(&mut self, callee: &Function) -> String {
        let ty = self.pick(&[Type::Whole, Type::Whole, Type::Double, Type::Row, Type::Whole.list()]).list();
        if !callee.parameters.first().is_some_and(|first| first.accepts.meets(Kinds::LIST)) {
            return self.probe(callee);
        }
        let part = self.bind(ty.forms()[1]);
        let mut fields =
            [format!("given: {part}"), format!("made: {}", self.call(callee, Some((0, &part, &ty))).0)];
        self.random.shuffle(&mut fields);
        format!("{{ {} }}", fields.join(", "))
    }

    /// A loop whose state has a double, and a counter that crosses zero or the end of a representation.
    fn counting(&mut self, callee: &Function) -> String {
        let edge: i64 = self.pick(&[0, 1 << 31, 1 << 32, 1 << 51, 1 << 51, 1 << 53]);
        let (step, last) = self.pick(&[(1, edge - 1), (2, edge - 1), (-1, -edge)]);
        let variables = vec![
            ("s.real".into(), Type::Double),
            ("s.counter".into(), Type::Whole),
            (format!("(({last} - s.counter) % 7)"), Type::Whole),
            (format!("((s.counter - {last}) % 7)"), Type::Whole),
        ];
        let body = self.block(variables, |this| {
            let probe = this.probe(callee);
            format!("{{ counter: s.counter + {step}, real: s.real * -1.5, seen: [...s.seen, {probe}] }}")
        });
        let start = format!("{{ counter: {}, real: 0.5, seen: [] }}", last - step);
        format!("loop {{ in: {start}, times: 4, as: \"s\" }} {{\n{body}}}")
    }

    /// A loop that gives each result back to the callee, which may then update it in place.
    fn fold(&mut self, callee: &Function) -> String {
        let ty = self.type_among(callee.parameters[0].accepts);
        let start = self.value(&ty, 1);
        let parameters = vec![("state".into(), ty.clone()), ("i".into(), Type::Whole)];
        let body = self.block(parameters, |this| this.call(callee, Some((0, "state", &ty))).0);
        self.declare(&format!("fn step {{ state, i }} {{\n{body}}}"));
        let rounds = "range { from: 0, to: count }";
        self.used(&format!("reduce {{ in: {rounds}, init: {start}, fn: \"step\" }}"), &ty)
    }

    /// A call, and what is made of its result.
    fn probe(&mut self, callee: &Function) -> String {
        let (mut call, ty) = self.call(callee, None);
        if self.chance(10) {
            return self.guarded(&call, &ty);
        }
        if self.chance(10) {
            call = format!("(try {{ return {call} }} catch {{ e }} {{ return e.code }})");
        }
        self.used(&call, &ty)
    }

    /// The statements of a block that sees `variables`, and returns what `result` writes.
    fn block(&mut self, variables: Vec<(String, Type)>, result: impl FnOnce(&mut Self) -> String) -> String {
        self.scopes.push(Scope { statements: Some(String::new()), variables });
        let result = result(self);
        format!("{}return {result}\n", self.scopes.pop().unwrap().statements.unwrap())
    }

    fn declare(&mut self, statement: &str) {
        self.scopes.last_mut().unwrap().statements.as_mut().unwrap().extend([statement, "\n"]);
    }

    /// Gives `value` a name in the innermost block.
    fn bind(&mut self, value: &str) -> String {
        let name = self.name();
        self.declare(&format!("let {name} = {value}"));
        name
    }

    fn name(&mut self) -> String {
        self.names += 1;
        format!("v{}", self.names)
    }

    fn chance(&mut self, percent: u8) -> bool {
        self.random.u8(..100) < percent
    }

    fn pick<T: Clone>(&mut self, options: &[T]) -> T {
        options[self.random.usize(..options.len())].clone()
    }

    /// One of the options between bars.
    fn one_of<'a>(&mut self, options: &'a str) -> &'a str {
        self.pick(&options.split('¦').collect::<Vec<_>>()).trim()
    }
}
