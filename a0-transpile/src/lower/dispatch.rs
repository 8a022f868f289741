//! Calling a function by a computed name. All such calls of a file share one dispatcher of each kind for
//! its top-level functions, so the code stays linear in the source.

use super::Lowering;
use super::expressions::{choices, fail, field};
use crate::ir::{Comparison, Fault, FunctionId, Operation, Role, Site};
use crate::lower::tree::{Expression, Function, Lazy};
use std::collections::BTreeMap;

#[derive(Default)]
pub struct Dispatch {
    /// All the top-level functions of the file, those further down too.
    pub functions: BTreeMap<String, FunctionId>,
    /// By how many arguments they pass on. The one with none gives the number of parameters.
    dispatchers: [Option<FunctionId>; 3],
}

impl Lowering {
    /// Calls the function called `name` with one or two `arguments`. With none, it gives the number of that
    /// function's parameters, or fails if there is no such function.
    pub(super) fn dispatch(&mut self, name: &Expression, arguments: &[Expression], site: Site) -> Expression {
        let dispatcher =
            self.dispatch.dispatchers[arguments.len()].unwrap_or_else(|| self.dispatcher(arguments.len()));
        let operands: Vec<_> = std::iter::once(name).chain(arguments).cloned().collect();
        let nested = self
            .visible
            .iter()
            .filter(|(text, function)| self.dispatch.functions.get(*text) != Some(function));
        let arms = nested.filter_map(|(text, function)| {
            Some((is_named(name, text), self.chosen(function, arguments)?.at(site)))
        });
        choices(arms.collect(), Expression::apply(Operation::Call(dispatcher), operands).at(site))
    }

    fn dispatcher(&mut self, count: usize) -> FunctionId {
        let (title, names): (_, &[_]) = match count {
            0 => ("count_parameters", &["name"]),
            1 => ("call_by_name", &["name", "item"]),
            _ => ("reduce_by_name", &["name", "state", "item"]),
        };
        let parameters: Vec<_> = names.iter().map(|name| self.variables.add(name)).collect();
        let reads: Vec<_> = parameters.iter().copied().map(Expression::read).collect();
        let arms = self.dispatch.functions.iter().filter_map(|(text, &function)| {
            let (mut test, latest) = (is_named(&reads[0], text), Expression::read(self.declarations.latest));
            if count == 0 {
                let declared = Expression::apply(
                    Operation::Compare(Comparison::GreaterOrEqual),
                    [latest, Expression::constant(function)],
                );
                test = Expression::lazy(Lazy::And, test, declared);
            }
            Some((test, self.chosen(function, &reads[1..])?))
        });
        let mut body =
            choices(arms.collect(), fail(Fault::UnknownCallback, reads[0].clone(), Site::default()));
        if count > 0 {
            // Whatever it calls may capture variables from further down, and `latest` marks that.
            let latest = super::tree::Statement::run(Expression::read(self.declarations.latest));
            body = Expression::block(vec![latest], body);
        }
        let dispatcher = self.reserve(title, &[]);
        self.functions[dispatcher] = Function { role: Role::Part, ..Function::new(title, parameters, body) };
        *self.dispatch.dispatchers[count].insert(dispatcher)
    }

    /// What a dispatcher does once it has found `function`, unless that can never take the arguments.
    fn chosen(&self, function: FunctionId, arguments: &[Expression]) -> Option<Expression> {
        let parameters = self.signatures[function].len();
        match arguments {
            [] => Some(Expression::constant(parameters)),
            [item] => Some(self.call_with_item(function, item)),
            _ => (parameters == 2).then(|| Expression::apply(Operation::Call(function), arguments)),
        }
    }

    /// The call on one item, whose fields are the arguments unless there is one parameter.
    pub(super) fn call_with_item(&self, function: FunctionId, item: &Expression) -> Expression {
        let arguments = match &self.signatures[function][..] {
            [_] => vec![item.clone()],
            names => names.iter().map(|name| field(item, name)).collect(),
        };
        Expression::apply(Operation::Call(function), arguments)
    }
}

fn is_named(name: &Expression, text: &str) -> Expression {
    Expression::apply(Operation::Equal, [name.clone(), Expression::constant(text)])
}
