//! Finds which parts of a value the program reads, so that the JSON reader and serde can skip the others.

use crate::ir::call_graph;
use crate::ir::{
    Expected, Expression, Key, MAIN, Node, Operation, Pipeline, Program, Projection, Sink, Variable,
};
use crate::source::stack::deeper;
use std::collections::{BTreeMap, HashMap};

/// Anything deeper is read whole.
const DEPTH: usize = 8;

/// Makes each `parse.json` build only what is read, and returns what is read of the first input.
pub fn narrow_reads(program: &mut Program) -> Projection {
    of_inputs(program).into_iter().next().unwrap_or(Projection::All)
}

/// The same, and returns what is read of each input and of each Rust value.
pub fn of_inputs(program: &mut Program) -> Vec<Projection> {
    let mut parameters: Vec<Option<Vec<Projection>>> = vec![None; program.functions.len()];
    for id in call_graph::callees_first(&program.functions).into_iter().flatten() {
        let function = &mut program.functions[id];
        let mut reader = Reader { parameters: &parameters, reads: HashMap::new(), collected: HashMap::new() };
        reader.visit(&mut function.body, Projection::All);
        parameters[id] =
            Some(function.parameters.iter().map(|parameter| reader.read_of(parameter.variable)).collect());
    }
    parameters.swap_remove(MAIN).unwrap_or_default()
}

/// Only the kind of a record is read.
fn kind_only() -> Projection {
    Projection::Fields(BTreeMap::new())
}

fn field(key: &Key, read: &Projection) -> Projection {
    Projection::Fields(BTreeMap::from([(key.clone(), cut(read, DEPTH))]))
}

fn cut(read: &Projection, depth: usize) -> Projection {
    match read {
        Projection::Fields(fields) if depth > 0 => {
            Projection::Fields(fields.iter().map(|(key, read)| (key.clone(), cut(read, depth - 1))).collect())
        }
        Projection::Items(item) if depth > 0 => Projection::Items(Box::new(cut(item, depth - 1))),
        _ => Projection::All,
    }
}

/// A projection that keeps what either needs. Needing only the kind asks nothing of a list.
fn union(left: Projection, right: Projection) -> Projection {
    match (left, right) {
        (Projection::Fields(mut fields), Projection::Fields(more)) => {
            for (key, read) in more {
                let earlier = fields.remove(&key).unwrap_or_else(kind_only);
                fields.insert(key, union(earlier, read));
            }
            Projection::Fields(fields)
        }
        (Projection::Items(left), Projection::Items(right)) => {
            Projection::Items(Box::new(union(*left, *right)))
        }
        (Projection::Fields(fields), other) | (other, Projection::Fields(fields)) if fields.is_empty() => {
            other
        }
        _ => Projection::All,
    }
}

/// What reading `list` in that way needs of each item.
pub fn of_items(list: Projection) -> Projection {
    match list {
        Projection::Items(item) => *item,
        Projection::Fields(fields) if fields.is_empty() => kind_only(),
        _ => Projection::All,
    }
}

/// What reading each item in that way needs of a list.
fn items(item: &Projection) -> Projection {
    if *item == Projection::All { Projection::All } else { Projection::Items(Box::new(cut(item, DEPTH))) }
}

/// What reading `record` in that way needs of its field `key`.
pub fn of_field(record: &Projection, key: &str) -> Projection {
    match record {
        Projection::Fields(fields) => fields.get(key).cloned().unwrap_or_else(kind_only),
        _ => Projection::All,
    }
}

/// What a function of the library needs of an operand, given that `read` is needed of its result.
fn argument(function: &str, operands: &[Expression], index: usize, read: &Projection) -> Option<Projection> {
    let item = || of_items(read.clone());
    let whole_field = |key: &str| field(&key.into(), &Projection::All);
    Some(match (function, index) {
        ("typeof", _) => kind_only(),
        // `len` reads the keys of a record, which `Items` keeps.
        ("len", _) => items(&kind_only()),
        ("concat", _)
        | ("append" | "reverse" | "slice" | "step.sort" | "step.unique", 0)
        | ("stream.slice" | "stream.unique", 1) => items(&item()),
        ("append", 1) => item(),
        ("flat", 0) => items(&items(&item())),
        ("enumerate", 0) | ("stream.enumerate", 1) => items(&of_field(&item(), "value")),
        ("pluck", 0) => items(&field(&operands[1].as_text()?.into(), &item())),
        ("step.find", 0) => items(&union(read.clone(), whole_field(operands[1].as_text()?))),
        ("sort", 0) => {
            let by = operands[1].as_constant()?;
            let mut keys = by.as_list().unwrap_or(std::slice::from_ref(by)).iter();
            items(&keys.try_fold(item(), |item, key| Some(union(item, whole_field(key.as_str()?))))?)
        }
        ("stream.batch", _) => read.clone(),
        _ => return None,
    })
}

