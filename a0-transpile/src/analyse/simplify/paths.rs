//! `get` and `put` with a path that is constant, or has computed indexes: one step after another, with no text.
//!
//! ```text
//! get rows, $"[{i}].name"     =>      if is_position i then lookup[name] (index rows, i) else get rows, $"[{i}].name"
//! ```

use super::Simplifier;
use crate::builtins::{Kinds, Primitive};
use crate::ir::{Comparison, Key, Operation, Variable, Writer};
use a0_runtime::__private::stdlib::{PathPiece, path_pieces};

/// A longer path is left to the runtime.
const STEPS: usize = 8;

enum Step {
    Key(Key),
    Index(Variable),
}

impl Simplifier<'_> {
    /// A call that `is_total` has been seen with its computed path before, and is left as it is.
    pub(super) fn expand_path(
        &mut self,
        operation: &Operation,
        operands: &[Variable],
        is_total: bool,
    ) -> Option<Variable> {
        let (base, path) = (operands[0], operands[1]);
        let value = operands.get(2).copied().filter(|_| operation.primitive() == Some(Primitive::Put));
        let constant = self.variables.text(path).map(|_| vec![path]);
        let parts =
            constant.or_else(|| self.operands_of(path, &Operation::Concatenate).filter(|_| !is_total))?;
        let steps = self.steps(&parts)?;
        let follow = |this: &mut Self| match value {
            Some(value) => this.put(base, &steps, value),
            None => steps.iter().fold(base, |level, step| this.get(level, step)),
        };
        let texts: Vec<_> = parts.iter().map(|&part| self.variables.text(part)).collect();
        if matches!(texts[..], [Some("["), None, Some("]")]) || !texts.contains(&None) {
            return Some(follow(self));
        }
        // A fraction or a negative number makes other keys, and so does any other value.
        let holes: Vec<_> =
            parts.iter().copied().filter(|&part| self.variables.text(part).is_none()).collect();
        let all = self.constant(true);
        let are_positions = holes.into_iter().fold(all, |so_far, hole| {
            self.choice(so_far, |this| this.apply(Operation::IsPosition, &[hole]), |_| so_far)
        });
        let by_text = |this: &mut Self| this.apply_total(operation.clone(), operands);
        Some(self.choice(are_positions, follow, |this| match (&steps[0], value) {
            (&Step::Index(index), None) => {
                let finds_nothing = this.is_negative_in_list(base, index);
                this.choice(finds_nothing, |this| this.constant(()), by_text)
            }
            _ => by_text(this),
        }))
    }

    /// Such an index is a key, which no list has. For whole numbers, the path then needs no text and the list no `Value`.
    fn is_negative_in_list(&mut self, base: Variable, index: Variable) -> Variable {
        let zero = self.constant(0);
        let tests = [
            (Operation::HasKind(Kinds::LIST), vec![base]),
            (Operation::HasKind(Kinds::NUMBER), vec![index]),
            (Operation::Compare(Comparison::Less), vec![index, zero]),
        ];
        tests.into_iter().fold(self.constant(true), |so_far, (test, operands)| {
            self.choice(so_far, |this| this.apply_total(test, &operands), |_| so_far)
        })
    }

    /// The steps of a path, if each computed part is a whole level: between brackets, or between dots.
    fn steps(&mut self, parts: &[Variable]) -> Option<Vec<Step>> {
        // What must follow the last computed part.
        let (mut steps, mut text, mut closer) = (Vec::new(), String::new(), None);
        for &part in parts {
            if let Some(piece) = self.variables.text(part) {
                text.push_str(match closer.take() {
                    Some(']') => piece.strip_prefix(']')?,
                    Some(_) => piece.starts_with('.').then_some(piece)?,
                    None => piece,
                });
                continue;
            }
            let before = std::mem::take(&mut text);
            let is_dotted = before.ends_with('.') || before.is_empty() && steps.is_empty();
            self.add_steps(if is_dotted { &before } else { before.strip_suffix('[')? }, &mut steps)?;
            steps.push(Step::Index(part));
            closer = Some(if is_dotted { '.' } else { ']' });
        }
        self.add_steps(&text, &mut steps).filter(|()| closer != Some(']')).map(|()| steps)
    }

    fn add_steps(&mut self, text: &str, steps: &mut Vec<Step>) -> Option<()> {
        for piece in path_pieces(text).take(STEPS + 1) {
            steps.push(match piece {
                PathPiece::Key(key) => Step::Key(key.into()),
                PathPiece::Index(index) => Step::Index(self.constant(u32::try_from(index).ok()?)),
            });
        }
        (steps.len() <= STEPS).then_some(())
    }

    fn get(&mut self, level: Variable, step: &Step) -> Variable {
        match step {
            Step::Key(key) => self.apply(Operation::Lookup(key.clone()), &[level]),
            Step::Index(index) => self.apply(Operation::Index, &[level, *index]),
        }
    }

    /// Takes each level out, and puts it back changed.
    fn put(&mut self, level: Variable, steps: &[Step], mut value: Variable) -> Variable {
        let Some((step, rest)) = steps.split_first() else { return value };
        if !rest.is_empty() {
            let inner = self.get(level, step);
            value = self.put(inner, rest, value);
        }
        match step {
            Step::Index(index) => self.apply(Operation::PutIndex, &[level, *index, value]),
            Step::Key(key) => {
                let is_record = self.apply(Operation::HasKind(Kinds::RECORD), &[level]);
                self.choice(
                    is_record,
                    |this| this.update(level, vec![(key.clone(), value)]),
                    |this| this.apply(Operation::Record([key.clone()].into()), &[value]),
                )
            }
        }
    }
}
