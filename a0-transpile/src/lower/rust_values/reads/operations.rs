//! The operations that need less of a place than its value.

use super::{Reader, Spot, Step, TextTest, Use, View, add_check, then};
use crate::builtins::Kinds;
use crate::ir::{Expected, Key, Operation};
use crate::lower::tree::{Expression, Lazy, Node, Statement};
use a0_runtime::Value;

impl Reader<'_> {
    pub(super) fn operation(&mut self, code: &mut Expression) -> Option<Spot> {
        simplify(code);
        if let Node::Apply(Operation::Field(_), operands) = &code.node
            && let Node::Apply(Operation::At, sides) = &operands[0].node
            && let Some(position) =
                sides[1].as_constant().and_then(Value::as_i64).and_then(|at| i32::try_from(at).ok())
        {
            return self.field_of_item(code, position);
        }
        let Node::Apply(operation, operands) = &mut code.node else { return self.visit(code) };
        // All but one operand of these operations are constants.
        let mut varying =
            operands.iter_mut().enumerate().filter(|(_, operand)| operand.as_constant().is_none());
        let (Some((position, operand)), None) = (varying.next(), varying.next()) else {
            for operand in operands {
                self.value(operand);
            }
            return None;
        };
        let spot = self.visit(operand)?;
        let needs_kind = needs_only_kind(operation);
        if spot.is_selection && (needs_kind || code.as_builtin("len").is_some()) {
            return None;
        }
        let mut checks = code.children_mut()[position].take();
        let next = if needs_kind {
            *code.children_mut()[0] = self.read(&spot, Use::Outline);
            then(&mut checks, code.take());
            None
        } else {
            self.use_spot(spot, position, code, &mut checks)
        };
        *code = checks;
        next
    }

    /// Makes `checks` do what `usual` would with the spot as its operand at `position`.
    fn use_spot(
        &mut self,
        spot: Spot,
        position: usize,
        usual: &Expression,
        checks: &mut Expression,
    ) -> Option<Spot> {
        let Node::Apply(operation, operands) = &usual.node else { return None };
        let name = if let Operation::Builtin(function) = operation { function.name } else { "" };
        let other = operands.get(usize::from(position == 0)).and_then(Expression::as_constant);
        let text: Option<Key> = other.and_then(|other| other.as_str()).map(Key::from);
        let texts =
            other.and_then(|list| list.as_list()?.iter().map(|item| item.as_str().map(Key::from)).collect());
        let value = match (operation, name, position, text, texts) {
            (_, "pluck", 0, Some(key), _) => return self.pluck(&spot, key, usual, checks),
            _ if spot.is_selection => None,
            (Operation::Field(key), ..) => {
                add_check(checks, self.read(&spot, Use::Check(key.clone())).at(usual.site));
                return self.field(&spot, key.clone(), usual, checks);
            }
            (Operation::Lookup(key), ..) => return self.field(&spot, key.clone(), usual, checks),
            (Operation::At, _, 0, Some(key), _) => {
                add_check(checks, self.by_kind(&spot, Kinds::RECORD, Expression::null(), usual));
                return self.field(&spot, key, usual, checks);
            }
            (_, "len", ..) => {
                self.view(&spot, View::List);
                let count = self.read(&spot, Use::Count);
                Some(self.by_kind(&spot, Kinds::LIST, count, usual))
            }
            (Operation::Equal, _, _, Some(text), _) => Some(self.test(&spot, TextTest::OneOf(vec![text]))),
            (_, "contains", 1, _, Some(texts)) => Some(self.test(&spot, TextTest::OneOf(texts))),
            (_, "contains", 0, Some(text), _) => Some(self.read(&spot, Use::Search(text))),
            (_, _, 0, Some(text), _) if let Some(method) = method(name) => {
                let test = self.test(&spot, TextTest::Method(method, text));
                Some(self.by_kind(&spot, Kinds::STRING, test, usual))
            }
            _ => None,
        };
        match value {
            Some(value) => then(checks, value),
            None => self.need(Some(spot)),
        }
        None
    }

    /// `list[position].key`. Only a list has items with fields, so on anything else the usual code fails.
    fn field_of_item(&mut self, code: &mut Expression, position: i32) -> Option<Spot> {
        let list = self.visit(first_of(first_of(code)))?;
        if list.is_selection {
            self.need(Some(list));
            return None;
        }
        let (mut checks, mut usual) = (first_of(first_of(code)).take(), code.take());
        let (outline, mut failing) = (self.read(&list, Use::Outline), usual.clone());
        *first_of(first_of(&mut failing)) = outline.clone();
        let is_list = Expression::apply(Operation::HasKind(Kinds::LIST), [outline]);
        add_check(&mut checks, Expression::choice(is_list, Expression::null(), failing));

        let mut item = self.step(&list, Step::Item, usual.site)?;
        let (index, mut at) = (self.variables.add("index"), Expression::constant(position));
        if position < 0 {
            at = Expression::apply(Operation::Plus, [self.read(&list, Use::Count), at]);
        }
        item.indexes.push(index);
        let variable = self.variables.add("item");
        self.spots.insert(variable, item);
        *first_of(&mut usual) = Expression::read(variable);
        let field = self.visit(&mut usual);
        then(&mut checks, Expression::block(vec![Statement::bind(index, at)], usual));
        *code = checks;
        field
    }

    fn field(
        &mut self,
        record: &Spot,
        key: Key,
        usual: &Expression,
        checks: &mut Expression,
    ) -> Option<Spot> {
        let field = self.step(record, Step::Field(key), usual.site)?;
        self.arrive(field, checks, usual.site)
    }

    fn test(&mut self, spot: &Spot, test: TextTest) -> Expression {
        self.view(spot, View::Leaf);
        self.read(spot, Use::Text(test))
    }
}

fn first_of(code: &mut Expression) -> &mut Expression {
    code.children_mut().swap_remove(0)
}

/// The method of `str` that a function of the library is, for two strings.
fn method(function: &str) -> Option<&'static str> {
    match function {
        "str.starts" => Some("starts_with"),
        "str.ends" => Some("ends_with"),
        _ => None,
    }
}

fn needs_only_kind(operation: &Operation) -> bool {
    match operation {
        Operation::Truthy | Operation::HasKind(_) => true,
        Operation::Expect(expected) => {
            *expected == Expected::CallbackItem || expected.kind() == a0_runtime::Kind::List
        }
        Operation::Builtin(function) => function.name == "typeof",
        _ => false,
    }
}

/// Spells out where only a kind or a truth is needed.
fn simplify(code: &mut Expression) {
    let is_null = |side: &Expression| side.as_constant().is_some_and(Value::is_null);
    match &mut code.node {
        Node::Apply(Operation::Equal, sides) if let Some(null) = sides.iter().position(is_null) => {
            *code = Expression::apply(Operation::HasKind(Kinds::NULL), [sides[1 - null].take()]);
        }
        Node::Apply(Operation::Truthy, operands) => {
            if let Node::Lazy(operator @ (Lazy::And | Lazy::Or), sides) = &mut operands[0].node {
                let [left, right] =
                    sides.each_mut().map(|side| Expression::apply(Operation::Truthy, [side.take()]));
                *code = Expression::lazy(*operator, left, right);
            }
        }
        _ => {}
    }
}
