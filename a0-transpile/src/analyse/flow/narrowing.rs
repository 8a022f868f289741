//! What a test shows of its operands in each branch, and what is left of that where branches meet.

use super::Flow;
use crate::builtins::Kinds;
use crate::ir::{Comparison, Operation, Range, Statement, Type, Variable};

/// Narrower types for some variables.
pub type Facts = Vec<(Variable, Type)>;

/// What the jumps to one statement have brought so far.
pub struct Arrivals {
    /// That of the narrowed types when the statement began.
    mark: usize,
    pub ty: Type,
    /// What holds on each of them.
    facts: Option<Facts>,
    /// The same for those that may bring `false`, and for those that may bring `true`.
    implied: [Option<Facts>; 2],
}

impl Arrivals {
    pub fn new(mark: usize) -> Self {
        Self { mark, ty: Type::NEVER, facts: None, implied: [None, None] }
    }
}

/// Keeps what `facts` also says, as loosely as either says it.
fn merge(known: &mut Option<Facts>, facts: &Facts) {
    let Some(known) = known else { return *known = Some(facts.clone()) };
    known.retain_mut(|(variable, ty)| {
        let other = facts.iter().find(|(other, _)| other == variable);
        other.map(|(_, other)| *ty = ty.join(*other)).is_some()
    });
}

impl Flow<'_> {
    /// Says whether any value is left.
    pub(super) fn narrow(&mut self, variable: Variable, ty: Type) -> bool {
        let before = self.type_of(variable);
        let after = before.meet(ty);
        if after != before && self.variables[variable].constant.is_none() {
            self.narrowed.insert(variable, after);
            self.originals.get(&variable).copied().map(|original| self.narrow(original, ty));
        }
        !after.is_never()
    }

    /// Says whether the boolean can have that value here.
    pub(super) fn assume(&mut self, condition: Variable, holds: bool) -> bool {
        self.consequences(condition, holds).into_iter().all(|(variable, ty)| self.narrow(variable, ty))
    }

    fn consequences(&self, condition: Variable, holds: bool) -> Facts {
        let implied =
            self.implied.get(&condition).into_iter().flat_map(|implied| &implied[usize::from(holds)]);
        [(condition, Type::ANY.with_truth(holds))].into_iter().chain(implied.copied()).collect()
    }

    /// Notes a jump, if it is to a statement that is no loop.
    pub(super) fn arrive(&mut self, target: Variable, value: Variable, ty: Type) -> bool {
        let Some(mut arrivals) = self.arrivals.remove(&target) else { return false };
        let facts =
            |this: &Self| this.narrowed.since(arrivals.mark).map(|(variable, ty)| (*variable, *ty)).collect();
        let here = facts(self);
        let outcomes = [false, true].map(|holds| {
            let mark = self.narrowed.mark();
            let outcome = (ty.is_within(Kinds::BOOLEAN) && self.assume(value, holds)).then(|| facts(self));
            self.narrowed.restore(mark);
            outcome
        });
        for (known, outcome) in arrivals.implied.iter_mut().zip(outcomes) {
            if let Some(facts) = &outcome {
                merge(known, facts);
            }
        }
        merge(&mut arrivals.facts, &here);
        arrivals.ty = self.heap.join(arrivals.ty, ty);
        self.arrivals.insert(target, arrivals);
        true
    }

    /// Ends the statement that defines `target`, and gives its type.
    pub(super) fn depart(&mut self, target: Variable) -> Type {
        let Some(Arrivals { ty, facts, implied, .. }) = self.arrivals.remove(&target) else {
            return Type::NEVER;
        };
        facts.into_iter().flatten().for_each(|(variable, ty)| _ = self.narrow(variable, ty));
        if ty.is_within(Kinds::BOOLEAN) {
            self.implied.insert(target, implied.map(Option::unwrap_or_default));
        } else {
            self.implied.remove(&target);
        }
        ty
    }

    /// The type of a statement, if it is a test that tells something of its operands.
    pub(super) fn test(&mut self, statement: &Statement, types: &[Type]) -> Option<Type> {
        let (first, &ty) = (statement.operands.first()?.variable, types.first()?);
        let mut outcomes = [false, true].map(|holds| -> Option<Vec<Type>> {
            Some(match &statement.operation {
                Operation::Truthy => vec![ty.with_truth(holds)],
                Operation::Not => vec![ty.with_truth(!holds)],
                Operation::HasKind(kinds) => {
                    vec![ty.narrowed(if holds { *kinds } else { Kinds::ANY.without(*kinds) })]
                }
                Operation::IsPosition if holds => vec![ty.meet(Type::double(Range::LENGTH))],
                Operation::IsPosition if ty.meet(Type::double(Range::LENGTH)) == ty => vec![Type::NEVER],
                Operation::IsPosition if ty.is_integer() && ty.range.high <= Range::LENGTH.high => {
                    vec![ty.with_range(ty.range.below(Range::of(0.0), false))]
                }
                Operation::IsPosition => vec![ty],
                Operation::Equal => vec![equal(ty, types[1], holds), equal(types[1], ty, holds)],
                Operation::Compare(comparison) => compared(*comparison, [ty, types[1]], holds).into(),
                _ => return None,
            })
        });
        let possible = outcomes.each_ref().map(|types| types.iter().flatten().all(|ty| !ty.is_never()));
        let operands = || statement.operands.iter().map(|operand| operand.variable);
        let mut implied = [
            operands().zip(outcomes[0].take()?).collect::<Facts>(),
            operands().zip(outcomes[1].take()?).collect(),
        ];
        match statement.operation {
            Operation::Equal => _ = self.heap.join(ty, types[1]),
            Operation::Truthy | Operation::Not => {
                let is_inverse = statement.operation == Operation::Not;
                implied[0].extend(self.consequences(first, is_inverse));
                implied[1].extend(self.consequences(first, !is_inverse));
            }
            _ => {}
        }
        self.implied.insert(statement.variable, implied);
        Some(Type::boolean(possible))
    }
}

/// Those values of `own` that can be equal to one of `other`, or else unequal.
fn equal(own: Type, other: Type, holds: bool) -> Type {
    if holds {
        // The two zeros are equal, and so can an exact integer and a double be.
        let kinds = if other.may_be(Kinds::NUMBER) { other.kinds | Kinds::NUMBER } else { other.kinds };
        return own.meet(Type {
            kinds,
            range: Range { has_negative_zero: true, has_nan: false, ..other.range },
            ..other
        });
    }
    match other.constant() {
        Some(value) if value.is_null() => own.present(),
        Some(value) if let Some(number) = value.as_f64() => own.with_range(own.range.without(number)),
        Some(_) => own.meet(Type { booleans: other.booleans.map(|is_possible| !is_possible), ..Type::ANY }),
        None => own,
    }
}

/// Those values of both sides for which the comparison has that outcome.
fn compared(comparison: Comparison, [left, right]: [Type; 2], holds: bool) -> [Type; 2] {
    let is_less = matches!(comparison, Comparison::Less | Comparison::LessOrEqual) == holds;
    let or_equal = matches!(comparison, Comparison::LessOrEqual | Comparison::GreaterOrEqual) == holds;
    let side = |own: Type, other: Type, is_below: bool| {
        let range = if is_below {
            own.range.below(other.range, or_equal)
        } else {
            own.range.above(other.range, or_equal)
        };
        // A NaN on either side makes every comparison false.
        if other.range.has_nan && !holds {
            own
        } else {
            own.with_range(Range { has_nan: range.has_nan && !holds, ..range })
        }
    };
    [side(left, right, is_less), side(right, left, !is_less)]
}