struct Reader<'a> {
    /// What each finished function reads of its arguments.
    parameters: &'a [Option<Vec<Projection>>],
    reads: HashMap<Variable, Projection>,
    /// What is read of each list that `--slurp` gathers from its batches, by the number of its slot.
    collected: HashMap<Option<u64>, Projection>,
}

impl Reader<'_> {
    fn read_of(&mut self, variable: Variable) -> Projection {
        self.reads.remove(&variable).unwrap_or_else(kind_only)
    }

    /// Notes what is needed of each variable, given that `read` is needed of `expression`.
    fn visit(&mut self, expression: &mut Expression, read: Projection) {
        deeper(|| match &mut expression.node {
            Node::Constant(_) => {}
            Node::Read(variable) => {
                let earlier = self.read_of(*variable);
                self.reads.insert(*variable, union(earlier, read));
            }
            Node::Block(statements, result) => {
                self.visit(result, read);
                for statement in statements.iter_mut().rev() {
                    let read = statement.variable.map_or_else(kind_only, |variable| self.read_of(variable));
                    self.visit(&mut statement.value, read);
                }
            }
            Node::If(_) | Node::Try(_) | Node::Lazy(..) => {
                expression.children_mut().into_iter().for_each(|child| self.visit(child, read.clone()));
            }
            Node::Pipeline(pipeline) => self.pipeline(pipeline, read),
            Node::Apply(operation, operands) => {
                if matches!(operation, Operation::Builtin(function) if function.name == "parse.json")
                    && read != Projection::All
                {
                    *operation = Operation::Parse(read.clone());
                }
                if matches!(operation, Operation::Builtin(function) if function.name == "stream.collected") {
                    self.collected.insert(slot(operands), read.clone());
                }
                for index in 0..operands.len() {
                    let needed = self.operand(operation, operands, index, &read);
                    self.visit(&mut operands[index], needed);
                }
            }
        });
    }

    fn pipeline(&mut self, pipeline: &mut Pipeline, read: Projection) {
        let mut read = match &mut pipeline.sink {
            Sink::Collect => of_items(read),
            Sink::Fold { initial, .. } => {
                self.visit(initial, Projection::All);
                Projection::All
            }
        };
        for stage in pipeline.stages.iter_mut().rev() {
            self.visit(&mut stage.output, read);
            stage.keep.iter_mut().for_each(|keep| self.visit(keep, Projection::All));
            read = self.read_of(stage.item);
        }
        self.visit(&mut pipeline.source, items(&read));
    }

    /// What `operation` needs of an operand, given that `read` is needed of its result.
    fn operand(
        &self,
        operation: &Operation,
        operands: &[Expression],
        index: usize,
        read: &Projection,
    ) -> Projection {
        match operation {
            Operation::Field(key) | Operation::Lookup(key) | Operation::Arm(key) => field(key, read),
            Operation::HasKey(key) => field(key, &kind_only()),
            Operation::Items(_) => read.clone(),
            Operation::Truthy
            | Operation::HasKind(_)
            | Operation::Expect(
                Expected::Spread
                | Expected::CallbackItem
                | Expected::MatchSubject
                | Expected::ForList
                | Expected::FilterList
                | Expected::MapList
                | Expected::ReduceList
                | Expected::List(_),
            ) => kind_only(),
            Operation::At if index == 0 => {
                operands[1].as_text().map_or_else(|| items(read), |key| field(&key.into(), read))
            }
            Operation::List => of_items(read.clone()),
            Operation::Record(keys) => of_field(read, &keys[index]),
            Operation::Call(function) => {
                self.parameters[*function].as_ref().map_or(Projection::All, |reads| reads[index].clone())
            }
            Operation::Builtin(function) if function.name == "stream.collect" => {
                self.collected.get(&slot(operands)).cloned().unwrap_or(Projection::All)
            }
            Operation::Builtin(function) => {
                argument(function.name, operands, index, read).unwrap_or(Projection::All)
            }
            _ => Projection::All,
        }
    }
}

fn slot(operands: &[Expression]) -> Option<u64> {
    operands[0].as_constant()?.as_u64()
}
