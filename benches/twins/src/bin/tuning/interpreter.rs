//! Walks the syntax tree of a small imperative program, which follows a Collatz sequence, for `n` inputs.

use Expression::{Binary, Number, Variable};
use Operator::{Add, Divide, Greater, Multiply, Remainder};
use Statement::{Assign, Block, If, While};
use foldhash::HashMap;
use serde_json::{Value, json};
use twins::Random;

type Environment = HashMap<&'static str, usize>;

enum Operator {
    Add,
    Multiply,
    Divide,
    Remainder,
    Greater,
}

enum Expression {
    Number(usize),
    Variable(&'static str),
    Binary(Operator, Box<Expression>, Box<Expression>),
}

enum Statement {
    Assign(&'static str, Expression),
    Block(Vec<Statement>),
    If(Expression, Box<Statement>, Box<Statement>),
    While(Expression, Box<Statement>),
}

fn binary(operator: Operator, left: Expression, right: Expression) -> Expression {
    Binary(operator, Box::new(left), Box::new(right))
}

fn evaluate(node: &Expression, environment: &Environment) -> usize {
    match node {
        Number(value) => *value,
        Variable(name) => environment[name],
        Binary(operator, left, right) => {
            let (a, b) = (evaluate(left, environment), evaluate(right, environment));
            match operator {
                Add => a + b,
                Multiply => a * b,
                Divide => a / b,
                Remainder => a % b,
                Greater => usize::from(a > b),
            }
        }
    }
}

fn execute(node: &Statement, environment: &mut Environment) {
    match node {
        Assign(name, value) => {
            environment.insert(name, evaluate(value, environment));
        }
        Block(body) => body.iter().for_each(|statement| execute(statement, environment)),
        If(test, yes, no) => execute(if evaluate(test, environment) != 0 { yes } else { no }, environment),
        While(test, repeated) => {
            while evaluate(test, environment) != 0 {
                execute(repeated, environment);
            }
        }
    }
}

fn collatz() -> Statement {
    const X: Expression = Variable("x");
    let advance = If(
        binary(Remainder, X, Number(2)),
        Box::new(Assign("x", binary(Add, binary(Multiply, X, Number(3)), Number(1)))),
        Box::new(Assign("x", binary(Divide, X, Number(2)))),
    );
    let remember =
        If(binary(Greater, X, Variable("peak")), Box::new(Assign("peak", X)), Box::new(Block(vec![])));
    let tick = Assign("steps", binary(Add, Variable("steps"), Number(1)));
    Block(vec![
        Assign("steps", Number(0)),
        Assign("peak", X),
        While(binary(Greater, X, Number(1)), Box::new(Block(vec![advance, remember, tick]))),
    ])
}

pub fn run(n: usize) -> Value {
    let mut random = Random::new(67);
    let program = collatz();
    let (mut steps, mut peak) = (0, 0);
    for _ in 0..n {
        let mut environment = Environment::from_iter([("x", 1 + random.below(100_000))]);
        execute(&program, &mut environment);
        steps += environment["steps"];
        peak = peak.max(environment["peak"]);
    }
    json!({ "steps": steps, "peak": peak })
}
