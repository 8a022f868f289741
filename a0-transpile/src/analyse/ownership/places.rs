//! Variables and their parts, which can be borrowed from and moved out of.

use crate::ir::{Expression, Key, Lazy, Node, Operation, Variable};
use a0_runtime::__private::stdlib::{PathPiece, path_pieces};
use std::collections::HashMap;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Step {
    Key(Key),
    /// A computed path or index. Equal descriptions mean equal values.
    Computed(String),
    Unknown,
}

impl Step {
    pub fn is_apart_from(&self, other: &Self) -> bool {
        matches!((self, other), (Self::Key(left), Self::Key(right)) if left != right)
    }
}

/// Ways down from a value.
pub type Paths = Vec<Vec<Step>>;

/// The steps of a constant path that has only keys.
fn keys(path: &Expression) -> Option<Vec<Step>> {
    let key = |piece| if let PathPiece::Key(key) = piece { Some(Step::Key(key.into())) } else { None };
    path_pieces(path.as_text()?).map(key).collect::<Option<Vec<_>>>().filter(|steps| !steps.is_empty())
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    pub root: Variable,
    pub steps: Vec<Step>,
    /// How many of the first steps are fields of structs, which Rust tells apart.
    pub members: usize,
}

impl Place {
    /// The part that Rust regards as borrowed while this one is.
    pub fn seen_by_rust(mut self) -> Self {
        self.steps.truncate(self.members);
        self
    }
}

/// A description longer than this is given up.
const DESCRIPTION: usize = 300;

/// Finds the places of one function.
#[derive(Default)]
pub struct Places {
    /// A description of the value of each `let` that has one.
    definitions: HashMap<Variable, String>,
}

impl Places {
    pub fn of(body: &Expression) -> Self {
        let mut places = Self::default();
        body.walk(&mut |expression| {
            let Node::Block(statements, _) = &expression.node else { return };
            for statement in statements {
                if let (Some(variable), Some(description)) =
                    (statement.variable, places.describe(&statement.value))
                {
                    places.definitions.insert(variable, description);
                }
            }
        });
        places
    }

    pub fn place(&self, expression: &Expression) -> Option<Place> {
        match &expression.node {
            Node::Read(root) => Some(Place { root: *root, steps: Vec::new(), members: 0 }),
            Node::Apply(operation, operands) if operation.is_access() => {
                let mut place = self.place(&operands[0])?;
                let is_member = matches!(operation, Operation::Member(_));
                place.members += usize::from(is_member && place.members == place.steps.len());
                if operands[0].ty.is_optional() {
                    place.steps.push(Step::Key("?".into()));
                }
                place.steps.extend(match operation {
                    Operation::Present => None,
                    Operation::Member(index) => Some(Step::Key(operands[0].ty.members()?[*index].0.clone())),
                    Operation::Field(key) | Operation::Lookup(key) | Operation::Slot(_, key) => {
                        Some(Step::Key(key.clone()))
                    }
                    Operation::Builtin(_) => Some(self.step("path", &operands[1..])),
                    Operation::Index => Some(self.step("index", &operands[1..])),
                    Operation::At | Operation::Element { .. } => Some(self.step("at", &operands[1..])),
                    _ => Some(Step::Unknown),
                });
                Some(place)
            }
            _ => None,
        }
    }

    /// The variables of which `code` reads a struct, other than to reach one of its members.
    pub fn structs_read_whole(&self, code: &Expression) -> impl Iterator<Item = Variable> + use<> {
        let mut reads: HashMap<Variable, isize> = HashMap::new();
        code.walk(&mut |part| {
            let is_struct = part.ty.members().is_some();
            let is_member = matches!(part.node, Node::Apply(Operation::Member(_), _));
            if is_struct != is_member
                && let Some(place) = self.place(part)
            {
                *reads.entry(place.root).or_default() += if is_struct { 1 } else { -1 };
            }
        });
        reads.into_iter().filter(|(_, count)| *count > 0).map(|(root, _)| root)
    }

