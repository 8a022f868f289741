//! A value that is `{ ok }` or `{ err }` is a struct of a flag and both members, and so needs no allocation.

use super::convert::{member, placeholder};
use super::{Inference, after, boolean};
use crate::ir::{Expression, Type};

const ARMS: [&str; 2] = ["ok", "err"];

/// The value under `key`, which the outcome is known to have.
pub fn arm(outcome: Expression, key: &str) -> Expression {
    member(outcome, if key == "ok" { 1 } else { 2 })
}

pub fn has_key(outcome: Expression, key: &str) -> Expression {
    match key {
        "ok" => member(outcome, 0),
        "err" => Expression::negated(member(outcome, 0)),
        _ => after([outcome], boolean(false)),
    }
}

impl Inference<'_> {
    /// Branches on the outcome. `result` gets the key that it has, and the value.
    pub(super) fn each_arm(
        &mut self,
        outcome: Expression,
        result: impl Fn(&mut Self, &str, Expression) -> Expression,
    ) -> Expression {
        let mut statements = Vec::new();
        let outcome = self.variables.hoist("outcome", outcome, &mut statements);
        let [ok, err] = ARMS.map(|key| result(self, key, arm(outcome.clone(), key)));
        Expression::block(statements, self.branch(member(outcome, 0), |_| ok, |_| err))
    }

    /// Converts a struct to `target`, where either is an outcome.
    pub(super) fn convert_outcome(&mut self, value: Expression, target: &Type) -> Expression {
        let Some(members) = target.members() else {
            return self.each_arm(value, |this, key, value| {
                this.record_as(vec![(key.into(), value)], target.clone())
            });
        };
        let mut statements = Vec::new();
        let values = if value.ty.is_outcome() {
            let outcome = self.variables.hoist("outcome", value, &mut statements);
            [0, 1, 2].map(|index| member(outcome.clone(), index))
        } else {
            let (key, value) = self.fields_of(value, &mut statements).remove(0);
            if &*key == "ok" {
                [boolean(true), value, placeholder(&members[2].1)]
            } else {
                [boolean(false), placeholder(&members[1].1), value]
            }
        };
        let fields = members.iter().map(|(key, _)| key.clone()).zip(values).collect();
        Expression::block(statements, self.record_as(fields, target.clone()))
    }
}
