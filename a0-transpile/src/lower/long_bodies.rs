//! Cutting long and deep bodies into functions, because rustc's time grows faster than a function's size.

use crate::ir::{Key, MAIN, Operation, Role, Variable, Variables};
use crate::lower::tree::{Expression, Function, Node, Program, Statement, Summary};
use crate::source::stack::deeper;
use std::collections::{HashMap, HashSet};

/// The statements in one part of a block.
const PART: usize = 25;
/// A block is cut above this length. One that may be a hot loop's body is left longer.
const TOP_LEVEL_BLOCK: usize = 40;
const INNER_BLOCK: usize = 120;
/// An expression is cut above this many nodes or levels.
const WEIGHT: usize = 500;
const HEIGHT: usize = 48;
/// A lighter expression is not worth a function.
const LIGHT: usize = 24;

pub fn split(program: &mut Program) {
    for id in 0..program.functions.len() {
        let mut body = program.functions[id].body.take();
        let name = format!("{}_part", program.functions[id].name);
        let mut splitter =
            Splitter { functions: &mut program.functions, variables: &mut program.variables, name };
        let first_part = splitter.functions.len();
        if id == MAIN {
            splitter.cut_block(&mut body, TOP_LEVEL_BLOCK);
        }
        splitter.shrink(&mut body);
        // Parts of blocks come out before they are shrunk, and may bring further parts.
        let mut part = first_part;
        while part < splitter.functions.len() {
            let mut body = splitter.functions[part].body.take();
            if matches!(body.node, Node::Block(..)) {
                splitter.shrink(&mut body);
            }
            splitter.functions[part].body = body;
            part += 1;
        }
        program.functions[id].body = body;
    }
}

struct Splitter<'a> {
    functions: &'a mut Vec<Function>,
    variables: &'a mut Variables,
    name: String,
}

#[derive(Clone, Copy)]
struct Size {
    weight: usize,
    height: usize,
}

