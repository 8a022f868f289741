//! In `set { in: set { in: xs, key: i, value: xs[j] }, key: j, value: xs[i] }`, `xs` is read after an update.
//! Running such quick reads first makes the update its last use.

use super::places::{Place, Places};
use super::updates;
use crate::analyse::facts::effects::{Effect, effect};
use crate::builtins::Kinds;
use crate::ir::{Expression, Node, Operation, Statement, Summary, Variable, Variables};
use crate::source::stack::deeper;
use std::collections::HashMap;

/// Under `guesses` any error will do, so a read that is sure to run may also fail early.
pub fn hoist(code: &mut Expression, guesses: bool, variables: &mut Variables) {
    let guesses = guesses && !matches!(code.node, Node::Try(_));
    deeper(|| code.children_mut().into_iter().for_each(|child| hoist(child, guesses, variables)));
    match &mut code.node {
        Node::Block(..) => {
            let (mut statements, result) = code.take().into_block();
            statements.push(Statement::run(result));
            for index in (0..statements.len() - 1).rev() {
                let reads = clear_way(&mut statements[index..], guesses, variables);
                statements.splice(index..index, reads);
            }
            let result = statements.pop().map_or_else(Expression::null, |last| last.value);
            *code = Expression::block(statements, result);
        }
        Node::Apply(operation, operands)
            if operands.len() > 1
                && !operation.is_access()
                && !matches!(operation, Operation::Range | Operation::Split | Operation::Each) =>
        {
            let mut runs: Vec<_> = std::mem::take(operands).into_iter().map(Statement::run).collect();
            let mut reads = Vec::new();
            for index in 0..runs.len() - 1 {
                // An operand that is itself the place is only moved once the others have run.
                if !runs[index].value.is_borrowable() {
                    reads.extend(clear_way(&mut runs[index..], guesses, variables));
                }
            }
            *operands = runs.into_iter().map(|run| run.value).collect();
            *code = Expression::block(reads, code.take());
        }
        _ => {}
    }
}

/// Takes all later reads of what the first statement updates out of the others, if they can all run before it.
fn clear_way(statements: &mut [Statement], guesses: bool, variables: &mut Variables) -> Vec<Statement> {
    let mut reads = Vec::new();
    let own = Summary::of(&statements[0].value).bound;
    for place in updates::places(&statements[0].value).into_iter().filter(|place| !own.contains(&place.root))
    {
        if !statements[1..].iter().any(|later| later.value.mentions(place.root)) {
            continue;
        }
        let mut definitions: HashMap<_, _> = statements
            .iter()
            .filter_map(|statement| Some((statement.variable?, Some(statement.value.clone()))))
            .collect();
        for statement in &statements[1..] {
            statement.value.walk(&mut |part| match &part.node {
                Node::Block(inner, _) => definitions
                    .extend(inner.iter().filter_map(|each| Some((each.variable?, Some(each.value.clone()))))),
                _ => definitions.extend(part.bindings().into_iter().map(|variable| (variable, None))),
            });
        }
        let is_other = |part: &Expression| {
            !part.ty.is_within(Kinds::LIST) && Places::default().place(part).as_ref() == Some(&place)
        };
        let is_list = !statements[0].value.has(&is_other)
            && !statements[0]
                .value
                .has(&|part| matches!(part.node, Node::If(_) | Node::Lazy(..) | Node::Pipeline(_)));
        let mut search = Search { place, is_list, guesses, definitions, variables, reads: Vec::new() };
        let mut later: Vec<_> = statements[1..].iter().map(|statement| statement.value.clone()).collect();
        let allowed = if guesses { Effect::Fails } else { Effect::Work };
        if later.iter_mut().all(|code| search.take_reads(code, allowed)) {
            reads.append(&mut search.reads);
            statements[1..].iter_mut().zip(later).for_each(|(statement, code)| statement.value = code);
        }
    }
    reads
}

struct Search<'a> {
    place: Place,
    is_list: bool,
    guesses: bool,
    /// The variables that are not yet bound at the update, with their values where they have one.
    definitions: HashMap<Variable, Option<Expression>>,
    variables: &'a mut Variables,
    reads: Vec<Statement>,
}