    /// The parts of its first operand that `operation` replaces unread.
    pub fn replaced(&self, operation: &Operation, operands: &[Expression]) -> Paths {
        let alone = |key: &Key| vec![Step::Key(key.clone())];
        let is_named = |name| matches!(operation, Operation::Builtin(function) if function.name == name);
        let step = match operation {
            Operation::Update(keys) => return keys.iter().map(alone).collect(),
            _ if is_named("merge") || matches!(operation, Operation::Merge) => {
                let fields = operands[1].ty.fields();
                return fields.iter().flat_map(|fields| fields.iter()).map(|(key, _)| alone(key)).collect();
            }
            _ if is_named("put") => match keys(&operands[1]) {
                Some(keys) => return vec![keys],
                None => self.step("path", &operands[1..2]),
            },
            Operation::Native(native) if native.passing.len() == 3 => self.step("at", &operands[1..2]),
            _ if is_named("set") => self.step("at", &operands[1..2]),
            Operation::PutIndex => self.step("index", &operands[1..operands.len() - 1]),
            _ => Step::Unknown,
        };
        if step == Step::Unknown { Vec::new() } else { vec![vec![step]] }
    }

    /// The places that a reference to the value of `expression` may point into.
    pub fn lenders(&self, expression: &Expression) -> Vec<Place> {
        if let Some(place) = self.place(expression) {
            return vec![place.seen_by_rust()];
        }
        match &expression.node {
            Node::Apply(operation, operands) if operation.is_access() => self.lenders(&operands[0]),
            Node::If(parts) if expression.is_borrowable() => {
                parts[1..].iter().flat_map(|branch| self.lenders(branch)).collect()
            }
            Node::Lazy(Lazy::Coalesce, sides) if expression.is_borrowable() => {
                sides.iter().flat_map(|side| self.lenders(side)).collect()
            }
            _ => Vec::new(),
        }
    }

    fn step(&self, kind: &str, operands: &[Expression]) -> Step {
        match operands {
            // At an integer, every way to index finds the same item or none.
            [index] if index.ty.is_integer() => match index.as_constant().and_then(a0_runtime::Value::as_u64)
            {
                Some(place) => Some(Step::Key(format!("[{place}]").into())),
                None => self.describe_all("item", operands).map(Step::Computed),
            },
            _ => self.describe_all(kind, operands).map(Step::Computed),
        }
        .unwrap_or(Step::Unknown)
    }

    fn describe_all(&self, name: &str, operands: &[Expression]) -> Option<String> {
        let operands: Vec<String> =
            operands.iter().map(|operand| self.describe(operand)).collect::<Option<_>>()?;
        Some(format!("{name}({})", operands.join(","))).filter(|description| description.len() <= DESCRIPTION)
    }

    /// A text that is the same for two expressions only if their values are.
    fn describe(&self, expression: &Expression) -> Option<String> {
        match &expression.node {
            Node::Read(variable) => {
                Some(self.definitions.get(variable).cloned().unwrap_or_else(|| format!("{variable:?}")))
            }
            Node::Constant(value) => value.as_str().map(|text| format!("{text:?}")).or_else(|| {
                value
                    .as_f64()
                    .filter(|_| expression.ty.is_within(crate::builtins::Kinds::FLOAT))
                    .map(|number| format!("{number:?}"))
            }),
            Node::Apply(Operation::Box | Operation::Unbox | Operation::Present, operands) => {
                self.describe(&operands[0])
            }
            // Of what this makes a key, only a string finds anything in a record, and that stays as it is.
            _ if let Some([key]) = expression.as_builtin("step.computed_key") => self.describe(key),
            Node::Apply(operation, operands) => {
                let name = match operation {
                    Operation::Field(key) | Operation::Lookup(key) | Operation::Slot(_, key) => {
                        format!("{key:?}")
                    }
                    Operation::Builtin(function) => function.name.to_owned(),
                    Operation::Native(native) => native.name.to_owned(),
                    Operation::Member(_)
                    | Operation::Arithmetic(_)
                    | Operation::Plus
                    | Operation::Concatenate
                    | Operation::At
                    | Operation::Element { .. }
                    | Operation::Index => format!("{operation:?}"),
                    _ => return None,
                };
                self.describe_all(&name, operands)
            }
            _ => None,
        }
    }
}
