//! Typing calls of the standard library, and resolving those whose arguments are constant.

use super::convert::unboxed;
use super::flow::logical;
use super::operators::split;
use super::{Inference, after, boolean, integer, text};
use crate::builtins::{self, Failure, Kinds, Returns};
use crate::ir::{Comparison, Expression, Lazy, Native, Node, Operation, Range, Risk, Site, Type};
use a0_runtime::__private::stdlib::{TemplatePiece, template_pieces};
use a0_runtime::Value;

/// A longer list is searched by the runtime.
const COMPARISONS: usize = 8;
/// The same for characters, of whose comparisons rustc makes a table.
const CHARACTERS: usize = 64;

impl Inference<'_> {
    pub(super) fn builtin(
        &mut self,
        function: &'static builtins::Function,
        mut operands: Vec<Expression>,
        site: Site,
    ) -> Expression {
        if self.optimise
            && let Some(resolved) = self.tentatively(|this| this.resolve(function.name, &mut operands, site))
        {
            return resolved;
        }
        if function.failure != Failure::Never {
            for (parameter, operand) in function.parameters.iter().zip(&operands) {
                self.narrow(operand, parameter.accepts);
            }
        }
        let (ty, first) =
            (returned(&function.returns, &operands), operands.first().map(|list| list.ty.clone()));
        let operands: Vec<_> = operands.into_iter().map(|operand| self.argument(function, operand)).collect();
        let call = Expression::apply(Operation::Builtin(function), operands).typed(ty).at(site);
        match first.filter(Type::is_typed_list) {
            // What only rearranges a typed list stays in its flow.
            Some(list)
                if function.returns == Returns::ListOf(&Returns::ItemOf(0)) && list.item().is_scalar() =>
            {
                self.convert(call, &list)
            }
            _ if self.frame.guesses
                && (function.name == "range"
                    || function.name == "str.split" && call.children()[1].as_text() == Some("")) =>
            {
                self.mapped(call, site, |_, item| item)
            }
            _ => call,
        }
    }

    /// A function that goes through a whole list can afford to have it converted, but not the lists inside it.
    fn argument(&mut self, function: &builtins::Function, operand: Expression) -> Expression {
        let is_repaid = is_thorough(function) && !operand.ty.item().holds_typed_list();
        let mut argument = self.boxed(operand);
        if is_repaid {
            super::finish::repay(&mut argument);
        }
        argument
    }

    /// Something cheaper with the call's meaning. It takes the operands only if it succeeds.
    fn resolve(&mut self, name: &str, operands: &mut Vec<Expression>, site: Site) -> Option<Expression> {
        if let Some(number) = name.starts_with("math.").then(|| self.math(name, operands)).flatten() {
            return Some(number);
        }
        if self.frame.guesses
            && !operands.is_empty()
            && let Some(typed) = self.on_typed_list(name, operands, site)
        {
            return Some(typed);
        }
        match name {
            "typeof" if operands[0].ty.is_optional() => {
                let name = |ty: &Type| {
                    Kinds::NAMED
                        .into_iter()
                        .find(|(kinds, _)| ty.is_within(*kinds))
                        .map_or("", |named| named.1)
                };
                Some(self.unless_null(operands[0].take(), |_| text("null"), |_, value| text(name(&value.ty))))
            }
            "typeof" => {
                let (_, name) =
                    Kinds::NAMED.into_iter().find(|(kinds, _)| operands[0].ty.is_within(*kinds))?;
                Some(after([operands[0].take()], text(name)))
            }
            "len" => Some(self.length(operands[0].take(), site)),
            "contains" => self.contains(operands),
            "pluck" if operands[0].ty.is_within(Kinds::LIST) => {
                let key = operands[1].as_text()?.into();
                Some(self.mapped(operands[0].take(), site, |this, item| this.lookup(item, &key)))
            }
            "merge" if operands.iter().all(|operand| operand.ty.is_within(Kinds::RECORD)) => {
                Some(self.merge(std::mem::take(operands)))
            }
            "str.concat" => Some(self.concatenate(literal_items(&mut operands[0])?, site)),
            "join"
                if operands[1].is_trivial()
                    && (operands[1].ty.is_within(Kinds::STRING) || operands[1].ty.is_within(Kinds::NULL)) =>
            {
                let separator = operands[1].ty.is_within(Kinds::STRING).then(|| operands[1].clone());
                let parts = literal_items(&mut operands[0])?;
                let parts = parts.into_iter().flat_map(|part| separator.clone().into_iter().chain([part]));
                Some(self.concatenate(parts.skip(usize::from(separator.is_some())).collect(), site))
            }
            "to_string" if operands[1].ty.is_within(Kinds::NULL) && operands[1].is_inert() => {
                Some(self.concatenate(vec![operands[0].take()], site))
            }
            "step.precedes" | "step.lambda_key_precedes"
                if operands.iter().all(|operand| operand.ty.present().is_integer()) && self.frame.guesses =>
            {
                let operands =
                    std::mem::take(operands).into_iter().map(|operand| self.sure(operand)).collect();
                Some(self.operator(&Operation::Compare(Comparison::Less), operands, site))
            }
            "set" => self.set(operands, site),

            "str.template" if operands[0].as_text().is_some() && operands[1].ty.is_within(Kinds::RECORD) => {
                Some(self.template(split(std::mem::take(operands)), site))
            }
            "get" => self.get(operands, site),
            "put" => self.put(operands, site),
            _ => None,
        }
    }

    pub(super) fn length(&mut self, mut value: Expression, site: Site) -> Expression {
        let known = value
            .ty
            .fields()
            .or(value.ty.members().filter(|_| value.ty.is_tuple()))
            .map(|fields| fields.len());
        if let Some(length) = known.or_else(|| Some(value.as_constant()?.as_list()?.len())) {
            return after([value], integer(length.try_into().unwrap_or_default()));
        }
        if let Some(count) = self.count(&mut value) {
            return count;
        }
        let has_length = Kinds::LIST | Kinds::STRING | Kinds::RECORD;
        let native = if value.ty.is_within(has_length) {
            Native::new("length", Risk::None)
        } else {
            Native::new("checked_length", Risk::Error)
        };
        self.narrow(&value, has_length);
        let value = if value.ty.is_typed_list() { value } else { self.boxed(value) };
        Expression::native(native, [value], Type::integer(Range::LENGTH)).at(site)
    }

    fn contains(&mut self, operands: &mut [Expression]) -> Option<Expression> {
        if let (Some(_), Some(key)) = (operands[0].ty.fields(), operands[1].as_text()) {
            let key = key.into();
            return Some(self.has_key(operands[0].take(), &key));
        }
        let mut list = operands[0].as_constant()?.clone();
        if let Some(text) =
            list.as_str().filter(|text| operands[1].ty.present().is_character() && text.len() <= CHARACTERS)
        {
            list = text.chars().collect();
        }
        let items = list.as_list()?;
        if items.len() > COMPARISONS && !operands[1].ty.present().is_character() || items.len() > CHARACTERS {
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

    pub(super) fn concatenate(&mut self, parts: Vec<Expression>, site: Site) -> Expression {
        let parts = parts.into_iter().flat_map(|part| match part.node {
            Node::Apply(Operation::Concatenate, inner) if self.frame.guesses => inner,
            _ => vec![self.number_or_boxed(super::wide_integers::unbounded(part))],
        });
        let parts: Vec<_> = parts.collect();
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
        Returns::ItemOf(index) => operands[index].ty.item().boxed(),
        Returns::ListOf(item) => Type::list(&inner(item)),
        Returns::RecordOf(fields) => {
            Type::record(fields.iter().map(|(key, field)| ((*key).into(), inner(field))).collect()).boxed()
        }
        Returns::GroupsOf(index) => super::patterns::groups(&operands[index]),
        Returns::Either(left, right) => inner(left).join(&inner(right)),
        Returns::Only(value, kinds) => {
            let ty = inner(value).narrowed(kinds);
            ty.join(&Type::of(ty.kinds & Kinds::STRING))
        }
    }
}

/// Whether its time grows with the size of its arguments, even where it is called again and again.
fn is_thorough(function: &builtins::Function) -> bool {
    let keeps_argument = function.parameters.iter().any(|parameter| parameter.updated);
    !keeps_argument
        && !matches!(function.name, "get" | "typeof" | "len" | "repeat" | "step.find" | "step.rebuilt")
        || matches!(function.name, "sort" | "step.quantile")
}

/// The items of a short list literal.
fn literal_items(list: &mut Expression) -> Option<Vec<Expression>> {
    match &mut list.node {
        Node::Apply(Operation::List, items) => Some(std::mem::take(items)),
        Node::Constant(value) => {
            let items = value.as_list().filter(|items| items.len() <= COMPARISONS)?;
            Some(
                items
                    .iter()
                    .map(|item| unboxed(Expression::constant(item).typed(Type::of_constant(item))))
                    .collect(),
            )
        }
        _ => None,
    }
}
