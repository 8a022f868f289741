//! Guessing what a `Value` holds, so that what is unknown of the input does not spread to all that is made of it.

use super::flows::Use;
use super::{Inference, address};
use crate::analyse::facts::likely::Likely;
use crate::builtins::Kinds;
use crate::ir::{Expression, Native, Range, Risk, Type};

impl Inference<'_> {
    /// Under guesses, a number as an `i64`. The program must fail, or find nothing, for what is no number.
    pub(super) fn guess_whole(&mut self, value: Expression) -> Expression {
        if value.ty.is_integer() || !self.frame.guesses || !value.ty.kinds.meets(Kinds::NUMBER) {
            return value;
        }
        let value = self.sure(value);
        if value.ty.is_integer() {
            return value;
        }
        self.narrow(&value, Kinds::NUMBER);
        Expression::native(Native::new("whole", Risk::Error), [value], Type::integer(Range::FULL))
    }

    /// `value`, which is `source` once typed, held as what it probably is.
    pub(super) fn as_likely(&mut self, value: Expression, source: &Expression) -> Expression {
        match (self.frame.guesses && value.ty.is_boxed()).then(|| self.likelihoods.get(source)).flatten() {
            // A list is converted where it enters, and never in a loop.
            Some(Likely::List(_)) if self.frame.repeats => value,
            Some(likely) => self.guessed(value, &likely, address(source) + 2),
            None => value,
        }
    }

    fn guessed(&mut self, value: Expression, likely: &Likely, origin: usize) -> Expression {
        match *likely {
            Likely::Number { is_whole, expects_null }
                if value.ty.is_boxed() && value.ty.kinds.meets(Kinds::NUMBER) =>
            {
                let may_be_null = value.ty.kinds.meets(Kinds::NULL);
                let ty = if is_whole { Type::integer(Range::FULL) } else { Type::FLOAT };
                let ty = if may_be_null { ty.or_null(!expects_null) } else { ty };
                let name = Native::UNBOXING[2 * usize::from(is_whole) + usize::from(may_be_null)];
                Expression::native(Native::new(name, Risk::Error), [value], ty)
            }
            Likely::List(ref item) if value.ty.kinds.meets(Kinds::LIST) && is_unknown(&value.ty.item()) => {
                self.origin = origin;
                let typed = self.tentatively(|this| {
                    let list = this.mapped(value.clone(), value.site, |this, read| {
                        let read = this.guessed(read, item, origin + 1);
                        this.origin = origin;
                        read
                    });
                    list.ty.is_typed_list().then_some(list)
                });
                let Some(list) = typed else { return value };
                self.flows.note(&list.ty, Use::Converts);
                list
            }
            _ => value,
        }
    }
}

/// What is known to hold doubles is a `Value` only because its flow has chosen that.
fn is_unknown(item: &Type) -> bool {
    if item.present().kinds == Kinds::LIST {
        is_unknown(&item.item())
    } else {
        !item.is_within(Kinds::FLOAT | Kinds::NULL)
    }
}