impl Splitter<'_> {
    /// Makes a function of `body`, and returns its call.
    fn outline(&mut self, body: Expression) -> (Expression, Size) {
        let free: Vec<Variable> = Summary::of(&body).free().collect();
        let call = Expression::apply(
            Operation::Call(self.functions.len()),
            free.iter().copied().map(Expression::read).collect::<Vec<_>>(),
        );
        let size = Size { weight: 1 + free.len().min(LIGHT - 1), height: 2 };
        self.functions.push(Function { role: Role::Part, ..Function::new(&self.name, free, body) });
        (call, size)
    }

    /// Moves all but the last few statements of a long block into parts. Each part returns the
    /// variables that later code reads, as one struct.
    fn cut_block(&mut self, block: &mut Expression, longest: usize) {
        let Node::Block(statements, result) = &mut block.node else { return };
        if statements.len() <= longest {
            return;
        }
        let mut last_use = HashMap::new();
        for (index, value) in
            statements.iter().map(|statement| &statement.value).chain([&**result]).enumerate()
        {
            value.walk(&mut |expression| {
                if let Node::Read(variable) = expression.node {
                    last_use.insert(variable, index);
                }
            });
        }
        let mut exported = HashMap::new();
        let parts = statements.len() / PART;
        let mut rest = std::mem::take(statements).into_iter();
        for index in 1..=parts {
            let mut piece: Vec<Statement> = rest.by_ref().take(PART).collect();
            for statement in &mut piece {
                import(&mut statement.value, &exported);
            }
            let part = self.variables.add("part");
            let is_needed = |variable| last_use.get(&variable).is_some_and(|&last| last >= index * PART);
            let exports = exports(&piece, part, self.variables, &mut exported, is_needed);
            statements.push(Statement::bind(part, self.outline(Expression::block(piece, exports)).0));
        }
        statements.extend(rest);
        statements[parts..].iter_mut().for_each(|statement| import(&mut statement.value, &exported));
        import(result, &exported);
    }

    /// Brings `expression` within the limits, and returns its size then.
    fn shrink(&mut self, expression: &mut Expression) -> Size {
        self.cut_block(expression, INNER_BLOCK);
        let mut sizes: Vec<Size> =
            deeper(|| expression.children_mut().into_iter().map(|child| self.shrink(child)).collect());
        let weight = |sizes: &[Size]| 1 + sizes.iter().map(|size| size.weight).sum::<usize>();
        while weight(&sizes) > WEIGHT && sizes.len() > PART && self.group(expression, &mut sizes) {}

        let mut total = weight(&sizes);
        let mut children: Vec<_> = expression.children_mut().into_iter().zip(&mut sizes).collect();
        children.sort_by_key(|(_, size)| std::cmp::Reverse(size.weight));
        for (child, size) in children {
            if (size.height >= HEIGHT || total > WEIGHT && size.weight > LIGHT) && gives_a_value(child) {
                total -= size.weight;
                (*child, *size) = self.outline(child.take());
                total += size.weight;
            }
        }
        Size { weight: total, height: 1 + sizes.iter().map(|size| size.height).max().unwrap_or(0) }
    }

    /// Rebuilds a wide list or record from a call for each run of operands, if it is one.
    fn group(&mut self, expression: &mut Expression, sizes: &mut Vec<Size>) -> bool {
        let Node::Apply(operation @ (Operation::List | Operation::Record(_) | Operation::Merge), operands) =
            &mut expression.node
        else {
            return false;
        };
        let (mut calls, mut start) = (Vec::new(), 0);
        let mut rest = std::mem::take(operands).into_iter();
        while start < sizes.len() {
            let mut weight = 0;
            let fits = |size: &&Size| {
                weight += size.weight;
                weight < WEIGHT / 2
            };
            let count = sizes[start..].iter().take_while(fits).count();
            let count = count.max(2).min(sizes.len() - start);
            let piece = match operation {
                Operation::Record(keys) => Operation::Record(keys[start..start + count].into()),
                _ => operation.clone(),
            };
            calls.push(self.outline(Expression::apply(piece, rest.by_ref().take(count).collect::<Vec<_>>())));
            start += count;
        }
        (*operands, *sizes) = calls.into_iter().unzip();
        if matches!(operation, Operation::List) {
            let size = self.shrink(expression);
            *expression = Expression::apply(Operation::builtin("flat"), [expression.take()]);
            *sizes = vec![size];
        } else {
            *operation = Operation::Merge;
        }
        true
    }
}

/// The struct of the variables of `piece` that later code needs, which `part` will hold.
fn exports(
    piece: &[Statement],
    part: Variable,
    variables: &Variables,
    exported: &mut HashMap<Variable, (Variable, Key)>,
    is_needed: impl Fn(Variable) -> bool,
) -> Expression {
    let (mut keys, mut values, mut taken) = (Vec::new(), Vec::new(), HashSet::new());
    for variable in
        piece.iter().filter_map(|statement| statement.variable).filter(|variable| is_needed(*variable))
    {
        let mut key = variables[variable].name.clone();
        while !taken.insert(key.clone()) {
            key = format!("{key}_{}", keys.len()).into();
        }
        exported.insert(variable, (part, key.clone()));
        keys.push(key);
        values.push(Expression::read(variable));
    }
    if keys.is_empty() {
        Expression::null()
    } else {
        Expression::apply(Operation::Record(keys.into()), values)
    }
}

/// Reads each variable of an earlier part from that part's struct.
fn import(expression: &mut Expression, exported: &HashMap<Variable, (Variable, Key)>) {
    expression.rewrite(&mut |expression| {
        if let Node::Read(variable) = expression.node
            && let Some((part, key)) = exported.get(&variable)
        {
            *expression = Expression::apply(Operation::Lookup(key.clone()), [Expression::read(*part)]);
        }
    });
}

fn gives_a_value(expression: &Expression) -> bool {
    !matches!(
        expression.node,
        Node::Apply(Operation::Trace(_) | Operation::Expect(_) | Operation::Items(_) | Operation::Times, _)
    )
}
