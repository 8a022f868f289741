//! Differentiates `n` polynomials held as trees, simplifies the results, and evaluates them modulo a prime.

use serde_json::{Value, json};
use std::rc::Rc;
use twins::Random;

const MODULUS: usize = 1_000_003;

#[derive(Clone, Copy)]
enum Operator {
    Sum,
    Product,
}

impl Operator {
    fn apply(self, a: usize, b: usize) -> usize {
        match self {
            Sum => (a + b) % MODULUS,
            Product => a * b % MODULUS,
        }
    }
}

/// The product rule uses each operand twice, so operands are shared.
#[derive(Clone)]
enum Tree {
    Constant(usize),
    Variable,
    Binary(Operator, Rc<[Tree; 2]>),
}

use Operator::{Product, Sum};
use Tree::{Binary, Constant, Variable};

fn binary(operator: Operator, left: Tree, right: Tree) -> Tree {
    Binary(operator, Rc::new([left, right]))
}

fn grow(random: &mut Random, depth: u32) -> Tree {
    let roll = random.draw();
    if depth == 0 {
        return if roll.is_multiple_of(3) { Variable } else { Constant(roll % 5) };
    }
    binary([Sum, Product][roll % 2], grow(random, depth - 1), grow(random, depth - 1))
}

fn derive(tree: &Tree) -> Tree {
    match tree {
        Constant(_) => Constant(0),
        Variable => Constant(1),
        Binary(Sum, operands) => binary(Sum, derive(&operands[0]), derive(&operands[1])),
        Binary(Product, operands) => {
            let [left, right] = &**operands;
            binary(
                Sum,
                binary(Product, derive(left), right.clone()),
                binary(Product, left.clone(), derive(right)),
            )
        }
    }
}

fn simplify(tree: &Tree) -> Tree {
    let Binary(operator, operands) = tree else { return tree.clone() };
    match (*operator, simplify(&operands[0]), simplify(&operands[1])) {
        (_, Constant(a), Constant(b)) => Constant(operator.apply(a, b)),
        (Product, Constant(0), _) | (Product, _, Constant(0)) => Constant(0),
        (Sum, Constant(0), other) | (Sum, other, Constant(0)) => other,
        (Product, Constant(1), other) | (Product, other, Constant(1)) => other,
        (_, left, right) => binary(*operator, left, right),
    }
}

fn evaluate(tree: &Tree, x: usize) -> usize {
    match tree {
        Constant(value) => *value,
        Variable => x,
        Binary(operator, operands) => operator.apply(evaluate(&operands[0], x), evaluate(&operands[1], x)),
    }
}

fn size(tree: &Tree) -> usize {
    match tree {
        Binary(_, operands) => 1 + size(&operands[0]) + size(&operands[1]),
        _ => 1,
    }
}

pub fn run(n: usize) -> Value {
    let mut random = Random::new(23);
    let (mut nodes, mut checksum) = (0, 0);
    for _ in 0..n {
        let slope = simplify(&derive(&grow(&mut random, 7)));
        nodes += size(&slope);
        checksum = (checksum * 31 + evaluate(&slope, 7)) % MODULUS;
    }
    json!({ "nodes": nodes, "checksum": checksum })
}
