//! Typing calls of the standard library, and resolving those whose arguments are constant.

use super::convert::unboxed;
use super::flow::logical;
use super::operators::split;
use super::{Inference, after, boolean, float, text};
use crate::builtins::{self, Failure, Kinds, Returns};
use crate::ir::{Expression, Lazy, Node, Operation, Site, Type};
use a0_runtime::__private::stdlib::{TemplatePiece, template_pieces};
use a0_runtime::Value;

/// A longer list is searched by the runtime.
const COMPARISONS: usize = 8;

impl Inference<'_> {
    pub(super) fn builtin(
        &mut self,
        function: &'static builtins::Function,
        mut operands: Vec<Expression>,
        site: Site,
    ) -> Expression {
        if self.optimise
            && let Some(resolved) = self.resolve(function.name, &mut operands, site)
        {
            return resolved;
        }
        if function.failure != Failure::Never {
            for (parameter, operand) in function.parameters.iter().zip(&operands) {
                self.narrow(operand, parameter.accepts);
            }
        }
        let ty = returned(&function.returns, &operands);
        self.on_values(Operation::Builtin(function), operands, ty, site)
    }

    /// Something cheaper with the call's meaning. It takes the operands only if it succeeds.
    fn resolve(&mut self, name: &str, operands: &mut Vec<Expression>, site: Site) -> Option<Expression> {
        match name {
            "typeof" => {
                let (_, name) =
                    Kinds::NAMED.into_iter().find(|(kinds, _)| operands[0].ty.is_within(*kinds))?;
                Some(after([operands[0].take()], text(name)))
            }
            "len" => self.length(&mut operands[0]),
            "contains" => self.contains(operands),
            "pluck" if operands[0].ty.is_within(Kinds::LIST) => {
                let key = operands[1].as_text()?.into();
                Some(self.pluck(operands[0].take(), &key, site))
            }
            "merge" if operands.iter().all(|operand| operand.ty.is_within(Kinds::RECORD)) => {
                Some(self.merge(std::mem::take(operands)))
            }
            "str.concat" => {
                let Node::Apply(Operation::List, parts) = &mut operands[0].node else { return None };
                Some(self.concatenate(std::mem::take(parts), site))
            }
            "str.template" if operands[0].as_text().is_some() && operands[1].ty.is_within(Kinds::RECORD) => {
                Some(self.template(split(std::mem::take(operands)), site))
            }
            "get" => self.get(operands, site),
            "put" => self.put(operands, site),
            _ => None,
        }
    }

    fn length(&mut self, value: &mut Expression) -> Option<Expression> {
        let fields = value.ty.fields().map(|fields| fields.len());
        match fields
            .or_else(|| Some(value.as_constant()?.as_list()?.len()))
            .and_then(|length| u32::try_from(length).ok())
        {
            Some(length) => Some(after([value.take()], float(length.into()))),
            None => self.count(value),
        }
    }

    fn contains(&mut self, operands: &mut [Expression]) -> Option<Expression> {
        if let (Some(_), Some(key)) = (operands[0].ty.fields(), operands[1].as_text()) {
            let key = key.into();
            return Some(self.has_key(operands[0].take(), &key));
        }
        let list = operands[0].as_constant()?.clone();
        let items = list.as_list()?;
        if items.len() > COMPARISONS {
            // A record finds a string among its keys by hash, and has no item of another kind.
            let set: Value = items.iter().map(|item| Some((item.as_str()?, true))).collect::<Option<_>>()?;
            operands[0] = Expression::constant(set).typed(Type::of(Kinds::RECORD));
            return None;
        }
        let mut statements = Vec::new();
        let value = self.variables.hoist("value", operands[1].take(), &mut statements);
        let found = items.iter().fold(boolean(false), |found, item| {
            let item = unboxed(self.constant(item));
            logical(Lazy::Or, found, self.equal([value.clone(), item]))
        });
        Some(Expression::block(statements, found))
    }

    fn concatenate(&mut self, parts: Vec<Expression>, site: Site) -> Expression {
        let parts: Vec<_> = parts.into_iter().map(|part| self.float_or_boxed(part)).collect();
        Expression::apply(Operation::Concatenate, parts).typed(Type::of(Kinds::STRING)).at(site)
    }

    fn template(&mut self, [template, variables]: [Expression; 2], site: Site) -> Expression {
        let mut statements = Vec::new();
        let variables = self.variables.hoist("vars", variables, &mut statements);
        let parts = template_pieces(template.as_text().unwrap_or_default()).map(|piece| match piece {
            TemplatePiece::Text(literal) => text(literal),
            TemplatePiece::Key(key) => {
                let value = self.lookup(variables.clone(), &key.into());
                self.coalesce(value, |_| text(&format!("{{{key}}}")))
            }
        });
        let parts = parts.collect();
        Expression::block(statements, self.concatenate(parts, site))
    }
}

fn returned(returns: &Returns, operands: &[Expression]) -> Type {
    let inner = |returns| returned(returns, operands).boxed();
    match *returns {
        Returns::Boolean => Type::BOOLEAN,
        Returns::Float => Type::FLOAT,
        Returns::Value(kinds) => Type::of(kinds),
        Returns::Argument(index) => operands[index].ty.boxed(),
        Returns::ItemOf(index) => operands[index].ty.item(),
        Returns::ListOf(item) => Type::list(&inner(item)),
        Returns::RecordOf(fields) => {
            Type::record(fields.iter().map(|(key, field)| ((*key).into(), inner(field))).collect()).boxed()
        }
        Returns::GroupsOf(index) => super::patterns::groups(&operands[index]),
        Returns::Either(left, right) => inner(left).join(&inner(right)),
        Returns::Only(value, kinds) => inner(value).narrowed(kinds),
    }
}
