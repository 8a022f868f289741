//! Seeded, well-scoped A0 programs that mostly run to their end.
//!
//! An expression is written for a wanted [`Shape`]. Now and then it gets another, more often inside `try`.

mod calls;
mod collections;
mod flow;
mod inputs;
mod kernels;
mod lambdas;
mod scalars;
mod shape;
mod statements;

use fastrand::Rng;
use shape::Shape;

pub use calls::callee_count;
pub use inputs::inputs;

/// From this seed on, the programs are kernels: pure loops over numbers, characters and lists of them.
pub const KERNELS: u64 = 1_000_000;

/// From this seed on, each program is about one call of a library function or an operator.
pub const CALLS: u64 = 2_000_000;

/// The program for a seed. It takes the inputs `data` and `count`, and may call the tool `probe.echo`.
#[must_use]
pub fn generate(seed: u64) -> String {
    if seed >= CALLS {
        return calls::generate(seed - CALLS);
    }
    if seed >= KERNELS {
        return kernels::generate(seed);
    }
    let mut generator = Generator {
        random: Rng::with_seed(seed),
        variables: vec![("data".into(), Shape::input()), ("count".into(), Shape::Number)],
        functions: Vec::new(),
        names: 0,
        fuel: 0,
        in_try: false,
    };
    generator.program()
}

struct Generator {
    random: Rng,
    variables: Vec<(String, Shape)>,
    functions: Vec<Function>,
    names: usize,
    /// How many more expressions of this statement may have operands.
    fuel: u32,
    in_try: bool,
}

#[derive(Clone)]
struct Function {
    name: String,
    parameters: Vec<(String, Shape)>,
    result: Shape,
    /// Its first parameter counts down.
    recursive: bool,
    /// Its own body is being written.
    open: bool,
}

impl Generator {
    fn chance(&mut self, percent: u32) -> bool {
        self.random.u32(..100) < percent
    }

    fn pick<T: Clone>(&mut self, options: &[T]) -> T {
        options[self.random.usize(..options.len())].clone()
    }

    /// One of the options between bars.
    fn one_of(&mut self, options: &'static str) -> &'static str {
        self.pick(&options.split('¦').collect::<Vec<_>>())
    }

    fn name(&mut self) -> String {
        self.names += 1;
        format!("{}{}", self.one_of("v¦item¦Total¦self_"), self.names)
    }

    /// An operand that mostly gives `shape`.
    fn operand(&mut self, shape: &Shape) -> String {
        if self.random.u32(..1000) < if self.in_try { 70 } else { 3 } {
            let other = self.shape(1);
            return self.operand(&other);
        }
        if (self.fuel == 0 || self.chance(35))
            && self.chance(88)
            && let Some(place) = self.place(shape)
        {
            return place;
        }
        if self.fuel == 0 {
            return self.literal(shape);
        }
        self.fuel -= 1;
        if self.chance(30) {
            return self.flow(shape);
        }
        if self.chance(15) {
            return self.piped(shape);
        }
        match shape {
            Shape::Any => {
                let shape = self.shape(2);
                if self.chance(25) { self.untyped() } else { self.operand(&shape) }
            }
            Shape::Number => self.number(),
            Shape::Text if self.chance(25) => self.interpolation(),
            Shape::Text => self.text(),
            Shape::Boolean => self.boolean(),
            Shape::List(item) => self.list(item),
            Shape::Record(fields) => self.record(fields),
            Shape::Table(value) => self.table(value),
            Shape::Outcome(_) => self.literal(shape),
        }
    }

    /// A variable or a field of one, more often a recent one.
    fn place(&mut self, shape: &Shape) -> Option<String> {
        let mut found = Vec::new();
        for (name, own) in &self.variables {
            own.places(name, shape, &mut found);
        }
        let count = found.len();
        (count > 0).then(|| found.swap_remove(self.random.usize(..count).max(self.random.usize(..count))))
    }

    /// Fills each hole of a template: `N`umber, `S`tring, `B`oolean, `A`nything, `K`ey or `I`ndex after a `$`.
    fn fill(&mut self, template: &str, own: &Shape) -> String {
        let mut pieces = template.split('$');
        let mut text = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            let (hole, rest) = piece.split_at(1);
            text += &match hole {
                "N" => self.operand(&Shape::Number),
                "S" => self.operand(&Shape::Text),
                "B" => self.operand(&Shape::Boolean),
                "A" => self.operand(&Shape::Any),
                "K" => self.key(),
                "I" => self.index(),
                // The shape in question, and a list or a table of it.
                "T" => self.operand(own),
                "L" => self.operand(&Shape::list(own)),
                _ => self.operand(&Shape::Table(own.clone().into())),
            };
            text += rest;
        }
        text
    }

    /// Fills one of the templates between bars.
    fn form(&mut self, templates: &'static str, own: &Shape) -> String {
        let template = self.one_of(templates).trim();
        self.fill(template, own)
    }
}
