//! What a call of the standard library shows of its arguments and its result.

use super::address;
use super::classes::{Class, Part};
use super::evidence::Search;
use crate::analyse::reshape::index_paths::{holes, pieces};
use crate::builtins::{self, Kinds, Returns};
use crate::ir::{Expression, Node, Operation};
use a0_runtime::__private::stdlib::{PathPiece, path_pieces};

impl Search<'_> {
    /// What `get` finds.
    fn follow(&mut self, mut level: Class, path: &Expression) -> Class {
        holes(path).into_iter().flatten().for_each(|index| self.number(index, true));
        for piece in pieces(path) {
            let Some(text) = piece.as_text() else {
                level = self.at(level, piece);
                continue;
            };
            let text = text.trim_start_matches(']').trim_end_matches('[');
            level =
                path_pieces(text).filter(|_| !text.contains('{')).fold(level, |level, piece| match piece {
                    PathPiece::Key(key) => self.inside(level, Some(Part::Field(key.into()))),
                    PathPiece::Index(place) => self.inside(level, Some(Part::Place(place))),
                });
        }
        level
    }

    pub(super) fn builtin(
        &mut self,
        function: &builtins::Function,
        operands: &[Expression],
        classes: &[Class],
    ) -> Class {
        for ((parameter, operand), class) in function.parameters.iter().zip(operands).zip(classes) {
            match parameter.accepts.without(Kinds::NULL) {
                Kinds::NUMBER if operand.as_constant().is_none() => {
                    self.number(operand, matches!(function.name, "range" | "repeat" | "slice" | "chunk"));
                }
                kinds @ (Kinds::STRING | Kinds::LIST | Kinds::RECORD) => {
                    self.found.classes.note(*class, kinds);
                }
                _ => {}
            }
        }
        if function.parameters.first().is_some_and(|first| first.updated) && function.name != "slice" {
            self.found.classes.facts_mut(classes[0]).is_walked = true;
        }
        match function.name {
            "get" => self.follow(classes[0], &operands[1]),
            "put" | "set" => {
                let step = if function.name == "put" { Self::follow } else { Self::at };
                let place = step(self, classes[0], &operands[1]);
                self.unite(place, classes[2]);
                classes[0]
            }
            "merge" => self.unite(classes[0], classes[1]),
            "flat" => self.inside(classes[0], None),
            "values" | "pluck" => {
                let mut item = self.inside(classes[0], None);
                item = operands.get(1).map_or(item, |key| self.at(item, key));
                self.holding(Kinds::LIST, [(None, item)])
            }
            // The numbers need not be alike in more than that.
            "math.max" | "math.min" if matches!(operands[0].node, Node::Apply(Operation::List, _)) => {
                let items = operands[0].children();
                for item in &items {
                    self.number(item, false);
                }
                let items: Vec<_> =
                    items.into_iter().map(|item| self.found.expressions[&address(item)]).collect();
                self.sum_of(&items, Kinds::NUMBER)
            }
            "math.max" | "math.min" => {
                let item = self.inside(classes[0], None);
                self.found.classes.compute(item, false);
                item
            }
            "math.abs" | "math.pow" => self.sum_of(classes, Kinds::NUMBER),
            "math.floor" | "math.ceil" | "math.round" => self.made(Kinds::NUMBER),
            "math.sqrt" | "math.exp" | "math.log" => self.fraction(),
            "typeof" => {
                self.found.classes.note(classes[0], Kinds::ANY);
                self.made(Kinds::STRING)
            }
            _ => self.returned(&function.returns, classes),
        }
    }

    fn returned(&mut self, returns: &Returns, arguments: &[Class]) -> Class {
        match *returns {
            Returns::Boolean => self.made(Kinds::BOOLEAN),
            Returns::Float => self.made(Kinds::NUMBER),
            Returns::Value(kinds) => self.made(if kinds == Kinds::ANY { Kinds::NONE } else { kinds }),
            Returns::GroupsOf(_) => self.made(Kinds::RECORD),
            Returns::Argument(place) => arguments[place],
            Returns::ItemOf(place) => self.inside(arguments[place], None),
            Returns::Only(value, _) => self.returned(value, arguments),
            Returns::ListOf(item) => {
                let item = self.returned(item, arguments);
                self.holding(Kinds::LIST, [(None, item)])
            }
            Returns::RecordOf(fields) => {
                let field = |(key, value): &(&str, Returns)| {
                    (Some(Part::Field((*key).into())), self.returned(value, arguments))
                };
                let fields: Vec<_> = fields.iter().map(field).collect();
                self.holding(Kinds::RECORD, fields)
            }
            Returns::Either(left, right) => {
                let [left, right] = [left, right].map(|side| self.returned(side, arguments));
                self.unite(left, right)
            }
        }
    }
}
