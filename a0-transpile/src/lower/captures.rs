//! Closing functions: each variable that one uses from outside becomes a further parameter.

use crate::ir::{FunctionId, Key, MAIN, Operation, Variable, Variables};
use crate::lower::tree::{Expression, Function, Node, Statement, Summary};
use std::collections::{BTreeSet, HashMap, HashSet};

/// A function that needs more takes them as one record. Otherwise a chain of functions, each of which
/// needs one more, would have quadratically many parameters.
const SEPARATE: usize = 24;

/// Where the top-level functions are declared, among the top-level statements.
pub struct Declarations {
    /// The function whose declaration has run last, as a number. No statement binds it.
    pub latest: Variable,
    marks: HashMap<Variable, FunctionId>,
}

impl Declarations {
    pub fn new(variables: &mut Variables) -> Self {
        Self { latest: variables.add("declared"), marks: HashMap::new() }
    }

    /// A statement that stands for the declaration, and may come to bind what the function captures.
    pub fn mark(&mut self, function: FunctionId, variables: &mut Variables) -> Statement {
        let variable = variables.add("captured");
        self.marks.insert(variable, function);
        Statement::bind(variable, Expression::null())
    }
}

pub fn pass_as_arguments(functions: &mut [Function], declarations: &Declarations) {
    let (captures, mut bundles) = captures(functions, declarations);
    let complete = |expression: &mut Expression, argument: &dyn Fn(Variable) -> Expression| {
        expression.rewrite(&mut |expression| {
            if let Node::Apply(Operation::Call(callee), arguments) = &mut expression.node {
                arguments.extend(captures[*callee].iter().copied().map(argument));
            }
        });
    };
    for (function, captured) in functions.iter_mut().zip(&captures).skip(1) {
        complete(&mut function.body, &Expression::read);
        function.parameters.extend(captured);
    }

    // Through a computed callback, a function may capture top-level variables from further down.
    // It reads them only once they exist, so until then `null` stands in.
    let (mut statements, result) = functions[MAIN].body.take().into_block();
    let mut undefined: HashSet<_> = statements.iter().filter_map(|statement| statement.variable).collect();
    statements.push(Statement::run(result));
    let mut latest = MAIN;
    statements.retain_mut(|Statement { variable, value }| {
        complete(value, &|variable| match variable {
            _ if variable == declarations.latest => Expression::constant(latest),
            _ if undefined.contains(&variable) => Expression::null(),
            _ => Expression::read(variable),
        });
        let Some(variable) = variable else { return true };
        undefined.remove(variable);
        let Some(function) = declarations.marks.get(variable) else { return true };
        latest = *function;
        bundles.remove(function).map(|bundle| *value = bundle).is_some()
    });
    let result = statements.pop().map_or_else(Expression::null, |last| last.value);
    functions[MAIN].body = Expression::block(statements, result);
}

/// What each function needs from outside, for itself and for those that it calls, and the record for
/// each that takes one.
fn captures(
    functions: &mut [Function],
    declarations: &Declarations,
) -> (Vec<BTreeSet<Variable>>, HashMap<FunctionId, Expression>) {
    let marks: HashMap<_, _> =
        declarations.marks.iter().map(|(variable, function)| (*function, *variable)).collect();
    let (mut captures, mut bundles) = (vec![BTreeSet::new(); functions.len()], HashMap::new());
    for (group, _) in super::tree::callees_first(functions).into_iter().filter(|(group, _)| *group != [MAIN])
    {
        let summaries: Vec<Summary> = group.iter().map(|&id| Summary::of_function(&functions[id])).collect();
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (&id, summary) in group.iter().zip(&summaries) {
                let inherited = summary.called.iter().flat_map(|&callee| &captures[callee]).copied();
                let needed: BTreeSet<_> = inherited
                    .filter(|variable| !summary.bound.contains(variable))
                    .chain(summary.free())
                    .collect();
                changed |= needed != captures[id];
                captures[id] = needed;
            }
        }
        if let [id] = group[..]
            && captures[id].len() > SEPARATE
            && !captures[id].contains(&declarations.latest)
            && let Some(&bundle) = marks.get(&id)
        {
            let variables = std::mem::replace(&mut captures[id], BTreeSet::from([bundle]));
            let keyed = || {
                variables
                    .iter()
                    .enumerate()
                    .map(|(place, &variable)| (Key::from(place.to_string()), variable))
            };
            let unpack = |(key, variable)| {
                Statement::bind(
                    variable,
                    Expression::apply(Operation::Lookup(key), [Expression::read(bundle)]),
                )
            };
            functions[id].body = Expression::block(keyed().map(unpack).collect(), functions[id].body.take());
            bundles.insert(
                id,
                Expression::record(
                    keyed().map(|(key, variable)| (key, Expression::read(variable))).collect(),
                ),
            );
        }
    }
    (captures, bundles)
}