impl Search<'_> {
    /// Takes the reads that have at most the `allowed` effect, and says whether that leaves no use of the place.
    fn take_reads(&mut self, code: &mut Expression, allowed: Effect) -> bool {
        let own = Places::default().place(code).filter(|own| own.root == self.place.root);
        let is_apart = |own: &Place| {
            own.steps.iter().zip(&self.place.steps).any(|(own, other)| own.is_apart_from(other))
        };
        if !code.mentions(self.place.root) || own.as_ref().is_some_and(is_apart) && code.is_trivial() {
            return true;
        }
        let is_inside =
            own.as_ref().is_none_or(|own| own.steps.len() > self.place.steps.len()) || code.ty.is_copy();
        // An item that is updated too would have to be taken from a list that is gone by then.
        let is_item =
            own.as_ref().is_some_and(|own| !is_apart(own) && own.steps.len() > self.place.steps.len());
        if is_inside
            && (is_item || updates::places(code).is_empty())
            && let Some(mut read) = self.early(code, allowed, 0)
        {
            updates::unmark(&mut read);
            let same =
                self.reads.iter().find(|other| other.value.ty == read.ty && other.value.is_same_as(&read));
            let known = same.and_then(|statement| statement.variable);
            let variable = known.unwrap_or_else(|| self.variables.add("earlier"));
            *code = Expression::read(variable).typed(read.ty.clone());
            self.reads.extend(known.is_none().then(|| Statement::bind(variable, read)));
            return true;
        }
        if own.as_ref().is_some_and(|own| !is_apart(own) && own.steps.len() <= self.place.steps.len()) {
            return false;
        }
        let sure = match &code.node {
            Node::If(_) | Node::Lazy(..) => 1,
            Node::Try(_) => 0,
            _ => code.first_repeated_child(),
        };
        // Outside its `try`, a read that meets a limit would not be caught.
        let elsewhere =
            allowed.min(if matches!(code.node, Node::Try(_)) { Effect::None } else { Effect::Work });
        let guesses = self.guesses;
        self.guesses &= sure > 0;
        let done = deeper(|| {
            code.children_mut()
                .into_iter()
                .enumerate()
                .all(|(index, child)| self.take_reads(child, if index < sure { allowed } else { elsewhere }))
        });
        self.guesses = guesses;
        done
    }

    /// `code` in a form that can run before the update, if it is quick.
    fn early(&self, code: &Expression, allowed: Effect, depth: usize) -> Option<Expression> {
        match &code.node {
            _ if depth > 12 => None,
            Node::Constant(_) => Some(code.clone()),
            Node::Read(variable) => match self.definitions.get(variable) {
                Some(value) => Some(self.early(value.as_ref()?, allowed, depth + 1)?.typed(code.ty.clone())),
                None => Some(code.clone()),
            },
            Node::Apply(operation, operands) if self.is_quick(operation, operands) => {
                let operands: Vec<_> = operands
                    .iter()
                    .map(|operand| self.early(operand, allowed, depth + 1))
                    .collect::<Option<_>>()?;
                let early =
                    Expression::apply(operation.clone(), operands).typed(code.ty.clone()).at(code.site);
                (effect(&early, &|_| Effect::Acts) <= allowed).then_some(early)
            }
            _ => None,
        }
    }

    /// Whether these are the updated place, which was a list all along, and an integer.
    fn is_list_item(&self, operands: &[Expression]) -> bool {
        self.is_list
            && Places::default().place(&operands[0]).as_ref() == Some(&self.place)
            && operands[1].ty.is_integer()
    }

    /// What is known of a variable may stem from a test in between, so exact code takes only what cannot
    /// fail for any value.
    fn is_quick(&self, operation: &Operation, operands: &[Expression]) -> bool {
        match operation {
            Operation::At => self.guesses || self.is_list_item(operands),
            Operation::Present | Operation::Plus => self.guesses,
            Operation::Builtin(function) if function.name == "get" => {
                self.guesses || operands[1].as_text().is_some()
            }
            Operation::Builtin(function) => {
                function.name == "contains" && operands[0].ty.is_within(Kinds::RECORD)
            }
            Operation::Native(native) => {
                !native.is_linear && native.passing.is_empty() && native.name != "give_up"
            }

            Operation::Arithmetic(_) => operands.iter().all(|operand| operand.ty.is_number()),
            Operation::Box | Operation::Concatenate | Operation::HasKey(_) | Operation::HasKind(_) => true,
            operation => operation.is_access(),
        }
    }
}
